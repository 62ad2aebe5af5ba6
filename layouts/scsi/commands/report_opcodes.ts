/** The REPORT SUPPORTED OPERATION CODES command of SPC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks which commands the device has. The default reporting option, 0, lists them all. */
export const ReportOpcodesCommand = {
  name: "scsi.command.report-opcodes",
  title: "REPORT SUPPORTED OPERATION CODES command",
  endian: "big",
  bitOrder: "msb",
  size: 12,
  fields: {
    operationCode: { type: "u8", const: 0xa3 },
    _1: { bitfield: 3, reserved: true },
    serviceAction: { bitfield: 5, const: 0x0c },
    rctd: { type: "flag", default: false, at: 2, title: "Return command time-outs" },
    _2: { bitfield: 4, reserved: true },
    reportingOptions: { bitfield: 3, default: 0 },
    requestedOperationCode: { type: "u8", default: 0, at: 3 },
    requestedServiceAction: { type: "u16", default: 0, at: 4 },
    allocationLength: { type: "u32", unit: "bytes", at: 6 },
    _10: { reserved: 1 },
    control: { type: "u8", default: 0, at: 11 },
  },
} as const satisfies Layout;
