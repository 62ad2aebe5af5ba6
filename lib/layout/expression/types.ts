/** The types of expressions. */

import { type Integer, narrow } from "./helpers.ts";

/** The names of an integer's values, both ways. */
export interface Enum {
  readonly names: ReadonlyMap<Integer, string>;
  readonly numbers: ReadonlyMap<string, Integer>;
}

/** An integer whose magnitude is below `2 ** bits`. */
export interface BoundedInteger {
  readonly kind: "integer";
  readonly bits: number;
  /** It is 0 or 1, and a boolean in a decoded value. */
  readonly flag?: boolean;
  readonly enum?: Enum;
}

/** Parts are found on demand, since a struct may contain itself. `any` is checked when it runs. */
export type Type =
  | BoundedInteger
  | { readonly kind: "float" | "text" | "bytes" | "any" }
  | { readonly kind: "list"; element(): Type }
  | {
    readonly kind: "struct";
    part(name: string): Type | undefined;
    names(): readonly string[];
    /** Says that `within` will ask where the struct is read. */
    locate(): void;
  };

/** The types that have no parts. */
export const TYPES = {
  flag: { kind: "integer", bits: 1, flag: true },
  byte: { kind: "integer", bits: 8 },
  /** No input is longer. */
  length: { kind: "integer", bits: 48 },
  integer: { kind: "integer", bits: Infinity },
  float: { kind: "float" },
  text: { kind: "text" },
  bytes: { kind: "bytes" },
  any: { kind: "any" },
} as const satisfies Record<string, Type>;

/** The widest magnitude that a double holds exactly. */
export const SAFE_BITS = 53;

/** How messages name each kind. */
export const NOUNS: Record<Type["kind"], string> = {
  integer: "an integer",
  float: "a float",
  text: "text",
  bytes: "bytes",
  list: "a list",
  struct: "a struct",
  any: "a value",
};

/** The enum that a descriptor states. */
export function enumOf(stated: { readonly [value: number | string]: string }): Enum {
  const names = new Map<Integer, string>();
  const numbers = new Map<string, Integer>();
  for (const [key, name] of Object.entries(stated)) {
    const number = narrow(BigInt(key));
    names.set(number, name);
    numbers.set(name, number);
  }
  return { names, numbers };
}

function isSameEnum(a: Enum | undefined, b: Enum | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.names.size !== b.names.size) return false;
  return [...a.names].every(([number, name]) => b.names.get(number) === name);
}

function mergeIntegers(types: readonly BoundedInteger[]): Type {
  if (!types.every((type) => isSameEnum(type.enum, types[0].enum))) return TYPES.any;
  return {
    kind: "integer",
    bits: types.reduce((widest, { bits }) => Math.max(widest, bits), 0),
    flag: types.every(({ flag }) => flag),
    enum: types[0].enum,
  };
}

/** The type of a value that has any of these, as the key of a switch does. */
export function mergeTypes(given: readonly Type[]): Type {
  const types = [...new Set(given)];
  if (types.length <= 1) return types[0] ?? TYPES.any;
  const integers = types.filter((type) => type.kind === "integer");
  if (integers.length === types.length) return mergeIntegers(integers);
  if (types.every((type) => type.kind === "float" || type.kind === "integer" && !type.enum)) {
    return TYPES.float;
  }
  const lists = types.filter((type) => type.kind === "list");
  if (lists.length === types.length) {
    return { kind: "list", element: () => mergeTypes(lists.map((list) => list.element())) };
  }
  // A case that is no struct has no parts, so a path through it finds them absent.
  const structs = types.filter((type) => type.kind === "struct");
  if (structs.length > 0 && types.every(({ kind }) => kind === "struct" || kind === "bytes")) {
    return {
      kind: "struct",
      part(name) {
        const parts = structs.flatMap((struct) => struct.part(name) ?? []);
        return parts.length > 0 ? mergeTypes(parts) : undefined;
      },
      names: () => structs.flatMap((struct) => struct.names()),
      locate: () => structs.forEach((struct) => struct.locate()),
    };
  }
  return types.every(({ kind }) => kind === types[0].kind) ? types[0] : TYPES.any;
}
