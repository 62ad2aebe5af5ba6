/** Turns responses into results. */

import { concat as untypedConcat } from "@std/bytes/concat";
import { inspect } from "../codec/inspect.ts";
import { DecodeError } from "../io/errors.ts";
import type { Context, Descriptor } from "../layout/descriptor.ts";
import type { Value } from "../layout/infer.ts";
import type { Pages, Part, Result } from "./query.ts";

/** The findings that put the data in doubt. The others matter only to a conformance check. */
const WARNINGS: ReadonlySet<string> = new Set(["checksum", "clipped", "truncated", "length"]);

/** A response that its layout refuses. It keeps the bytes, which are then most worth a look. */
export class UndecodedError extends DecodeError {
  /** The response. */
  readonly part: Part;

  /** Says the same as the error of the codec. */
  constructor(error: DecodeError, part: Part) {
    super(error.code, error, error.reason, { cause: error.cause });
    this.message = error.message;
    this.part = part;
  }
}

/** Decodes one response, or throws an {@linkcode UndecodedError}. */
export function decoded<const D extends Descriptor>(
  descriptor: D,
  bytes: Uint8Array,
  context?: Context,
  maxFields?: number,
): Result<Value<D>> {
  const options = { context, fields: false, maxFields };
  const { value, findings, error } = inspect(descriptor, bytes, options);
  const part = { path: [], descriptor, context, bytes };
  if (error) throw new UndecodedError(error, part);
  return {
    layout: nameOf(descriptor),
    data: value as Value<D>,
    warnings: findings.filter(({ kind }) => WARNINGS.has(kind))
      .map(({ path, message }) => path ? `${path}: ${message}` : message),
    bytes,
    parts: [part],
  };
}

/** Several pages as one result. `warnings` says what is missing from it. */
export function paged<Page>(
  layout: string,
  results: readonly Result<Page>[],
  warnings: readonly string[] = [],
): Result<Pages<Page>> {
  const data = { pages: results.map((result) => result.data) };
  const members = results.map((result, index): Member => [["pages", index], result]);
  return joined(layout, data, members, warnings);
}

/** The data of each of several results, under the same keys. */
export type Combined<Results> = { [Key in keyof Results]: DataOf<Results[Key]> };

/** The data of a result. */
export type DataOf<R> = R extends Result<infer Data> ? Data : undefined;

/** Several responses as one result, each under a key. Those that are undefined are left out. */
export function combined<Results extends { readonly [key: string]: Result | undefined }>(
  layout: string,
  results: Results,
  warnings: readonly string[] = [],
): Result<Combined<Results>> {
  const members = Object.entries(results)
    .flatMap(([key, result]): Member[] => result ? [[[key], result]] : []);
  const data = Object.fromEntries(members.map(([[key], result]) => [key, result.data]));
  return joined(layout, data as Combined<Results>, members, warnings);
}

/** The same result with more warnings. */
export function warned<Data>(result: Result<Data>, ...warnings: string[]): Result<Data> {
  return { ...result, warnings: [...result.warnings, ...warnings] };
}

type Member = readonly [path: Part["path"], result: Result];

function joined<Data>(
  layout: string,
  data: Data,
  members: readonly Member[],
  warnings: readonly string[],
): Result<Data> {
  const inner = members.flatMap(([[key, index], result]) => {
    const place = index === undefined ? key : `${key}[${index}]`;
    return result.warnings.map((warning) => `${place}: ${warning}`);
  });
  const parts = members.flatMap(([path, result]) =>
    result.parts.map((part) => ({ ...part, path: [...path, ...part.path] }))
  );
  const bytes = concat(members.map(([, result]) => result.bytes));
  return { layout, data, warnings: [...inner, ...warnings], bytes, parts };
}

/** Joins bytes. The npm copy of std has no types. */
export const concat: (pieces: readonly Uint8Array[]) => Uint8Array = untypedConcat;

function nameOf(descriptor: Descriptor): string {
  if (typeof descriptor === "string") return descriptor;
  return ("name" in descriptor && descriptor.name) || "custom";
}
