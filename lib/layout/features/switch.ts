/** `switch`, `cases` and `when`: one of several fields, as an expression chooses. */

import { type Fail, quote, show } from "../../io/errors.ts";
import { unpadded } from "../../io/text.ts";
import { expressionAt } from "../bindings.ts";
import { narrow } from "../expression/helpers.ts";
import type { Type } from "../expression/mod.ts";
import { type Kind, type Planned, type Planning, startOf } from "../feature.ts";
import {
  type Arm,
  childPath,
  isInline,
  isLeaf,
  type Link,
  type Member,
  type SwitchNode,
  VARIABLE,
} from "../plan.ts";
import { fieldTerm } from "../program/fields.ts";
import {
  binary,
  type Block,
  type Branch,
  call,
  get,
  invoke,
  isAbsent,
  not,
  type Term,
  words,
} from "../program/operations.ts";
import type { Lowering } from "../program/lowering.ts";
import type { Reading } from "../program/reading.ts";
import type { Writing } from "../program/writing.ts";
import { failAt, type Placed, type Site } from "../site.ts";
import { EXPRESSION, OBJECT, type Rule, type Spec } from "../spec.ts";
import { numberOf } from "./enum.ts";
import { READ_LINK_VARIABLES } from "./size_of.ts";
import { asField, claimKeys, namedEntries, writeField } from "./struct.ts";

/** The values that choose a case. Text is compared without its padding, which decode drops. */
function whenOf(when: unknown, type: Type, fail: Fail): Arm["when"] {
  if (when === undefined) return undefined;
  const values: unknown[] = Array.isArray(when) ? when : [when];
  if (values.length === 0) fail('"when" is empty. List a value, or drop the case');
  return values.map((stated) => {
    const value = numberOf(stated, type.kind === "integer" ? type.enum : undefined, fail);
    if (type.kind !== "integer" && typeof value === "string") return unpadded(value);
    if (type.kind === "text") {
      fail(`"when" is ${show(value)}, but the switch is on text. Make it a string`);
    }
    if (typeof value === "bigint" || Number.isSafeInteger(value)) return narrow(value as number);
    return fail(`"when" is ${show(value)}. Make it an integer or a list of them`);
  });
}

/** A case whose `when` has been checked, and the way to plan the rest of it. */
interface CheckedCase extends Pick<Arm, "kind" | "when"> {
  plan(links: Link[]): Placed & { links: Link[] };
}

/** An element, the root and a lazy field each have one value, and add no keys to an object. */
function standsAlone({ inherited }: Planning): boolean {
  return inherited.name === "" || inherited.isLazy === true;
}

function casesOf(field: Planning<"switch">, type: Type): CheckedCase[] {
  const { spec, inner, inherited } = field;
  const { planner } = inner.survey;
  const taken = new Map<unknown, string>();
  return namedEntries(spec.cases ?? {}, inner).map(([kind, descriptor]) => {
    const site: Site = { ...inner, path: childPath(inner.path, kind), depth: inner.depth + 1 };
    const fail = failAt(site);
    const when = whenOf((descriptor as { when?: unknown } | undefined)?.when, type, fail);
    for (const value of when ?? [undefined]) {
      if (taken.has(value)) {
        const what = value === undefined ? 'has no "when"' : `takes ${show(value)}`;
        fail(`the case ${quote(taken.get(value)!)} ${what} too. Keep one`);
      }
      taken.set(value, kind);
    }
    const plan = (links: Link[]) => {
      const each = planner.check(descriptor, "case", fail);
      if (standsAlone(field) && each.kind === "struct" && each.inline) {
        fail('there is no object to be "inline" in. Drop it');
      }
      const placed = planner.plan(each, site, startOf(field), inherited);
      if (!standsAlone(field)) claimKeys(placed.member, site);
      return { ...placed, links };
    };
    return { kind, when, plan };
  });
}

