/** What `readdir` points at, from glibc's `<bits/dirent.h>`. */

import type { Layout } from "../../lib/layout/descriptor.ts";

/** `struct dirent` on x86-64 and AArch64, up to the NUL that ends the name. */
export const Dirent = {
  name: "linux.dirent",
  title: "struct dirent",
  endian: "little",
  fields: {
    ino: "u64",
    off: "i64",
    reclen: "u16",
    type: "u8",
    name: { text: "rest", terminated: true, at: 19 },
  },
} as const satisfies Layout;
