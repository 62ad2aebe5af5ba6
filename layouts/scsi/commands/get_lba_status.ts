/** The GET LBA STATUS (16) command of SBC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks which blocks are mapped, from a block on. The default report type, 0, leaves none out. */
export const GetLbaStatusCommand = {
  name: "scsi.command.get-lba-status",
  title: "GET LBA STATUS (16) command",
  endian: "big",
  size: 16,
  fields: {
    operationCode: { type: "u8", const: 0x9e },
    serviceAction: { bitfield: 5, const: 0x12 },
    _1: { bitfield: 3, reserved: true },
    startingLogicalBlockAddress: { type: "u64", default: 0, at: 2 },
    allocationLength: { type: "u32", unit: "bytes", at: 10 },
    reportType: { type: "u8", default: 0, at: 14 },
    control: { type: "u8", default: 0, at: 15 },
  },
} as const satisfies Layout;
