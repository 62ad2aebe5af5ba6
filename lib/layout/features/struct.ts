/** `struct`, `inline` and `origin`: a layout inside a layout, with its `size` and its `validate`. */

import { count, LayoutError, messageOf, printable } from "../../io/errors.ts";
import type { Layout } from "../descriptor.ts";
import { type Kind, type Planning, startOf } from "../feature.ts";
import { LIMITS } from "../limits.ts";
import {
  type BitExtent,
  childPath,
  exactly,
  isIgnored,
  isInline,
  isLeaf,
  keyedMembers,
  type Member,
  type StructNode,
  VARIABLE,
} from "../plan.ts";
import { fieldTerm, FieldTerms, type Values } from "../program/fields.ts";
import type { Lowering } from "../program/lowering.ts";
import {
  and,
  binary,
  call,
  constant,
  get,
  type Label,
  not,
  subtract,
  type Term,
  words,
} from "../program/operations.ts";
import type { Reading } from "../program/reading.ts";
import type { Writing } from "../program/writing.ts";

import { Scope } from "../scope.ts";
import { failAt, leftOver, type Placed, plus, type Position, type Site } from "../site.ts";
import { ANY, BOOLEAN, entriesOf, type Spec } from "../spec.ts";
import { showGiven, withOwnObject } from "./ancestors.ts";
import { argumentsInside, checkSameArguments } from "./args.ts";
import { insideLayout, isSameSettings, layoutOf } from "./layouts.ts";
import { isLazyElsewhere, postpone } from "./lazy.ts";
import { givenLazy } from "./lazy_getter.ts";
import { alignmentOfLayout, paddingBefore, paddingTo } from "./packed.ts";
import { packedWidth } from "./scalar.ts";
import { READ_LINK_VARIABLES } from "./size_of.ts";
import { readUnion, widest, writeUnion } from "./union.ts";
import { locateRead, locateWritten } from "./within.ts";

/** The entries of `fields` or `cases`. */
export function namedEntries<T>(object: { readonly [name: string]: T }, site: Site): [string, T][] {
  const at = (name: string) => ({ ...site, path: childPath(site.path, name) });
  return entriesOf(object, (reason, name) => failAt(at(name))(reason));
}

/** The width of a field that is made of bitfields alone, and so may start and end inside a byte. */
export function packedBits(spec: Spec, site: Site): number | undefined {
  if (spec.kind !== "struct") return packedWidth(spec);
  const layout = layoutOf(spec.struct, site);
  const { fields, size } = layout;
  if (size !== undefined || spec.origin || spec.overlaid || site.depth > LIMITS.layoutDepth) {
    return undefined;
  }
  if (insideLayout(layout, site).settings.isAligned) return undefined;
  const { planner } = site.survey;
  const inner = { ...site, depth: site.depth + 1 };
  let bits: number | undefined = 0;
  try {
    for (const field of Object.values(fields)) {
      const part = planner.check(field, "field", failAt(site));
      if (part.kind === "computed" || isLazyElsewhere(part)) continue;
      // A struct by name may be this one.
      const isByName = part.kind === "struct" && typeof part.struct === "string";
      bits = planner.staysPut(part) && !isByName ? plus(bits, packedBits(part, inner)) : undefined;
      if (bits === undefined) break;
    }
    return bits;
  } catch (error) {
    // Planning the field says best what is wrong with it.
    if (!(error instanceof LayoutError)) throw error;
  }
}

/** Whether the first thing that a field reads is bits. Such a field may start and end inside a byte. */
function startsWithBits(spec: Spec, site: Site): boolean {
  if (packedBits(spec, site) !== undefined) return true;
  if (site.depth > LIMITS.layoutDepth) return false;
  let parts: unknown[] = [];
  if (spec.kind === "array") parts = [spec.array];
  else if (spec.kind === "switch") parts = Object.values(spec.cases ?? {});
  else if (spec.kind === "struct" && !spec.origin && !spec.overlaid) {
    const layout = layoutOf(spec.struct, site);
    if (layout.size === undefined && !insideLayout(layout, site).settings.isAligned) {
      parts = Object.values(layout.fields);
    }
  }
  const placement = spec.kind === "switch" ? "case" : "field";
  try {
    for (const part of parts) {
      const first = site.survey.planner.check(part, placement, failAt(site));
      if (first.kind === "computed" || first.lazy) continue;
      return startsWithBits(first, { ...site, depth: site.depth + 1 });
    }
  } catch (error) {
    // Planning the field says best what is wrong with it.
    if (!(error instanceof LayoutError)) throw error;
  }
  return false;
}

