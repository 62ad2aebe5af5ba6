/** Magic values. */

import { show } from "../../io/errors.ts";
import { toHex } from "../../io/hex.ts";
import { unpadded } from "../../io/text.ts";

/** Whether a value is the one that a `const` states. An integer may be of either type. */
export function isConstant(value: unknown, constant: unknown): boolean {
  if (constant instanceof Uint8Array) {
    return value instanceof Uint8Array && value.length === constant.length &&
      constant.every((byte, index) => byte === value[index]);
  }
  if (typeof value === "bigint" && Number.isInteger(constant)) return value === BigInt(+constant!);
  if (typeof constant === "bigint" && Number.isInteger(value)) return constant === BigInt(+value!);
  // Text loses its padding when it is decoded, which a magic such as "fmt " includes.
  if (typeof constant === "string" && value === unpadded(constant)) return true;
  return value === constant || Object.is(value, constant);
}

/** The reason for a value that {@linkcode isConstant} refused. */
export function notConstant(value: unknown, constant: unknown): string {
  const words = (item: unknown) =>
    item instanceof Uint8Array && item.length <= 32 ? `[${toHex(item, " ")}]` : show(item);
  return `needs the constant ${words(constant)}, got ${words(value)}`;
}
