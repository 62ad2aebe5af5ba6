/** The RECEIVE DIAGNOSTIC RESULTS command of SPC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks for a diagnostic page. */
export const ReceiveDiagnosticCommand = {
  name: "scsi.command.receive-diagnostic",
  title: "RECEIVE DIAGNOSTIC RESULTS command",
  endian: "big",
  size: 6,
  fields: {
    operationCode: { type: "u8", const: 0x1c },
    pcv: { type: "flag", default: true, title: "Page code valid" },
    _1: { bitfield: 7, reserved: true },
    pageCode: { type: "u8", at: 2 },
    allocationLength: { type: "u16", unit: "bytes", at: 3 },
    control: { type: "u8", default: 0, at: 5 },
  },
} as const satisfies Layout;
