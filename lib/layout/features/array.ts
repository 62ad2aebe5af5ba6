/** `array`, with `length`, `until` and `terminated`. `array_draft.ts` has the rules for writing one. */

import { count } from "../../io/errors.ts";
import { isZero } from "../../io/numbers.ts";
import { unitOf } from "../../io/text.ts";
import { amountAt, expressionAt } from "../bindings.ts";
import { type Kind, type Planning, startOf } from "../feature.ts";
import { LIMITS } from "../limits.ts";
import { type ArrayNode, childrenOf, endsItself, isLeaf, type Member, VARIABLE } from "../plan.ts";
import {
  add,
  and,
  binary,
  call,
  choice,
  constant,
  get,
  type Label,
  list,
  method,
  not,
  or,
  subtract,
  type Term,
  words,
} from "../program/operations.ts";
import type { Reading } from "../program/reading.ts";
import type { Writing } from "../program/writing.ts";
import { failAt, leftOver, type Placed, SOMEWHERE } from "../site.ts";
import { ANY, EXPRESSION, LENGTH, TERMINATOR } from "../spec.ts";
import { type ArrayFormat, newArrayDraft } from "./array_draft.ts";
import { isList } from "./default.ts";
import { packedBits } from "./struct.ts";

/** `isBits` says that an element may end at another bit of a byte than it starts at. */
function planElement(
  field: Planning<"array">,
  length: ArrayNode["length"],
): Placed & { isBits: boolean } {
  const { spec, inner, fail } = field;
  const { planner } = inner.survey;
  const { bit } = startOf(field);
  const path = `${inner.path}[]`;
  const site = {
    ...inner,
    path,
    depth: inner.depth + 1,
    mayBeCut: false,
    inArray: true,
    inUnion: false,
  };
  const element = planner.check(spec.array, "element", failAt(site));
  const width = packedBits(element, site);
  const starts = Array.from(
    { length: typeof length === "number" ? Math.min(length, 8) : 8 },
    (_, index) => (bit + index * (width ?? 0)) % 8,
  );
  const mayStartInByte = element.kind === "struct" && width !== undefined &&
    (bit !== 0 || width % 8 !== 0);
  const planFrom = (bit: number) => {
    const plan = () =>
      planner.plan(element, { ...site, mayStartInByte }, { ...SOMEWHERE, bit }, {
        name: "",
        starts,
      });
    return inner.scope?.withoutLinks(plan) ?? plan();
  };
  let placed = planFrom(bit);
  const isBits = placed.next.bit !== bit;
  // Only planning has told that the elements after the first start elsewhere.
  if (isBits && width === undefined && !Number.isNaN(bit)) placed = planFrom(NaN);
  if (element.kind === "array" && (bit !== 0 || isBits)) {
    fail("the rows of an array of arrays are whole bytes. Pad them, or use one array");
  }
  return { ...placed, isBits };
}

/** How many bytes end the list: the one that is stated, or else an element of zeros. */
function terminatorOf(
  { spec: { terminated }, inherited, fail }: Planning<"array">,
  element: Member,
): number {
  if ((terminated ?? false) === false) return 0;
  const { node, extent } = element;
  // Terminated text of zeros is its terminator alone.
  const zeros = node.type === "text" && endsItself(element)
    ? unitOf(node.encoding)
    : extent.least / 8;
  const size = typeof terminated === "number" ? 1 : zeros;
  if (size === 0 || inherited.count || element.align) {
    fail('"terminated" needs elements that always take bytes, with no "align" and no "countOf"');
  }
  return size;
}

