/** Sorts the lines of a pasted dump into rows of hex and the text around them. */

import { InputError, type TextPlace } from "../text_file.ts";

/** The most lines that a dump may have. */
export const MAX_DUMP_LINES = 500_000;
/** The most characters that a line may have. */
export const MAX_DUMP_LINE_LENGTH: number = 256 * 1024;

/**
 * `blank` includes comments. `doubtful` is text that may be a damaged row, and `caption` is words
 * followed by hex, such as a command line.
 */
export type LineKind = "row" | "repeat" | "blank" | "text" | "caption" | "doubtful";

/** A line without its quoting, time stamp and label. */
export interface Line extends TextPlace {
  readonly line: number;
  text: string;
  kind: LineKind;
  /** Whether it came from a log. */
  logged: boolean;
}

// deno-lint-ignore no-control-regex
const INVISIBLE = /\x1b\[[\d;]*[mK]|[\u200b-\u200f\u2060\ufeff]/g;
const ODD_SPACE = /[\xa0\u2000-\u200a\u202f\u3000]/g;
const QUOTING = /^[\s>]*/;
const STAMP = new RegExp(
  "^(?:" +
    [
      // dmesg: <6>, [   12.345678], [Mon Jan  5 10:00:00 2026], [ T123], and the levels of -x
      String.raw`<\d+>|\[[ <+]*\d+\.\d+>?\]|\[[\w ]+\d\d:\d\d[\w :]*\]|\[ *[TC]\d+\]|kern +:\w+ *:`,
      // syslog and the journal: Jan  5 10:00:00 or 2026-01-05T10:00:00+01:00, then the sender
      String.raw`(?:[A-Z][a-z]{2} +\d+ |\d{4}-\d\d-\d\d[T ])\d\d:\d\d:\d\d[\d.,:+Z-]*`,
      String.raw`(?:[\w.-]+ )?kernel:`,
    ].join("|") + String.raw`)\s*`,
);
/** A driver's name, or `Sense data:`, before an offset or a run of bytes. */
const LABEL =
  /^.{0,120}?[g-wyz].{0,120}?(?:\s(?=[\da-f]{4,16}: [\da-f]{2})|(?:[:=\]]|tag#\d+)\s+(?=(?:(?:0x)?[\da-f]{2}\b[ ,]*){4}))/i;
/** `char page[] = {`. Only before `0x`, because a list in brackets is decimal otherwise. */
const OPENING = /^[^{(#]{0,120}[{[(]\s*(?=0x[\da-f]+\s*,)/i;

/** A group or an offset. */
const ROW_START = /^(?:0x)?[\da-f]+(?:-\d+:|h?:(?!\S)|(?![^\s,#/}]))/i;
const ONLY_HEX = /^[\da-fx\s,:]*(?:$|#|\/[/*]|})/i;
/** What is data, or was, even with a character wrong. */
const ROW_LIKE = [
  // Two bytes.
  /^(?:0x)?[\da-f]{1,2}[\s,]+(?:0x)?[\da-f]{2}(?![^\s,])/i,
  // An offset with a colon, at the start or after a label.
  /^(?=[a-f]*\d)[\da-f-]{3,}h?:\s|\b0[\da-f]{7}: [\da-f]{2}/i,
  // An offset of hexdump or sg3_utils, or an element of a C array.
  /^(?:0[\da-f]{5,}\s|[\da-f]{2,}\s{4}|0x[\da-f]+,)/i,
  // A damaged offset, then a group.
  /^(?=\S{0,3}\d|\S+\s{4})[\da-f]{0,16}\S?[\da-f]{0,16}:?\s+(?:[\da-f]{2}){1,8}(?!\S)/i,
  // Notations that are not read: 00:80:00:04, 00h 80h and \x00\x80.
  /^\W?(?:[\da-f]{2}(?:[:;-]|h,? )){3}[\da-f]{2}|\\x[\da-f]{2}\\x/i,
  // The mark of something left out.
  /^(?:\[?(?:\.{3}|…)\]?|[<[(]snip[>\])])\s*$/i,
];
/** Four groups in a row, or two bytes after a label. */
const RUN =
  /\b(?:(?:0x)?(?:[\da-f]{1,2}|[\da-f]{4}|[\da-f]{8})(?:[\s,\]})]+|$)){4}|[:=] (?:[\da-f]{2}(?: |$)){2}/i;
/** Two letters that no number has. */
const WORD = /[g-wyz][a-z]|[a-z][g-wyz]/i;

/** The lines of a text whose lines end in LF. */
export function linesOf(text: string, source: string): Line[] {
  const texts = text.split("\n", MAX_DUMP_LINES + 2);
  if (texts.at(-1) === "") texts.pop();
  if (texts.length > MAX_DUMP_LINES) {
    throw new InputError({ source }, `more than the limit of ${MAX_DUMP_LINES} lines`);
  }
  const lines = texts.map((text, index) => unwrapped(source, index + 1, text));
  blankBlockComments(lines);
  for (const line of lines) line.kind = kindOf(line.text);
  if (!lines.some(({ kind }) => kind === "row")) removeLabel(lines);
  return lines;
}

function unwrapped(source: string, line: number, text: string): Line {
  if (text.length > MAX_DUMP_LINE_LENGTH) {
    const reason = `longer than the limit of ${MAX_DUMP_LINE_LENGTH} characters`;
    throw new InputError({ source, line }, reason);
  }
  text = text.replace(INVISIBLE, "").replace(ODD_SPACE, " ").replace(QUOTING, "");
  const stamped = text.length;
  for (let stamp; (stamp = STAMP.exec(text));) text = text.slice(stamp[0].length);
  const logged = text.length < stamped;
  if (!ROW_START.test(text) && !text.startsWith("/")) text = text.replace(OPENING, "");
  return { source, line, text, kind: "blank", logged };
}

/** Empties the comments in C's style that start a line. */
function blankBlockComments(lines: Line[]): void {
  let open: Line | undefined;
  for (const line of lines) {
    if (!open && line.text.startsWith("/*")) open = line;
    if (!open) continue;
    const end = line.text.indexOf("*/");
    line.text = end === -1 ? "" : line.text.slice(end + 2).trimStart();
    if (end !== -1) open = undefined;
  }
  if (open) throw new InputError(open, "the comment is not closed");
}

function kindOf(text: string): LineKind {
  if (text === "" || text.startsWith("#") || text.startsWith("//")) return "blank";
  if (text.trimEnd() === "*") return "repeat";
  const starts = ROW_START.test(text);
  if (starts && ONLY_HEX.test(text)) return "row";
  if (ROW_LIKE.some((pattern) => pattern.test(text))) return starts ? "row" : "doubtful";
  const run = text.search(RUN);
  if (run !== -1 && WORD.test(text.slice(0, run))) return "caption";
  if (run !== -1 || isAlmostHex(text)) return starts ? "row" : "doubtful";
  return "text";
}

/** Whether a line would be hex but for a character, or for one in eight of a long one. */
function isAlmostHex(text: string): boolean {
  const unspaced = text.replace(/0x|[\s,]+/gi, "");
  const foreign = unspaced.replace(/[\da-f]+/gi, "").length;
  if (foreign === unspaced.length) return false;
  if (/[\da-f]{16}/i.test(unspaced) && !WORD.test(text)) return foreign <= unspaced.length / 8;
  return foreign <= 1 && (/\d/.test(unspaced) || unspaced.length <= 2);
}

/** Rows may all have the same label. Hex under two labels is two things, and stays a caption. */
function removeLabel(lines: Line[]): void {
  const labelOf = ({ kind, text }: Line) => kind === "blank" ? undefined : LABEL.exec(text)?.[0];
  const first = lines.find(labelOf);
  if (!first) return;
  const label = labelOf(first)!;
  for (const line of lines.filter(({ text }) => text.startsWith(label))) {
    line.text = line.text.slice(label.length).trimStart();
    line.kind = kindOf(line.text);
    line.logged = true;
  }
}
