/** The debug sections of an ELF file, unpacked and relocated. */

import { decode, encode } from "../../codec/api.ts";
import { type Fail, messageOf } from "../../io/errors.ts";
import type { Endian } from "../../io/order.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import { loadZlib } from "../host.ts";

/** The largest ELF file, and all of its unpacked sections together. A kernel's is half of it. */
export const MAX_ELF_BYTES: number = 1024 * 1024 * 1024;

const RELOCATABLE = 1;
const MIPS = 8;
const SECTION = { rela: 4, noBits: 8, rel: 9 };
const COMPRESSED = 0x800n;
/** As the index of a section, it says that the true one is in the header of section 0. */
const ESCAPE = 0xffff;

const Identity = {
  fields: { magic: { bytes: 4, const: "7f454c46" }, class: "u8", data: "u8" },
} as const satisfies Layout;

/** An address or a size. The context `wide` is true in a file of 64 bits. */
const WORD = { integer: "wide ? 8 : 4" } as const;

const FileHeader = {
  name: "ELF header",
  fields: {
    _identity: { skip: 16 },
    type: "u16",
    machine: "u16",
    _versionToProgramHeaders: { skip: "wide ? 20 : 12" },
    sectionsOffset: WORD,
    _flagsToProgramHeaderCount: { skip: 10 },
    sectionHeaderSize: "u16",
    sectionCount: "u16",
    namesIndex: "u16",
  },
} as const satisfies Layout;

const SectionHeader = {
  name: "ELF section header",
  fields: {
    name: "u32",
    type: "u32",
    flags: WORD,
    _address: { skip: "wide ? 8 : 4" },
    offset: WORD,
    size: WORD,
    link: "u32",
    info: "u32",
  },
} as const satisfies Layout;

const CompressedSection = {
  name: "ELF compression header",
  fields: { method: "u32", _sizes: { skip: "wide ? 20 : 8" }, data: { bytes: "rest" } },
} as const satisfies Layout;

const Symbols = {
  array: {
    struct: {
      name: "ELF symbol",
      fields: {
        _name: { skip: 4 },
        value32: { type: "u32", if: "!wide" },
        _size32: { skip: "wide ? 0 : 4" },
        _kind: { skip: 2 },
        section: "u16",
        value64: { type: "u64", if: "wide" },
        _size64: { skip: "wide ? 8 : 0" },
      },
    },
  },
} as const;

const Relocations = {
  array: {
    struct: {
      name: "ELF relocation",
      fields: { offset: WORD, info: WORD, addend: { ...WORD, signed: true, if: "hasAddend" } },
    },
  },
} as const;

const CString = { text: "rest", terminated: true } as const;

type Section = Value<typeof SectionHeader>;

/** The text that starts at an offset of a table of strings. */
export function stringAt(table: Uint8Array, offset: number): string {
  return asUtf8(decode(CString, table.subarray(offset)));
}

/** Names are UTF-8. A path may be in any encoding, which is no reason to refuse the file. */
export function asUtf8(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  return new TextDecoder().decode(Uint8Array.from(latin1, (character) => character.charCodeAt(0)));
}

export class Elf {
  readonly endian: Endian;
  #bytes: Uint8Array;
  #fail: Fail;
  #options: { endian: Endian; context: { wide: boolean } };
  #header: Value<typeof FileHeader>;
  #sections: Section[] = [];
  #names: string[];
  #unpackedBytes = 0;

  /** The file's bytes are changed where they have relocations. */
  constructor(bytes: Uint8Array, fail: Fail) {
    this.#bytes = bytes;
    this.#fail = fail;
    const identity = decode(Identity, bytes);
    this.endian = identity.data === 2 ? "big" : "little";
    this.#options = { endian: this.endian, context: { wide: identity.class === 2 } };
    this.#header = decode(FileHeader, bytes, this.#options);

    const { sectionsOffset, sectionHeaderSize, sectionCount, namesIndex } = this.#header;
    if (sectionsOffset === 0n || sectionHeaderSize < 40) fail("it has no table of sections");
    const sectionAt = (index: number) => {
      const offset = sectionsOffset + BigInt(index * sectionHeaderSize);
      return decode(SectionHeader, this.#slice(offset, BigInt(sectionHeaderSize)), this.#options);
    };
    const count = sectionCount || Number(sectionAt(0).size);
    for (let index = 0; index < count; index++) this.#sections.push(sectionAt(index));
    const names = this.#stored(
      this.#section(namesIndex === ESCAPE ? sectionAt(0).link : namesIndex),
    );
    this.#names = this.#sections.map(({ name }) => stringAt(names, name));
  }

