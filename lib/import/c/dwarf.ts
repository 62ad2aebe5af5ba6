/** Reads the entries of DWARF, each with a layout that is made from its abbreviation. */

import { type Codec, codec, decode } from "../../codec/api.ts";
import type { Fail } from "../../io/errors.ts";
import type { Endian } from "../../io/order.ts";
import { Reader } from "../../io/reader.ts";
import type { Field, Layout } from "../../layout/descriptor.ts";
import { paths } from "../host.ts";
import {
  Abbreviations,
  type Attribute,
  ATTRIBUTES,
  FoldersAndFiles,
  formsFor,
  LineHeader,
  ListHeader,
  type Meaning,
  signedOf,
  type Sizes,
  UnitHeader,
} from "./dwarf_layouts.ts";
import { asUtf8, type Elf, stringAt } from "./elf.ts";

/** `DW_OP_plus_uconst`, with which DWARF 2 gives a member's offset. */
const PLUS_CONSTANT = 0x23;

/** Reads the attributes of an entry, or a row in a list of files. */
interface Row {
  readonly codec: Codec<Layout>;
  readonly meanings: Readonly<Record<string, Meaning>>;
}

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly row: Row;
  /** The values that are the same in all of its entries. */
  readonly constants: Readonly<Record<string, unknown>>;
}

/** The debug information of one ELF file. */
export class Dwarf {
  readonly endian: Endian;
  readonly units: Unit[] = [];
  readonly fail: Fail;
  #elf: Elf;
  #sections = new Map<string, Uint8Array>();
  #rows = new Map<string, Row>();
  #signatures = new Map<bigint, [Unit, number]>();

  constructor(elf: Elf, fail: Fail) {
    this.#elf = elf;
    this.endian = elf.endian;
    this.fail = fail;
    for (const bytes of elf.contents(".debug_info")) this.#addUnits(bytes, false);
    for (const bytes of elf.contents(".debug_types")) this.#addUnits(bytes, true);
  }

  #addUnits(section: Uint8Array, inTypes: boolean): void {
    const reader = new Reader(section, { endian: this.endian });
    while (!reader.done) {
      const start = reader.position;
      const header = decode(UnitHeader, reader, { context: { inTypes } });
      const { version, offsetSize, length32, length64, type } = header;
      if (version < 2 || version > 5) this.fail(`DWARF ${version} is not supported, only 2 to 5`);
      const end = start + (length64 === undefined ? 4 + length32 : 12 + Number(length64));
      if (end > section.length || end < reader.position) this.damaged("a unit has a wrong length");
      const addressSize = header.addressSize5 ?? header.addressSize4!;
      const place = { section, start, first: reader.position, end };
      const unit = new Unit(
        this,
        place,
        { version, offsetSize, addressSize },
        header.abbreviations,
      );
      this.units.push(unit);
      if (type) this.#signatures.set(type.signature, [unit, start + Number(type.offset)]);
      reader.seek(end);
    }
  }

  /** A section from an offset on. */
  section(name: string, offset = 0): Uint8Array {
    if (!this.#sections.has(name)) {
      this.#sections.set(name, this.#elf.contents(name)[0] ?? this.damaged(`it lacks ${name}`));
    }
    const bytes = this.#sections.get(name)!;
    return offset === 0 ? bytes : bytes.subarray(offset);
  }

  /** The units of a program share a few hundred of these, and each is compiled. */
  rowOf(columns: readonly [key: string, form: number][], sizes: Sizes): Row {
    const id = [Object.values(sizes), columns].join();
    if (!this.#rows.has(id)) {
      const forms = formsFor(sizes);
      const fields: Record<string, Field> = {};
      const meanings: Record<string, Meaning> = {};
      for (const [key, form] of columns) {
        if (key in fields) this.damaged(`an entry has its ${key} twice`);
        [fields[key], meanings[key]] = forms[form] ??
          this.fail(`DWARF's form 0x${form.toString(16)} is not supported`);
      }
      const layout: Layout = { name: "DWARF entry", endian: this.endian, fields };
      this.#rows.set(id, { codec: codec(layout), meanings });
    }
    return this.#rows.get(id)!;
  }

  bySignature(signature: bigint): DebugEntry {
    const [unit, offset] = this.#signatures.get(signature) ??
      this.damaged("a type unit is missing");
    return unit.entryAt(offset);
  }

  damaged(reason: string): never {
    return this.fail(`its debug information is damaged: ${reason}`);
  }
}

/** Where a unit is: its header, its first entry and its end, as offsets in its section. */
interface UnitPlace {
  readonly section: Uint8Array;
  readonly start: number;
  readonly first: number;
  readonly end: number;
}

