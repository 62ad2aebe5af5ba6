/**
 * `truncate`: the input or the window may end inside a field. Each field marks the parts that are
 * kept whole or not at all: a struct its fields, an array its elements, and a leaf itself.
 */

import { count, printable } from "../../io/errors.ts";
import type { Modifier } from "../feature.ts";
import { extentOfLength, isInline, isLeaf, type Member } from "../plan.ts";
import {
  and,
  binary,
  call,
  get,
  type Label,
  list,
  not,
  object,
  or,
  subtract,
  type Term,
  words,
} from "../program/operations.ts";
import type { Reading, ReadStep, Tolerance, WholePart } from "../program/reading.ts";
import type { WriteStep, Writing } from "../program/writing.ts";
import { BOOLEAN } from "../spec.ts";
import { hasContent, refuseWithContent } from "./content.ts";
import { isEmpty } from "./default.ts";
import { refuseGiven } from "./if.ts";
import { passSmallWindow } from "./window.ts";

export const TRUNCATE: Modifier = {
  keys: () => ({ placed: { truncate: BOOLEAN } }),
  excludes: [["capacity", "truncate"], ["lazy", "truncate"], ["bit", "truncate"], [
    "within",
    "truncate",
  ]],
  moving: ["truncate"],
  before({ spec, site, inherited, fail }) {
    if (spec.truncate && hasContent(spec)) refuseWithContent("truncate", fail);
    const isInlineInCut = spec.kind === "struct" && spec.inline === true && !spec.overlaid &&
      site.mayBeCut;
    if (spec.kind === "struct" && spec.overlaid && (spec.truncate || inherited.mayBeCut)) {
      fail('a union is whole or absent. Put "truncate" on a struct around it');
    }
    inherited.mayBeCut = Boolean(spec.truncate || inherited.mayBeCut || isInlineInCut);
    if (!inherited.mayBeCut) return;
    site.survey.features.add("cut");
    const isElement = inherited.starts !== undefined;
    if (isElement && spec.kind !== "struct" && spec.kind !== "array") {
      fail('this element cannot be cut short. Move "truncate" to the array');
    }
  },
  after({ spec, member, member: { node }, inherited, fail }) {
    // A switch has passed it on to its cases.
    member.mayBeCut = inherited.mayBeCut! && node.type !== "switch";
    if (
      spec.truncate && node.type === "array" && node.isBits &&
      (node.until || typeof node.length !== "number")
    ) {
      fail('an array of a varying number of parts of bytes cannot be cut short. Drop "truncate"');
    }
  },
};

export function whereItEnds(left: number): string {
  return left === 0 ? "before it" : `${count(left, "byte")} into it`;
}

/**
 * The input or the window ends inside the part that starts at `from`. This reports it, skips the bytes
 * that are left, sets `head.cut` and leaves by `exit`.
 */
function endInside(
  r: Reading,
  { declared = false, hidden }: WholePart,
  from: Term,
  exit: Label,
): void {
  const { code, head, bounds: { limit, windowed } } = r;
  const end = code.let(r.reach(limit));
  if (r.mode.findings) {
    const left = subtract(end, from);
    const where = call(whereItEnds, left);
    r.noteFinding(and(not(windowed), declared), "clipped", words`the input ends ${where}`, from);
    r.noteFinding(
      and(not(windowed), not(declared)),
      "truncated",
      words`the input ends ${where}`,
      from,
    );
    const isOdd = and(windowed, not(r.isClipped), or(declared, !hidden && binary(left, ">", 0)));
    r.noteFinding(isOdd, "length", words`the declared size ends ${where}`, from);
  }
  r.moveTo(end);
  r.advance(0);
  code.assign(head.cut, true);
  code.leave(exit);
}

/** Marks the report. The result drops the findings and fields that were added since the mark. */
function markReport({ code, mode, source }: Reading): () => void {
  const lists = mode.findings === "report" ? ["findings", "fields"] : [];
  const marks = lists.map((name) => code.let(get(get(source.scan, name), "length")));
  return () => lists.forEach((name, i) => code.set(get(source.scan, name), "length", marks[i]));
}

const TOLERANCE: Tolerance = {
  attempt(r, part, read) {
    const { exit } = part;
    if (exit === undefined) {
      return r.labelled("block", (exit) => TOLERANCE.attempt(r, { ...part, exit }, read));
    }
    const from = r.mode.findings && r.code.let(r.position);
    const takeBack = markReport(r);
    const escape = () => {
      takeBack();
      part.undo?.();
      endInside(r, part, from, exit);
    };
    read(r.with({ bounds: { ...r.bounds, tolerated: true, escape } }));
  },
  stopAtEnd(r, part) {
    r.stopIf(r.lacks(1), () => endInside(r, part, r.position, part.exit!));
  },
};

/** Gives the inner steps `r.tolerance`, with which a lack of bytes cuts the field and is no error. */
export const allowCut: ReadStep = {
  applies: (member) => member.mayBeCut,
  lower: (_member, r, next) => next(r.with({ tolerance: TOLERANCE })),
};

/** Once the input has ended, a struct or an array is empty, and anything else is absent. */
export const skipAfterCut: ReadStep = {
  applies: (member) => member.mayBeCut,
  lower(member, r, next) {
    const putEmpty = () => {
      if (member.node.type === "array") r.put!(list());
      else if (member.node.type === "struct" && !isInline(member)) r.put!(object());
    };
    r.branch(() => not(r.head.cut), () => next(r), putEmpty);
  },
};

export const readWholeLeaf: ReadStep = {
  applies: (member) => member.mayBeCut && isLeaf(member),
  lower: (member, r, next) => r.whole({ hidden: member.hidden !== undefined }, next),
};

/** Once a field is cut short, nothing more is written, so a value for a later one is an error. */
export const refuseAfterCut: WriteStep = {
  applies: (member, w) => w.stopsFrom !== undefined || member.mayBeCut && !member.seek,
  lower(member, w, next) {
    w.code.when(not(get(w.draft, "cut")), () => next(w), () => {
      const cutField = call(printable, get(get(w.draft, "stop"), "path"));
      const why = (start: string) =>
        words`${start}${cutField} is cut short, and nothing can follow it`;
      refuseGiven(member, w, why, isEmpty);
    });
  },
};

/** The fewest bits in which a member would not be absent. */
export function leastBits(member: Member): number {
  const { node, extent } = member;
  return node.type === "struct" || node.type === "array"
    ? extent.least
    : extent.bits ?? extent.least;
}

/** The fewest bytes of a leaf by itself, whatever window it is in. */
function leastBytesOfLeaf({ node }: Member): number {
  if (node.type === "int") return node.bits / 8;
  if (node.type === "float") return node.bytes;
  if (node.type === "complex") return 2 * node.bytes;
  if (node.type === "varint") return 1;
  return node.type !== "array" && "length" in node ? extentOfLength(node.length).least / 8 : 0;
}

/** A member without a value ends the record, unless it is absent because its window is too small. */
export const stopIfAbsent: WriteStep = {
  applies: (member, w) => member.mayBeCut || w.stopsFrom !== undefined,
  lower(member, w, next) {
    const from = w.stopsFrom ?? w.code.let(w.position);
    const absent = ({ code, draft, sizer }: Writing) => {
      const isTooSmall = call(passSmallWindow, draft, sizer, leastBytesOfLeaf(member));
      const isExplained = and(member.mayBeCut, sizer, isTooSmall);
      code.when(not(isExplained), () => w.callDraft("cutShort", leastBits(member), from));
    };
    next(w.with({ mayStop: member.mayBeCut, absent }));
  },
};
