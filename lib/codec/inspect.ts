/** Decoding that tolerates, and tells. */

import { DecodeError } from "../io/errors.ts";
import { type Bytes, Input, viewOf } from "../io/input.ts";
import type { Descriptor } from "../layout/descriptor.ts";
import type { Value } from "../layout/infer.ts";
import { contextFor, planOf } from "../layout/planner.ts";
import type { InspectOptions } from "./options.ts";
import type { FieldRecord, Finding, Report } from "./walker/report.ts";
import { Scan } from "./walker/scan.ts";
import { Decoder } from "./walker/decoder.ts";

/** What {@linkcode inspect} tells. With an `error`, the value is what was read before it. */
export type Inspection<T> =
  & {
    /** Every field that was read, hidden ones too, in order. */
    readonly fields: readonly FieldRecord[];
    /** The end of the furthest read. */
    readonly bytesUsed: number;
    /** What the value does not show, the error included. */
    readonly findings: readonly Finding[];
  }
  & (
    | { readonly value: T; readonly error?: undefined }
    | { readonly value: Partial<T> | undefined; readonly error: DecodeError }
  );

/**
 * Decodes as far as the bytes allow, and tells where each field is and what is odd. Only a bad
 * descriptor makes it throw.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { inspect } from "@bitframe/bitframe";
 *
 * const layout = { fields: { a: "u8", _1: { reserved: 1 }, b: "u32" } } as const;
 * const { value, findings } = inspect(layout, Uint8Array.of(7, 0x80, 0));
 * assertEquals(value, { a: 7 });
 * assertEquals(findings.map(({ kind, offset }) => [kind, offset]), [["reserved", 1], ["error", 2]]);
 * ```
 */
export function inspect<const D extends Descriptor>(
  layout: D,
  bytes: Bytes,
  options: InspectOptions = {},
): Inspection<Value<D>> {
  const plan = planOf(layout, options.endian);
  const gathered = { fields: [] as FieldRecord[], findings: [] as Finding[] };
  const report: Report = {
    fields: options.fields === false ? undefined : gathered.fields,
    findings: gathered.findings,
    maxFields: options.maxFields ?? Infinity,
  };
  const scan = new Scan(plan, new Input(viewOf(bytes)), 0, Infinity, report);
  const decoder = new Decoder(scan, contextFor(plan, options.context));
  try {
    return { value: decoder.run() as Value<D>, ...gathered, bytesUsed: scan.furthest };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const { path, offset, reason } = error;
    report.findings.push({ kind: "error", path, offset, message: reason });
    const value = decoder.value as Partial<Value<D>> | undefined;
    return { value, ...gathered, bytesUsed: scan.furthest, error };
  }
}
