/** structex's annotations, as the modifiers that they stand for. */

import { type Fail, quote } from "../io/errors.ts";
import type { Modifiers } from "./descriptor.ts";
import { suggest } from "./suggest.ts";

/** What a tag says. `width` narrows an integer type to a bitfield. */
export type Tagged =
  & Pick<Modifiers, "endian" | "sizeOf" | "countOf" | "relative" | "truncate" | "align">
  & { readonly width?: number; readonly reserved?: boolean };

const KEYS = ["little", "big", "bitfield", "sizeOf", "countOf", "truncate", "align"];
/** Go's struct tags are shared between packages. These say nothing of bytes. */
const FOREIGN = ["json", "yaml", "xml", "toml"];

/** Go reads a leading zero as octal, which is more likely a slip than meant. */
const NUMBER = /^(?:0|[1-9]\d*|0x[\da-f]+)$/i;
const SHORT = /\s*(\w+):"([^"]*)"\s*/y;
const FULL = /\s*(\w+)(?:='([^']*)')?\s*,?/y;

function pairs(text: string, pattern: RegExp, fail: Fail): [string, string][] {
  const found: [string, string][] = [];
  for (let at = 0; at < text.length; at = pattern.lastIndex) {
    pattern.lastIndex = at;
    const match = pattern.exec(text) ?? fail(
      `the tag is malformed at ${quote(text.slice(at, at + 30))}. ` +
        `Write bitfield:"3" or structex:"bitfield='3'"`,
    );
    found.push([match[1], match[2] ?? ""]);
  }
  return found;
}

function meaning(key: string, value: string, fail: Fail): Tagged {
  const [first, option, ...more] = value.split(",").map((part) => part.trim());
  const need = (shape: RegExp, allowed: string | undefined, example: string) => {
    if (shape.test(first) && (option === undefined || option === allowed) && !more.length) return;
    fail(`the tag ${key} has the value ${quote(value)}. Write it like ${key}:"${example}"`);
  };
  switch (key.toLowerCase()) {
    case "little":
    case "big":
      need(/^$/, undefined, "");
      return { endian: key.toLowerCase() as "little" | "big" };
    case "truncate":
      need(/^$/, undefined, "");
      return { truncate: true };
    case "bitfield":
      if (first === "" && option === "reserved" && !more.length) return { reserved: true };
      need(NUMBER, "reserved", "3,reserved");
      return { width: Number(first), ...option && { reserved: true } };
    case "sizeof":
      need(/./, "relative", "name,relative");
      return { sizeOf: first, ...option && { relative: true } };
    case "countof":
      need(/./, undefined, "name");
      return { countOf: first };
    case "align":
      need(NUMBER, undefined, "8");
      return Number(first) === 0 ? {} : { align: Number(first) };
    default:
      return fail(`unknown tag ${quote(key)}. ${suggest(key, KEYS, `Use ${KEYS.join(", ")}`)}`);
  }
}

/** Parses a tag in either spelling. */
export function parseTag(tag: string, fail: Fail): Tagged {
  const entries = pairs(tag.trim(), SHORT, fail)
    .filter(([key]) => !FOREIGN.includes(key))
    .flatMap((pair) => pair[0] === "structex" ? pairs(pair[1].trim(), FULL, fail) : [pair])
    .flatMap(([key, value]) => Object.entries(meaning(key, value, fail)));
  const tagged = Object.fromEntries(entries);
  if (Object.keys(tagged).length < entries.length) {
    fail(`the tag ${quote(tag)} states one thing twice. Keep one`);
  }
  return tagged;
}
