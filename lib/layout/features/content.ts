/** `terminated` and `pad`: the content of a field may end before its bytes do. */

import { charsetOf } from "../../io/arguments.ts";
import { CODE_PAGES, type CodePage } from "../../io/code_pages.ts";
import { count, type Fail } from "../../io/errors.ts";
import { beforeCode, type Charset, codeAt, unitOf, writeText } from "../../io/text.ts";
import type { Terminator } from "../descriptor.ts";
import type { Modifier, Planning } from "../feature.ts";
import { type ContentEnd, fillsField, isLeaf, type Member } from "../plan.ts";
import type { Draft } from "../program/draft.ts";
import { add, binary, call, constant, get, method, type Term } from "../program/operations.ts";
import type { Loaded, Reading, ReadStep } from "../program/reading.ts";
import type { WriteStep, Writing } from "../program/writing.ts";
import {
  BOOLEAN,
  checkKeys,
  isRecord,
  type Rule,
  type Rules,
  type Spec,
  TERMINATOR,
  within,
} from "../spec.ts";
import { planTransform, readTransformed, TRANSFORM, writeTransformed } from "./transform.ts";

const BYTE = within(0, 255);
const TERMINATOR_KEYS: Rules = {
  byte: BYTE,
  include: BOOLEAN,
  consume: BOOLEAN,
  optional: BOOLEAN,
};
const TERMINATED: Rule = [
  "true, false, a byte from 0 to 255, or { byte, include, consume, optional }",
  (value) => isRecord(value) || TERMINATOR[1](value),
];
const KEYS: Rules = { terminated: TERMINATED, pad: BYTE, transform: TRANSFORM };
const TEXT_PAD: Rule = [
  '"space", "nul" or a byte from 0 to 255',
  (value) => value === "space" || value === "nul" || BYTE[1](value),
];

type ContentSpec = Spec & { kind: "text" | "bytes" | "struct" | "switch" };

/** Text that only has a terminator, or only its usual padding, is quicker by its own rules. */
export function hasContent(spec: Spec): boolean {
  if (spec.kind === "array") return false;
  const { terminated = false, pad, transform, trim, encoding } = spec as Spec & { kind: "text" };
  if (transform !== undefined || typeof pad === "number") return true;
  // In a code page, a byte that is no NUL may be another character, or half of one.
  const isByte = typeof terminated === "number" && CODE_PAGES.includes(encoding as CodePage);
  return terminated !== false &&
    (spec.kind !== "text" || isRecord(terminated) || trim === false || isByte);
}

/** Fails for a key that needs the field's own bytes to be its content. */
export function refuseWithContent(key: string, fail: Fail): never {
  return fail(`"${key}" does not go with a terminator, a "pad" or a "transform". Drop it`);
}

function cutOf({ inner, fail }: Planning, spec: ContentSpec): ContentEnd {
  const { terminated = false } = spec;
  const charset = spec.kind === "text"
    ? charsetOf(spec.encoding ?? "latin1", inner.orders.endian)
    : "latin1";
  if (charset === "ata" && (terminated !== false || spec.pad !== undefined)) {
    fail("ATA text has spaces after it, and no other end. Drop that");
  }
  if (typeof spec.pad === "string") fail('its "pad" must be a byte here, such as 0x20');
  const cut = {
    charset: unitOf(charset) === 2 ? charset : "latin1",
    pad: spec.pad as number | undefined,
  } as const;
  if (terminated === false) return cut;
  if (isRecord(terminated)) checkKeys(terminated, TERMINATOR_KEYS, '"terminated"', fail);
  const stated: Terminator = typeof terminated === "object" ? terminated : {};
  const { byte = typeof terminated === "number" ? terminated : 0, include, consume, optional } =
    stated;
  return { ...cut, terminator: byte, include, leave: consume === false, optional };
}

