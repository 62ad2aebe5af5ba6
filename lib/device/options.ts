/** Holds the options of a query against its row. */

import { quote, show } from "../io/errors.ts";
import { nearest } from "../layout/suggest.ts";
import { OptionError } from "./errors.ts";
import type { Option, Row } from "./query.ts";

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

/** Throws unless the row has every option, with a value of its type. */
export function checkOptions(row: Row, options: object): void {
  if (typeof options !== "object" || options === null) {
    throw new OptionError(`The options of ${row.command} must be an object, not ${show(options)}`);
  }
  const known = row.options ?? {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(known, name)) {
      const hint = suggestion(name, Object.keys(known));
      throw new OptionError(
        `${row.command} has no option ${quote(name)}${hint ? `. ${hint}` : ""}`,
      );
    }
    const expected = unmet(known[name], value);
    if (expected) {
      throw new OptionError(`The option ${quote(name)} must be ${expected}, not ${show(value)}`);
    }
  }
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
