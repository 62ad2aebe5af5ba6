/** What DWARF says about C's types: their names and their sizes. */

import { quote } from "../../io/errors.ts";
import type { Endian } from "../../io/order.ts";
import { InputError, type TextPlace } from "../../io/text_file.ts";
import type { DebugEntry, Dwarf, Unit } from "./dwarf.ts";
import { TAG } from "./dwarf_layouts.ts";

const RECORDS: readonly number[] = [TAG.structure, TAG.class, TAG.union];
const QUALIFIERS: readonly number[] = [TAG.const, TAG.volatile, TAG.restrict, TAG.atomic];
const POINTERS: readonly number[] = [TAG.pointer, TAG.reference, TAG.rvalueReference];

/** Typedefs, qualifiers and arrays, one on another. Only damage makes a circle of them. */
export const MAX_CHAIN = 100;

/** `__le16` and `__be32`, and what others call them: `BE16`, `ovs_be16`, `rte_le32_t`. */
const ORDERED = /(?:^|_)(le|be)(?:16|32|64|128)(?:_t)?$/;

/** A type without its typedefs and qualifiers. */
export interface CType {
  readonly entry: DebugEntry;
  /** The innermost typedef, which names a struct or an enum that has no tag. */
  readonly typedef?: DebugEntry;
  /** The byte order that the name of a typedef states. */
  readonly endian?: Endian;
}

/** Whether an entry is a struct, a class or a union. */
export function isRecord({ tag }: DebugEntry): boolean {
  return RECORDS.includes(tag);
}

export function isPointer({ tag }: DebugEntry): boolean {
  return POINTERS.includes(tag);
}

export class CTypes {
  /** The structs, unions and typedefs of every unit. */
  readonly byName: Map<string, DebugEntry[]> = new Map();
  #source: string;
  #sourceText: (() => string) | undefined;
  /** Those that have a type with a `scalar_storage_order`. */
  #reorderedUnits = new Set<Unit>();

  /** `sourceText` gives what was compiled, after the preprocessor, where that can be had. */
  constructor(dwarf: Dwarf, source: string, sourceText?: () => string) {
    this.#source = source;
    this.#sourceText = sourceText;
    for (const unit of dwarf.units) {
      if (unit.root.has("splitFile")) unit.misplaced("foreign");
      for (const [entry] of unit.walk(unit.place.first)) {
        if (entry.has("endianity")) this.#reorderedUnits.add(unit);
        const isNamed = entry.tag === TAG.typedef || isRecord(entry) && !entry.has("declaration");
        const name = isNamed ? entry.name : undefined;
        if (name === undefined) continue;
        if (!this.byName.has(name)) this.byName.set(name, []);
        this.byName.get(name)!.push(entry);
      }
    }
  }

  /** Nothing for `void`. */
  resolve(start: DebugEntry | undefined): CType | undefined {
    let entry = start && start.unit.entryAt(start.offset);
    let typedef: DebugEntry | undefined;
    let endian: Endian | undefined;
    for (let steps = 0; entry !== undefined; steps++) {
      if (steps > MAX_CHAIN) this.fail(entry, "its typedefs form a circle");
      if (entry.tag === TAG.typedef) {
        typedef = entry;
        const order = ORDERED.exec(entry.name?.toLowerCase() ?? "")?.[1];
        if (order) endian ??= order === "be" ? "big" : "little";
      } else if (entry.has("signature")) {
        entry = entry.target("signature");
        continue;
      } else if (!QUALIFIERS.includes(entry.tag)) return { entry, typedef, endian };
      entry = entry.target("type");
    }
  }

  /** The struct or union that an entry is or names, if that is defined. */
  recordOf(entry: DebugEntry): CType | undefined {
    const type = this.resolve(entry);
    return type && isRecord(type.entry) && !type.entry.has("declaration") ? type : undefined;
  }

  /** The type of a member, of an array's elements or of an enum. It is an error if it has none. */
  typeOf(owner: DebugEntry, user: DebugEntry): CType {
    const type = this.resolve(owner.target("type")) ?? this.fail(user, "it has no type");
    if (!type.entry.has("declaration")) return type;
    const name = quote(type.entry.name ?? "");
    return this.fail(user, `${name} is only declared. Compile with clang's -fstandalone-debug`);
  }

  /** In bytes. An array without a length takes none. */
  sizeOf({ entry }: CType, user: DebugEntry, depth = 0): number {
    if (depth > MAX_CHAIN) this.fail(user, "its arrays form a circle");
    const stated = entry.number("byteSize");
    if (entry.has("byteSize")) {
      return stated ?? this.fail(user, "only the running program knows its size");
    }
    if (isPointer(entry)) return entry.unit.sizes.addressSize;
    if (entry.tag !== TAG.array && entry.tag !== TAG.enumeration) {
      return this.unsupported(entry, user);
    }
    const inner = this.sizeOf(this.typeOf(entry, user), user, depth + 1);
    return entry.tag === TAG.array
      ? this.lengthsOf(entry, user).reduce((a, b) => a * b, inner)
      : inner;
  }

  /** The length of each dimension of an array. A flexible one has 0. */
  lengthsOf(array: DebugEntry, user: DebugEntry): number[] {
    const ranges = array.children().filter(({ tag }) => tag === TAG.subrange);
    const isOdd = (entry: DebugEntry) =>
      entry.has("byteStride") || entry.has("bitStride") || entry.number("ordering") ||
      entry.number("lowerBound");
    if (ranges.length === 0 || [array, ...ranges].some(isOdd)) this.unsupported(array, user);
    return ranges.map((range) => {
      const key = range.has("count") ? "count" : "upperBound";
      if (!range.has(key)) return 0;
      const bound = range.number(key) ??
        this.fail(user, "only the running program knows its length");
      // The bound -1 of `[0]` may be written as a word of ones.
      if (bound < 0 || bound === 0xffffffff) return 0;
      return key === "count" ? bound : bound + 1;
    });
  }

  /** Whether a unit uses `scalar_storage_order`, and its compiler does not mark enums with it. */
  mayHideOrder(unit: Unit): boolean {
    const producer = unit.root.text("producer") ?? "";
    const gccVersion = Number(/^GNU C\d* (\d+)/.exec(producer)?.[1] ?? Infinity);
    if (gccVersion >= 14) return false;
    return this.#reorderedUnits.has(unit) || producer.includes(" -fsso-struct=") ||
      (this.#sourceText?.().includes("scalar_storage_order") ?? false);
  }

  placeOf(entry: DebugEntry): TextPlace {
    const { file } = entry;
    return file ? { source: file, line: entry.number("line") } : { source: this.#source };
  }

  unsupported(type: DebugEntry, user: DebugEntry): never {
    return this.fail(user, `its type, DWARF's tag 0x${type.tag.toString(16)}, has no match in C`);
  }

  fail(entry: DebugEntry, reason: string): never {
    const what = entry.tag === TAG.member ? "member" : "type";
    const subject = entry.name === undefined
      ? `an anonymous ${what}`
      : `${what} ${quote(entry.name)}`;
    throw new InputError(this.placeOf(entry), `${subject}: ${reason}`);
  }
}
