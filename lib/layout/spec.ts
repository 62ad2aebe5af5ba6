/** Descriptors may come from files: these rules check their keys and the types of their values. */

import { type Fail, quote, show } from "../io/errors.ts";
import type { Endian } from "../io/order.ts";
import type * as D from "./descriptor.ts";
import { LIMITS } from "./limits.ts";
import type { BitSlice } from "./plan.ts";
import { suggest } from "./suggest.ts";

/** One field, checked, with its tag applied and its kind named. */
export type Spec =
  & Omit<D.Modifiers, "endian">
  & D.Conversion
  & D.BitPlace
  & Pick<D.Content, "transform">
  & { readonly endian?: Endian; readonly hidden?: "reserved" | "skip"; readonly when?: unknown }
  /** The `offsetStart` of a field with `within`. */
  & { readonly withinAt?: number | string }
  /** What `within` and `bit` have become. */
  & { readonly slice?: Pick<BitSlice, "name" | "bit" | "bits" | "signed" | "isFlag"> }
  & (
    | { kind: "type"; type: string; width?: number }
    | { kind: "bitfield" } & D.BitField
    | { kind: "integer" } & D.IntegerField
    | { kind: "text" } & D.TextField
    | { kind: "bytes" } & D.BytesField
    | { kind: "array" } & D.ArrayField
    | { kind: "struct"; overlaid?: boolean } & D.StructField
    | { kind: "switch"; kindKey?: string | false } & Omit<D.SwitchField, "kind">
    | { kind: "computed" } & D.UntypedComputedField & Partial<D.ComputedField>
    | { kind: "custom" } & D.CustomField
  );

/** Where a field stands, which limits what it may state. */
export type Placement = "field" | "case" | "element" | "root";

export type Rule = readonly [expected: string, test: (value: unknown) => boolean];
export type Rules = { readonly [key: string]: Rule };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether a value can stand in a context. */
export function isContextValue(value: unknown): boolean {
  return Number.isSafeInteger(value) || typeof value === "bigint" || typeof value === "boolean";
}

export const isString = (value: unknown) => typeof value === "string";
export const isFunction = (value: unknown) => typeof value === "function";
export const oneOf = (...options: string[]): Rule => [
  options.map(quote).join(" or "),
  (value) => options.includes(value as string),
];
export const within = (least: number, most: number): Rule => [
  `an integer from ${least} to ${most}`,
  (value) => Number.isInteger(value) && least <= (value as number) && (value as number) <= most,
];

export const ANY: Rule = ["", () => true];
export const STRING: Rule = ["a string", isString];
export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const EXPRESSION: Rule = ["an expression in a string", isString];
export const OBJECT: Rule = ["an object", isRecord];
export const ENDIAN = oneOf("little", "big");
export const BYTE_COUNT = within(0, LIMITS.recordBytes);
export const LENGTH: Rule = [
  `${BYTE_COUNT[0]}, "rest" or an expression`,
  (value) => isString(value) || BYTE_COUNT[1](value),
];

export const NAMES: Rule = [
  "an object of strings with decimal integers as keys",
  (value) =>
    isRecord(value) &&
    Object.entries(value).every(([key, name]) => /^(0|-?[1-9]\d*)$/.test(key) && isString(name)),
];

export const TERMINATOR: Rule = [
  "true, false or a byte from 0 to 255",
  (value) => typeof value === "boolean" || within(0, 255)[1](value),
];

const LAYOUT: Rules = {
  name: STRING,
  title: STRING,
  endian: ENDIAN,
  bitOrder: oneOf("lsb", "msb"),
  size: BYTE_COUNT,
  context: [
    "an object of integers and booleans",
    (value) => isRecord(value) && Object.values(value).every(isContextValue),
  ],
  packed: BOOLEAN,
  copy: BOOLEAN,
  fill: within(0, 255),
  default: oneOf("zero"),
  layouts: OBJECT,
  fields: OBJECT,
  validate: ["a function", isFunction],
};

export function checkKeys(object: object, rules: Rules, what: string, fail: Fail): void {
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, key)) {
      const keys = Object.keys(rules);
      fail(`${what} has no key ${quote(key)}. ${suggest(key, keys, `Use ${keys.join(", ")}`)}`);
    }
    const [expected, test] = rules[key];
    if (!test(value)) fail(`${quote(key)} is ${show(value)}. Make it ${expected}`);
  }
}

/** The entries of `fields` or `cases`, whose names JavaScript must keep as they are. */
export function entriesOf<T>(
  object: { readonly [name: string]: T },
  fail: (reason: string, name: string) => never,
): [string, T][] {
  // In an object literal, `__proto__: {…}` makes no key but sets the prototype.
  const prototype = Object.getPrototypeOf(object);
  if (Object.hasOwn(object, "__proto__") || prototype && Object.getPrototypeOf(prototype)) {
    fail("JavaScript treats this name specially. Rename it", "__proto__");
  }
  const entries = Object.entries(object);
  for (const [name] of entries) {
    if (name === "") fail("a name is empty. Give it one", name);
    if (/^(0|[1-9]\d*)$/.test(name)) {
      fail(`JavaScript reorders keys that are integers. Rename it, say to "_${name}"`, name);
    }
  }
  return entries;
}

/** Checks the keys of a layout, though not its fields. */
export function checkLayout(layout: unknown, fail: Fail): D.Layout {
  if (!isRecord(layout)) return fail(`the layout is ${show(layout)}. Make it { fields: {…} }`);
  checkKeys(layout, LAYOUT, "a layout", fail);
  if (layout.fields === undefined) fail('the layout has no "fields". Make it { fields: {…} }');
  return layout as unknown as D.Layout;
}
