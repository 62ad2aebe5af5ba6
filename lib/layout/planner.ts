/** From a descriptor to its plan, once. */

import { LayoutError, quote, show } from "../io/errors.ts";
import { type BitOrder, checkEndian, defaultEndian, type Endian } from "../io/order.ts";
import type { Zlib } from "../io/transforms.ts";
import type { Context, Descriptor, Layout } from "./descriptor.ts";
import { ZLIB_KEY } from "./features/transform.ts";
import { isFieldDescriptor, PLANNER, TRUSTING_PLANNER } from "./members.ts";
import type { Plan } from "./plan.ts";
import { find, unregistered } from "./registry.ts";
import { isScalar, SCALARS } from "./scalars.ts";
import { failAt, type Site, type Survey } from "./site.ts";
import { isContextValue, isRecord } from "./spec.ts";

function build(descriptor: object, endian: Endian, bitOrder: BitOrder, defersCases = false): Plan {
  const isLayout = !isFieldDescriptor(descriptor);
  const name = isLayout && "name" in descriptor ? descriptor.name : undefined;
  const survey: Survey = {
    name: typeof name === "string" ? name : undefined,
    planner: defersCases ? TRUSTING_PLANNER : PLANNER,
    defersCases,
    named: new Set(),
    contextUses: new Map(),
    contextDefaults: new Map(),
    features: new Set(),
    openLinks: new Set(),
    covered: new Set(),
    openStructs: [],
    postponed: new Map(),
    fields: 0,
    spareFields: 0,
    unfinishedUses: 0,
  };
  const site: Site = {
    survey,
    path: "",
    depth: 0,
    scope: undefined,
    orders: { stated: undefined, endian, bitOrder },
    settings: { isAligned: false, fill: 0, hasZeros: false, sharesBytes: false },
    mayBeCut: false,
  };
  const fail = failAt(site);
  const spec = PLANNER.check(isLayout ? { struct: descriptor } : descriptor, "root", fail);
  const start = { bit: 0, inStruct: 0, inRecord: 0 };
  const { member: root, next, stride } = PLANNER.plan(spec, site, start, { name: "" });
  if (Number.isNaN(next.bit)) fail("bits may be left over. Put the field in a struct, and align");
  if (next.bit !== 0) {
    fail(`${8 - next.bit} bits are left over. Put the field in a struct, and pad`);
  }
  // Each may postpone more.
  for (const plan of survey.postponed.values()) plan?.();
  const { features, contextUses } = survey;
  const fixed = stride !== undefined &&
    !(["cut", "seek", "later bytes"] as const).some((each) => features.has(each));
  return {
    name: survey.name,
    root,
    contextUses,
    contextDefaults: Object.fromEntries(survey.contextDefaults),
    fixedSize: fixed ? stride / 8 : undefined,
    features,
    fields: survey.fields,
    isHuge: survey.fields - survey.spareFields > 5000,
    covered: survey.covered,
    named: survey.named,
  };
}

const scalars = new Map<string, object>();

/** The object that stands for a descriptor, so that what is known of it can be kept weakly. */
export function identityOf(descriptor: Descriptor): object {
  if (isRecord(descriptor)) return descriptor;
  if (typeof descriptor !== "string") {
    throw new LayoutError({}, `it is ${show(descriptor)}. Pass a layout, a field or a name`);
  }
  if (!isScalar(descriptor)) {
    const layout = find(descriptor);
    if (layout !== undefined) return layout;
    throw new LayoutError({ layout: descriptor }, unregistered(descriptor, SCALARS));
  }
  if (!scalars.has(descriptor)) scalars.set(descriptor, { type: descriptor });
  return scalars.get(descriptor)!;
}

const plans = new WeakMap<object, { [orders: string]: Plan | undefined }>();

/**
 * Validates a descriptor, for a call that may state a byte order and a bit order. The plan is kept,
 * so later changes to the descriptor or to the environment go unnoticed.
 */
export function planOf(descriptor: Descriptor, endian?: Endian, bitOrder: BitOrder = "lsb"): Plan {
  const identity = identityOf(descriptor);
  let known = plans.get(identity);
  if (known === undefined) plans.set(identity, known = {});
  if (endian === undefined) {
    return known[bitOrder] ??= planOf(descriptor, defaultEndian(), bitOrder);
  }
  return known[`${checkEndian(endian)} ${bitOrder}`] ??= build(identity, endian, bitOrder);
}

const partialPlans = new WeakMap<object, Plan>();

/**
 * The plan for a layout that is known to be valid, such as a bundled one, which a test has checked.
 * Unless `planOf` has done all the work already, each case of a switch is planned when it is first
 * used. Such a plan reads the same values. Its sizes and errors may differ, and it cannot encode.
 */
export function partialPlanOf(descriptor: Descriptor): Plan {
  const identity = identityOf(descriptor);
  if (!partialPlans.has(identity)) {
    const isPlanned = plans.has(identity);
    partialPlans.set(
      identity,
      isPlanned ? planOf(descriptor) : build(identity, defaultEndian(), "lsb", true),
    );
  }
  return partialPlans.get(identity)!;
}

/**
 * The defaults of a page's context. A user's layout has been planned by now. A bundled one states
 * them all in its outermost `context`, so it needs no plan for this.
 */
export function contextDefaultsOf(layout: Layout): Context {
  return plans.has(layout) ? planOf(layout).contextDefaults : layout.context ?? {};
}

/** The context of a call over the plan's defaults, with every name that expressions use. */
export function contextFor(plan: Plan, given: Context | undefined, zlib?: Zlib): Context {
  if (zlib) return { ...contextFor(plan, given), [ZLIB_KEY]: zlib as never };
  if (plan.contextUses.size === 0) return plan.contextDefaults;
  const context: Record<string, Context[string]> = Object.create(null);
  for (const [name, { path, advice }] of plan.contextUses) {
    const [value] = [given ?? {}, plan.contextDefaults]
      .filter((source) => Object.hasOwn(source, name) && source[name] !== undefined)
      .map((source) => source[name]);
    if (!isContextValue(value)) {
      const reason = value === undefined
        ? `it refers to ${quote(name)}, which is no earlier field and not in the context. ` +
          advice()
        : `the context's ${quote(name)} is ${show(value)}. Make it an integer or a boolean`;
      throw new LayoutError({ layout: plan.name, path }, reason);
    }
    context[name] = value;
  }
  return context;
}
