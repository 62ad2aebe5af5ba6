/** From a plan to the program that decodes it. */

import { READERS, readSteps } from "./features/mod.ts";
import type { Member, Plan } from "./plan.ts";
import { Builder } from "./program/builder.ts";
import { lowerSteps } from "./program/lowering.ts";
import { get, object, type Routine, type Term } from "./program/operations.ts";
import { type ProgramInput, Reading, type ReadMode } from "./program/reading.ts";

function readOwn(member: Member, r: Reading): void {
  READERS[member.node.type](member, r);
}

/** The counters of a program that takes no `Scan`. V8 does not allocate them if nothing uses them. */
const OWN_SCAN = { furthest: 0, work: 0, emptyElements: 0, inflated: 0, cut: false };

/** With the keys that lazy fields and recursion set, since V8 is slower with an object that grows. */
const FULL_SCAN = {
  ...OWN_SCAN,
  value: undefined,
  input: undefined,
  shownAt: undefined,
  lazies: undefined,
  position: 0,
};

/**
 * The routine `(bytes, context, scan) => value`. In a paged mode, `bytes` is an `Input`. A plain decode
 * of bytes in memory reports nothing but its value, so it takes no `scan`.
 */
export function decodingOf(plan: Plan, mode: ReadMode, code: Builder = new Builder()): Routine {
  const steps = readSteps(mode);
  const read = (member: Member, r: Reading) => lowerSteps(steps, member, r, readOwn);
  const isWhole = mode.source === "whole";
  const takesScan = !isWhole || mode.findings !== undefined || mode.early;
  const isFull = plan.features.has("early") || plan.features.has("recursion");
  return code.routine(takesScan ? 3 : 2, ([bytes, context, given]) => {
    const scan = takesScan ? given : code.let(object(isFull ? FULL_SCAN : OWN_SCAN));
    const source: ProgramInput = {
      bytes,
      paged: mode.source === "paged",
      start: isWhole ? 0 : code.let(get(scan, "start")),
      end: code.let(isWhole ? get(bytes, "length") : get(scan, "end")),
      scan,
    };
    const r = new Reading(plan, code, context, mode, source, read);
    const result = code.mutable(undefined);
    const put = (value: Term) =>
      r.isEarly ? code.set(scan, "value", value) : code.assign(result, value);
    read(plan.root, r.with({ put, slot: r.isEarly ? { into: scan, key: "value" } : undefined }));
    if (takesScan) {
      r.noteFurthest();
      code.set(scan, "position", r.position);
    }
    code.return(r.isEarly ? get(scan, "value") : result);
  });
}
