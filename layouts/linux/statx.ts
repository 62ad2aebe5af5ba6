/** What `statx` fills in, from `<linux/stat.h>`. Unlike `struct stat`, it is the same everywhere. */

import type { Layout } from "../../lib/layout/descriptor.ts";

/** The fields of `struct statx` that identify a device node. */
export const Statx = {
  name: "linux.statx",
  title: "struct statx",
  endian: "little",
  size: 256,
  fields: {
    _0: { skip: 28 },
    permissions: { bitfield: 12, at: 28 },
    fileType: { bitfield: 4, names: { 2: "Character device", 6: "Block device", 8: "File" } },
    _30: { skip: 98 },
    rdevMajor: { type: "u32", at: 128 },
    rdevMinor: "u32",
    _136: { skip: 120 },
  },
} as const satisfies Layout;
