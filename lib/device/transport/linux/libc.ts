/** The way into libc. Nothing is opened, and no permission is asked for, until the first call. */

import { type ErrorSource, OpenError } from "../../core/errors.ts";

/** The library, by the name that glibc has on every distribution. */
export const LIBC = "libc.so.6";

/** The values of `errno` that are told apart. They are the same on x86-64 and AArch64. */
export const Errno = {
  EPERM: 1,
  ENOENT: 2,
  EINTR: 4,
  EIO: 5,
  ENXIO: 6,
  EAGAIN: 11,
  EACCES: 13,
  EEXIST: 17,
  ENODEV: 19,
  ENOTDIR: 20,
  ENODATA: 61,
  EILSEQ: 84,
  EREMOTEIO: 121,
} as const;

/** Throws unless this is Linux and Deno allows FFI. At a terminal it asks, once for all calls. */
export function requireLibc(source: ErrorSource): void {
  if (Deno.build.os !== "linux") {
    const reason = `devices need Linux, and this is ${Deno.build.os}. Use a capture or a dump`;
    throw new OpenError(source, reason);
  }
  // A grant for the library alone would not reach the pointer operations: they would ask again.
  if (Deno.permissions.requestSync({ name: "ffi" }).state !== "granted") {
    throw new OpenError(source, "Deno may not call libc. Run again with --allow-ffi");
  }
}

/**
 * Functions of libc, bound at their first use, which must follow {@linkcode requireLibc}. They block
 * this thread, so whatever can hang belongs to `threads.ts`.
 */
export function bindLibc<const Symbols extends Deno.ForeignLibraryInterface>(
  symbols: Symbols,
): () => Deno.DynamicLibrary<Symbols>["symbols"] {
  let library: Deno.DynamicLibrary<Symbols> | undefined;
  return () => (library ??= Deno.dlopen(LIBC, symbols)).symbols;
}

const libc = bindLibc({
  // int *__errno_location(void);
  __errno_location: { parameters: [], result: "pointer" },
  // char *strerror(int errnum);
  strerror: { parameters: ["i32"], result: "pointer" },
});

/** What a function returned, and `errno` right after it. */
export interface LibcResult<Result = number> {
  /** The return value. */
  readonly result: Result;
  /** Meaningful only where the return value says that the call failed. */
  readonly errno: number;
}

/** Makes a call on this thread, and reads `errno` before anything else can change it. */
export function withErrno<Result>(call: () => Result): LibcResult<Result> {
  const errno = new Deno.UnsafePointerView(libc().__errno_location()!);
  return { result: call(), errno: errno.getInt32() };
}

/** An `errno` in words, to follow a colon. */
export function describeErrno(errno: number): string {
  const text = Deno.UnsafePointerView.getCString(libc().strerror(errno)!);
  return text[0].toLowerCase() + text.slice(1);
}

/** Text as libc takes it. */
export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}
