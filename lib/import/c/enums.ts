/** Gives an integer whose type is an enum the names of its values. */

import type { Field, Names } from "../../layout/descriptor.ts";
import { withKeys } from "../fields.ts";
import type { Notes } from "../translation.ts";
import type { DebugEntry } from "./dwarf.ts";
import { ENCODING, TAG } from "./dwarf_layouts.ts";
import type { HeaderComments } from "./header_comments.ts";
import type { DeclaredMember } from "./members.ts";
import { encodingOf } from "./scalars.ts";
import type { CType, CTypes } from "./types.ts";

export class Enums {
  #types: CTypes;
  #notes: Notes;
  #comments: HeaderComments | undefined;
  #names = new Map<DebugEntry, Names>();

  constructor(types: CTypes, notes: Notes, comments: HeaderComments | undefined) {
    this.#types = types;
    this.#notes = notes;
    this.#comments = comments;
  }

  /** A field of any other type stays as it is. */
  named(field: Field, type: CType, member: DeclaredMember): Field {
    if (type.entry.tag !== TAG.enumeration) return field;
    if (!this.#names.has(type.entry)) {
      // DWARF leaves the sign of most constants to their type.
      const isSigned = encodingOf(type, member, this.#types) === ENCODING.signed;
      const bits = Math.min(8 * this.#types.sizeOf(type, member.entry), 128);
      const wrap = (value: bigint) => BigInt[isSigned ? "asIntN" : "asUintN"](bits, value);
      this.#names.set(type.entry, this.#namesOf(type, wrap));
    }
    return withKeys(field, { enum: this.#names.get(type.entry) });
  }

  /** Of several names for one value the first is kept: later ones are mostly such as `LAST`. */
  #namesOf({ entry, typedef }: CType, wrap: (value: bigint) => bigint): Names {
    const names: Record<string, string> = {};
    for (const enumerator of entry.children()) {
      const { name } = enumerator;
      const value = enumerator.integer("value");
      if (name !== undefined && value !== undefined) names[String(wrap(value))] ??= name;
    }
    const name = entry.name ?? typedef?.name;
    this.#notes.set({ name, comment: this.#comments?.onType(entry).comment }, names);
    const comments = this.#comments?.onEnumerators(entry, Object.values(names)) ?? [];
    Object.keys(names).forEach((key, index) =>
      this.#notes.set({ comment: comments[index] }, names, key)
    );
    return names;
  }
}
