/** Turns a struct or a union into a layout, with every member where the compiler put it. */

import type { Field, Layout } from "../../layout/descriptor.ts";
import { LIMITS } from "../../layout/limits.ts";
import { FieldList, hiddenBits, withKeys } from "../fields.ts";
import type { Notes } from "../translation.ts";
import type { DebugEntry } from "./dwarf.ts";
import { TAG } from "./dwarf_layouts.ts";
import { Enums } from "./enums.ts";
import type { HeaderComments } from "./header_comments.ts";
import { type DeclaredMember, membersOf } from "./members.ts";
import { bitfieldOf, scalarOf } from "./scalars.ts";
import { type CType, type CTypes, isRecord } from "./types.ts";

const NO_MEMBERS = "the compiler lists no members for it. " +
  "gcc leaves them out where a typedef has scalar_storage_order or transparent_union";

export class CLayouts {
  #types: CTypes;
  #notes: Notes;
  #comments: HeaderComments | undefined;
  #enums: Enums;
  #layouts = { open: new Map<DebugEntry, Layout>(), closed: new Map<DebugEntry, Layout>() };
  #openRecords = new Map<DebugEntry, boolean>();
  #depth = 0;

  constructor(types: CTypes, notes: Notes, comments?: HeaderComments) {
    this.#types = types;
    this.#notes = notes;
    this.#comments = comments;
    this.#enums = new Enums(types, notes, comments);
  }

  /** The layout of a whole record, whose flexible array takes the rest of the input. */
  layoutOf(type: CType, name: string): Layout {
    return this.#layout(type, name, this.#isOpen(type, type.entry));
  }

