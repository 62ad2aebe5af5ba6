/** Holds the offsets of a dump against its bytes, and expands `*`. */

import { count } from "../errors.ts";
import type { Line } from "./lines.ts";
import type { Offset } from "./row.ts";
import type { Shape } from "./shape.ts";
import { InputError } from "../text_file.ts";

/** A row, once its groups have been counted. A last offset that stands alone has no bytes. */
export interface Row {
  readonly line: Line;
  readonly offset: Offset;
  readonly size: number;
  /** The `*` above it. */
  readonly repeat?: Line;
  /** Whether a blank line or text is above it. */
  readonly apart: boolean;
}

/** One way to read the offsets. */
interface Scale {
  readonly radix: 8 | 10 | 16;
  /** The bytes that an offset counts as one. */
  readonly unit: 1 | 2;
}

/** What the offsets say. */
export interface Reckoning extends Scale {
  /** For each row under a `*`, how many more times the row above it occurs. */
  readonly repeats: Map<Row, number>;
  /** Whether the last word is half padding, as when hexdump is given an odd number of bytes. */
  readonly padded: boolean;
}

interface Fault {
  readonly line: Line;
  readonly reason: string;
}

/** hexdump and od: seven digits without a colon, hex in the one and octal in the other. */
function isUnixStyle({ digits, colon }: Offset): boolean {
  return digits.length === 7 && !colon;
}

/** The scales that a dump may have, the likeliest first. */
function scalesOf(rows: Row[], { width }: Shape): Scale[] {
  const unix = isUnixStyle(rows[0].offset);
  const radixes: Scale["radix"][] = unix && width === 2 ? [8, 10, 16] : [16, 10];
  // Two rows at 00 and 20 are far more often hex that has lost a line.
  if (!radixes.includes(8) && (unix || rows.length > 2)) radixes.push(8);
  const scales = radixes.map((radix): Scale => ({ radix, unit: 1 }));
  // sg_sat_identify counts words in hex, and CrystalDiskInfo in decimal.
  const countsWords = width === 4 && rows[0].offset.digits.length <= 4;
  return countsWords ? [...scales, { radix: 16, unit: 2 }, { radix: 10, unit: 2 }] : scales;
}

/**
 * Finds the scale under which every offset is the count of the bytes before it.
 *
 * @param start The offset of the first row.
 */
export function reckon(rows: Row[], shape: Shape, start: number): Reckoning {
  const outcomes = scalesOf(rows, shape).map((scale) => follow(rows, scale, shape, start));
  const [best, other] = outcomes.filter((outcome) => "repeats" in outcome);
  if (!best) {
    // The scale that gets furthest is the dump's own.
    const fault = (outcomes as Fault[]).reduce((a, b) => b.line.line > a.line.line ? b : a);
    throw new InputError(fault.line, fault.reason);
  }
  const disputed = other && [...best.repeats].find(([row, n]) => other.repeats.get(row) !== n);
  const isTossUp = isUnixStyle(rows[0].offset) && (shape.width > 2 || other?.radix === 10);
  if (disputed && isTossUp) {
    throw new InputError(
      disputed[0].repeat!,
      `the offsets fit base ${best.radix} and base ${other.radix}, so "*" could stand for ` +
        "different numbers of lines. Dump again with -v",
    );
  }
  return best;
}

function valueOf(digits: string, { radix, unit }: Scale): number {
  const valid = radix === 16 || (radix === 10 ? /^\d+$/ : /^[0-7]+$/).test(digits);
  return valid ? parseInt(digits, radix) * unit : NaN;
}

function follow(rows: Row[], scale: Scale, shape: Shape, start: number): Reckoning | Fault {
  const repeats = new Map<Row, number>();
  let padded = false;
  let due = start;
  for (const [index, row] of rows.entries()) {
    const { line, offset, size } = row;
    const above: Row | undefined = rows[index - 1];
    const stated = valueOf(offset.digits, scale);
    const isEnd = size === 0 && index === rows.length - 1;
    if (row.repeat) {
      if (!above?.size) return { line: row.repeat, reason: '"*" has no line to repeat' };
      const times = (stated - due) / above.size;
      if (!Number.isInteger(times) || times < 1) {
        return { line, reason: `offset ${offset.digits} is not a whole number of lines past "*"` };
      }
      repeats.set(row, times);
    } else if (isEnd && shape.width > 2 && stated === due - 1) padded = true;
    else if (stated !== due && !(stated === 0 && above && startsPage(row, above, rows[0]))) {
      return { line, reason: mismatch(offset, stated, due, scale) };
    }
    due = stated + size;
    if (offset.last !== undefined && valueOf(offset.last, scale) !== due - 1) {
      const reason = `${count(size, "byte")} do not fill ${offset.digits}-${offset.last}`;
      return { line, reason };
    }
  }
  return { ...scale, repeats, padded };
}

/** Tools that print several pages count each from 0. */
function startsPage(row: Row, above: Row, { offset }: Row): boolean {
  // Each table of smartctl and CrystalDiskInfo answers another command.
  if (offset.colon && offset.digits.length === 3) return false;
  if (row.offset.digits !== offset.digits) return false;
  return row.apart || above.line.text.trimEnd().endsWith(" --");
}

function mismatch({ digits }: Offset, stated: number, due: number, scale: Scale): string {
  if (due === 0) return `the dump starts at offset ${digits}, not 0: its first lines are missing`;
  if (stated === 0) return "a second dump starts here. Keep only one";
  const expected = (due / scale.unit).toString(scale.radix).padStart(digits.length, "0");
  const cause = stated > due ? "bytes are missing above it" : "the lines above do not lead to it";
  return `offset ${digits} where ${expected} was due: ${cause}`;
}
