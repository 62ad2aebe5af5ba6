/** `checksum`: encode computes it, and a decoder that has findings verifies it. */

import {
  type Algorithm,
  fillSums,
  foundSum,
  NEVER_SETTLE,
  rightSum,
  type Sum,
  SUM_BITS,
  sumBits,
} from "../../io/checksums.ts";
import { type CrcName, CRCS } from "../../io/crc.ts";
import { type Fail, quote } from "../../io/errors.ts";
import { fits, readBigInt } from "../../io/numbers.ts";
import { expressionAt } from "../bindings.ts";
import type { Checksum } from "../descriptor.ts";
import { type Modifier, startOf } from "../feature.ts";
import { LIMITS } from "../limits.ts";
import { type IntNode, isInline, type Member, type StructNode } from "../plan.ts";
import type { Draft } from "../program/draft.ts";
import { type Lowering, valueFor } from "../program/lowering.ts";
import {
  call,
  constant,
  get,
  type IntegerFormat,
  list,
  method,
  object,
  type Term,
} from "../program/operations.ts";
import type { Reading, ReadStep } from "../program/reading.ts";
import { failDecoding, report, type ReportingScan } from "../program/scan.ts";
import type { WriteStep, Writing } from "../program/writing.ts";
import { BOOLEAN, checkKeys, isRecord, isString, type Rule, type Rules } from "../spec.ts";
import { suggest } from "../suggest.ts";

const PARAMETER: Rule = [
  'an integer, or one in a string such as "0x1021"',
  (value) =>
    Number.isSafeInteger(value) || typeof value === "bigint" ||
    isString(value) && /^(0x[\da-f]+|\d+)$/i.test(value as string),
];

const CRC: Rules = {
  width: ["8, 16, 24, 32 or 64", (value) => [8, 16, 24, 32, 64].includes(value as number)],
  polynomial: PARAMETER,
  init: PARAMETER,
  reflect: BOOLEAN,
  xorOut: PARAMETER,
};

const OVER_FIELDS: Rules = {
  algorithm: ["a name, or the parameters of a CRC", (value) => isString(value) || isRecord(value)],
  of: [
    '"before" or a list of names',
    (value) =>
      value === "before" || Array.isArray(value) && value.length > 0 && value.every(isString),
  ],
};

function algorithmOf(stated: Checksum["algorithm"], fail: Fail): Algorithm {
  if (typeof stated === "string") {
    const names = [...Object.keys(CRCS), ...Object.keys(SUM_BITS)].filter((name) => name !== "sum");
    if (names.includes(stated)) return CRCS[stated as CrcName] ?? stated;
    return fail(
      `there is no checksum ${quote(stated)}. ${suggest(stated, names, `Use ${names.join(", ")}`)}`,
    );
  }
  checkKeys(stated, CRC, "a CRC", fail);
  const { width, polynomial, init = 0, xorOut = 0 } = stated;
  if (width === undefined || polynomial === undefined) {
    fail('a CRC needs "width" and "polynomial". Add them');
  }
  if (![polynomial, init, xorOut].every((value) => fits(BigInt(value), width, false))) {
    fail(`the parameters of a CRC have its ${width} bits. Leave out the polynomial's highest term`);
  }
  return stated;
}

export const CHECKSUM: Modifier = {
  keys: () => ({
    fixed: {
      checksum: [
        "true, an expression or { algorithm, of }",
        (value) => value === true || isString(value) || isRecord(value),
      ],
    },
  }),
  onlyForFields: ["checksum"],
  after(field) {
    const { spec: { checksum }, site, member, member: { node }, fail } = field;
    if (checksum === undefined) return;
    const isSum = typeof checksum !== "object";
    if (!isSum) checkKeys(checksum, OVER_FIELDS, "a checksum", fail);
    const stated = isSum
      ? undefined
      : checksum.algorithm ?? fail('its checksum has no "algorithm"');
    const algorithm = stated === undefined ? "sum" : algorithmOf(stated, fail);
    const name = typeof stated === "object" ? `crc${stated.width}` : stated ?? "sum";
    const bits = sumBits(algorithm);
    const isRight = node.type === "int" && node.bits === bits && node.as !== "boolean" &&
      !node.signed;
    if (!isRight || startOf(field).bit !== 0 || site.mayStartInByte) {
      const size = bits === 8 ? "one whole byte" : `${bits / 8} whole bytes`;
      fail(`a checksum is ${size}. Make it a "u${bits}"`);
    }
    const when = expressionAt(typeof checksum === "string" ? checksum : 1, site);
    const covered = isSum ? "before" : checksum.of ?? [];
    const of = covered === "before"
      ? []
      : covered.map((name) => ({ name, owner: site.scope!.node }));
    member.checksum = { when, name, algorithm, isTrailing: covered === "before", of };
    if (!isSum) site.survey.features.add("later bytes").add("checksum");
    for (const cover of of) {
      site.survey.covered.add(cover.name);
      site.scope!.covers.push({ cover, fail });
    }
  },
};

