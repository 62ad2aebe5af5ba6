/** Checks that a response encodes back to its own bytes. */

import { assert, assertEquals } from "@std/assert";
import { decode, encode } from "../../lib/codec/api.ts";
import { inspect } from "../../lib/codec/inspect.ts";
import { debugDump } from "../../lib/io/hex.ts";
import type { Context, Descriptor } from "../../lib/layout/descriptor.ts";

export interface RoundTripOptions {
  context?: Context;
  /** The paths of checksums that cover reserved, skipped or padding bytes, and so change too. */
  checksums?: readonly string[];
}

const isBlank = (byte: number) => byte === 0x00 || byte === 0x20;

/**
 * Decodes, encodes and compares every bit of the record. Only three things may differ: reserved and
 * skipped bits, which must come back as zeros; the choice of space or NUL to pad a text; and the
 * checksums that are named. Bytes after the record are no part of it. Gives the encoded bytes.
 */
export function assertRoundTrip(
  layout: Descriptor,
  bytes: Uint8Array,
  { context, checksums = [] }: RoundTripOptions = {},
): Uint8Array {
  const { fields, bytesUsed, findings } = inspect(layout, bytes, { context });
  const faults = findings.filter(({ kind }) => ["error", "clipped", "length"].includes(kind));
  assertEquals(faults, [], "only a complete, well-formed response can come back");

  const value = decode(layout, bytes, { context });
  const encoded = encode(layout, value as never, { context });
  const expected = Uint8Array.from(bytes.subarray(0, bytesUsed));
  for (const { path, offset, bit, bits, bitOrder, hidden, value } of fields) {
    if (hidden) {
      for (let index = bit; index < bit + bits; index++) {
        expected[offset + (index >> 3)] &=
          ~(bitOrder === "msb" ? 0x80 >> index % 8 : 1 << index % 8);
      }
    } else if (typeof value === "string") {
      // An ATA string swaps its bytes, so its padding can begin one byte early.
      for (let at = offset + (value.length & ~1); at < offset + bits / 8; at++) {
        if (isBlank(expected[at]) && isBlank(encoded[at])) expected[at] = encoded[at];
      }
    } else if (checksums.includes(path)) expected[offset] = encoded[offset];
  }
  for (const path of checksums) assert(fields.some((field) => field.path === path), `no ${path}`);
  assertEquals(debugDump(encoded), debugDump(expected));
  return encoded;
}