  has(name: string): boolean {
    return this.#names.includes(name);
  }

  /** The contents of each section of a name. An object file has one for each of its type units. */
  contents(name: string): Uint8Array[] {
    const found = [];
    for (const [index, section] of this.#sections.entries()) {
      if (this.#names[index] !== name || section.type === SECTION.noBits) continue;
      const bytes = this.#unpacked(section);
      if (this.#header.type === RELOCATABLE) this.#relocate(bytes, index);
      found.push(bytes);
    }
    return found;
  }

  #unpacked(section: Section): Uint8Array {
    if ((section.flags & COMPRESSED) === 0n) return this.#stored(section);
    const { method, data } = decode(CompressedSection, this.#stored(section), this.#options);
    const zlib = loadZlib();
    const unpack = [undefined, zlib.inflateSync, zlib.zstdDecompressSync][method] ??
      this.#fail(
        'its sections are compressed in an unknown way. Run "objcopy --decompress-debug-sections"',
      );
    try {
      const { buffer, byteOffset, length } = unpack(data, {
        maxOutputLength: MAX_ELF_BYTES - this.#unpackedBytes,
      });
      this.#unpackedBytes += length;
      return new Uint8Array(buffer, byteOffset, length);
    } catch (error) {
      return this.#fail(`a compressed section does not unpack: ${messageOf(error)}`);
    }
  }

  /**
   * Only relocations that point into a debug section matter to types. On every processor each of
   * those is a symbol plus an addend, as wide as the section's offsets, so their types are not read.
   */
  #relocate(bytes: Uint8Array, index: number): void {
    const { endian, context } = this.#options;
    const offsetType = bytes.subarray(0, 4).every((byte) => byte === 0xff) ? "u64" : "u32";
    for (const section of this.#sections) {
      const hasAddend = section.type === SECTION.rela;
      if (section.info !== index || !hasAddend && section.type !== SECTION.rel) continue;
      const symbols = this.#symbolsIn(section.link);
      const options = { endian, context: { ...context, hasAddend } };
      for (const { offset, info, addend } of decode(Relocations, this.#stored(section), options)) {
        const symbol = symbols[this.#symbolIndex(info)];
        if (!this.#names[symbol?.section]?.startsWith(".debug_")) continue;
        const into = bytes.subarray(Number(offset));
        const value = BigInt(symbol.value64 ?? symbol.value32!) +
          (addend ?? BigInt(decode(offsetType, into, { endian })));
        encode(offsetType, value as never, { endian, into });
      }
    }
  }

  #symbols = new Map<number, Value<typeof Symbols>>();

  #symbolsIn(index: number): Value<typeof Symbols> {
    if (!this.#symbols.has(index)) {
      this.#symbols.set(index, decode(Symbols, this.#stored(this.#section(index)), this.#options));
    }
    return this.#symbols.get(index)!;
  }

  #symbolIndex(info: bigint): number {
    if (!this.#options.context.wide) return Number(info >> 8n);
    // 64-bit MIPS has the index in the first four bytes, whatever the byte order.
    const isLow = this.#header.machine === MIPS && this.endian === "little";
    return Number(isLow ? BigInt.asUintN(32, info) : info >> 32n);
  }

  #section(index: number): Section {
    return this.#sections[index] ?? this.#fail(`it is damaged: it has no section ${index}`);
  }

  #stored({ offset, size }: Section): Uint8Array {
    return this.#slice(offset, size);
  }

  #slice(offset: bigint, size: bigint): Uint8Array {
    if (offset + size > this.#bytes.length) {
      this.#fail(`it is cut short: it has ${this.#bytes.length} bytes, and needs ${offset + size}`);
    }
    return this.#bytes.subarray(Number(offset), Number(offset + size));
  }
}
