/** Checks and plans one field, through its kind and the modifiers. */

import { type Fail, quote, show } from "../io/errors.ts";
import { type Kind, type Planning, startOf } from "./feature.ts";
import { KINDS, MODIFIERS } from "./features/mod.ts";
import { LIMITS } from "./limits.ts";
import { NO_MEANING } from "./meaning.ts";
import { type BitExtent, exactly, type Member, VARIABLE } from "./plan.ts";
import {
  advance,
  failAt,
  type Inherited,
  leftOver,
  type Placed,
  type Planner,
  plus,
  type Position,
  type Site,
} from "./site.ts";
import { ANY, checkKeys, isRecord, type Placement, type Rules, type Spec } from "./spec.ts";
import { suggest } from "./suggest.ts";
import { parseTag } from "./tags.ts";

/** The keys, rules and hooks of all features, in flat lists, since every field goes through them. */
function gather() {
  const features = [...Object.values(KINDS), ...MODIFIERS];
  const onlyForFields = features.flatMap((each) => each.onlyForFields ?? []);
  return {
    kinds: Object.keys(KINDS),
    modifierKeys: MODIFIERS.map((each) => each.keys()),
    exclusive: features.flatMap((each) => each.excludes ?? []),
    forbiddenInCases: onlyForFields,
    forbiddenElsewhere: onlyForFields.concat(
      features.flatMap((each) => each.onlyForFieldsAndCases ?? []),
    ),
    moving: MODIFIERS.flatMap((each) => each.moving ?? []),
    rewrites: MODIFIERS.map((each) => each.rewrite).filter((hook) => hook !== undefined),
    before: MODIFIERS.map((each) => each.before).filter((hook) => hook !== undefined),
    after: MODIFIERS.map((each) => each.after).filter((hook) => hook !== undefined),
  };
}

const ALL = /* @__PURE__ */ gather();

const knownRules: { [kind: string]: Rules } = {};

/** Every key that a kind of field may have. */
function rulesOf(kind: string): Rules {
  const groups = ["all", kind, ...KINDS[kind].groups] as "all"[];
  return knownRules[kind] ??= Object.assign(
    KINDS[kind].keys(),
    ...ALL.modifierKeys.flatMap((keys) => groups.map((group) => keys[group])),
  );
}

/** Whether a descriptor is a bare field rather than a layout. */
export function isFieldDescriptor(descriptor: object): boolean {
  return !("fields" in descriptor) && ALL.kinds.some((kind) => kind in descriptor);
}

function kindOf(field: Record<string, unknown>, fail: Fail): string {
  for (const kind of ALL.kinds) if (field[kind] !== undefined) return kind;
  if (field.fields !== undefined) fail("this is a layout. Nest it as { struct: { fields } }");
  const modifiers = rulesOf("type");
  const stray = Object.keys(field).find((key) => !Object.hasOwn(modifiers, key) && key !== "when");
  const advice = suggest(
    stray ?? "",
    ALL.kinds,
    `Give it one of the keys ${ALL.kinds.join(", ")}`,
  );
  return fail(`${stray ? `unknown key ${quote(stray)}` : "the field has no type"}. ${advice}`);
}

function withTag(field: Record<string, unknown>, kind: string, fail: Fail): typeof field {
  if (field.tag === undefined) return field;
  const { width, ...tagged } = parseTag(field.tag as string, fail);
  if (width !== undefined && kind !== "type") fail('a bitfield tag needs a "type" such as "u8"');
  checkKeys(tagged, rulesOf(kind), `this ${kind} field, as its tag is read,`, fail);
  for (const [key, value] of Object.entries(tagged)) {
    if ((field[key] ?? value) !== value) fail(`the tag and ${quote(key)} disagree. Keep one`);
  }
  return { ...field, ...tagged, width };
}

function checkCombinations(field: Record<string, unknown>, placement: Placement, fail: Fail): void {
  const stated = Object.keys(field).filter((key) => (field[key] ?? false) !== false);
  if (placement !== "field") {
    const forbidden = placement === "case" ? ALL.forbiddenInCases : ALL.forbiddenElsewhere;
    const misplaced = forbidden.find((key) => stated.includes(key));
    if (misplaced) fail(`${quote(misplaced)} is for the fields of a struct. Wrap this in one`);
  }
  if (stated.length < 2) return;
  for (const group of ALL.exclusive) {
    let first: string | undefined;
    for (const key of group) {
      if (!stated.includes(key)) continue;
      if (first) fail(`${quote(first)} and ${quote(key)} exclude each other. Keep one`);
      first = key;
    }
  }
}