/** Gives the enclosing object the keys that a member has. */
export function claimKeys(member: Member, site: Site): void {
  if (member.hidden || isInline(member) || member.node.type === "switch" && !member.lazy) return;
  site.scope!.claim(member.name, [member], failAt(site));
  let leaf = member;
  while (leaf.node.type === "array") leaf = leaf.node.element;
  if (leaf.names) site.scope!.claim(`${member.name}Name`, [], failAt(site));
}

function planField(name: string, spec: Spec, site: Site, from: Position): Placed {
  const { scope, survey: { planner, openLinks } } = site;
  scope!.declared.add(name);
  const size = scope!.takeLink(name, "size");
  const count = scope!.takeLink(name, "count");
  scope!.current = name;
  const placed = (isLazyElsewhere(spec) ? postpone : planner.plan)(spec, site, from, {
    name,
    size,
    count,
  });
  if (size) openLinks.delete(size.link);
  if (count) openLinks.delete(count.link);
  claimKeys(placed.member, site);
  return placed;
}

/** Adds the members to a node, and gives their size and the bit at which they end. */
function planFields(field: Planning<"struct">, node: StructNode, inner: Site): [BitExtent, number] {
  const { survey: { planner }, settings: { isAligned } } = inner;
  const start = startOf(field);
  let position = node.inline ? start : { ...start, inStruct: 0 };
  if (node.origin) position = { ...position, inRecord: 0 };
  let extent = exactly(0);
  const add = ({ member, next, stride }: Placed) => {
    (node.members as Member[]).push(member);
    const taken = { least: member.extent.least, bits: stride };
    if (node.overlaid) extent = widest(extent, taken);
    else {
      position = next;
      extent = { least: extent.least + taken.least, bits: plus(extent.bits, stride) };
    }
  };
  const pad = (specs: Spec[]) => {
    for (const spec of specs) add(planner.plan(spec, inner, position, { name: "(padding)" }));
  };

  let site = field.site;
  const entries = namedEntries(node.layout.fields, inner);
  const endsObject = !node.overlaid && (!node.inline || field.site.isLast);
  for (const [index, [name, descriptor]] of entries.entries()) {
    const isLast = endsObject && index === entries.length - 1;
    site = { ...inner, path: childPath(inner.path, name), isLast };
    const spec = planner.check(descriptor, "field", failAt(site));
    if (isAligned && !node.overlaid) pad(paddingBefore(spec, site, extent.bits));
    add(planField(name, spec, site, position));
  }
  if (isAligned && extent.bits !== undefined) {
    const padding = paddingTo(alignmentOfLayout(node.layout, inner), extent.bits);
    // A union is padded by one more member, of its whole size.
    const whole = (bytes: Spec & { kind: "bytes" }) => ({
      ...bytes,
      bytes: extent.bits! / 8 + Number(bytes.bytes),
    });
    pad(node.overlaid ? (padding as (Spec & { kind: "bytes" })[]).map(whole) : padding);
  }
  if (node.recursive && start.bit !== 0) leftOver(start.bit, "before this field", field.fail);
  if (position.bit !== 0 && !mayEndInByte(field, node, extent, position)) {
    leftOver(position.bit, "after this last field", failAt(site));
  }
  return [extent, position.bit];
}

/** Left-over bits are most often a slip, so only a struct that is surely meant to may have them. */
function mayEndInByte(
  { spec, site }: Planning<"struct">,
  node: StructNode,
  { bits }: BitExtent,
  end: Position,
): boolean {
  if (site.inUnion && bits !== undefined) return true;
  // The record itself is whole bytes.
  if (site.depth === 0 || node.recursive || node.layout.size !== undefined) return false;
  return Number.isNaN(end.bit) || startsWithBits(spec, site);
}

