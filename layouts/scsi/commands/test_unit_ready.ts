/** The TEST UNIT READY command of SPC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks whether the medium can be accessed. The answer is the status alone. */
export const TestUnitReadyCommand = {
  name: "scsi.command.test-unit-ready",
  title: "TEST UNIT READY command",
  endian: "big",
  size: 6,
  fields: {
    operationCode: { type: "u8", const: 0x00 },
    _1: { reserved: 4 },
    control: { type: "u8", default: 0, at: 5 },
  },
} as const satisfies Layout;
