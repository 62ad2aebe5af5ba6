import type { Layout } from "../../../lib/layout/descriptor.ts";

/** The Get Features command. Its dword 11 means something else for each feature. */
export const NvmeGetFeaturesCommand = {
  name: "nvme.command.get-features",
  title: "Get Features",
  endian: "little",
  size: 64,
  fields: {
    opcode: { type: "u8", const: 0x0a },
    _1: { reserved: 3 },
    nsid: { type: "u32", at: 4, default: 0 },
    _8: { reserved: 32 },
    fid: { type: "u8", at: 40, title: "Feature identifier" },
    sel: { bitfield: 3, default: 0, title: "Current, default, saved or capabilities" },
    _41: { bitfield: 21, reserved: true },
    iv: { type: "u16", at: 44, default: 0, title: "Feature 09h: interrupt vector" },
    tmpsel: { bitfield: 4, default: 0, title: "Feature 04h: sensor; 0 is composite" },
    thsel: { bitfield: 2, default: 0, title: "Feature 04h: 0 is over, 1 under" },
    _46: { bitfield: 10, reserved: true },
    _48: { reserved: 16 },
  },
} as const satisfies Layout;