/** The field with its shorthands written out. */
function specOf(field: Record<string, unknown>, kind: string, fail: Fail): Spec {
  const hidden = field.reserved ? "reserved" : field.skip ? "skip" : undefined;
  let spec = { ...field, kind, hidden } as Spec;
  spec = KINDS[kind].rewrite?.(spec, fail, field) ?? spec;
  for (const rewrite of ALL.rewrites) spec = rewrite(spec, fail, field);
  return spec;
}

function checkedSpecOf(descriptor: unknown, placement: Placement, fail: Fail): Spec {
  if (typeof descriptor === "string") return { kind: "type", type: descriptor };
  if (!isRecord(descriptor)) {
    fail(`the field is ${show(descriptor)}. Make it a type such as "u8", or an object`);
  }
  const kind = kindOf(descriptor, fail);
  const rules = placement === "case" ? { ...rulesOf(kind), when: ANY } : rulesOf(kind);
  checkKeys(descriptor, rules, `this ${kind} field`, fail);
  const field = withTag(descriptor, kind, fail);
  checkCombinations(field, placement, fail);
  return specOf(field, kind, fail);
}

function trustedSpecOf(descriptor: unknown, _placement: Placement, fail: Fail): Spec {
  if (typeof descriptor === "string") return { kind: "type", type: descriptor };
  const field = descriptor as Record<string, unknown>;
  const kind = kindOf(field, fail);
  return specOf(withTag(field, kind, fail), kind, fail);
}

/** The size of a field with its modifiers, where its kind by itself takes `own`. */
function extentOf(field: Planning, own: BitExtent): BitExtent {
  const { member, moves, isResized, room, lead } = field;
  const taken = room === undefined ? own : exactly(8 * room);
  const mayBeAbsent = member.condition !== undefined && (taken.bits !== 0 || lead !== 0);

  if (moves === "and returns") return exactly(0);
  if (moves || mayBeAbsent || isResized && room === undefined) return VARIABLE;
  return field.inherited.mayBeCut ? { least: 0, bits: taken.bits } : taken;
}

function plan(spec: Spec, site: Site, from: Position, inherited: Inherited): Placed {
  const fail = failAt(site);
  if (++site.survey.fields > LIMITS.fields) fail(`the layout has over ${LIMITS.fields} fields`);
  if (site.depth > LIMITS.layoutDepth) fail(`the layout nests over ${LIMITS.layoutDepth} deep`);
  const member = { name: inherited.name, hidden: spec.hidden, meaning: NO_MEANING } as Member;
  const field: Planning = {
    spec,
    site,
    inner: site,
    from,
    inherited: { ...inherited },
    fail,
    member,
    lead: 0,
    moves: undefined,
    needsWholeByte: false,
    isResized: false,
    room: undefined,
  };
  const { unfinishedUses } = site.survey;
  for (const before of ALL.before) before(field);

  const kind: Kind = KINDS[spec.kind];
  const startsInsideByte = field.needsWholeByte
    ? from.bit !== 0
    : startOf(field).bit !== 0 && !kind.startsAnywhere?.(spec, site);
  if (startsInsideByte) leftOver(from.bit, "before this field", fail);
  const { node, extent: own, endBit: statedEnd } = kind.plan(field);
  // Past this, sizes and offsets would no longer be exact.
  if (Math.max(own.least, own.bits ?? 0) > Number.MAX_SAFE_INTEGER) {
    fail("it takes 2^50 bytes or more. Make it smaller");
  }
  const start = startOf(field);
  field.member.node = node;
  field.member.start = start.inStruct;
  for (const after of ALL.after) after(field, own);

  if (site.survey.unfinishedUses > unfinishedUses) field.member.seesUnfinished = true;

  const endBit = statedEnd ?? (start.bit + (own.bits ?? 0)) % 8;
  // A lazy field is read with a position of its own.
  const returns = field.moves === "and returns" && !member.lazy;
  if ((field.isResized || returns) && endBit !== 0) {
    fail("a field that is moved or resized takes whole bytes. Put it in a struct");
  }
  const { bits } = field.member.extent = extentOf(field, own);
  if (field.moves === "and returns") return { member, next: from, stride: 0 };
  const stride = plus(field.lead, bits);
  const bit = member.condition && endBit !== from.bit ? NaN : endBit;
  if (Number.isNaN(bit)) field.member.endsAtAnyBit = true;
  return { member, next: { ...advance(from, stride), bit }, stride };
}

function staysPut(spec: Spec): boolean {
  return ALL.moving.every((key) => spec[key as keyof Spec] === undefined);
}

export const PLANNER: Planner = { check: checkedSpecOf, plan, staysPut };

/** For a layout that a test has validated. */
export const TRUSTING_PLANNER: Planner = { check: trustedSpecOf, plan, staysPut };
