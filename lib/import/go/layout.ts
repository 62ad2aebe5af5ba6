/** Turns a Go struct into a layout that reads the bytes that structex would. */

import { type Fail, quote } from "../../io/errors.ts";
import type { Field, Layout } from "../../layout/descriptor.ts";
import { LIMITS } from "../../layout/limits.ts";
import { parseTag, type Tagged } from "../../layout/tags.ts";
import { described } from "../comments.ts";
import { FieldList, hiddenBits, withKeys } from "../fields.ts";
import type { Notes } from "../translation.ts";
import type { ArrayType, GoField, GoType, ScalarType, StructType } from "./memory.ts";

/** What earlier fields hold for the arrays that are still to come, by the name of the array. */
type Links = Map<string, "countOf" | "sizeOf">;

/** A translated type. */
interface TranslatedType<T = Field> {
  readonly field: T;
  /** Unless the data tells. */
  readonly bits?: number;
  /** Why no field can follow it, if none can. */
  readonly endless?: string;
  /** The links from inside it to the arrays that follow it. */
  readonly links?: Links;
}

/** What a message says after the name of a list that nothing can follow. */
const ENDLESS = {
  uncounted: ', a slice that takes the rest of the input. Give that a "countOf"',
  // bitframe pads such a list to a whole byte, and structex does not.
  partsOfBytes: ", a slice that may end inside a byte",
  limited: ", an array that structex reads in full but writes only as far as it is used. " +
    'Make that a slice, or give it only a "countOf"',
};

export class GoLayouts {
  #notes: Notes;
  #layouts = new Map<StructType, TranslatedType<Layout>>();
  #depth = 0;

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  layoutOf(type: StructType): Layout {
    return this.#struct(type).field;
  }

  /** `around` has the links of a struct that embeds this one, which may name its arrays. */
  #struct(type: StructType, around: Links = new Map()): TranslatedType<Layout> {
    const isLinked = around.size > 0 && keysOf(type).some((key) => around.has(key));
    if (isLinked) return this.#translate(type, new Map(around));
    if (!this.#layouts.has(type)) this.#layouts.set(type, this.#translate(type, new Map()));
    return this.#layouts.get(type)!;
  }

  #translate(type: StructType, links: Links): TranslatedType<Layout> {
    const { file, declaration } = type;
    const fields = new FieldList(type.fields.map(({ name }) => name));
    let bits: number | undefined = 0;
    let bit = 0;
    let endless: string | undefined;
    for (const member of type.fields) {
      const fail: Fail = (reason) => {
        throw file.error(member.line, `field ${quote(member.name)}: ${reason}`);
      };
      if (endless) fail(`it cannot follow ${endless}`);
      const isHidden = member.name === "_";
      if (!isHidden && fields.has(member.name)) fail("it is declared twice");
      const tag = tagOf(member, fail);
      if (tag.align !== undefined) {
        if (bit !== 0) fields.add({ bitfield: 8 - bit, skip: true });
        [bits, bit] = [undefined, 0];
      }
      // structex reads an integer from whatever bit it has come to, which takes a bitfield here.
      const width = tag.width || (bit === 0 ? undefined : integerBits(member.type));
      if (tag.endian === "big" && isSplit(member.type, width, bit)) {
        fail("it is big-endian, so it must take whole bytes or lie inside one");
      }
      const part = this.#member(member, type, { ...tag, width }, links, fail);
      if (isHidden || tag.reserved) addHidden(fields, member, tag, part, bit, fail);
      else this.#addShown(fields, member, type, withKeys(part.field, { align: tag.align }));
      bits = bits === undefined || part.bits === undefined ? undefined : bits + part.bits;
      bit = (bit + (part.bits ?? 0)) % 8;
      if (part.endless) endless = `${quote(member.name)}${part.endless}`;
    }

