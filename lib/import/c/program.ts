/** The structs and unions in the debug information of a program or an object file. */

import { BitframeError, quote } from "../../io/errors.ts";
import { InputError } from "../../io/text_file.ts";
import { ambiguousName, unknownName, wantedName } from "../choose.ts";
import { readBytes } from "../files.ts";
import { type ImportSource, Notes, type Translation } from "../translation.ts";
import { type DebugEntry, Dwarf } from "./dwarf.ts";
import { Elf, MAX_ELF_BYTES } from "./elf.ts";
import type { HeaderComments } from "./header_comments.ts";
import { CLayouts } from "./layout.ts";
import { CTypes } from "./types.ts";

/** What is known when the object file was just compiled from a header. */
export interface Header {
  readonly comments: HeaderComments;
  /** Whether a path is the header itself, rather than one that it includes. */
  isOwn(path: string): boolean;
  /** Its text after the preprocessor. */
  readonly text: () => string;
}

export function translate(source: ImportSource): Translation {
  return new Program(readBytes(source.path, MAX_ELF_BYTES), source.path).translate(source);
}

export class Program {
  #path: string;
  #header: Header | undefined;
  #types: CTypes;

  /** `path` is what messages call it. */
  constructor(bytes: Uint8Array, path: string, header?: Header) {
    this.#path = path;
    this.#header = header;
    const fail = (reason: string): never => {
      throw new InputError({ source: path }, reason);
    };
    if (!isElf(bytes)) fail("it is not an ELF file");
    this.#types = this.#reading(() => {
      const elf = new Elf(bytes, fail);
      if (!header && !elf.has(".debug_info")) {
        fail(
          "it has no debug information. Build it with -g, without -flto, and do not strip it; " +
            "or give the file to which that was moved",
        );
      }
      return new CTypes(new Dwarf(elf, fail), path, header?.text);
    });
  }

  /** One name for each struct and union that a header declares itself. */
  ownNames(): string[] {
    return this.#namesWhere((entry) => this.#header?.isOwn(entry.file ?? "") ?? false);
  }

  /** The names to choose from. A header that only includes others offers theirs. */
  #names(): string[] {
    const own = this.#header ? this.ownNames() : [];
    return own.length > 0 ? own : this.#namesWhere(() => true);
  }

  #namesWhere(isWanted: (entry: DebugEntry) => boolean): string[] {
    const names = [];
    for (const [name, entries] of this.#types.byName) {
      const isFirstName = (entry: DebugEntry) => {
        const type = this.#types.recordOf(entry);
        return type && name === (type.entry.name ?? type.typedef?.name) && isWanted(entry);
      };
      if (entries.some(isFirstName)) names.push(name);
    }
    return names;
  }

  translate(source: ImportSource): Translation {
    return this.#reading(() => {
      const wanted = wantedName(source, () => this.#names());
      const [, name, line] = /^(?:struct |union )?(.*?)(?:@(\d+))?$/s.exec(wanted)!;
      const entries = (this.#types.byName.get(name) ?? [])
        .filter((entry) => line === undefined || entry.number("line") === Number(line));
      if (entries.length === 0) throw unknownName(source, this.#names());
      const found = this.#distinct(entries, name);
      if (found.length === 0) {
        const type = this.#types.resolve(entries[0]);
        const isOpaque = type?.entry.has("declaration");
        this.#types.fail(entries[0], isOpaque ? "it is only declared" : "it is no struct or union");
      }
      if (found.length === 1) return found[0].translation;
      const names = new Set(found.map(({ entry }) => `${name}@${entry.number("line")}`));
      if (names.size === found.length) throw ambiguousName({ ...source, name }, [...names]);
      throw new InputError(
        { source: this.#path },
        `its source files lay ${quote(name)} out in different ways. Import one's object file`,
      );
    });
  }

  /** Each unit of a program describes the type anew. Only those that differ count. */
  #distinct(
    entries: readonly DebugEntry[],
    name: string,
  ): { entry: DebugEntry; translation: Translation }[] {
    const byShape = new Map<string, { entry: DebugEntry; translation: Translation }>();
    const seen = new Set<DebugEntry>();
    const comments = this.#header?.comments;
    for (const entry of entries) {
      const type = this.#types.recordOf(entry);
      if (!type || seen.has(type.entry)) continue;
      seen.add(type.entry);
      const notes = new Notes();
      const layouts = new CLayouts(this.#types, notes, comments);
      const layout = layouts.layoutOf(type, name);
      const shape = entries.length === 1 ? "" : shapeOf(layout);
      const licence = comments?.of(entry.file).licence;
      if (!byShape.has(shape)) {
        byShape.set(shape, { entry, translation: { layout, licence, notes } });
      }
    }
    return [...byShape.values()];
  }

  /** The codec's errors say which structure is damaged, but not in which file. */
  #reading<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof BitframeError) || error instanceof InputError) throw error;
      throw new InputError({ source: this.#path }, `it is damaged. ${error.message}`);
    }
  }
}

export function isElf(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "\x7fELF";
}

/** JSON in which a shared object stands once, since a struct may hold another twice, and so on. */
function shapeOf(layout: object): string {
  const numbers = new Map<object, number>();
  return JSON.stringify(layout, (_, value) => {
    if (typeof value !== "object") return value;
    if (numbers.has(value)) return numbers.get(value);
    numbers.set(value, numbers.size);
    return value;
  });
}
