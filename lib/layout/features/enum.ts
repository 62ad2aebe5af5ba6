/** `enum`: the value of an integer is its name, where it has one. */

import { type Fail, quote, show } from "../../io/errors.ts";

import { narrow } from "../expression/helpers.ts";
import { type Enum, enumOf } from "../expression/mod.ts";
import type { Modifier } from "../feature.ts";
import type { Node } from "../plan.ts";
import {
  binary,
  call,
  choice,
  constant,
  get,
  isAbsent,
  method,
  type Term,
  unary,
} from "../program/operations.ts";
import type { ReadStep } from "../program/reading.ts";
import type { WriteStep } from "../program/writing.ts";
import { NAMES } from "../spec.ts";
import { suggest } from "../suggest.ts";

function isInteger(node: Node): boolean {
  if (node.type === "computed" && node.as === "any") return node.value.type.kind === "integer";
  if (node.type === "int" || node.type === "computed") return node.as !== "boolean";
  return node.type === "integer" || node.type === "varint";
}

export const ENUM: Modifier = {
  keys: () => ({ integers: { enum: NAMES }, computed: { enum: NAMES } }),
  excludes: [["enum", "names"], ["enum", "sizeOf", "countOf", "checksum", "reserved", "skip"]],
  after({ spec, member, member: { node }, fail }) {
    if (spec.enum === undefined) return;
    if (!isInteger(node)) fail('"enum" is for an integer. Drop it');
    const { names, numbers } = member.enum = enumOf(spec.enum);
    for (const [number, name] of names) {
      if (numbers.get(name) !== number) {
        fail(`the enum has the name ${quote(name)} twice. Keep one`);
      }
    }
  },
};

/** The reason for a text that is no name of an enum. */
export function unknownName(name: string, numbers: Enum["numbers"]): string {
  const advice = suggest(name, numbers.keys(), "Use one of its names, or a number");
  return `its enum has no name ${show(name)}. ${advice}`;
}

/** The number that a name in a descriptor stands for. Anything else stays as it is. */
export function numberOf(literal: unknown, names: Enum | undefined, fail: Fail): unknown {
  if (typeof literal !== "string" || !names) return literal;
  return names.numbers.get(literal) ?? fail(unknownName(literal, names.numbers));
}

/** A list is several times faster than a `Map`, and up to this length no larger. */
const LONGEST_LIST = 1024;

/** The name of an integer, or else the integer. */
function named(raw: Term, { names }: Enum, node: Node): Term {
  const isNumber = "as" in node && node.as === "number";
  const keys = [...names.keys()];
  if (!isNumber || node.signed || !keys.every((key) => key >= 0 && key < LONGEST_LIST)) {
    return binary(method(constant(names), "get", isNumber ? raw : call(narrow, raw)), "??", raw);
  }
  const length = Math.max(0, ...keys as number[]) + 1;
  const listed = get(constant(Array.from({ length }, (_, key) => names.get(key) ?? key)), raw);
  return length >= 2 ** node.bits ? listed : choice(binary(raw, "<", length), listed, raw);
}

export const readEnum: ReadStep = {
  applies: (member) => member.enum,
  lower(member, r, next) {
    next(r.with({ put: (raw: Term) => r.put!(r.code.let(named(raw, member.enum!, member.node))) }));
  },
};

export function isSameEnum(given: unknown, read: unknown, numbers: Enum["numbers"]): boolean {
  const [a, b] = [given, read].map((value) =>
    numbers.get(value as string) ?? narrow(value as number)
  );
  return a === b;
}

export const writeEnum: WriteStep = {
  applies: (member) => member.enum,
  isFixed: true,
  comparison: (member) => [isSameEnum, member.enum!.numbers],
  lower(member, w, next) {
    const { code, value, keep } = w;
    const numbers = constant(member.enum!.numbers);
    const isName = binary(unary("typeof", value), "===", "string");
    const raw = code.let(choice(isName, method(numbers, "get", value), value));
    w.refuse(binary(isName, "&&", isAbsent(raw)), call(unknownName, value, numbers));
    next(w.with({ value: raw, keep: keep && (() => keep(value)) }));
  },
};
