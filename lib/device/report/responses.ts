/** Collects what a report says of each response of its drive. */

import { decode } from "../../codec/api.ts";
import { keysOfKind } from "../../codec/json/keys.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Member } from "../../layout/plan.ts";
import { planOf } from "../../layout/planner.ts";
import {
  type Capture,
  NO_BYTES,
  type Printed,
  type Recorded,
  type RecordedFailure,
  type RecordedValue,
} from "../core/capture.ts";

/** What a reader finds of one response. */
type Found =
  | { readonly bytes: Uint8Array }
  | Omit<RecordedValue, "error" | "reason">
  | RecordedFailure;

/** A response under its key in a capture. */
export type Keyed = readonly [key: string, found: Found];

/** The responses as a capture holds them. */
export function recordedOf(responses: readonly Keyed[]): Map<string, Recorded> {
  return new Map(responses.map(([key, found]): [string, Recorded] => [
    key,
    "printed" in found ? { error: "response", reason: NO_BYTES, ...found } : found,
  ]));
}

/** What a reader makes of the report of one drive. */
export interface ReportContents
  extends Pick<Capture, "protocol" | "nsid" | "created" | "advisories"> {
  readonly responses: readonly Keyed[];
}

/** A report has a number that does not fit its field. */
export class ImpossibleValue extends Error {}

/**
 * The fields that a report gives, with the order and the types that the layout decodes them to.
 * Those that are undefined are left out. A struct of flags may be given as the number that holds it.
 */
export function printedAs(layout: Layout, fields: object): Printed {
  return fitted(planOf(layout).root, fields, layout.name ?? "") as Printed;
}

function fitted(member: Member, value: unknown, path: string): unknown {
  const { node } = member;
  switch (node.type) {
    case "struct":
      if (typeof value === "object") return fittedFields(member, value as Printed, path);
      return decode(node.layout, bytesOf(integerOf(value, member.extent.bits!, path), member));
    case "array":
      return (value as unknown[]).map((each, at) => fitted(node.element, each, `${path}[${at}]`));
    case "int":
    case "computed": {
      if (node.as === "boolean") return Boolean(value);
      const integer = integerOf(value, node.bits, path, node.signed);
      return node.as === "bigint" ? integer : Number(integer);
    }
    case "integer":
      return BigInt(value as bigint);
    case "text":
      // A drive's labels are ASCII.
      return String(value).replace(/[^ -~]/g, "?")
        .slice(0, typeof node.length === "number" ? node.length : undefined);
    default:
      return value;
  }
}

function fittedFields(struct: Member, fields: Printed, path: string): Printed {
  const known: Record<string, unknown> = {};
  for (const { name, member } of keysOfKind(struct, fields.kind)) {
    if (fields[name] !== undefined) known[name] = fitted(member, fields[name], `${path}.${name}`);
  }
  return known;
}

function integerOf(value: unknown, bits: number, path: string, signed = false): bigint {
  if (typeof value === "bigint" || Number.isInteger(value)) {
    const integer = BigInt(value as bigint);
    if (integer === (signed ? BigInt.asIntN : BigInt.asUintN)(bits, integer)) return integer;
  }
  throw new ImpossibleValue(`no drive can have ${value} as its ${path}`);
}

/** Only NVMe's structs come as numbers, and those are little-endian. */
function bytesOf(integer: bigint, { extent }: Member): Uint8Array {
  const length = extent.bits! / 8;
  return Uint8Array.from({ length }, (_, index) => Number(integer >> BigInt(8 * index) & 0xffn));
}

/** Why a table may have more rows than the report has. */
export function cutReason(table: string, whole = '"smartctl -x"'): string {
  return `the report has only a part of ${table}. Give all of ${whole}`;
}

/** A response that a whole report would tell of. What is gone may be what shows the damage. */
export function cutOff(key: string): Keyed {
  return [key, { error: "response", reason: CUT_OFF }];
}

const CUT_OFF = 'the report ends before it, or leaves it out. Give all of "smartctl -x"';

/** Why the report of these responses is not whole, if it is not. */
export function whyIncomplete(responses: readonly Keyed[]): string | undefined {
  for (const [, recorded] of responses) {
    if ("printed" in recorded && recorded.cut) return recorded.cut;
    if ("reason" in recorded && recorded.reason === CUT_OFF) {
      return 'it is cut off, or a part of it is left out. Give all of "smartctl -x"';
    }
  }
}

/** A response that the tool failed to read, or could make no sense of. */
export function unreadable(key: string, reason: string): Keyed {
  return [key, { error: "response", reason }];
}

/** A response that the drive says it does not have. */
export function unsupported(key: string, reason = "the drive does not support it"): Keyed {
  return [key, { error: "unsupported", reason }];
}
