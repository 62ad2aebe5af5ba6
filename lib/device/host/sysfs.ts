/** Reads `/sys` and `/proc` through libc: Deno's own API wants `--allow-all` for them. */

import { Dirent } from "../../../layouts/linux/dirent.ts";
import { byNumbers } from "../../io/text.ts";
import { offsetOf } from "../../layout/offset_of.ts";
import { OpenError } from "../core/errors.ts";
import { concat } from "../core/result.ts";
import {
  bindLibc,
  cString,
  describeErrno,
  type LibcResult,
  withErrno,
} from "../transport/linux/libc.ts";

/** Where to look. */
export interface HostOptions {
  /** The folder that holds `sys` and `proc`, such as `/host` in a container. The default is `/`. */
  readonly root?: string;
}

const libc = bindLibc({
  // FILE *fopen(const char *path, const char *mode);
  fopen: { parameters: ["buffer", "buffer"], result: "pointer" },
  // size_t fread(void *buffer, size_t size, size_t count, FILE *file);
  fread: { parameters: ["buffer", "usize", "usize", "pointer"], result: "usize" },
  // int ferror(FILE *file);
  ferror: { parameters: ["pointer"], result: "i32" },
  // int fclose(FILE *file);
  fclose: { parameters: ["pointer"], result: "i32" },
  // DIR *opendir(const char *path);
  opendir: { parameters: ["buffer"], result: "pointer" },
  // struct dirent *readdir(DIR *folder);
  readdir: { parameters: ["pointer"], result: "pointer" },
  // int closedir(DIR *folder);
  closedir: { parameters: ["pointer"], result: "i32" },
});

const PIECE = 4096n;

/** All the bytes of a file, or undefined and why not. */
export function readBytes(path: string): LibcResult<Uint8Array | undefined> {
  const { fopen, fread, ferror, fclose } = libc();
  const [name, mode] = [cString(path), cString("re")];
  const { result: file, errno } = withErrno(() => fopen(name, mode));
  if (file === null) return { result: undefined, errno };
  try {
    for (const pieces = [];;) {
      const piece = new Uint8Array(Number(PIECE));
      const { result: length, errno } = withErrno(() => fread(piece, 1n, PIECE, file));
      pieces.push(piece.subarray(0, Number(length)));
      if (length < PIECE) return { result: ferror(file) ? undefined : concat(pieces), errno };
    }
  } finally {
    fclose(file);
  }
}

/** The lines of a file that must be there. */
export function readLines(path: string): string[] {
  const { result, errno } = readBytes(path);
  if (!result) throw new OpenError({ target: path }, describeErrno(errno));
  return new TextDecoder().decode(result).split("\n").filter((line) => line !== "");
}

/** A value of sysfs, one character a byte and without padding. Null if it is missing or blank. */
export function attribute(path: string): string | null {
  return unpadded(String.fromCharCode(...readBytes(path).result ?? []));
}

/** Text of a device without the padding at either end. Null if nothing else is there. */
export function unpadded(text = ""): string | null {
  return text.replace(/^ +|[ \n\0]+$/g, "") || null;
}

/** The names in a folder that match, `sg2` before `sg10`. None if the folder is missing. */
export function namesIn(path: string, pattern = /^[^.]/): string[] {
  const { opendir, readdir, closedir } = libc();
  const folder = opendir(cString(path));
  if (folder === null) return [];
  const names = [];
  const at = offsetOf(Dirent, "name");
  try {
    for (let entry; (entry = readdir(folder));) {
      names.push(Deno.UnsafePointerView.getCString(entry, at));
    }
  } finally {
    closedir(folder);
  }
  return names.filter((name) => pattern.test(name)).sort(byNumbers);
}
