import type { Layout } from "../../../lib/layout/descriptor.ts";

/** The Identify command. */
export const NvmeIdentifyCommand = {
  name: "nvme.command.identify",
  title: "Identify",
  endian: "little",
  size: 64,
  fields: {
    opcode: { type: "u8", const: 0x06 },
    _1: { reserved: 3 },
    nsid: { type: "u32", at: 4, default: 0 },
    _8: { reserved: 32 },
    cns: { type: "u8", at: 40, title: "Controller or namespace structure" },
    _41: { reserved: 6 },
    csi: { type: "u8", at: 47, default: 0, title: "Command set identifier" },
    _48: { reserved: 16 },
  },
} as const satisfies Layout;
