/** Takes one row of a dump apart: its offset, its groups of digits, and the text column. */

import { show } from "../errors.ts";
import type { Line } from "./lines.ts";
import { InputError } from "../text_file.ts";

/** How the bytes of a group lie in memory: as they are written, or as a little-endian word. */
export type Order = "hex" | "words";

/** A run of digits. */
export interface Group {
  readonly digits: string;
  readonly prefixed: boolean;
  /** How many characters separate it from the group before. */
  readonly gap: number;
  /** The index after it in the line. */
  readonly end: number;
}

/** The offset at the start of a row. Its radix is not known yet. */
export interface Offset {
  readonly digits: string;
  readonly colon: boolean;
  /** The offset of the row's last byte, which smartctl prints too. */
  readonly last?: string;
}

/** The groups that a text column spells. */
export interface Column {
  readonly groups: Group[];
  /** The order in which it spells them, unless both orders look the same. */
  readonly order?: Order;
}

const GROUP = /([\s,]*(?:\/\*.{0,200}?\*\/[\s,]*)?)(0x)?([\da-f]+)(?![^\s,#/})\]])/iy;
const OFFSET = /^(?:0x)?([\da-f]+)(?:-(\d+))?(?:h?(:)|(?!\S))/i;
/** What may follow the groups: the end of an array, and a comment. */
const ENDING = /^[\s,]*(?:[})\]]+;?\s*)?(?:$|#|\/\/|\/\*(?:[^*]|\*(?!\/))*\*\/\s*$)/;
/** `debugDump` fills its last row. */
const PADDING = /^(?:\s+--)+\s*$/;
/** The widest row that has a text column. */
const MAX_COLUMN_GROUPS = 256;

/** The groups from an index up to the first thing that is not one. */
export function groupsOf(text: string, from = 0): Group[] {
  const groups: Group[] = [];
  GROUP.lastIndex = from;
  for (let match; (match = GROUP.exec(text));) {
    const [, gap, prefix, digits] = match;
    groups.push({ digits, prefixed: !!prefix, gap: gap.length, end: GROUP.lastIndex });
  }
  return groups;
}

/** The start of a row read as an offset, and the index after it. */
export function offsetOf(text: string): { offset: Offset; end: number } | undefined {
  const [whole, digits, last, colon] = OFFSET.exec(text) ?? [];
  return whole ? { offset: { digits, last, colon: !!colon }, end: whole.length } : undefined;
}

/** Calls `put` with each byte of a group, in the order of memory. */
export function eachByte(digits: string, order: Order, put: (byte: number) => void): void {
  if (digits.length === 1) return put(nibble(digits, 0));
  for (let i = 0; i + 1 < digits.length; i += 2) {
    const at = order === "hex" ? i : digits.length - 2 - i;
    put(nibble(digits, at) << 4 | nibble(digits, at + 1));
  }
}

function nibble(digits: string, at: number): number {
  const code = digits.charCodeAt(at);
  return (code & 15) + (code > 0x39 ? 9 : 0);
}

/** What a text column shows for a group. */
function spelling(digits: string, order: Order): string {
  let text = "";
  eachByte(digits, order, (byte) => {
    text += byte < 0x20 || byte > 0x7e ? "." : String.fromCharCode(byte);
  });
  return text;
}

/** Spaces do not count, because mail and web pages drop them. */
function spells(column: string, expected: string): boolean {
  const actual = column.replace(/\s+/g, "").replaceAll("…", "...").replace(/[^ -~]/g, ".");
  const plain = expected.replaceAll(" ", "");
  const isForm = (form: string) =>
    actual === form || (form !== "" && actual.startsWith(`${form}#`));
  if (isForm(plain) || isForm(`|${plain}|`) || isForm(`>${plain}<`)) return true;
  // nvme-cli shows a space as a dot, and its 2.3 one character too many in a short row.
  const dotted = `"${expected.replaceAll(" ", ".")}`;
  return actual.startsWith(dotted) && /^.?"$/.test(actual.slice(dotted.length));
}

/**
 * Finds where a row's bytes end and their text begins. Text such as `1234` looks like more groups,
 * so the boundary is the one at which the text spells the bytes.
 */
export function columnOf(text: string, groups: Group[]): Column | undefined {
  if (groups.length > MAX_COLUMN_GROUPS) return undefined;
  const letters: { hex?: string[]; words?: string[] } = {};
  for (let length = groups.length; length > 0; length--) {
    const data = groups.slice(0, length);
    const column = text.slice(data[length - 1].end);
    if (/^\S/.test(column)) continue;
    const spelt = (order: Order) => {
      letters[order] ??= groups.map(({ digits }) => spelling(digits, order));
      return spells(column, letters[order].slice(0, length).join(""));
    };
    const hex = spelt("hex");
    const words = data[0].digits.length > 2 ? spelt("words") : hex;
    if (hex !== words) return { groups: data, order: hex ? "hex" : "words" };
    if (hex) return { groups: data };
  }
}

/** Whether a row proves that its dump has a text column. */
export function showsColumn(text: string, groups: Group[]): boolean {
  const data = columnOf(text, groups)?.groups;
  if (!data) return false;
  if (text.slice(groups.at(-1)!.end).trim() !== "") return true;
  // The text could be bytes, as in `30 30 00`, unless it is set apart the way that tools do it.
  const next = groups[data.length];
  const digits = data.reduce((sum, { digits }) => sum + digits.length, 0);
  return next !== undefined && next.gap > (data[1]?.gap ?? 1) && (next.gap > 2 || digits >= 32);
}

/** The groups from an index on. All that follows them must be accounted for. */
export function dataOf(line: Line, from: number, hasColumn: boolean): Column {
  const groups = groupsOf(line.text, from);
  const rest = line.text.slice(groups.at(-1)?.end ?? from);
  const ends = ENDING.test(rest) || (from > 0 && PADDING.test(rest));
  if (ends && (!hasColumn || groups.length === 0)) return { groups };
  if (!hasColumn) throw new InputError(line, `${show(rest.match(/[^\s,]+/)![0])} is not hex`);
  const column = columnOf(line.text, groups);
  if (column) return column;
  throw new InputError(
    line,
    ends
      ? "the text column is missing, or does not match the bytes"
      : `${show(rest.trim())} is neither hex nor the text of the bytes before it`,
  );
}
