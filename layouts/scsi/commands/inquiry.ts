/** The INQUIRY command of SPC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks for the standard INQUIRY data or, with `evpd`, for a VPD page. */
export const InquiryCommand = {
  name: "scsi.command.inquiry",
  title: "INQUIRY command",
  endian: "big",
  size: 6,
  fields: {
    operationCode: { type: "u8", const: 0x12 },
    evpd: { type: "flag", default: false, title: "Enable vital product data" },
    _1: { bitfield: 1, skip: true },
    _1b: { bitfield: 6, reserved: true },
    pageCode: { type: "u8", default: 0, at: 2 },
    allocationLength: { type: "u16", unit: "bytes", at: 3 },
    control: { type: "u8", default: 0, at: 5 },
  },
} as const satisfies Layout;