/** The entries of one source file, with all that it includes. */
export class Unit {
  readonly dwarf: Dwarf;
  readonly place: UnitPlace;
  readonly sizes: Sizes;
  #reader: Reader;
  #abbreviationsOffset: number;
  #abbreviations: Map<number, () => Abbreviation> | undefined;
  #entries = new Map<number, DebugEntry>();
  #files: string[] | undefined;

  constructor(dwarf: Dwarf, place: UnitPlace, sizes: Sizes, abbreviationsOffset: bigint) {
    this.dwarf = dwarf;
    this.place = place;
    this.sizes = sizes;
    this.#reader = new Reader(place.section.subarray(0, place.end), { endian: dwarf.endian });
    this.#abbreviationsOffset = Number(abbreviationsOffset);
  }

  get root(): DebugEntry {
    return this.entryAt(this.place.first);
  }

  /** The same object each time. */
  entryAt(offset: number): DebugEntry {
    if (!this.#entries.has(offset)) {
      this.#entries.set(offset, this.#read(offset) ?? this.dwarf.damaged("an entry is missing"));
    }
    return this.#entries.get(offset)!;
  }

  /** The entries from an offset to the end of their list, each with its depth below that list. */
  *walk(offset: number): Generator<[DebugEntry, number]> {
    for (let depth = 0; depth >= 0 && offset < this.place.end;) {
      const entry = this.#read(offset);
      offset = this.#reader.position;
      if (entry) yield [entry, depth];
      depth += entry === undefined ? -1 : Number(entry.hasChildren);
    }
  }

  /** Nothing for the zero that ends a list of children. */
  #read(offset: number): DebugEntry | undefined {
    const { first, end } = this.place;
    if (offset < first || offset >= end) this.dwarf.damaged("it points outside a unit");
    const reader = this.#reader;
    reader.seek(offset);
    const code = Number(reader.readUvarint());
    if (code === 0) return undefined;
    this.#abbreviations ??= this.#readAbbreviations();
    const abbreviation = this.#abbreviations.get(code)?.() ??
      this.dwarf.damaged(`it has no abbreviation ${code}`);
    const values = Object.assign(abbreviation.row.codec.decode(reader), abbreviation.constants);
    return new DebugEntry(this, abbreviation, values, offset, reader.position);
  }

  #readAbbreviations(): Map<number, () => Abbreviation> {
    const bytes = this.dwarf.section(".debug_abbrev", this.#abbreviationsOffset);
    const table = new Map<number, () => Abbreviation>();
    for (
      const { code, tag, hasChildren = false, attributes = [] } of decode(Abbreviations, bytes)
    ) {
      const columns: [string, number][] = [];
      const constants: Record<string, unknown> = {};
      for (const [index, { name, form, value }] of attributes.slice(0, -1).entries()) {
        const key = ATTRIBUTES[Number(name) as keyof typeof ATTRIBUTES] ?? `_${index}`;
        columns.push([key, Number(form)]);
        if (value) constants[key] = value;
      }
      let made: Abbreviation | undefined;
      const row = () => this.dwarf.rowOf(columns, this.sizes);
      table.set(
        Number(code),
        () => made ??= { tag: Number(tag), hasChildren, row: row(), constants },
      );
    }
    return table;
  }

  /** A string, wherever its form keeps it. */
  text(value: unknown, meaning: Meaning): string {
    const { dwarf } = this;
    if (meaning === "text") return asUtf8(value as string);
    if (meaning === "string") return stringAt(dwarf.section(".debug_str"), Number(value));
    if (meaning === "lineString") return stringAt(dwarf.section(".debug_line_str"), Number(value));
    if (meaning !== "stringIndex") return this.misplaced(meaning);
    const { offsetSize } = this.sizes;
    const at = (this.root.number("stringOffsets") ?? 0) + offsetSize * Number(value);
    const slot = dwarf.section(".debug_str_offsets", at);
    return this.text(
      decode(offsetSize === 8 ? "u64" : "u32", slot, { endian: dwarf.endian }),
      "string",
    );
  }

  /** Fails for a value whose form does not suit its attribute. */
  misplaced(meaning: Meaning): never {
    if (meaning !== "foreign") this.dwarf.damaged("an attribute has a wrong form");
    return this.dwarf.fail(
      "part of its debug information is in another file, as dwz and -gsplit-dwarf leave it. " +
        "Import the header, or an object file",
    );
  }

  /** The path of a file by its number in the unit's line table. */
  file(number: number): string | undefined {
    this.#files ??= this.#readFiles();
    return this.#files[number] || undefined;
  }

  #readFiles(): string[] {
    const offset = this.root.number("lineTable");
    if (offset === undefined) return [];
    const { endian } = this.dwarf;
    const reader = new Reader(this.dwarf.section(".debug_line", offset), { endian });
    const { version, offsetSize } = decode(LineHeader, reader);
    const base = this.root.text("folder") ?? "";
    const pathOf = (...parts: string[]) =>
      parts.reduce(
        (folder, part) => paths.isAbsolute(part) ? part : paths.join(folder, part),
        base,
      );
    if (version < 5) {
      // The folder and the file of the unit itself have the number 0, and are not in the lists.
      const { folders, files } = decode(FoldersAndFiles, reader);
      const named = files.map(({ path, folder }) => [folders[Number(folder) - 1] ?? "", path]);
      return ["", ...named.map((parts) => pathOf(...parts.map(asUtf8)))];
    }
    const sizes = { ...this.sizes, offsetSize };
    const folders = this.#readList(reader, sizes);
    return this.#readList(reader, sizes)
      .map(({ path, folder }) => pathOf(folders[folder]?.path ?? "", path));
  }

  #readList(reader: Reader, sizes: Sizes): { path: string; folder: number }[] {
    const { columns, rowCount } = decode(ListHeader, reader);
    const keyOf = (content: bigint) => ["", "path", "folder"][Number(content)] || `_${content}`;
    const row = this.dwarf.rowOf(
      columns.map(({ content, form }) => [keyOf(content), Number(form)]),
      sizes,
    );
    const rows = [];
    while (rows.length < rowCount) {
      const { path, folder = 0 } = row.codec.decode(reader);
      rows.push({ path: this.text(path, row.meanings.path), folder: Number(folder) });
    }
    return rows;
  }
}

