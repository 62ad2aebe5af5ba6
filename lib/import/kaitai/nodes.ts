/** The YAML of a `.ksy` file, with the line and the comments of each value. */

import { quote } from "../../io/errors.ts";
import { InputError, type TextPlace } from "../../io/text_file.ts";
import { parseYaml } from "../../io/yaml_text.ts";
import { suggest } from "../../layout/suggest.ts";

/** A nested type is two levels. */
const MAX_DEPTH = 128;

/** The start of a list's item or of a mapping's entry, in block style. */
const ENTRY_START =
  /(-)(?: +|$)|"([^"]*)" *:(?: +|$)|'([^']*)' *:(?: +|$)|([^\s#'"[{][^#]*?):(?: +|$)/y;

/** No key is longer, and looking for the end of one must not take long. */
const MAX_KEY_LENGTH = 1024;

/** Where an entry stands. Those inside `[…]` or `{…}` have none, and take that of their line. */
interface YamlPosition {
  readonly line: number;
  readonly column: number;
  readonly isItem: boolean;
  readonly comments: string[];
  readonly children: Map<string, YamlPosition>;
}

/** The parser gives no positions, so they are read from the indentation. */
function outlineOf(text: string): YamlPosition {
  const root: YamlPosition = {
    line: 1,
    column: -1,
    isItem: false,
    comments: [],
    children: new Map(),
  };
  const open = [root];
  let above: { column: number; words: string }[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    let column = line.search(/[^ ]|$/);
    if (line[column] === "#") {
      above.push({ column, words: line.slice(column).replace(/^#+/, "").trim() });
      continue;
    }
    // A deeper `#` belongs to the entry before, or to its text.
    const comments = above.filter((one) => one.column <= column).map(({ words }) => words);
    const beside = /^[^'"#]* #(.*)/.exec(line)?.[1].trim();
    if (beside) comments.push(beside);
    above = [];
    for (let isItem = true; isItem && column < MAX_KEY_LENGTH;) {
      ENTRY_START.lastIndex = column;
      const match = ENTRY_START.exec(line.slice(0, MAX_KEY_LENGTH));
      if (!match) break;
      isItem = match[1] !== undefined;
      // A list may be indented no further than its key.
      const holds = (outer: YamlPosition) =>
        outer.column < column || outer.column === column && isItem && !outer.isItem;
      while (!holds(open.at(-1)!)) open.pop();
      const { children } = open.at(-1)!;
      const key = isItem ? String(children.size) : match[2] ?? match[3] ?? match[4].trimEnd();
      const own = comments.splice(0);
      open.push({ line: index + 1, column, isItem, comments: own, children: new Map() });
      children.set(key, open.at(-1)!);
      column = ENTRY_START.lastIndex;
    }
  }
  return root;
}

/** A value of the file. Every scalar is the text that was written. */
export class Node {
  readonly #value: unknown;
  readonly #outline: YamlPosition | undefined;

  private constructor(
    readonly key: string,
    value: unknown,
    readonly place: TextPlace,
    outline: YamlPosition | undefined,
  ) {
    this.#value = value;
    this.#outline = outline;
  }

  /** The whole of a file. */
  static parse(text: string, source: string): Node {
    const value = parseYaml(text, source, { verbatim: true, maxDepth: MAX_DEPTH });
    if (value === null || value === undefined) throw new InputError({ source }, "it is empty");
    return new Node("", value, { source, line: 1 }, outlineOf(text));
  }

  get isList(): boolean {
    return Array.isArray(this.#value);
  }

  get isMapping(): boolean {
    return typeof this.#value === "object" && this.#value !== null && !this.isList;
  }

  /** The `#` comments above it and beside it. */
  get comment(): string | undefined {
    return this.#outline?.comments.join("\n").trim() || undefined;
  }

  fail(reason: string): never {
    throw new InputError(this.place, reason);
  }

  /** The value of a key, unless that is absent or empty. */
  get(key: string): Node | undefined {
    const mapping = this.#mapping();
    return Object.hasOwn(mapping, key) && mapping[key] !== null ? this.#child(key) : undefined;
  }

  need(key: string): Node {
    return this.get(key) ?? this.fail(`${this.#name} needs the key ${quote(key)}`);
  }

  /** The values of a mapping, each with its `key`. */
  entries(): Node[] {
    return Object.keys(this.#mapping()).map((key) => this.#child(key));
  }

  items(): Node[] {
    if (!Array.isArray(this.#value)) this.fail(`${this.#name} must be a list`);
    return this.#value.map((_, index) => this.#child(String(index)));
  }

  text(): string {
    if (typeof this.#value === "string") return this.#value;
    const advice = this.#value === null ? "" : ". Put an expression in quotes";
    return this.fail(`${this.#name} must be one value${advice}`);
  }

  /** Kaitai's compiler reads YAML 1.1, which has more words for these than `true` and `false`. */
  boolean(): boolean {
    if (/^(true|yes|on)$/i.test(this.text())) return true;
    if (/^(false|no|off)$/i.test(this.text())) return false;
    return this.fail(`${this.#name} must be true or false`);
  }

  /** Refuses any other key, since it may change what is read. Those of other tools start with `-`. */
  allow(keys: readonly string[], what: string): void {
    for (const entry of this.entries()) {
      if (keys.includes(entry.key) || entry.key.startsWith("-")) continue;
      const advice = suggest(entry.key, keys, `It may have ${keys.join(", ")}`);
      entry.fail(`${what} has no key ${quote(entry.key)}. ${advice}`);
    }
  }

  get #name(): string {
    if (this.key === "") return "the file";
    return /^\d+$/.test(this.key) ? "this entry" : quote(this.key);
  }

  #mapping(): Record<string, unknown> {
    if (this.#value === null) return {};
    if (!this.isMapping) this.fail(`${this.#name} must be a mapping of keys to values`);
    return this.#value as Record<string, unknown>;
  }

  #child(key: string): Node {
    const outline = this.#outline?.children.get(key);
    const place = outline ? { source: this.place.source, line: outline.line } : this.place;
    return new Node(key, (this.#value as Record<string, unknown>)[key], place, outline);
  }
}
