/** Finds pieces of JavaScript source, and replaces them. */

import { parse } from "acorn";

/** A node of ESTree. */
// deno-lint-ignore no-explicit-any
export type Node = any;

/** Text for the characters from `start` to `end`. Where the two are equal, it is inserted. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function parseModule(source: string): Node {
  return parse(source, { ecmaVersion: "latest", sourceType: "module" });
}

/** The nodes directly inside one. */
export function childrenOf(parent: Node): Node[] {
  return (Object.values(parent).flat() as Node[]).filter((node) => typeof node?.type === "string");
}

/** A part of a source, after edits that lie inside that part and do not overlap. */
export function edited(source: string, edits: Edit[], from = 0, to = source.length): string {
  let result = "";
  let copied = from;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += source.slice(copied, start) + text;
    copied = end;
  }
  return result + source.slice(copied, to);
}