/** A type, a member or any other thing that the compiler described. */
export class DebugEntry {
  readonly unit: Unit;
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly offset: number;
  #end: number;
  #meanings: Row["meanings"];
  #values: Record<string, unknown>;

  constructor(
    unit: Unit,
    abbreviation: Abbreviation,
    values: Record<string, unknown>,
    offset: number,
    end: number,
  ) {
    this.unit = unit;
    this.tag = abbreviation.tag;
    this.hasChildren = abbreviation.hasChildren;
    this.offset = offset;
    this.#end = end;
    this.#meanings = abbreviation.row.meanings;
    this.#values = values;
  }

  get name(): string | undefined {
    return this.text("name");
  }

  /** The file in which it is declared. */
  get file(): string | undefined {
    const number = this.number("file");
    return number === undefined ? undefined : this.unit.file(number);
  }

  has(attribute: Attribute): boolean {
    return attribute in this.#values;
  }

  text(attribute: Attribute): string | undefined {
    if (!this.has(attribute)) return undefined;
    return this.unit.text(this.#values[attribute], this.#meanings[attribute]);
  }

  /** Nothing where only the running program knows the value. */
  integer(attribute: Attribute): bigint | undefined {
    const value = this.#values[attribute];
    const meaning = this.#meanings[attribute];
    if (meaning === "constant") return BigInt(value as number | bigint);
    if (meaning === "signed") return signedOf(value as number[]);
    if (meaning !== "block" || attribute !== "location") return undefined;
    const reader = new Reader((value as { bytes: Uint8Array }).bytes);
    const offset = reader.readByte() === PLUS_CONSTANT ? reader.readUvarint() : undefined;
    return reader.done ? offset : undefined;
  }

  /** clang gives a negative number as 64 bits without a sign. */
  number(attribute: Attribute): number | undefined {
    const integer = this.integer(attribute);
    return integer === undefined ? undefined : Number(BigInt.asIntN(64, integer));
  }

  /** The entry that an attribute points to. */
  target(attribute: Attribute): DebugEntry | undefined {
    if (!this.has(attribute)) return undefined;
    const { unit, unit: { dwarf } } = this;
    const value = this.#values[attribute];
    const meaning = this.#meanings[attribute];
    if (meaning === "signature") return dwarf.bySignature(value as bigint);
    if (meaning === "inUnit") return unit.entryAt(unit.place.start + Number(value));
    if (meaning !== "inSection") return unit.misplaced(meaning);
    const owner = dwarf.units
      .find(({ place }) => place.section === unit.place.section && Number(value) < place.end);
    return (owner ?? unit).entryAt(Number(value));
  }

  children(): DebugEntry[] {
    const children = [];
    for (const [entry, depth] of this.hasChildren ? this.unit.walk(this.#end) : []) {
      if (depth === 0) children.push(entry);
    }
    return children;
  }
}