export const ARRAY: Kind<"array"> = {
  keys: () => ({ array: ANY, length: LENGTH, until: EXPRESSION, terminated: TERMINATOR }),
  groups: ["placed"],
  excludes: [["terminated", "until"], ["terminated", "length"]],
  startsAnywhere: () => true,
  plan(field) {
    const { spec, inner, inherited: { count, size }, fail } = field;
    const length = amountAt(spec.length ?? "rest", inner);
    if (count && typeof length === "object") fail('"countOf" already gives its length. Keep one');
    const { member: element, stride, isBits } = planElement(field, length);
    const until = spec.until === undefined
      ? undefined
      : expressionAt(spec.until, inner, "integer", element);
    const isFixed = typeof length === "number" && !until && !count;
    const { bit } = startOf(field);
    const isLimited = length !== "rest" && (size || count) || count && (size || until);
    if (isBits && (isLimited || spec.terminated)) {
      fail(
        'elements that are not whole bytes end by one of "length", "countOf", "until" or a size. Keep one, or group them',
      );
    }
    const isCounted = !until && (count !== undefined || length !== "rest");
    const ragged = isBits && isCounted && !isFixed && (stride ?? 1) % 8 !== 0;
    if (ragged && bit !== 0) leftOver(bit, "before this field", fail);
    let endBit = bit;
    if (isFixed && isBits) endBit = (bit + (stride ?? NaN) * length) % 8;
    else if (isBits) endBit = ragged || !until && !isCounted ? 0 : NaN;
    const terminator = terminatorOf(field, element);
    const fill = typeof spec.terminated === "number" ? spec.terminated : 0;
    return {
      node: { type: "array", element, length, until, terminator, fill, ragged, isBits, endBit },
      endBit,
      extent: isFixed
        ? {
          least: length * element.extent.least,
          bits: stride === undefined ? undefined : stride * length,
        }
        : VARIABLE,
    };
  },
};

/** Whether an array is so short that its elements are best written out one by one. */
export function isShort({ length, until, isBits }: ArrayNode): boolean {
  return typeof length === "number" && !until && length <= (isBits ? 256 : 16);
}

function hasInt64(member: Member): boolean {
  const { node } = member;
  if (node.type === "switch" || node.type === "struct" && node.recursive) return false;
  return node.type === "int" && node.bits === 64 && !member.hidden ||
    childrenOf(member).some(hasInt64);
}

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function arrayOfLength(length: number): unknown[] {
  return new Array(length);
}

export function bytesForElements(length: number | bigint, bits: number): bigint {
  return (BigInt(length) * BigInt(bits) + 7n) / 8n;
}

/** The elements to read. Undefined for as many as there are. */
function lengthToRead({ countedBy }: Member, { length }: ArrayNode, r: Reading): Term {
  if (!countedBy) return length === "rest" ? undefined : r.length(length);
  const [counted] = r.needed(countedBy);
  r.refuseNegative(counted);
  if (typeof length !== "number") return counted;
  const isTooMany = binary(counted, ">", length);
  r.noteFinding(isTooMany, "length", words`its count is ${counted}, but it holds ${length}`);
  return r.code.let(choice(or(binary(counted, "===", 0), isTooMany), length, counted));
}

/** A wild count fails at once, and not after the input has been turned into elements. */
function refuseWildCount(
  { element: { extent }, until, ragged }: ArrayNode,
  r: Reading,
  length: Term,
): void {
  // Elements with offsets may go back, and so share their bytes.
  const areApart = extent.bits !== undefined || !r.plan.features.has("seek");
  if (r.tolerance || until || extent.least === 0 || !areApart) return;
  const least = ragged ? call(Math.ceil, binary(call(Number, length), "/", 8)) : length;
  const size = call(bytesForElements, length, extent.least);
  r.stopIf(r.lacks(least), () => r.short(size));
}

/** What bounds the elements of one array. */
interface ElementBounds {
  /** Undefined for as many as there are. */
  readonly length: Term;
  /** The length comes from the bytes, and not from the layout. */
  readonly declared: boolean;
  /** Whether the end of the window or the input ends the array too. */
  readonly endsWithBytes: Term;
}

function elementBoundsOf(member: Member, node: ArrayNode, r: Reading): ElementBounds {
  const length = lengthToRead(member, node, r);
  const declared = length !== undefined && typeof node.length !== "number";
  if (declared) refuseWildCount(node, r, length);
  // A size also limits a fixed-length array, as in structex.
  const endsWithBytes = length === undefined
    ? and(!node.until, or(!node.terminator, r.tolerance !== undefined, r.bounds.windowed))
    : !declared && r.sized;
  return { length, declared, endsWithBytes };
}

function asElement(r: Reading, index: Term, changes: Parameters<Reading["inner"]>[0]): Reading {
  return r.inner({ path: words`${r.path}[${index}]`, index, depth: r.deeper, ...changes });
}

