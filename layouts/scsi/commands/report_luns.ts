/** The REPORT LUNS command of SPC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks which logical units the target has. */
export const ReportLunsCommand = {
  name: "scsi.command.report-luns",
  title: "REPORT LUNS command",
  endian: "big",
  size: 12,
  fields: {
    operationCode: { type: "u8", const: 0xa0 },
    _1: { reserved: 1 },
    selectReport: { type: "u8", default: 0, at: 2 },
    _3: { reserved: 3 },
    allocationLength: { type: "u32", unit: "bytes", at: 6 },
    _10: { reserved: 1 },
    control: { type: "u8", default: 0, at: 11 },
  },
} as const satisfies Layout;
