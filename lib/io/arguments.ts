/** What Reader and Writer share: their options, and the checks of their arguments. */

import { BitframeError, show } from "./errors.ts";
import type { BitOrder, Endian } from "./order.ts";
import { type Charset, CHARSETS, type Encoding } from "./text.ts";

/** The orders that a Reader or a Writer starts with. */
export interface OrderOptions {
  /** The default is `X_STRUCTEX_DEFAULT_ENDIANNESS`, or else little-endian. */
  readonly endian?: Endian;
  /** For single bits. The default is `"lsb"`. */
  readonly bitOrder?: BitOrder;
}

/** Where a seek counts from. */
export type Whence = "start" | "current" | "end";

/** Refuses a count that is negative, fractional or above `most`. */
export function checkCount(count: number, most: number = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(count) && count >= 0 && count <= most) return count;
  const range = most === Number.MAX_SAFE_INTEGER ? "that is not negative" : `from 0 to ${most}`;
  throw new BitframeError(`Cannot use the count ${show(count)}: it needs an integer ${range}`);
}

/** The position that a seek names. */
export function seekTarget(offset: number, from: Whence, here: number, end: () => number): number {
  if (!Number.isSafeInteger(offset)) {
    throw new BitframeError(`Cannot seek by ${show(offset)}: it is not an integer`);
  }
  if (from === "start") return offset;
  if (from === "current") return here + offset;
  if (from === "end") return end() + offset;
  throw new BitframeError(`Cannot seek from ${show(from)}: use "start", "current" or "end"`);
}

/** Settles the byte order of an encoding. */
export function charsetOf(encoding: Encoding, endian: Endian): Charset {
  if (encoding === "utf-16") return endian === "big" ? "utf-16be" : "utf-16le";
  if (CHARSETS.includes(encoding)) return encoding;
  throw new BitframeError(`Cannot use the encoding ${show(encoding)}: use ${CHARSETS.join(", ")}`);
}
