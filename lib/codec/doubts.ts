/**
 * Decodes a record and lists its doubts: the findings, such as a wrong length or checksum, that make
 * its value unreliable. Most records have none, so a decoder without messages is tried first.
 */

import { DecodeError } from "../io/errors.ts";
import { Input } from "../io/input.ts";
import type { Reader } from "../io/reader.ts";
import type { Context, Descriptor } from "../layout/descriptor.ts";
import type { Plan } from "../layout/plan.ts";
import type { Value } from "../layout/infer.ts";
import { contextFor, identityOf, partialPlanOf } from "../layout/planner.ts";
import type { ReadMode } from "../layout/program/reading.ts";
import { DOUBTS, type Finding, ReportingScan } from "../layout/program/scan.ts";
import { decoderOf } from "./compile.ts";
import { PRECOMPILED } from "./precompiled.ts";
import { inspect, type Inspection, inspectPlan } from "./inspect.ts";
import { readLazyFields } from "./json/form.ts";

export { DOUBTS };

/** It throws at any error, and at any doubt but a wrong checksum, which it leaves in the findings. */
export const FAIL_FAST: ReadMode = { source: "whole", findings: "give up" };

/** The value, or undefined if the record has an error or a doubt. */
function tryFastDecode(layout: Descriptor, bytes: Uint8Array, given: Context | undefined): unknown {
  const scan = new ReportingScan(0, bytes.length, new Input(bytes));
  try {
    const precompiled = PRECOMPILED.get(identityOf(layout));
    let value: unknown;
    if (precompiled) value = precompiled.decode(bytes, given ?? {}, scan);
    else {
      const plan = partialPlanOf(layout);
      // A lazy field is read after this returns, so its errors would escape.
      if (plan.features.has("lazy")) return undefined;
      value = decoderOf(plan, FAIL_FAST)(bytes, partialContext(plan, given), scan);
    }
    return scan.findings.length === 0 ? value : undefined;
  } catch {
    // The caller goes on to `inspect`, which meets the same fault and reports it.
  }
}

/** How much of a record is read. */
export interface ReadLimits {
  readonly maxFields?: number;
  /** Of the lazy fields, only those on this path or inside it. */
  readonly select?: string;
}

/** As `inspect`, with only the doubts among its findings. A lazy field that fails is one. */
export function decodeWithDoubts<const D extends Descriptor>(
  layout: D,
  source: Uint8Array | Reader,
  context?: Context,
  { maxFields, select }: ReadLimits = {},
): Pick<Inspection<Value<D>>, "value" | "findings" | "error"> {
  const isQuick = maxFields === undefined && source instanceof Uint8Array;
  const fast = isQuick ? tryFastDecode(layout, source, context) : undefined;
  if (fast !== undefined) return { value: fast as Value<D>, findings: [] };
  const options = { context, fields: false, maxFields, readsLazy: false };
  const { value, findings, error } = inspect(layout, source, options);
  const doubts = () => findings.filter(({ kind }) => DOUBTS.includes(kind));
  if (error || !partialPlanOf(layout).features.has("lazy")) {
    return { value, findings: doubts(), error };
  }
  try {
    // Reading them adds their own doubts to the findings.
    const failures = [...readLazyFields(layout, value, select)].map(failedField);
    return { value, findings: [...doubts(), ...failures] };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { value, findings: doubts(), error };
  }
}

function failedField([path, error]: [string, DecodeError]): Finding {
  const { offset, reason } = error;
  const inner = error.path === path ? "" : ` in ${error.path}`;
  return {
    kind: "error",
    path,
    offset,
    message: `it is left out: at byte ${offset}${inner}: ${reason}`,
  };
}

/** As much of a value as decodes, for a layout that is known to be valid. See `partialPlanOf`. */
export function peek<const D extends Descriptor>(
  layout: D,
  bytes: Uint8Array,
  context?: Context,
): Partial<Value<D>> | undefined {
  const fast = tryFastDecode(layout, bytes, context);
  if (fast !== undefined) return fast as Value<D>;
  const plan = partialPlanOf(layout);
  return inspectPlan<Value<D>>(plan, bytes, partialContext(plan, context), { fields: false }).value;
}

/** Keeps every name that is given, since a case that is not planned yet may use any of them. */
function partialContext(plan: Plan, given: Context | undefined): Context {
  return { ...plan.contextDefaults, ...given, ...contextFor(plan, given) };
}
