/** What keeps a hostile dump from costing minutes and gigabytes. No device comes near these. */

import { DecodeError } from "../../io/errors.ts";

/** The pages in one dump. */
export const MAX_PAGES = 1024;

/** The pages of a dump together, or a list of LUNs or commands. */
export const MAX_BYTES: number = 512 * 1024;

/** The error for a response that is past a limit. */
export function pastLimit(reason: string): DecodeError {
  return new DecodeError("limit", {}, reason);
}

/** Gives the bytes back, unless too many of them lie within their declared length. */
export function limited(bytes: Uint8Array, declared = 0): Uint8Array {
  if (Math.min(bytes.length, declared) <= MAX_BYTES) return bytes;
  throw pastLimit(`the data is longer than the limit of ${MAX_BYTES / 1024} KiB`);
}
