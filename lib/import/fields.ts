/** Small steps that every importer takes in building fields. */

import type { Field } from "../layout/descriptor.ts";

/** A field with more keys. Those that are `undefined` are left out, so `"u8"` may stay as it is. */
export function withKeys(field: Field, keys: Record<string, unknown>): Field {
  const stated = Object.entries(keys).filter(([, value]) => value !== undefined);
  if (stated.length === 0) return field;
  const object = typeof field === "string" ? { type: field } : field;
  return { ...object, ...Object.fromEntries(stated) };
}

/** Bits that are not in the value. `bit` is where they start in their first byte. */
export function hiddenBits(bits: number, bit: number, key: "skip" | "reserved" = "skip"): Field[] {
  const head = bit === 0 ? 0 : Math.min(bits, 8 - bit);
  const bytes = Math.floor((bits - head) / 8);
  const tail = (bits - head) % 8;
  return [
    ...head > 0 ? [{ bitfield: head, [key]: true }] : [],
    ...bytes > 0 ? [key === "skip" ? { skip: bytes } : { reserved: bytes }] : [],
    ...tail > 0 ? [{ bitfield: tail, [key]: true }] : [],
  ];
}

/** Gathers the fields of one struct or union. */
export class FieldList {
  readonly all: Record<string, Field> = {};
  #names: ReadonlySet<string | undefined>;
  #unnamed = 0;

  /** `names` are those that the source gives its fields. */
  constructor(names: Iterable<string | undefined>) {
    this.#names = new Set(names);
  }

  has(name: string | undefined): boolean {
    return name !== undefined && Object.hasOwn(this.all, name);
  }

  /** Gives the key. Fields without a name are `_0`, `_1` and so on. */
  add(field: Field, name?: string): string {
    let key = name;
    while (key === undefined || name === undefined && this.#names.has(key)) {
      key = `_${this.#unnamed++}`;
    }
    // An assignment to `__proto__` would lose the field, where this lets validation refuse it.
    Object.defineProperty(this.all, key, {
      value: field,
      enumerable: true,
      writable: true,
      configurable: true,
    });
    return key;
  }
}