    const { title, comment } = declaration ? commentsOn(declaration, type) : described();
    const layout = {
      ...declaration && { name: declaration.name },
      ...title && { title },
      // Each constant of a printed module can be used by itself.
      ...declaration && { default: "zero" as const },
      fields: fields.all,
    };
    this.#notes.set({ comment, place: { source: file.path, line: declaration?.line } }, layout);
    return { field: layout, bits, endless: endless && `, which ends with ${endless}`, links };
  }

  #addShown(fields: FieldList, member: GoField, { file }: StructType, field: Field): void {
    const { name, line, endLine } = member;
    const { comments } = file;
    const { title, comment } = member.isAlone
      ? described(comments.beside(endLine), comments.beside(line), comments.above(line))
      : described();
    fields.add(withKeys(field, { title }), name);
    this.#notes.set({ comment, place: { source: file.path, line } }, fields.all, name);
  }

  /** Translates a field, and takes and leaves its links. */
  #member(
    member: GoField,
    owner: StructType,
    tag: Tagged,
    links: Links,
    fail: Fail,
  ): TranslatedType {
    const { name, type } = member;
    const link = links.get(name);
    links.delete(name);
    let part: TranslatedType;
    if (type.kind === "struct" && member.embedded && isPromoted(member, owner)) {
      const inner = this.#nested(fail, () => this.#struct(type, links));
      for (const key of keysOf(type)) links.delete(key);
      part = { ...inner, field: { struct: inner.field, inline: true } };
    } else part = this.#part(type, tag, link, fail);
    for (const [target, kind] of part.links ?? []) links.set(target, kind);

    const { countOf, sizeOf, relative } = tag;
    if (type.kind !== "scalar" && (countOf ?? sizeOf) !== undefined) {
      fail("only an integer can hold a count or a size");
    }
    // An array with both has no capacity, whichever comes first.
    if (countOf !== undefined && !links.has(countOf)) links.set(countOf, "countOf");
    if (sizeOf !== undefined) links.set(sizeOf, "sizeOf");
    return { ...part, field: withKeys(part.field, { countOf, sizeOf, relative }) };
  }

  #part(type: GoType, tag: Tagged, link: string | undefined, fail: Fail): TranslatedType {
    if (type.kind === "scalar") return scalarPart(type, tag, fail);
    return this.#nested(fail, () => {
      if (type.kind === "array") return this.#array(type, tag, link, fail);
      // structex hands no tag down to the fields of a struct, not even a byte order.
      const part = this.#struct(type);
      return { ...part, field: { struct: part.field }, bits: link ? undefined : part.bits };
    });
  }

  #array(
    { length, element }: ArrayType,
    tag: Tagged,
    link: string | undefined,
    fail: Fail,
  ): TranslatedType {
    const { truncate } = tag;
    const inner = this.#part(element, { ...tag, truncate: undefined }, undefined, fail);
    if (inner.endless) fail(`nothing can follow an element${inner.endless}`);
    const isBytes = inner.field === "u8";
    if (length === undefined) {
      const field = withKeys(isBytes ? { bytes: "rest" } : { array: inner.field }, { truncate });
      if (link === undefined) return { field, endless: ENDLESS.uncounted };
      return { field, endless: (inner.bits ?? 0) % 8 === 0 ? undefined : ENDLESS.partsOfBytes };
    }
    const bits = inner.bits === undefined ? undefined : inner.bits * length;
    if (link === "countOf" && !truncate) {
      const field = isBytes ? { bytes: "rest" } : { array: inner.field };
      return { field: { ...field, capacity: length }, bits };
    }
    if (isBytes && !link && !truncate) return { field: { bytes: length }, bits };
    const field = withKeys({ array: inner.field, length }, { truncate });
    return link ? { field, endless: ENDLESS.limited } : { field, bits };
  }

  #nested<T>(fail: Fail, translate: () => T): T {
    if (++this.#depth > LIMITS.layoutDepth) fail(`it nests over ${LIMITS.layoutDepth} deep`);
    const result = translate();
    this.#depth--;
    return result;
  }
}

