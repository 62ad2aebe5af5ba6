/** Finds the comments on types and members, at the lines that the compiler gives for them. */

import { decodeTextLossily } from "../../io/text_file.ts";
import { Comments, described } from "../comments.ts";
import { readTextBytes, statOf } from "../files.ts";
import type { DebugEntry } from "./dwarf.ts";

type Description = ReturnType<typeof described>;

/** The first words of Linux's kernel-doc, as in `struct nvme_smart_log - `, and Doxygen's. */
const HEADING = /^(?:(?:struct|union|enum|typedef) \w+ [-–] ?|[@\\]brief )/;

/** What kernel-doc says about one member: `@name: text`, up to the next one or an empty line. */
const ON_MEMBER = /^@([\w.]+):(.*(?:\n(?!@|$).*)*)\n?/gm;

export class HeaderComments {
  #files = new Map<string, { comments: Comments; lines: string[] }>();
  #members = new Map<DebugEntry, Map<string, string>>();

  of(path: string | undefined): Comments {
    return this.#read(path).comments;
  }

  /** A file that a `#line` names may not exist, and has no comments. */
  #read(path = ""): { comments: Comments; lines: string[] } {
    if (!this.#files.has(path)) {
      const isFile = path !== "" && statOf(path)?.isFile();
      const text = isFile ? decodeTextLossily(readTextBytes(path)) : "";
      this.#files.set(path, { comments: new Comments(text), lines: text.split("\n") });
    }
    return this.#files.get(path)!;
  }

  onType(type: DebugEntry): Description {
    const above = this.#above(type)?.replace(HEADING, "").replace(ON_MEMBER, "").trim();
    return described(above || undefined, this.of(type.file).beside(type.number("line") ?? 0));
  }

  onMember(member: DebugEntry, record: DebugEntry): Description {
    const line = member.number("line") ?? 0;
    const listed = this.#listedAbove(record).get(member.name ?? "");
    // On the line of its struct, a member would take the comments of the whole.
    if (line === record.number("line")) return described(listed);
    return described(this.of(member.file).beside(line), listed, this.#above(member));
  }

  /** Compilers give no line for an enumerator, so it is looked for below that of its enum. */
  onEnumerators(enumeration: DebugEntry, names: readonly string[]): (string | undefined)[] {
    const comments = this.of(enumeration.file);
    const listed = this.#listedAbove(enumeration);
    const lines = this.#linesByFirstWord(enumeration);
    return names.map((name) => {
      const line = lines.get(name) ?? 0;
      return described(comments.beside(line), listed.get(name), comments.above(line)).comment;
    });
  }

  /** The lines from the one after an entry's to the next closing brace. */
  #linesByFirstWord(entry: DebugEntry): Map<string, number> {
    const { lines } = this.#read(entry.file);
    const found = new Map<string, number>();
    for (let index = entry.number("line") ?? Infinity; index < lines.length; index++) {
      const word = /^\s*(\w+)\s*(?:[=,/]|$)/.exec(lines[index])?.[1];
      if (word !== undefined) found.set(word, index + 1);
      if (lines[index].includes("}")) break;
    }
    return found;
  }

  #listedAbove(record: DebugEntry): Map<string, string> {
    if (!this.#members.has(record)) {
      const listed = new Map<string, string>();
      for (const [, name, text] of this.#above(record)?.matchAll(ON_MEMBER) ?? []) {
        if (text.trim() !== "") listed.set(name, text.trim());
      }
      this.#members.set(record, listed);
    }
    return this.#members.get(record)!;
  }

  #above(entry: DebugEntry): string | undefined {
    return this.of(entry.file).above(entry.number("line") ?? 0);
  }
}
