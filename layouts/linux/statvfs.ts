/** What `statvfs` fills in, from glibc's `<bits/statvfs.h>`. */

import type { Layout } from "../../lib/layout/descriptor.ts";

/** `struct statvfs` on x86-64 and AArch64. Block counts are in units of `frsize`. */
export const Statvfs = {
  name: "linux.statvfs",
  title: "struct statvfs",
  endian: "little",
  size: 112,
  fields: {
    bsize: { type: "u64", title: "Preferred size of a transfer", unit: "bytes" },
    frsize: { type: "u64", title: "Size of a block", unit: "bytes" },
    blocks: { type: "u64", at: 16, title: "Blocks in all" },
    bfree: { type: "u64", title: "Free blocks" },
    bavail: { type: "u64", title: "Free blocks that any user may take" },
    files: { type: "u64", at: 40, title: "Inodes in all" },
    ffree: { type: "u64", title: "Free inodes" },
    favail: { type: "u64", title: "Free inodes that any user may take" },
    fsid: { type: "u64", at: 64, title: "File system identifier" },
    flag: { type: "u64", title: "Mount flags" },
    namemax: { type: "u64", title: "Longest file name", unit: "bytes" },
    _88: { skip: 24, at: 88 },
  },
} as const satisfies Layout;
