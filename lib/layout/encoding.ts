/** From a plan to the program that encodes it. */

import { isShort } from "./features/array.ts";
import { fillChecksums } from "./features/checksum.ts";
import { VALUE_WRITE_STEPS, WRITERS, writeSteps } from "./features/mod.ts";
import { childrenOf, endsItself, isLeaf, type Member, type Plan } from "./plan.ts";
import { Builder } from "./program/builder.ts";
import { newDraft, writeInPasses } from "./program/draft.ts";
import { FieldTerms } from "./program/fields.ts";
import { lowerSteps } from "./program/lowering.ts";
import {
  binary,
  call,
  get,
  invoke,
  method,
  type Routine,
  type Term,
} from "./program/operations.ts";
import { FixedBytes, type WriteStep, Writing } from "./program/writing.ts";
import { verifyIfInDoubt } from "./round_trip.ts";

function writeOwn(member: Member, w: Writing): void {
  WRITERS[member.node.type](member, w);
  if (!isLeaf(member)) return;
  w.markGiven();
  w.keep?.(w.value);
}

function writer(steps: readonly WriteStep[]): Writing["write"] {
  return (member, w) => lowerSteps(steps, member, w, writeOwn);
}

/** Fixed bytes live as long as their layout, and each field in them is written out. */
const MOST_FIXED = { bytes: 65_536, fields: 2000 };

/** How many fields a member has, with each element, if all have fixed places. Else Infinity. */
function fixedFields(member: Member, steps: readonly WriteStep[], probe: Writing): number {
  const { node } = member;
  if (node.type === "computed") return 1;
  const needsDraft = node.type === "switch" || node.type === "struct" && node.overlaid ||
    node.type === "integer" ||
    node.type === "array" && !isShort(node) ||
    steps.some((step) => !step.isFixed && step.applies(member, probe));
  if (needsDraft) return Infinity;
  const parts = childrenOf(member).reduce((sum, part) => sum + fixedFields(part, steps, probe), 0);
  return 1 + parts * (node.type === "array" ? node.length as number || 1 : 1);
}

export function zeroBytes(size: number): Uint8Array {
  return new Uint8Array(size);
}

export function viewOfZeros(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer);
}

function fixedEncoding(plan: Plan, code: Builder, write: Writing["write"], size: number): Term {
  const setUp = code.routine(0, () => {
    const bytes = code.let(call(zeroBytes, size));
    const view = code.let(call(viewOfZeros, bytes));
    code.return(code.routine(3, ([value, context, into]) => {
      const fixed = new FixedBytes(bytes, view);
      write(plan.root, new Writing(plan, code, context, undefined, fixed, write).with({ value }));
      for (const each of fixed.writes) each();
      code.when(binary(get(into, "length", true), ">=", size), () => {
        code.do(method(into, "set", bytes));
        code.return(into);
      });
      code.return(method(bytes, "slice"));
    }));
  });
  return invoke(setUp);
}

/** Whether one pass over a value may have to guess what only a later field tells. */
function takesPasses({ features }: Plan): boolean {
  return features.has("seek") || features.has("later bytes") || features.has("custom") ||
    features.has("varint size") || features.has("unknowns");
}

/**
 * A function of the value, the context, perhaps a `Uint8Array`, and `recompute`, which gives the
 * bytes. It may write them to the start of that array, which it then gives back. After an error the
 * array is as it was.
 */
export function encodingOf(plan: Plan): Term {
  const code = new Builder();
  const steps = writeSteps();
  const write = writer(steps);
  const { fixedSize, root } = plan;
  if (fixedSize !== undefined && fixedSize <= MOST_FIXED.bytes && plan.features.size === 0) {
    const probe = new Writing(plan, code, undefined, undefined, undefined, write);
    if (fixedFields(root, steps, probe) <= MOST_FIXED.fields) {
      return fixedEncoding(plan, code, write, fixedSize);
    }
  }
  return code.routine(4, ([value, context, , recompute]) => {
    const pass = (draft: Term) => {
      write(root, new Writing(plan, code, context, draft, undefined, write).with({ value }));
      code.do(call(fillChecksums, draft));
    };
    const statedSize = root.node.type === "struct" ? root.node.layout.size : undefined;
    const draft = takesPasses(plan)
      ? code.let(
        call(
          writeInPasses,
          plan.name,
          recompute,
          statedSize,
          code.routine(1, ([draft]) => pass(draft)),
        ),
      )
      : code.let(call(newDraft, plan.name, recompute));
    if (!takesPasses(plan)) pass(draft);
    const bytes = code.let(method(draft, "finish"));
    verifyIfInDoubt(plan, code, { draft, bytes, value, context, recompute });
    code.return(bytes);
  });
}

/** A routine that writes one leaf: of the value, a `Draft`, the size, and the object around it. */
export function leafEncodingOf(plan: Plan, member: Member): Routine {
  const code = new Builder();
  const write = writer(VALUE_WRITE_STEPS);
  return code.routine(4, ([value, draft, size, object]) => {
    const fields = FieldTerms.of(code, object);
    write(
      member,
      new Writing(plan, code, undefined, draft, undefined, write).with({
        value,
        size: endsItself(member) ? undefined : size,
        fields,
      }),
    );
  });
}
