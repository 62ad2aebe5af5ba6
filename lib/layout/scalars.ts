/** The names of scalars, and the byte order that each ends up with. */

import { type Fail, quote } from "../io/errors.ts";
import { NUMBER_BITS } from "../io/numbers.ts";
import type { BitOrder, Endian } from "../io/order.ts";
import type { IntShape } from "./plan.ts";
import { suggest } from "./suggest.ts";

/** The orders in force at a field. */
export interface Orders {
  /** What the field or the nearest layout states. */
  readonly stated: Endian | undefined;
  /** That, or else what the call or the environment says. */
  readonly endian: Endian;
  readonly bitOrder: BitOrder;
}

const WIDTHS = [8, 16, 24, 32, 40, 48, 56, 64, 128];
const ORDERED = [
  ...WIDTHS.flatMap((bits) => [`u${bits}`, `i${bits}`]),
  ...["f16", "f32", "f64", "complex64", "complex128"],
];

/** The name of every scalar. */
export const SCALARS: ReadonlySet<string> = new Set([
  ...ORDERED.flatMap((type) => [type, `${type}le`, `${type}be`]),
  ...["bool", "flag", "uvarint", "varint"],
]);

/** Whether a name is that of a scalar. */
export function isScalar(name: string): boolean {
  return SCALARS.has(name);
}

/** The shape of a bitfield. */
export function shapeOfBits(bits: number, signed: boolean): IntShape {
  return { bits, signed, as: bits > NUMBER_BITS ? "bigint" : "number" };
}

/** The shape of an integer type, `"bool"` or `"flag"`. */
export function shapeOfType(type: string): IntShape | undefined {
  if (type === "bool" || type === "flag") {
    return { bits: type === "bool" ? 8 : 1, signed: false, as: "boolean" };
  }
  if (!isScalar(type) || !/^[ui]\d/.test(type)) return undefined;
  return shapeOfBits(parseInt(type.slice(1)), type[0] === "i");
}

/** The orders for a type, whose suffix may state one. */
export function ordersOfType(
  type: string,
  own: Endian | undefined,
  orders: Orders,
  fail: Fail,
): Orders {
  if (!isScalar(type)) {
    const advice = 'Use one such as "u8", "i32be", "f64", "flag", or { bitfield: n }';
    fail(`unknown type ${quote(type)}. ${suggest(type, SCALARS, advice)}`);
  }
  const endian = type.endsWith("le") ? "little" : type.endsWith("be") ? "big" : undefined;
  if (endian === undefined) return orders;
  if (own !== undefined && own !== endian) fail(`${quote(type)} and "endian" disagree. Keep one`);
  return { ...orders, stated: endian, endian };
}