export const STRUCT: Kind<"struct"> = {
  keys: () => ({ struct: ANY, inline: BOOLEAN, origin: BOOLEAN }),
  groups: ["placed"],
  onlyForFieldsAndCases: ["inline"],
  startsAnywhere: startsWithBits,
  plan(field) {
    const { spec, spec: { inline = false, origin = false, overlaid = false }, inner: site, fail } =
      field;
    const { survey, role } = site;
    const layout = layoutOf(spec.struct, site);
    const within = insideLayout(layout, site);
    const { orders, settings } = within;
    const mayBeCut = field.inherited.mayBeCut!;

    const again = survey.openStructs.find((open) =>
      open.node.layout === layout && open.node.inline === inline && open.node.origin === origin &&
      open.mayBeCut === mayBeCut && open.orders.stated === orders.stated &&
      open.orders.bitOrder === orders.bitOrder && open.role === role &&
      isSameSettings(open.settings, settings)
    );
    if (again) {
      if (inline) fail('a layout cannot be inline in itself. Drop "inline"');
      checkSameArguments(field, again.node);
      const { bit } = startOf(field);
      if (bit !== 0) leftOver(bit, "before this field", fail);
      survey.features.add("recursion");
      // What the rest of it may look at is not known yet.
      survey.unfinishedUses++;
      again.node.recursive = true;
      return { node: again.node, extent: VARIABLE };
    }

    for (const [name, value] of Object.entries(layout.context ?? {})) {
      if (!survey.contextDefaults.has(name)) survey.contextDefaults.set(name, value);
    }
    const node: StructNode = {
      type: "struct",
      layout,
      inline,
      origin,
      overlaid,

      members: [],
      size: undefined,
      recursive: false,
      links: [],
    };
    const scope = inline ? site.scope! : new Scope(node, site.scope, field.inherited.name);
    survey.openStructs.push({ node, orders, settings, mayBeCut, role });
    const [extent, endBit] = planFields(field, node, {
      ...within,
      depth: site.depth + 1,
      scope,
      mayBeCut,
      args: argumentsInside(field, node, scope),
      inUnion: overlaid || inline && site.inUnion,
    });
    survey.openStructs.pop();

    if (node.recursive) scope.refuseWaiting();
    if (overlaid) survey.features.add("ambiguous bytes");
    // Each member reads the same bytes again, and recursion could do so without end.
    if (overlaid && survey.features.has("recursion") && extent.bits === undefined) {
      survey.features.add("seek");
    }
    if (!inline) scope.close();
    if (extent.bits === undefined) node.size = layout.size;
    else if (layout.size !== undefined && 8 * layout.size !== extent.bits) {
      fail(`"size" says ${layout.size} bytes, but the fields take ${extent.bits / 8}`);
    }
    return { node, extent, endBit };
  },
};

/** The surroundings of the fields of a struct that starts at `start`. */
function inside<Site extends Lowering & { origin: Term }>(
  node: StructNode,
  site: Site,
  start: Term,
): Site {
  const fields = node.inline
    ? site.fields
    : new FieldTerms(site.code, node, site.fields, start, site.path);
  const origin = node.origin ? start : site.origin;
  return site.with({ fields, origin, depth: site.deeper } as Partial<Site>);
}

/** Verifies a `size` that only the value can settle. */
function checkSize({ size }: StructNode, site: Lowering, isWhole: Term, taken: Term): void {
  const reason = words`"size" says ${count(size!, "byte")}, but the fields take ${taken}`;
  site.refuse(and(isWhole, binary(taken, "!==", size)), reason);
}

/** The surroundings of a member that is a field of the object at hand, or a case. */
export function asField(member: Member, r: Reading): Reading {
  const { name, hidden } = member;
  const { fields } = r;
  const isSeenUnfinished = member.seesUnfinished === true;
  return r.inner({
    path: isInline(member) ? fields.path : fields.pathTo(name),
    isSeenUnfinished,
    slot: r.isAllEarly || r.isEarly && isSeenUnfinished
      ? { into: fields.object(), key: name }
      : undefined,
    put: hidden ? undefined : (value) => fields.set(name, value),
  });
}

export function dropKeys(object: Values, names: readonly string[]): void {
  for (const name of names) delete object[name];
}

/** Reads a field of a struct that may be cut short, and leaves `exit` if the input has ended. */
function readWholeField(member: Member, r: Reading, exit: Label): void {
  const object = r.fields.object();
  const field = asField(member, r);
  // Anything else is put only once it is whole.
  const putsEarly = field.isEarly || isInline(member) || member.node.type === "switch";
  const undo = () => {
    if (!putsEarly) return;
    r.code.do(call(dropKeys, object, constant(keyedMembers([member]).map(({ name }) => name))));
  };
  const part = { exit, undo, hidden: member.hidden !== undefined };
  r.tolerance!.attempt(field, part, (field) => r.read(member, field));
  if (!isLeaf(member) || member.mayBeCut || member.sizedBy) r.leaveIf(r.head.cut, exit);
}

function readFields(members: readonly Member[], r: Reading): void {
  const each = (read: (member: Member) => void) => {
    for (const member of members) {
      if (r.plan.isHuge) r.labelled("block", () => read(member));
      else read(member);
    }
  };
  if (r.tolerance) r.labelled("block", (exit) => each((member) => readWholeField(member, r, exit)));
  else each((member) => r.read(member, asField(member, r)));
}