type Range = Sum["ranges"][number];

/**
 * Where the fields of one struct are, each under `.` and its name, and under `.` the struct itself.
 */
type Spans = Record<string, Range | undefined>;

/** A checksum that has been passed. What it covers may come later, so it is looked up at the end. */
interface Passed extends Omit<Sum, "ranges"> {
  readonly covers: readonly (readonly [Spans, string])[];
  readonly path?: string;
}

export function sumOfPassed({ algorithm, at, big, covers }: Passed): Sum {
  const ranges = covers.map(([spans, key]) => spans[key]).filter((range) => range !== undefined);
  return { algorithm, at, big, ranges };
}

function passed({ checksum, node }: Member, site: Lowering, at: Term, path?: Term): Term {
  const { algorithm, isTrailing, of } = checksum!;
  let covers = of.map(({ name, owner }) => list([valueFor(owner, site.spans), `.${name}`]));
  if (isTrailing) covers = [list([object({ ".": list([site.fields.start, at]) }), "."])];
  else if (of.length === 0) covers = [list([site.spans!.value, "."])];
  const { big } = node as IntNode;
  return object({ algorithm: constant(algorithm), at, big, covers: list(covers), path });
}

function noteSpan(site: Lowering, spans: Term, key: string, lower: () => void): void {
  const start = site.code.let(site.position);
  lower();
  site.code.set(spans, key, list([start, site.byteEnd]));
}

/** A decoder without findings verifies no checksum. */
function needsSpans(site: Lowering): boolean {
  return site.plan.features.has("checksum") &&
    !("mode" in site && !(site as Reading).mode.findings);
}

/** These two note where the covered fields and structs are, in either direction. */
export const noteFieldSpan = {
  applies: ({ name }: Member, site: Lowering) => needsSpans(site) && site.plan.covered.has(name),
  lower<Site extends Lowering>({ name }: Member, site: Site, next: (site: Site) => void): void {
    noteSpan(site, site.spans!.value, `.${name}`, () => next(site));
  },
};

export const noteStructSpan = {
  applies: (member: Member, site: Lowering) =>
    needsSpans(site) && member.node.type === "struct" && !isInline(member),
  lower<Site extends Lowering>({ node }: Member, site: Site, next: (site: Site) => void): void {
    const spans = { node: node as StructNode, value: site.code.let(object()), outer: site.spans };
    noteSpan(site, spans.value, ".", () => next(site.with({ spans })));
  },
};

export const readChecksum: ReadStep = {
  applies: (member) => member.checksum,
  lower(member, r, next) {
    const { code, source: { scan } } = r;
    const at = code.let(r.position);
    next(r);
    // Even where nothing verifies it, its expression can fail.
    const holds = code.let(r.test(member.checksum!.when));
    if (!r.mode.findings) return;
    code.when(
      holds,
      () => code.do(call(passChecksum, scan, r.plan.name, passed(member, r, at, r.path))),
    );
  },
};

/** Around the whole record. */
export const verifyChecksums: ReadStep = {
  applies: (member, r) =>
    member === r.plan.root && r.mode.findings && r.plan.features.has("checksum"),
  lower(_member, r, next) {
    next(r);
    r.code.do(call(verifyLate, r.source.scan, r.plan.name));
    r.code.set(r.source.scan, "isVerified", true);
  },
};

/**
 * Around a lazy field. Checksums are verified at the record's end. That is too early for a field
 * that is read later, and has the wrong bytes at hand for one in transformed content.
 */
export function verifyingIfLate(r: Reading, read: () => void): void {
  const { code, source: { scan } } = r;
  if (!r.mode.findings || !r.plan.features.has("checksum")) return read();
  const from = code.let(get(get(scan, "checksums"), "length"));
  read();
  code.do(call(verifyFrom, scan, r.plan.name, from));
}

export function verifyFrom(scan: ReportingScan, layout: string | undefined, from: number): void {
  if (!scan.isVerified && scan.shownAt === undefined) return;
  for (const checksum of scan.checksums.splice(from) as Passed[]) {
    if (checksum.algorithm !== "sum") verify(scan, layout, checksum);
  }
}

/** The byte that sums its struct to zero covers nothing later, so it is verified at once. */
export function passChecksum(
  scan: ReportingScan,
  layout: string | undefined,
  checksum: Passed,
): void {
  scan.checksums.push(checksum);
  if (checksum.algorithm !== "sum") return;
  const field = scan.fields.pop();
  if (field) scan.fields.push({ ...field, checksumFrom: sumOfPassed(checksum).ranges[0][0] });
  verify(scan, layout, checksum);
}

