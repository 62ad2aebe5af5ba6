/** Facts about files, through libc: Deno's own API wants `--allow-all` for `/dev` and `/sys`. */

import { Statx } from "../../../../layouts/linux/statx.ts";
import type { Value } from "../../../layout/infer.ts";
import { decoded } from "../../core/result.ts";
import { bindLibc, cString, type LibcResult, withErrno } from "./libc.ts";

const libc = bindLibc({
  // int statx(int dirfd, const char *path, int flags, unsigned mask, struct statx *buffer);
  statx: { parameters: ["i32", "buffer", "i32", "u32", "buffer"], result: "i32" },
  // long syscall(SYS_mknodat, int dirfd, const char *path, mode_t mode, unsigned device);
  mknodat: { name: "syscall", parameters: ["i64", "i64", "buffer", "u64", "u64"], result: "i32" },
  // char *realpath(const char *path, char *resolved);
  realpath: { parameters: ["buffer", "buffer"], result: "pointer" },
});

/** The `fileType` of a node such as /dev/sg0. */
export const CHARACTER_DEVICE = 2;

const AT_FDCWD = -100;
const SYS_MKNODAT = globalThis.Deno?.build.arch === "aarch64" ? 33n : 259n;
const STATX_BASIC_STATS = 0x7ff;
const OWNER_ONLY_CHARACTER_DEVICE = 0o020600n;
const PATH_MAX = 4096;

/** What a path leads to, or undefined and why not. The file is not opened. */
export function statusOf(path: string): LibcResult<Value<typeof Statx> | undefined> {
  const [name, buffer] = [cString(path), new Uint8Array(Statx.size)];
  const { statx } = libc();
  const { result, errno } = withErrno(() => statx(AT_FDCWD, name, 0, STATX_BASIC_STATS, buffer));
  return { result: result === 0 ? decoded(Statx, buffer).data : undefined, errno };
}

/** The path without symbolic links, or undefined if it leads nowhere. */
export function realPath(path: string): string | undefined {
  const buffer = new Uint8Array(PATH_MAX);
  if (libc().realpath(cString(path), buffer) === null) return undefined;
  return new TextDecoder().decode(buffer.subarray(0, buffer.indexOf(0)));
}

/** Makes the node of a driver's first character device. Before 2.33, glibc exports no `mknod`. */
export function makeCharacterNode(path: string, major: number): LibcResult<number> {
  const [name, device] = [cString(path), BigInt(major) << 8n];
  const { mknodat } = libc();
  return withErrno(() =>
    mknodat(SYS_MKNODAT, BigInt(AT_FDCWD), name, OWNER_ONLY_CHARACTER_DEVICE, device)
  );
}