/** Why a layout's `validate` refuses a value, if it does. */
function objection(
  layout: Layout,
  values: Values,
): { reason: string; cause?: unknown } | undefined {
  try {
    const verdict = layout.validate!(values);
    if (verdict !== false && typeof verdict !== "string") return undefined;
    return { reason: printable(verdict || "validate() refuses the value") };
  } catch (cause) {
    return { reason: messageOf(cause) || "validate() refuses the value", cause };
  }
}

/**
 * The members that are read before a struct's object must be in the value. They go into one object
 * literal, which is far quicker than adding each. Undefined if nothing sees it before it is whole.
 */
function membersUnseen({ members, overlaid }: StructNode, r: Reading): Member[] | undefined {
  if (r.isAllEarly) return [];
  const first = r.plan.features.has("early")
    ? members.findIndex(({ seesUnfinished }) => seesUnfinished)
    : -1;
  if (first === -1) return undefined;
  return overlaid || r.tolerance ? [] : members.slice(0, first);
}

export function readStruct(member: Member, outer: Reading): void {
  const node = member.node as StructNode;
  const { code } = outer;
  const start = code.let(outer.position);
  let r = inside(node, outer, start);
  r.declare(node.links, READ_LINK_VARIABLES);
  const unseen = node.inline ? undefined : membersUnseen(node, r);
  if (unseen) {
    if (unseen.length > 0) readFields(unseen, r);
    outer.put!(r.fields.live());
    locateRead(r = withOwnObject(r));
  }
  if (node.overlaid) readUnion(node, r, (each) => r.read(each, asField(each, r)));
  else readFields(node.members.slice(unseen?.length), r);
  if (node.size !== undefined) {
    const end = node === r.plan.root.node ? r.furthest : r.position;
    checkSize(node, r, not(r.head.cut), subtract(end, start));
  }
  if (node.layout.validate && !r.mode.bytesOnly) {
    const refusal = code.let(call(objection, constant(node.layout), r.fields.object()));
    r.refuse(refusal, get(refusal, "reason"), { at: start, cause: get(refusal, "cause") });
  }
  if (node.inline || unseen) return;
  locateRead(r);
  outer.put!(r.fields.object());
}

/** Writes a member that is a field of the object at hand, or a case. */
export function writeField(member: Member, w: Writing, given?: Term): void {
  const { name } = member;
  const { fields, plan } = w;
  const hasKey = !member.hidden && !isInline(member);
  const isRead = hasKey &&
    (plan.named.has(name) || plan.features.has("custom") || plan.features.has("early"));
  if (isIgnored(member) && !isRead && !member.valid) return;
  w.at(isInline(member) ? undefined : name);
  w.write(
    member,
    w.inner({
      path: isInline(member) ? fields.path : fields.pathTo(name),
      value: hasKey
        ? given ??
          w.code.let(member.lazy ? call(givenLazy, w.object, name) : fieldTerm(w.object, name))
        : undefined,
      isGiven: false,
      keep: isRead ? (value) => fields.set(name, value) : undefined,
    }),
  );
}

export function writeStruct(member: Member, outer: Writing): void {
  const node = member.node as StructNode;
  const { code, draft } = outer;
  const start = code.let(outer.position);
  if (!node.inline) outer.needObject();
  outer.markGiven();
  let w = inside(node, outer, start).with({
    object: node.inline ? outer.object : outer.value,
    stopsFrom: outer.mayStop ? start : undefined,
  });
  if (!node.inline && w.plan.features.has("early")) {
    showGiven(w, outer.value);
    locateWritten(w = withOwnObject(w));
  }
  w.declare(node.links, 1);
  w.callDraft("enter");
  if (node.overlaid) writeUnion(member, w, writeField);
  for (const field of node.overlaid ? [] : node.members) {
    if (!w.plan.isHuge || w.fixed) writeField(field, w);
    else code.labelled(() => writeField(field, w));
  }
  w.callDraft("leave");
  if (node === w.plan.root.node && w.plan.features.has("unknowns")) {
    w.code.when(binary(w.depth, "===", 1), () => w.callDraft("writeDeferred"));
  }
  if (node.size !== undefined) {
    const end = get(draft, node === w.plan.root.node ? "furthest" : "position");
    checkSize(node, w, and(not(get(draft, "cut")), not(w.isProvisional)), subtract(end, start));
  }
  if (!outer.mayStop) outer.markGiven();
  outer.keep?.(w.fields.object());
}