/** Where there is a full tag, structex reads no other. */
function tagOf({ tag }: GoField, fail: Fail): Tagged {
  return parseTag(/(?:^|\s)(structex:"[^"]*")/.exec(tag)?.[1] ?? tag, fail);
}

/** The width of an integer, or of those in an array. */
function integerBits(type: GoType): number | undefined {
  if (type.kind === "array") return integerBits(type.element);
  return type.kind === "scalar" && /^[ui]/.test(type.scalar) ? type.bits : undefined;
}

/** Whether an integer of `width` bits, from `bit` on, has parts of several bytes. */
function isSplit(type: GoType, width: number | undefined, bit: number): boolean {
  if (type.kind !== "scalar" || type.bits <= 8 || width === undefined) return false;
  return bit + width > 8 && (bit !== 0 || width % 8 !== 0);
}

function scalarPart(
  { scalar, bits }: ScalarType,
  { width, endian }: Tagged,
  fail: Fail,
): TranslatedType {
  // A bool is one bit to structex, whatever its tag says.
  if (scalar === "flag") return { field: scalar, bits };
  if (width === undefined) {
    const suffix = bits === 8 || endian === undefined ? "" : endian === "big" ? "be" : "le";
    return { field: scalar + suffix as Field, bits };
  }
  if (width > bits || !/^[ui]/.test(scalar)) fail(`its type cannot hold a bitfield of ${width}`);
  const keys = {
    signed: scalar.startsWith("i") || undefined,
    endian: bits > 8 ? endian : undefined,
  };
  return { field: withKeys({ bitfield: width }, keys), bits: width };
}

/** A blank field, or one that is tagged `reserved`. */
function addHidden(
  fields: FieldList,
  member: GoField,
  tag: Tagged,
  part: TranslatedType,
  bit: number,
  fail: Fail,
): void {
  if (part.bits === undefined || (tag.countOf ?? tag.sizeOf) !== undefined) {
    fail("a blank or reserved field needs a fixed size, and cannot hold a count or a size");
  }
  const key = tag.reserved ? "reserved" : "skip";
  const isBitfield = member.type.kind === "scalar" && (bit !== 0 || part.bits % 8 !== 0);
  const pieces = isBitfield
    ? [{ bitfield: part.bits, [key]: true }]
    : hiddenBits(part.bits, bit, key);
  if (pieces.length === 0 && tag.align !== undefined) pieces.push({ skip: 0 });
  for (const [index, piece] of pieces.entries()) {
    const keys = index === 0 ? { align: tag.align } : {};
    fields.add(withKeys(piece, keys), index === 0 && member.name !== "_" ? member.name : undefined);
  }
}

const promotedKeys = new WeakMap<StructType, string[]>();

/** The names of a struct's fields, and of those of the structs that it embeds. */
function keysOf(type: StructType): string[] {
  if (!promotedKeys.has(type)) {
    promotedKeys.set(type, [...new Set(type.fields.flatMap(keysOfField))]);
  }
  return promotedKeys.get(type)!;
}

function keysOfField({ name, embedded, type }: GoField): string[] {
  if (name === "_") return [];
  return embedded && type.kind === "struct" ? [name, ...keysOf(type)] : [name];
}

/** Go lets a field hide an embedded one of its name. Then the embedded struct keeps its own key. */
function isPromoted(member: GoField, owner: StructType): boolean {
  const own = new Set(keysOf(member.type as StructType));
  return owner.fields.every((other) =>
    other === member || !keysOfField(other).some((key) => own.has(key))
  );
}

function commentsOn({ scope, line }: NonNullable<StructType["declaration"]>, type: StructType) {
  const { comments } = scope.file;
  const after = type.file === scope.file ? comments.beside(type.endLine) : undefined;
  return described(comments.above(line), comments.beside(line), after);
}