function planNow(
  { inner }: Planning,
  cases: readonly CheckedCase[],
): [Arm[], Planned["extent"], number] {
  const { survey } = inner;
  const sizes: number[] = [];
  const ownFields: (number | undefined)[] = [];
  const plans = cases.map(({ plan }) => (links: Link[]) => {
    const { fields, spareFields, openLinks: { size: open } } = survey;
    const placed = plan(links);
    sizes.push(survey.fields - fields - (survey.spareFields - spareFields));
    ownFields.push(survey.openLinks.size === open ? survey.fields - fields : undefined);
    return placed;
  });
  const placed = inner.scope?.alternatives(plans) ?? plans.map((plan) => plan([]));
  survey.spareFields += sizes.reduce((a, b) => a + b) - sizes.reduce((a, b) => Math.max(a, b));
  const [{ stride, next: { bit } }] = placed;
  const same = placed.every((each) => each.stride === stride);
  const endBit = placed.every(({ next }) => next.bit === bit) ? bit : NaN;
  const arms = cases.map(({ kind, when }, i) => ({
    kind,
    when,
    member: placed[i].member,
    links: placed[i].links,
    fields: ownFields[i],
  }));
  const least = placed.reduce((low, { member }) => Math.min(low, member.extent.least), Infinity);
  return [arms, { least, bits: same ? stride : undefined }, endBit];
}

function planLater({ inner }: Planning, cases: readonly CheckedCase[]): Arm[] {
  const inScope = inner.scope!.later();
  return cases.map(({ kind, when, plan }) => {
    let placed: ReturnType<CheckedCase["plan"]> | undefined;
    const planned = () => placed ??= inScope(plan);
    return {
      kind,
      when,
      get member() {
        return planned().member;
      },
      get links() {
        return planned().links;
      },
    };
  });
}

const KIND_KEY: Rule = [
  "the name of a key, or false",
  (value) => value === false || typeof value === "string" && !/^(|\d+|__proto__)$/.test(value),
];

export const SWITCH: Kind<"switch"> = {
  keys: () => ({ switch: EXPRESSION, cases: OBJECT, kind: KIND_KEY }),
  groups: ["placed"],
  rewrite: (spec, _fail, { kind }) => ({ ...spec, kindKey: kind }) as Spec,
  startsAnywhere: () => true,
  plan(field) {
    const { spec, inner, fail } = field;
    const kindKey = spec.kindKey === false ? undefined : spec.kindKey ?? "kind";
    if (kindKey !== undefined) {
      if (standsAlone(field)) {
        fail('there is no object for its "kind". Wrap it in a struct, or give it kind: false');
      }
      inner.scope!.claim(kindKey, [], fail);
    }
    const on = expressionAt(spec.switch, inner, "selector");
    const cases = casesOf(field, on.type);
    if (cases.length === 0) fail('the switch has no "cases". Add one');
    // No later field can name the keys of these cases.
    const mayWait = inner.survey.defersCases && kindKey && inner.isLast && field.from.bit === 0;
    const [arms, extent, endBit] = mayWait
      ? [planLater(field, cases), VARIABLE, 0]
      : planNow(field, cases);
    arms.sort((a, b) => Number(!a.when) - Number(!b.when));
    return {
      node: {
        type: "switch",
        on,
        kindKey,
        standsAlone: standsAlone(field),
        mark: `#${inner.path}`,
        cases: arms,
        endBit,
      },
      extent,
      endBit,
    };
  },
};

/** A branch for each case, and one that fails if none takes all other values. */
function branchesOf(
  node: SwitchNode,
  site: Lowering,
  selector: Term,
  body: (arm: Arm) => Block,
): Branch[] {
  const branches = node.cases.map((arm) => ({ values: arm.when, body: body(arm) }));
  if (!node.cases.at(-1)!.when) return branches;
  const failure = site.failure(words`the switch has no case for ${call(show, selector)}`);
  return [...branches, { values: undefined, body: site.code.block(() => site.code.do(failure)) }];
}

/** Outside a struct, the value of a switch is that of its case. */
function readElementCase({ mark }: SwitchNode, { kind, member }: Arm, r: Reading): void {
  const put = (value: Term) => {
    if (r.mode.bytesOnly && member.node.type === "struct") r.code.set(value, mark, kind);
    r.put!(value);
  };
  r.read(member, r.inner({ put: member.hidden ? undefined : put }));
  if (member.hidden) put(undefined);
}

/** So many fields make a large case, and ten times as many a large layout. */
const LARGE_CASE = 24;

/**
 * Whether a case gets a routine of its own. V8 optimises no function that has many large cases. And
 * it compiles a routine only when that is called, which is most of what a query's one record costs.
 */
