/** The REPORT ZONES command of ZBC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks for the zones from a block on. The default reporting option, 0, leaves none out. */
export const ReportZonesCommand = {
  name: "scsi.command.report-zones",
  title: "REPORT ZONES command",
  endian: "big",
  bitOrder: "msb",
  size: 16,
  fields: {
    operationCode: { type: "u8", const: 0x95 },
    _1: { bitfield: 3, reserved: true },
    serviceAction: { bitfield: 5, const: 0x00 },
    zoneStartLba: { type: "u64", default: 0, at: 2 },
    allocationLength: { type: "u32", unit: "bytes", at: 10 },
    partial: { type: "flag", default: false, at: 14, title: "Count only the zones that fit" },
    _14: { bitfield: 1, reserved: true },
    reportingOptions: { bitfield: 6, default: 0 },
    control: { type: "u8", default: 0, at: 15 },
  },
} as const satisfies Layout;