/** An empty array, with room for the elements where the input bounds their number closely. */
function allocate(
  { element: { extent: { bits } }, until, terminator }: ArrayNode,
  r: Reading,
  length: Term,
): Term {
  if (!bits || until || terminator || r.source.paged) return list();
  const most = call(Math.floor, binary(r.available(), "/", bits / 8));
  return call(
    arrayOfLength,
    length === undefined ? most : call(Math.min, call(Number, length), most),
  );
}

function passTerminator({ terminator: size, fill }: ArrayNode, r: Reading, exit: Label): void {
  r.code.when(not(r.lacks(size)), () => {
    const { bytes, at } = r.load(r.position, size);
    r.leaveIf(call(isZero, bytes, at, size, fill), exit, size);
  });
}

/** The position in bits. */
function bitPosition({ position, head: { bit } }: Reading): Term {
  return add(binary(position, "*", 8), bit);
}

function countIfEmpty(r: Reading, start: Term): void {
  const { code, source: { scan } } = r;
  const counted = get(scan, "emptyElements");
  code.when(binary(bitPosition(r), "<=", start), () => {
    code.set(scan, "emptyElements", add(counted, 1));
    const reason = `over ${LIMITS.emptyElements} elements take no bytes`;
    r.refuse(binary(counted, ">", LIMITS.emptyElements), reason, { code: "limit" });
  });
}

/** Reads elements into `items`, and gives how many. */
function readElements(node: ArrayNode, r: Reading, items: Term, bounds: ElementBounds): Term {
  const { code, tolerance, head } = r;
  const { element, until } = node;
  const { length, declared, endsWithBytes } = bounds;
  const read = code.mutable(0);
  r.labelled("loop", (exit) => {
    if (length !== undefined) r.leaveIf(binary(read, ">=", length), exit);
    r.leaveIf(and(endsWithBytes, not(r.hasMore)), exit);
    if (node.terminator) passTerminator(node, r, exit);
    const mayBeEmpty = element.extent.least === 0 || r.plan.features.has("seek");
    const start = mayBeEmpty && code.let(bitPosition(r));
    const isBitVarying = typeof head.bit !== "number";
    const index = code.let(read);
    const inner = asElement(r, index, {
      slot: r.isEarly ? { into: items, key: index } : undefined,
      put: (value) => code.set(items, index, value),
    });
    const part = { exit, declared };
    if (tolerance && element.mayBeCut) tolerance.stopAtEnd(inner, part);
    if (tolerance) tolerance.attempt(inner, part, (inner) => r.read(element, inner));
    else r.read(element, inner);
    if (isBitVarying) r.letBitVary();
    code.assign(read, add(read, 1));
    if (tolerance || length === undefined) {
      r.leaveIf(head.cut, exit);
    }
    if (start !== false) countIfEmpty(r, start);
    if (until) r.leaveIf(r.with({ index, element: get(items, index) }).test(until), exit);
  });
  return read;
}

function readLoop(
  node: ArrayNode,
  outer: Reading,
  bounds: ElementBounds,
  items: Term,
): void {
  const { code, head, head: { bit }, source } = outer;
  const wantsView = !outer.view && !source.paged && !outer.mode.findings && hasInt64(node.element);
  const r = wantsView ? outer.with({ view: code.let(call(dataViewOf, source.bytes)) }) : outer;
  if (node.isBits) r.letBitVary();
  const read = readElements(node, r, items, bounds);
  code.when(binary(get(items, "length"), ">", read), () => code.set(items, "length", read));
  if (node.ragged) r.finishByte();
  else if (typeof bit === "number" && !Number.isNaN(node.endBit)) head.bit = node.endBit;
  if (r.mode.findings === "report") r.advance(0);
}

/** Lets the mode stand in for elements of one size. It leaves an array that ends short to `read`. */
function readOrStandIn(
  node: ArrayNode,
  r: Reading,
  { length, endsWithBytes }: ElementBounds,
  read: () => void,
): void {
  const { element, until, terminator } = node;
  const size = (element.extent.bits ?? 0) / 8;
  if (
    !r.mode.standIn || node.isBits || size === 0 || size % 1 !== 0 || until || terminator ||
    element.align
  ) {
    return read();
  }
  const most = call(Number, length ?? Infinity);
  const wanted = r.code.let(endsWithBytes ? call(Math.min, most, binary(r.rest, "/", size)) : most);
  const bytes = r.code.let(binary(wanted, "*", size));
  const isWhole = () => and(call(Number.isInteger, wanted), not(r.lacks(bytes)));
  r.branch(isWhole, () => {
    r.put!(r.code.let(r.mode.standIn!(node, r, wanted)));
    r.advance(bytes);
  }, read);
}