export const CONTENT: Modifier = {
  keys: () => ({ text: { ...KEYS, pad: TEXT_PAD }, bytes: KEYS, struct: KEYS, switch: KEYS }),
  moving: ["terminated", "pad", "transform"],
  /** The length of text or bytes is a window around their content. */
  rewrite(spec, fail) {
    if (!hasContent(spec)) return spec;
    if ("inline" in spec && spec.inline) refuseWithContent("inline", fail);
    const length = spec.kind === "text" ? spec.text : spec.kind === "bytes" ? spec.bytes : "rest";
    if (length === "rest") return spec;
    if (spec.window !== undefined) {
      fail('its length and "window" both give its bytes. Make the length "rest"');
    }
    return { ...spec, [spec.kind]: "rest", window: length };
  },
  before(field) {
    const { spec, site, inherited } = field;
    if (hasContent(spec)) {
      if (inherited.content) {
        field.fail("its switch already says where its content is. Wrap it in a struct");
      }
      inherited.content = {
        cut: cutOf(field, spec as ContentSpec),
        transform: planTransform(spec.transform, site),
      };
    }
    if (!inherited.content) return;
    field.isResized = field.needsWholeByte = true;
    site.survey.features.add("ambiguous bytes");
    if (inherited.content.transform) site.survey.features.add("elsewhere");
    // A switch passes it on to its cases, as it does its size.
    if (spec.kind !== "switch") field.member.content = inherited.content;
    if (spec.kind === "struct") Object.assign(spec, { origin: true });
  },
};

/** How many of a field's bytes are its content. */
export function contentSize(bytes: Uint8Array, at: number, size: number, cut: ContentEnd): number {
  const { charset, pad, terminator, include } = cut;
  const whole = size;
  if (pad !== undefined) { while (size > 0 && bytes[at + size - 1] === pad) size--; }
  const unit = unitOf(charset);
  // Padding may have taken a half of the last character with it.
  if (pad === 0) size = Math.min(whole, size + size % unit);
  if (terminator === undefined) return size;
  const before = beforeCode(bytes, at, size, charset, terminator);
  return include && before < size ? before + unit : before;
}

/** The bytes up to a terminator and that too, or all of them if there is none. */
export function sizeThroughCode(
  bytes: Uint8Array,
  at: number,
  size: number,
  charset: Charset,
  code: number,
): number {
  return Math.min(size, beforeCode(bytes, at, size, charset, code) + unitOf(charset));
}

/** The bytes of a field that nothing but its terminator ends. */
function terminatedSize({ charset, terminator, optional }: ContentEnd, r: Reading): Term {
  if (!optional) {
    const isLast = ({ bytes, at }: Loaded) =>
      binary(call(codeAt, bytes, at, 0, charset), "===", terminator);
    return r.sizeThrough(unitOf(charset), isLast);
  }
  const rest = r.code.let(r.available());
  const { bytes, at } = r.load(r.position, rest);
  return r.code.let(call(sizeThroughCode, bytes, at, rest, charset, terminator));
}

function readContent(member: Member, r: Reading, next: (r: Reading) => void): void {
  const { code } = r;
  const { cut, transform } = member.content!;
  const endsItself = cut.terminator !== undefined && !r.sized;
  const size = endsItself ? terminatedSize(cut, r) : r.sizeOf("rest");
  const [start, { bytes, at }] = [code.let(r.position), r.peek(size)];
  const sizeBy = (cut: ContentEnd) => code.let(call(contentSize, bytes, at, size, constant(cut)));
  const length = sizeBy(endsItself ? { ...cut, pad: undefined } : cut);
  const taken = endsItself && cut.leave ? sizeBy({ ...cut, pad: undefined, include: false }) : size;
  if (transform) {
    readTransformed(transform, r, method(bytes, "subarray", at, add(at, length)), next);
  } else {
    const end = code.let(add(start, length));
    r.head.checked = 0;
    next(
      r.with({
        bounds: { end, limit: end, windowed: true, tolerated: false },
        origin: start,
        sized: true,
        size: undefined,
      }),
    );
  }
  r.moveTo(add(start, taken));
  r.advance(0);
  code.assign(r.head.cut, false);
}

const hasPartsInContent = (member: Member) => member.content && !isLeaf(member);
const isLeafInContent = (member: Member) => member.content && isLeaf(member);

export const readPartsOfContent: ReadStep = {
  applies: hasPartsInContent,
  lower: readContent,
};

/** To `inspect` and to a view, a leaf is all of its bytes. So its value is put after the last. */
export const readLeafOfContent: ReadStep = {
  applies: isLeafInContent,
  lower(member, r, next) {
    const value = r.code.mutable(undefined);
    readContent(
      member,
      r.with({ put: r.put && ((read: Term) => r.code.assign(value, read)) }),
      next,
    );
    r.put?.(value);
  },
};

