/** Holds decoded values against the text of a peer tool. */

import { assert, assertEquals } from "@std/assert";
import { toHex } from "../../lib/io/hex.ts";

/** A decoded value, or its JSON. Comparisons with a peer reach into any kind of page. */
// deno-lint-ignore no-explicit-any
export type Loose = any;

/** The peer's words before a number, and our value. One that is undefined is not looked for. */
export type Reading = readonly [label: string, value: Loose];

/** Asserts that the labels come in this order, and that the next number after each is our value. */
export function assertReadings(text: string, readings: readonly Reading[]): void {
  assert(readings.length > 0, "nothing to compare");
  let rest = text.toLowerCase();
  for (const [label, value] of readings) {
    if (value === undefined) continue;
    const start = rest.indexOf(label.toLowerCase());
    assert(start >= 0, `"${label}" is missing from:\n${rest}`);
    const match = /0x[\da-f]+|-?\d+/.exec(rest = rest.slice(start + label.length))!;
    assertEquals(BigInt(value), BigInt(match[0]), `${label}: ${value} in:\n${text}`);
    rest = rest.slice(match.index + match[0].length);
  }
}

/** An identifier, as bytes or as hex, for comparison with a number. */
export function identifier(value: Uint8Array | string): bigint {
  return BigInt(`0x${typeof value === "string" ? value : toHex(value)}`);
}

/**
 * A few fillings of `length` bytes, across which no two bits behave alike. Two decoders that agree
 * on all of them take each field from the same bits.
 */
export function bitPatterns(length: number): Uint8Array[] {
  return Array.from({ length: (length * 8).toString(2).length }, (_, round) => {
    const bytes = new Uint8Array(length);
    for (let bit = 0; bit < length * 8; bit++) {
      bytes[bit >> 3] |= ((bit + 1) >> round & 1) << bit % 8;
    }
    return bytes;
  });
}

/** Bytes as the text that `--inhex` takes. */
export function inhex(bytes: Uint8Array): string {
  return `${toHex(bytes).replace(/../g, "$& ").replace(/.{48}/g, "$&\n")}\n`;
}
