/** The options of `open` and of queries, and their checks. */

import { quote, show } from "../../io/errors.ts";
import { nearest } from "../../layout/suggest.ts";
import { OptionError } from "./errors.ts";

/** How to open a device. */
export interface OpenOptions {
  /** How long to wait for each command, in milliseconds. The default is 30,000. */
  readonly timeout?: number;
  /** Lets `scsi` and `nvme` send commands that are not known to be read-only. */
  readonly allowWrites?: boolean;
  /** How to talk through a bridge. The default is to go by what the device says of itself. */
  readonly via?: Via;
}

/** The ways through a bridge. Those for NVMe send a vendor's own commands. */
export const VIAS: readonly Via[] = [
  "sat",
  "sat12",
  "scsi",
  "jmicron-nvme",
  "asmedia-nvme",
  "realtek-nvme",
];

/** One of the ways through a bridge. */
export type Via = "sat" | "sat12" | "scsi" | "jmicron-nvme" | "asmedia-nvme" | "realtek-nvme";

/** The options of `open`, with their defaults. */
export type Settings = OpenOptions & Required<Pick<OpenOptions, "timeout" | "allowWrites">>;

/** Long enough for a disk to spin up. */
export const DEFAULT_TIMEOUT = 30_000;

/** The most that a timer can count: 24 days. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/** The options, checked and with their defaults. */
export function settingsOf(options: OpenOptions): Settings {
  const { timeout = DEFAULT_TIMEOUT, allowWrites = false, via } = options;
  if (typeof timeout !== "number" || !(timeout > 0 && timeout <= MAX_TIMEOUT)) {
    const range = `above 0 and at most ${MAX_TIMEOUT} milliseconds`;
    throw new OptionError(`The option "timeout" must be ${range}, not ${show(timeout)}`);
  }
  if (typeof allowWrites !== "boolean") {
    throw new OptionError(
      `The option "allowWrites" must be true or false, not ${show(allowWrites)}`,
    );
  }
  if (via !== undefined && !VIAS.includes(via)) {
    throw new OptionError(`The option "via" must be one of ${VIAS.join(", ")}, not ${show(via)}`);
  }
  return { timeout: Math.ceil(timeout), allowWrites, via };
}

/** An option of a query. Its flag is its name in kebab case. */
export interface Option {
  /**
   * What the query gets. `"flag"`: a boolean. `"integer"`: a number. `"bigint"`: a number or a bigint.
   * `"text"`: a string. `"page"`: a number, or a string for `pageNumber`. `"layout"`: a descriptor,
   * which the CLI loads from a file.
   */
  readonly type: "flag" | "integer" | "bigint" | "text" | "page" | "layout";
  /** One line of help. */
  readonly help: string;
  /** The largest `"integer"`. The smallest is 0. */
  readonly max?: number;
  /** All the values of a `"text"`, or the short names of a `"page"`. */
  readonly choices?: readonly string[];
}

/** The options of a query by name. */
export type OptionTable = { readonly [name: string]: Option };

/** Which part of a list of zones or extents to give. */
export interface RangeOptions {
  /** The list begins with the entry that holds this block. The default is 0. */
  readonly start?: number | bigint;
  /** The most entries to give. A warning then says where the next one begins. */
  readonly limit?: number;
}

/** `uuidIndex` is `uuid-index`. */
export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** `uuid-index` is `uuidIndex`. */
export function camelCase(name: string): string {
  return name.replace(/-([a-z\d])/g, (_, letter) => letter.toUpperCase());
}

/** Reads `131`, `0x83` or `83h`. Anything else gives undefined. */
export function parseInteger(text: string): bigint | undefined {
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) return BigInt(text);
  return /^[\da-f]+h$/i.test(text) ? BigInt(`0x${text.slice(0, -1)}`) : undefined;
}

/** A code as the specifications write it, such as `0Dh`. */
export function hexCode(code: number): string {
  return `${code.toString(16).toUpperCase().padStart(2, "0")}h`;
}

/** What a `"page"` option means: a number up to `max`, or what `names` has for a short name. */
export function pageNumber<Named = number>(
  page: number | string,
  names: { readonly [name: string]: Named },
  max = 0xff,
  noun = "page",
): number | Named {
  if (typeof page === "string" && Object.hasOwn(names, page)) return names[page];
  const code = typeof page === "string" ? parseInteger(page) : page;
  if (code === undefined) {
    // Hex digits without a mark are a number more likely than a mistyped name.
    const unmarked = /^[\da-f]{2}$/i.test(String(page));
    const hint =
      (unmarked ? `Did you mean ${page}h?` : suggestion(String(page), Object.keys(names))) ??
        "Give a number, such as 0x0d, 0Dh or 13, or a short name";
    throw new OptionError(`Unknown ${noun} ${show(page)}. ${hint}`);
  }
  if (isInteger(Number(code), max)) return Number(code);
  throw new OptionError(
    `Cannot use ${noun} ${show(page)}: ${noun}s go from 00h to ${hexCode(max)}`,
  );
}

/** Throws unless a query has every option, with a value of its type. */
export function checkOptions(
  { command, options: known = {} }: { readonly command: string; readonly options?: OptionTable },
  options: object,
): void {
  if (typeof options !== "object" || options === null) {
    throw new OptionError(`The options of ${command} must be an object, not ${show(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(known, name)) {
      const hint = suggestion(name, Object.keys(known));
      throw new OptionError(
        `${command} has no option ${quote(name)}${hint ? `. ${hint}` : ""}`,
      );
    }
    const expected = unmet(known[name], value);
    if (expected) {
      throw new OptionError(`The option ${quote(name)} must be ${expected}, not ${show(value)}`);
    }
  }
}

/** Throws unless the options have either `one`, or `all` with nothing but those in `shared`. */
export function requireOneOrAll(
  command: string,
  one: string,
  options: object,
  shared: readonly string[] = [],
): void {
  const given = Object.entries(options)
    .filter(([, value]) => value !== undefined && value !== false).map(([name]) => name);
  if (!given.includes("all")) {
    if (given.includes(one)) return;
    throw new OptionError(`${command} needs the option ${quote(one)} or "all"`);
  }
  const stray = given.find((name) => name !== "all" && !shared.includes(name));
  if (stray) throw new OptionError(`${command} cannot take ${quote(stray)} together with "all"`);
}

/** What the option wants, if the value is something else. */
function unmet({ type, max, choices }: Option, value: unknown): string | false {
  switch (type) {
    case "flag":
      return typeof value !== "boolean" && "true or false";
    case "integer":
      return !isInteger(value, max) && `an integer from 0${max === undefined ? "" : ` to ${max}`}`;
    case "bigint":
      return !(typeof value === "bigint"
        ? value === BigInt.asUintN(64, value)
        : isInteger(value)) &&
        "an unsigned integer of at most 64 bits";
    case "text":
      if (choices) return !choices.includes(value as string) && `one of ${choices.join(", ")}`;
      return typeof value !== "string" && "text";
    case "page":
      return typeof value !== "string" && typeof value !== "number" && "a number or a short name";
    case "layout":
      return typeof value !== "string" && (typeof value !== "object" || !value) && "a layout";
  }
}

function isInteger(value: unknown, max = Number.MAX_SAFE_INTEGER): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= max;
}

function suggestion(word: string, candidates: string[]): string | undefined {
  const near = nearest(word, candidates);
  return near ? `Did you mean ${quote(near)}?` : undefined;
}