/** What is put back after a field's content has been written. */
interface Opened {
  readonly start: number;
  /** Where the field must end, if that is known. */
  readonly end: number | undefined;
  /** The end of the window or the record around it, if that is known. */
  readonly outerEnd: number | undefined;
  readonly limit: number | undefined;
  readonly furthest: number;
}

/**
 * Content is written as if in a window of its own. Only with `fillsField` is the size of that
 * known.
 */
export function openContent(
  draft: Draft,
  endsItself: boolean,
  fillsField: boolean,
  size?: number,
): Opened {
  const { position: start, limit, furthest, knownEnd } = draft;
  const end = endsItself ? undefined : size === undefined ? knownEnd : start + size;
  Object.assign(draft, { limit: fillsField ? end : undefined, furthest: start });
  draft.windows++;
  return { start, end, outerEnd: knownEnd, limit, furthest };
}

/** Goes to the end of the content, which in a field that it fills is the end of that. */
export function passContent(draft: Draft, fill: number): void {
  const { limit = 0, stop } = draft;
  Object.assign(draft, { position: Math.max(draft.position, draft.furthest), stop: undefined });
  if (limit <= draft.position || stop) return;
  const at = draft.take(limit - draft.position);
  draft.bytes.fill(fill, at, limit);
}

/** Adds the terminator and the padding, and fails unless decode would find the same content. */
export function closeContent(
  draft: Draft,
  opened: Opened,
  cut: ContentEnd,
  endsItself: boolean,
): void {
  const { start, end = Infinity, outerEnd = Infinity } = opened;
  const { charset, terminator, include } = cut;
  const [size, unit] = [draft.position - start, unitOf(charset)];
  const isLeft = endsItself && cut.leave;
  const room = endsItself && cut.optional ? outerEnd : end;
  const isAdded = terminator !== undefined && !include && draft.position + unit <= room;
  if (isAdded) {
    const at = draft.take(unit);
    writeText(draft.bytes, at, unit, charset, terminator, "");
  }
  const pad = cut.pad ?? terminator;
  if (pad !== undefined && draft.position < end && end < Infinity) {
    const at = draft.take(end - draft.position);
    draft.bytes.fill(pad, at, end);
  }
  const found = contentSize(
    draft.bytes,
    start,
    draft.position - start,
    endsItself ? { ...cut, pad: undefined } : cut,
  );
  if (found !== size) draft.fail(`it has ${count(size, "byte")}, but would be decoded as ${found}`);
  if (endsItself && include) {
    const isEnded = size >= unit &&
      codeAt(draft.bytes, draft.position - unit, 0, charset) === terminator;
    if (isEnded && isLeft) draft.position -= unit;
    else if (!isEnded && cut.optional) draft.tookRest();
    else if (!isEnded) draft.fail(`it must end with its terminator, the byte ${terminator}`);
  }
  if (isLeft && isAdded) draft.position -= unit;
  // The next field writes over the terminator, and has to start with it.
  if (isLeft) draft.doubtful = true;
  Object.assign(draft, {
    limit: opened.limit,
    furthest: Math.max(draft.furthest, opened.furthest),
  });
  draft.windows--;
}

function writeContent(member: Member, w: Writing, next: (w: Writing) => void): void {
  const { code, draft } = w;
  const content = member.content!;
  const { cut, transform } = content;
  const endsItself = cut.terminator !== undefined && !member.sizedBy;
  const opened = code.let(call(openContent, draft, endsItself, fillsField(content), w.size));
  const start = code.let(get(opened, "start"));
  const write = () => {
    next(
      w.with({
        origin: start,
        size: undefined,
        isTransformed: transform !== undefined || w.isTransformed,
      }),
    );
    if (w.plan.features.has("unknowns")) w.callDraft("writeDeferred");
    code.do(call(passContent, draft, member.fill ?? 0));
    if (w.seeks) code.do(method(w.seeks, "leftContent", start, transform !== undefined));
  };
  if (transform) writeTransformed(transform, w, start, write);
  else write();
  code.do(call(closeContent, draft, opened, constant(cut), endsItself));
  if (!endsItself && !member.sizedBy) w.callDraft("tookRest");
  w.markGiven();
}

export const writePartsOfContent: WriteStep = { applies: hasPartsInContent, lower: writeContent };
export const writeLeafOfContent: WriteStep = { applies: isLeafInContent, lower: writeContent };
