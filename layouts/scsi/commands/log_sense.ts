/** The LOG SENSE command of SPC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks for a log page. The default page control, 1, gives the cumulative values. */
export const LogSenseCommand = {
  name: "scsi.command.log-sense",
  title: "LOG SENSE command",
  endian: "big",
  bitOrder: "msb",
  size: 10,
  fields: {
    operationCode: { type: "u8", const: 0x4d },
    _1: { bitfield: 6, reserved: true },
    _1b: { bitfield: 1, skip: true },
    sp: { type: "flag", default: false, title: "Save parameters" },
    pc: { bitfield: 2, default: 1, at: 2, title: "Page control" },
    pageCode: { bitfield: 6 },
    subpageCode: { type: "u8", default: 0, at: 3 },
    _4: { reserved: 1 },
    parameterPointer: { type: "u16", default: 0, at: 5 },
    allocationLength: { type: "u16", unit: "bytes", at: 7 },
    control: { type: "u8", default: 0, at: 9 },
  },
} as const satisfies Layout;