export function readArray(member: Member, r: Reading): void {
  const node = member.node as ArrayNode;
  const { element } = node;
  if (r.isEarly) {
    const items = r.code.let(list());
    r.put!(items);
    const bounds = elementBoundsOf(member, node, r);
    return readOrStandIn(node, r, bounds, () => readLoop(node, r, bounds, items));
  }
  const isPlain = !r.tolerance && !member.sizedBy && !member.countedBy && !element.seek;
  if (isPlain && isShort(node) && isLeaf(element) && element.extent.least > 0 && !r.mode.findings) {
    const values: Term[] = [];
    for (let index = 0; index < (node.length as number); index++) {
      r.read(element, asElement(r, index, { put: (value) => values.push(value) }));
    }
    return r.put!(r.code.let(list(values)));
  }
  const bounds = elementBoundsOf(member, node, r);
  const items = r.code.let(allocate(node, r, bounds.length));
  readLoop(node, r, bounds, items);
  r.put!(items);
}

function writeElement(
  node: ArrayNode,
  w: Writing,
  index: Term,
  value: Term,
  keep?: Writing["keep"],
): void {
  const path = words`${w.path}[${index}]`;
  const place = { path, index, depth: w.deeper, stopsFrom: undefined };
  w.write(node.element, w.inner({ ...place, value: w.code.let(value), keep }));
}

function writeFixed(node: ArrayNode, w: Writing): void {
  const [length, given] = [node.length as number, get(w.value, "length")];
  w.refuseKind(not(call(isList, w.value)), "an array");
  w.refuse(binary(given, "!==", length), words`needs ${count(length, "element")}, got ${given}`);
  const kept: Term[] = [];
  for (let index = 0; index < length; index++) {
    writeElement(node, w, index, get(w.value, index), w.keep && ((value) => kept.push(value)));
  }
  w.keep?.(w.code.let(list(kept)));
}

function formatOf(node: ArrayNode, mayStop: boolean): ArrayFormat {
  const { element, element: { extent }, terminator, fill, ragged } = node;
  return {
    hasFixedLength: typeof node.length === "number",
    hasUntil: node.until !== undefined,
    terminator,
    fill,
    ragged,
    mayStop,

    leastBits: isLeaf(element) ? extent.bits ?? extent.least : extent.least,
  };
}

export function writeArray(member: Member, w: Writing): void {
  const node = member.node as ArrayNode;
  if (w.fixed) return writeFixed(node, w);
  const { code, draft, value: items } = w;
  const { until } = node;
  const length = node.length === "rest"
    ? undefined
    : w.sizeOr(w.statedLength(node.length), get(items, "length", true));
  const counter = member.countedBy && w.needed(member.countedBy)[0];
  const format = constant(formatOf(node, w.mayStop));
  const array = code.let(call(newArrayDraft, draft, format, items, length, counter, w.sizer));
  w.markGiven();
  // Expressions see what was filled in.
  const written = w.keep && (w.plan.features.has("later bytes") || w.plan.features.has("early")) &&
    code.let(list());
  w.callDraft("enter");
  code.loop((exit) => {
    code.when(not(method(array, "hasMore")), () => code.leave(exit));
    const index = code.let(get(array, "index"));
    w.at(index);
    const element = (until || written) && code.mutable(undefined);
    writeElement(
      node,
      w,
      index,
      method(array, "next"),
      element ? (value) => code.assign(element, value) : undefined,
    );
    const met = code.mutable(false);
    code.when(until !== undefined && not(get(draft, "cut")), () => {
      const isLast = () => binary(index, "===", subtract(get(items, "length"), 1));
      code.assign(met, w.with({ index, element: element as Term }).testOr(until!, isLast));
    });
    code.do(method(array, "wrote", met));
    if (written) code.do(method(written, "push", element as Term));
  });
  w.callDraft("leave");
  code.do(method(array, "end", w.seeks));
  w.keep?.(written || items);
}
