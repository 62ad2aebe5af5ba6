/** The READ CAPACITY commands of SBC. */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Asks for the size of a medium of fewer than 2^32 blocks. */
export const ReadCapacity10Command = {
  name: "scsi.command.read-capacity10",
  title: "READ CAPACITY (10) command",
  endian: "big",
  size: 10,
  fields: {
    operationCode: { type: "u8", const: 0x25 },
    _1: { skip: 8 },
    control: { type: "u8", default: 0, at: 9 },
  },
} as const satisfies Layout;

/** Asks for the size, the protection and the provisioning of a medium. */
export const ReadCapacity16Command = {
  name: "scsi.command.read-capacity16",
  title: "READ CAPACITY (16) command",
  endian: "big",
  size: 16,
  fields: {
    operationCode: { type: "u8", const: 0x9e },
    serviceAction: { bitfield: 5, const: 0x10 },
    _1: { bitfield: 3, reserved: true },
    _2: { skip: 8 },
    allocationLength: { type: "u32", unit: "bytes", at: 10 },
    _14: { skip: 1 },
    control: { type: "u8", default: 0, at: 15 },
  },
} as const satisfies Layout;