function standsApart({ endBit }: SwitchNode, { member, fields }: Arm, r: Reading): boolean {
  const { plan, mode, head } = r;
  if (fields === undefined || head.bit !== 0 || endBit !== 0) return false;
  if (mode.findings === "give up") return !isLeaf(member);
  return fields >= LARGE_CASE && plan.fields > 10 * LARGE_CASE && mode.source === "whole" &&
    !mode.findings;
}

/** The routine gives the position, or nothing if the switch tolerates that the input has ended. */
function readApart(member: Member, r: Reading): void {
  const { code, head, bounds, source: { scan } } = r;
  const mayBeCut = r.plan.features.has("cut");
  const end = code.let(invoke(code.routine(0, () => {
    const escape = () => code.return(undefined);
    const inner = r.restartedAt(head.variable, mayBeCut && head.cut)
      .with({ bounds: { ...bounds, escape } });
    inner.read(member, asField(member, inner));
    if (mayBeCut) code.set(scan, "cut", inner.head.cut);
    code.return(inner.position);
  })));
  if (bounds.tolerated !== false) r.stopIf(isAbsent(end), () => bounds.escape!());
  r.moveTo(end);
  if (mayBeCut) code.assign(head.cut, get(scan, "cut"));
}

export function readSwitch(member: Member, r: Reading): void {
  const node = member.node as SwitchNode;
  const { code, fields, head } = r;
  const on = code.let(r.evaluate(node.on));
  // The cases are built too late to have the object made.
  if (!node.standsAlone) fields.object();
  r.flushOffset();

  const branches = branchesOf(node, r, on, (arm) =>
    r.later(() => {
      r.declare(arm.links, READ_LINK_VARIABLES);
      if (node.standsAlone) return readElementCase(node, arm, r);
      if (node.kindKey || r.mode.bytesOnly) fields.set(node.kindKey ?? node.mark, arm.kind);
      if (standsApart(node, arm, r)) readApart(arm.member, r);
      else r.read(arm.member, asField(arm.member, r));
    }));
  code.add({ op: "switch", on, branches });
  if (typeof head.bit === "number") head.bit = node.endBit;
}

/** Where the selector depends on an end that is not known, the given `kind` chooses. */
function chooseKind(node: SwitchNode, w: Writing, stated: Term): Term {
  const { code } = w;
  const on = w.ifKnown(node.on, () => w.evaluate(node.on));
  const kind = code.mutable(stated);
  const branches = branchesOf(node, w, on, (arm) => code.block(() => code.assign(kind, arm.kind)));
  code.when(
    !w.mayWait(node.on) || not(isAbsent(on)),
    () => code.add({ op: "switch", on, branches }),
  );
  return kind;
}

export function writeSwitch(member: Member, w: Writing): void {
  const node = member.node as SwitchNode;
  const { code } = w;
  const stated = node.kindKey && code.let(fieldTerm(w.object, node.kindKey));
  const kind = chooseKind(node, w, stated);
  const writeCase = (arm: Arm) => {
    // Decode must get this far to find the case.
    w.with({ isGiven: not(isAbsent(stated)) }).markGiven();
    const reason = words`${quote(node.kindKey ?? "")} is ${
      call(show, stated)
    }, but the fields before it choose ${quote(arm.kind)}`;
    if (stated) w.refuse(binary(binary(stated, "??", arm.kind), "!==", arm.kind), reason);
    w.declare(arm.links, 1);
    if (arm.member.hidden && !node.kindKey) {
      w.refuse(not(isAbsent(w.value)), "it has a value, but its case has none. Leave it out");
    }
    if (node.standsAlone) return w.write(arm.member, w.inner({ value: w.value, keep: w.keep }));
    writeField(arm.member, w, w.value);
    if (isInline(arm.member)) w.at(member.name);
  };
  const branches: Branch[] = node.cases.map((arm) => ({
    values: [arm.kind],
    body: code.block(() => writeCase(arm)),
  }));
  const unknown = () =>
    code.do(w.expressionFailure('it depends on what follows it, so it needs a "kind"'));
  if (w.mayWait(node.on)) branches.push({ values: undefined, body: code.block(unknown) });
  code.add({ op: "switch", on: kind, branches });
}
