/** `const`: a magic value, which decode checks and encode writes. */

import { type Fail, show } from "../../io/errors.ts";
import { fromHex, toHex } from "../../io/hex.ts";
import { floatMisfit, integerMisfit, textMisfit } from "../../io/misfit.ts";
import { fits, fitsFloat, rounded } from "../../io/numbers.ts";
import { textSize, unpadded } from "../../io/text.ts";
import { narrow } from "../expression/helpers.ts";
import type { Modifier } from "../feature.ts";
import type { Member, Node } from "../plan.ts";
import { and, binary, call, constant, not, type Term } from "../program/operations.ts";
import type { ReadStep } from "../program/reading.ts";
import type { WriteStep } from "../program/writing.ts";
import { ANY } from "../spec.ts";
import { numberOf } from "./enum.ts";
import { scaled, scaleMisfit, unscaled } from "./scale.ts";

export const CONST: Modifier = {
  keys: () => ({ valued: { const: ANY } }),
  after({ spec, member, fail }) {
    if (spec.const === undefined) return;
    member.constant = member.fallback = literalOf("const", spec.const, member, fail);
  },
};

function bytesOf(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  if (Array.isArray(value) && value.every((byte) => fits(byte, 8, false))) {
    return Uint8Array.from(value, Number);
  }
  return typeof value === "string" && /^(?: *[\da-f]{2})* *$/i.test(value)
    ? fromHex(value)
    : undefined;
}

/** A value that a descriptor states under a key, as decode would give it. */
export function literalOf(
  key: string,
  value: unknown,
  { node, enum: names, scale }: Member,
  fail: Fail,
): unknown {
  const refuse = (reason: string) => fail(`its "${key}" is wrong: ${reason}`);
  if (scale) return scaled(unscaled(value, scale) ?? refuse(scaleMisfit(value, scale)), scale);
  const raw = rawLiteral(key, numberOf(value, names, refuse), node, refuse);
  return names?.names.get(narrow(raw as bigint)) ?? raw;
}

/** A descriptor file has bytes as hex or as a list. */
function rawLiteral(key: string, value: unknown, node: Node, refuse: Fail): unknown {
  const integer = (bits: number, signed: boolean) =>
    fits(value, bits, signed) ? BigInt(value) : refuse(integerMisfit(value, bits, signed));
  switch (node.type) {
    case "int":
      if (node.as === "bigint") return integer(node.bits, node.signed);
      if (node.as === "number") return Number(integer(node.bits, node.signed));
      return typeof value === "boolean" ? value : refuse(`needs true or false, got ${show(value)}`);
    case "varint":
      return integer(64, node.signed);
    case "integer":
      return integer(typeof node.length === "number" ? 8 * node.length : 8192, node.signed);
    case "float":
      if (!fitsFloat(value, node.bytes)) return refuse(floatMisfit(value, node.bytes));
      return rounded(value, node.bytes);
    case "text": {
      const misfit = textMisfit(value, node.encoding);
      if (misfit !== undefined) refuse(misfit);
      const text = value as string;
      if (typeof node.length === "number" && textSize(text, node.encoding) > node.length) {
        refuse(`${show(text)} is longer than the field`);
      }
      return text;
    }
    case "bytes": {
      const bytes = bytesOf(value) ?? refuse("needs a Uint8Array, a list of bytes or hex digits");
      const sized = typeof node.length !== "number" || node.length === bytes.length;
      return sized ? bytes : refuse(`needs ${node.length} bytes, got ${bytes.length}`);
    }
    case "computed":
      return value;
    default:
      return key === "default" ? value : refuse(`a ${node.type} cannot have one`);
  }
}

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

function differs(value: Term, stated: Term): Term {
  return and(binary(value, "!==", stated), not(call(isConstant, value, stated)));
}

export const readConst: ReadStep = {
  applies: (member) => member.constant !== undefined,
  lower(member, r, next) {
    const [stated, at] = [constant(member.constant), r.code.let(r.position)];
    const put = (value: Term) => {
      r.refuse(differs(value, stated), call(notConstant, value, stated), { at });
      r.put!(value);
    };
    next(r.with({ put }));
  },
};

export const writeConst: WriteStep = {
  applies: (member) => member.constant !== undefined,
  isFixed: true,
  comparison: () => [isSameValue],
  lower(member, w, next) {
    const value = constant(member.constant);
    w.refuse(differs(w.value, value), call(notConstant, w.value, value));
    next(w.with({ value }));
  },
};

/** How most values are compared with what decode gives back. */
export function isSameValue(given: unknown, read: unknown): boolean {
  return isConstant(read, given);
}