  /** Whether a type is a flexible array (`[]`, or the older `[0]`) or ends with one. */
  #isOpen(type: CType, user: DebugEntry): boolean {
    const { entry } = type;
    if (entry.tag === TAG.array) {
      const [outer, ...inner] = this.#types.lengthsOf(entry, user);
      const elementSize = this.#types.sizeOf(this.#types.typeOf(entry, user), user);
      return outer === 0 && elementSize > 0 && !inner.includes(0);
    }
    if (!isRecord(entry)) return false;
    if (!this.#openRecords.has(entry)) {
      const open = this.#deeper(user, () => this.#openAmong(membersOf(entry, this.#types), entry));
      this.#openRecords.set(entry, open.length > 0);
    }
    return this.#openRecords.get(entry)!;
  }

  /** The members that reach past the end of a record: any of a union's, or a struct's last. */
  #openAmong(members: readonly DeclaredMember[], record: DebugEntry): DeclaredMember[] {
    const isOpen = ({ type, entry }: DeclaredMember) => this.#isOpen(type, entry);
    if (record.tag === TAG.union) return members.filter(isOpen);
    const lastWithBytes = members.findLastIndex(({ bits }) => bits > 0);
    return members.slice(Math.max(lastWithBytes, 0)).filter(isOpen).slice(-1);
  }

  /**
   * One that `isOpen` ends with its flexible array, and not with padding. Any other member without
   * a size only marks a place, whose bytes belong to the members after it.
   */
  #layout(type: CType, name: string | undefined, isOpen: boolean): Layout {
    const record = type.entry;
    const size = this.#types.sizeOf(type, record);
    const all = membersOf(record, this.#types);
    // An empty class has one byte.
    if (all.length === 0 && size > 1 && type.typedef) this.#types.fail(type.typedef, NO_MEMBERS);
    const open = isOpen ? this.#openAmong(all, record) : [];
    const members = all.filter((member) => member.bits > 0 || open.includes(member));
    const fields = new FieldList(all.map(({ entry }) => entry.name));
    const end = record.tag === TAG.union
      ? this.#addUnion(fields, members, open, record)
      : this.#addInTurn(fields, members, open, record);
    if (end > 8 * size) this.#types.fail(record, "its members take more than its size");
    if (!isOpen) addPadding(fields, end, 8 * size);

    // One without a name stands in one place, and has the orders of the layout around it.
    const { endian } = record.unit.dwarf;
    const { title, comment } = name !== undefined && this.#comments?.onType(record) || {};
    const layout: Layout = name === undefined ? { fields: fields.all } : {
      name,
      ...title && { title },
      endian,
      ...endian === "big" && { bitOrder: "msb" },
      ...!isOpen && { size },
      fields: fields.all,
    };
    this.#notes.set({ comment, place: this.#types.placeOf(record) }, layout);
    return layout;
  }

  /** Adds members that follow one another, and gives the bit at which they end. */
  #addInTurn(
    fields: FieldList,
    members: DeclaredMember[],
    open: DeclaredMember[],
    record: DebugEntry,
  ): number {
    let end = 0;
    for (const member of members) {
      if (member.start < end) this.#types.fail(member.entry, "it overlaps the member before it");
      addPadding(fields, end, member.start);
      this.#add(fields, member, record, open.includes(member));
      end = member.start + member.bits;
    }
    return end;
  }

  /** Adds members that share their bytes, and gives the bit at which the longest ends. */
  #addUnion(
    fields: FieldList,
    members: DeclaredMember[],
    open: DeclaredMember[],
    record: DebugEntry,
  ): number {
    const union = new FieldList(members.map(({ entry }) => entry.name));
    let end = 0;
    for (const member of members) {
      if (member.start !== 0) {
        this.#types.fail(member.entry, "it does not start where its union does");
      }
      this.#add(union, member, record, open.includes(member));
      end = Math.max(end, 8 * Math.ceil(member.bits / 8));
    }
    if (members.length > 0) fields.add({ union: union.all, inline: true });
    return end;
  }

  #add(fields: FieldList, member: DeclaredMember, record: DebugEntry, isOpen: boolean): void {
    const { entry, entry: { name } } = member;
    if (fields.has(name)) this.#types.fail(entry, "it is there twice");
    const field = entry.has("bitSize")
      ? this.#enums.named(bitfieldOf(member, this.#types), member.type, member)
      : this.#field(member.type, member, isOpen);
    const { title, comment } = this.#comments?.onMember(entry, record) ?? {};
    const inline = name === undefined || undefined;
    const key = fields.add(withKeys(field, { inline, title }), name);
    this.#notes.set({ comment, place: this.#types.placeOf(entry) }, fields.all, key);
  }

  /** `type` is that of the member, or of its elements. */
  #field(type: CType, member: DeclaredMember, isOpen: boolean): Field {
    const { entry } = type;
    if (entry.tag === TAG.array) return this.#deeper(member.entry, () => this.#array(type, member));
    if (isRecord(entry)) return this.#deeper(member.entry, () => this.#nested(type, isOpen));
    return this.#enums.named(scalarOf(type, member, this.#types), type, member);
  }

  #deeper<T>(user: DebugEntry, step: () => T): T {
    if (++this.#depth > LIMITS.layoutDepth) {
      this.#types.fail(user, `it nests over ${LIMITS.layoutDepth} deep`);
    }
    const result = step();
    this.#depth--;
    return result;
  }

  #nested(type: CType, isOpen: boolean): Field {
    const { entry, typedef } = type;
    const known = isOpen ? this.#layouts.open : this.#layouts.closed;
    if (!known.has(entry)) {
      known.set(entry, this.#layout(type, entry.name ?? typedef?.name, isOpen));
    }
    const layout = known.get(entry)!;
    // A union needs a layout around it only for a name, or for padding.
    const [first, second] = Object.values(layout.fields);
    const isBare = entry.tag === TAG.union && layout.name === undefined && second === undefined;
    return isBare && Object(first).union ? { union: Object(first).union } : { struct: layout };
  }

  #array(type: CType, member: DeclaredMember): Field {
    const types = this.#types;
    const { entry } = member;
    const element = types.typeOf(type.entry, entry);
    const lengths = types.lengthsOf(type.entry, entry);
    const elementSize = types.sizeOf(element, entry);
    if (lengths.reduce((a, b) => a * b, elementSize) !== types.sizeOf(type, entry)) {
      types.fail(entry, "its elements have padding between them");
    }
    // scalar_storage_order does not apply to the elements of a vector.
    const isVector = type.entry.has("vector");
    const isText = element.entry.name === "char" && elementSize === 1;
    let field: Field = isText
      ? { text: lengths.pop() || "rest", pad: 0 }
      : this.#field(element, isVector ? { ...member, storageOrder: undefined } : member, false);
    for (const length of lengths.reverse()) {
      if (field === "u8") field = { bytes: length || "rest" };
      // The end of the input may hold a part of an element, or the struct's own padding.
      else field = length === 0 ? { array: field, truncate: true } : { array: field, length };
    }
    return field;
  }
}

function addPadding(fields: FieldList, fromBit: number, toBit: number): void {
  for (const gap of hiddenBits(toBit - fromBit, fromBit % 8)) fields.add(gap);
}