export function verifyLate(scan: ReportingScan, layout: string | undefined): void {
  for (const checksum of scan.checksums as Passed[]) {
    if (checksum.algorithm !== "sum") verify(scan, layout, checksum);
  }
}

/** The checksums that a scan has passed. */
export function sumsOf(scan: ReportingScan): Sum[] {
  return (scan.checksums as Passed[]).map(sumOfPassed);
}

const TOO_MUCH = `its checksums cover the record over ${LIMITS.rereads} times`;

function bytesCovered({ ranges }: Sum): number {
  return ranges.reduce((sum, [from, to]) => sum + Math.max(0, to - from), 0);
}

function coversTooMuch(covered: number, recordSize: number): boolean {
  return covered > LIMITS.rereads * recordSize + LIMITS.freeChecksumBytes;
}

function verify(scan: ReportingScan, layout: string | undefined, checksum: Passed): void {
  const { at, path = "" } = checksum;
  const sum = sumOfPassed(checksum);
  scan.summed += bytesCovered(sum);
  if (coversTooMuch(scan.summed, Math.max(scan.furthest, at) - scan.start)) {
    failDecoding(layout, path, at, TOO_MUCH, "limit");
  }
  // Of a file, only the part that the checksum needs is in memory.
  const edges = [at, at + sumBits(sum.algorithm) / 8, ...sum.ranges.flat()];
  const first = Math.min(...edges);
  const shift = scan.input!.load(first, Math.max(...edges) - first) - first;
  const ranges = sum.ranges.map(([from, to]): Range => [from + shift, to + shift]);
  const loaded = { ...sum, at: at + shift, ranges };
  const found = foundSum(loaded, scan.input!.bytes);
  const right = rightSum(loaded, scan.input!.bytes);
  // In one's complement, all ones are zero too.
  if (found === right || sum.algorithm === "internet" && found - right === 0xffffn) return;
  report(scan, "checksum", path, at, `the checksum is ${found}, but the bytes give ${right}`);
}

export const writeChecksum: WriteStep = {
  applies: (member) => member.checksum,
  comparison: () => [isAnyValue],
  lower(member, w, next) {
    const { code } = w;
    const at = code.let(w.position);
    next(w);
    code.when(w.testOr(member.checksum!.when, () => false), () => {
      code.do(method(get(w.draft, "checksums"), "push", passed(member, w, at)));
      if (w.seeks) code.do(method(w.seeks, "withdraw"));
      const { features } = w.plan;
      if (features.has("custom") || features.has("later bytes")) guessFilled(member, w, at, 0);
    });
  },
};

export function isAnyValue(): boolean {
  return true;
}

export function fillChecksums(draft: Draft): void {
  if (draft.checksums.length === 0) return;
  const sums = (draft.checksums as Passed[]).map(sumOfPassed);
  const covered = sums.reduce((total, sum) => total + bytesCovered(sum), 0);
  if (coversTooMuch(covered, draft.furthest)) draft.fail(TOO_MUCH);
  if (!fillSums(sums, draft.bytes)) draft.fail(NEVER_SETTLE);
}

/** Fills the checksums from the byte `start` on, before a transform changes what they cover. */
export function fillChecksumsFrom(draft: Draft, start: number): void {
  const earlier = draft.checksums.filter(({ at }) => at < start);
  draft.checksums = draft.checksums.filter(({ at }) => at >= start);
  fillChecksums(draft);
  draft.checksums = earlier;
}

/** Lets expressions and code read an integer that is filled in later: as the last pass left it. */
export function guessFilled({ node }: Member, w: Writing, at: Term, bit: Term): void {
  if (node.type !== "int" || !w.keep) return;
  const { bits, signed, big, as } = node;
  const format = constant({ bits, signed, big, as });
  w.keep(w.code.let(call(guess, w.draft, format, at, bit, w.value)));
}

export function guess(
  draft: Draft,
  { bits, signed, big, as }: IntegerFormat,
  at: number,
  bit: number,
  given: number | bigint,
): number | bigint {
  const hints = draft.hints!;
  const guessed = hints.filled?.get(8 * at + bit) ?? BigInt(given);
  if (draft.reviews.length === 0) draft.reviews.push(() => fillChecksums(draft));
  draft.reviews.push(() => {
    const actual = readBigInt(draft.bytes, at, bit, bits, big, signed);
    (hints.filled ??= new Map()).set(8 * at + bit, actual);
    if (actual !== guessed && at < draft.furthest) hints.stale = true;
  });
  return as === "bigint" ? guessed : Number(guessed);
}
