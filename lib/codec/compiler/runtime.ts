/** What generated code calls. It sees each export of this file under the same name. */

import { textMisfit } from "../../io/misfit.ts";
import { type Charset, textSize, unpadded } from "../../io/text.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Values } from "../walker/frame.ts";

export { EncodeError } from "../../io/errors.ts";
export { copyOf } from "../../io/input.ts";
export {
  fits,
  fitsFloat,
  isZero,
  readBigInt,
  readFloat,
  swapPairs,
  writeFloat,
} from "../../io/numbers.ts";
export { beforeNul, readText, unpadded, writeText } from "../../io/text.ts";
export { readVarint, varintLength } from "../../io/varint.ts";
export { operate } from "../../layout/evaluate.ts";
export { isConstant } from "../walker/constants.ts";
export { Draft } from "../walker/draft.ts";
export { fieldOf } from "../walker/frame.ts";
export { isList, isToFill } from "../walker/givens.ts";
export { ListDraft } from "../walker/list_draft.ts";
export { writeHidden, writeLeaf } from "../walker/write_leaf.ts";

/** Thrown where an expression leaves the success path. It has no stack, so it costs little. */
export const GAVE_UP: object = Object.freeze({});

export function giveUp(): never {
  throw GAVE_UP;
}

/** Where the last compiled decoder stopped reading. */
export const last = { end: 0 };

/** One 64-bit integer and its halves. Storing in one view and loading from the other converts. */
export const wide: BigUint64Array = new BigUint64Array(1);
export const halves: Uint32Array = new Uint32Array(wide.buffer);

/** The value of a name in an expression, which must be there. */
export function asNumber(value: unknown): number {
  return typeof value === "number" ? value : Number(asBigInt(value));
}

export function asBigInt(value: unknown): bigint {
  if (typeof value === "bigint") return value;
  return typeof value === "number" || typeof value === "boolean" ? BigInt(value) : giveUp();
}

export function asText(value: unknown): string {
  return typeof value === "string" ? unpadded(value) : giveUp();
}

/** Whether a value is text for a field of `size` bytes. */
export function fitsText(value: unknown, size: number, charset: Charset, nul: boolean): boolean {
  return textMisfit(value, charset) === undefined && textSize(value as string, charset) <= size &&
    !(nul && (value as string).includes("\0"));
}

/** Whether a layout's `validate` accepts. If not, the walker asks it again for the reason. */
export function isValid(layout: Layout, values: Values): boolean {
  try {
    const verdict = layout.validate!(values);
    return verdict !== false && typeof verdict !== "string";
  } catch {
    return false;
  }
}
