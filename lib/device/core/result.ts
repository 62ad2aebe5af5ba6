/** What a query gives, how responses become that, and its JSON form. */

import { concat as untypedConcat } from "@std/bytes/concat";
import { decodeWithDoubts, type ReadLimits } from "../../codec/doubts.ts";
import {
  isJsonObject,
  type Json,
  type JsonOptions,
  plainToJson,
  toJson,
} from "../../codec/json/form.ts";
import { DecodeError } from "../../io/errors.ts";
import type { Reader } from "../../io/reader.ts";
import type { Context, Descriptor } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { RecordedValue } from "./capture.ts";
import { type Absence, attempt, Missing, UNUSABLE } from "./missing.ts";

/** One response inside a result, with all that is needed to decode it again. */
export interface Part {
  /** Where its value is in `data`: `[]` for all of it, or such as `["pages", 2]`. */
  readonly path: readonly (string | number)[];
  /** What it was decoded with. */
  readonly descriptor: Descriptor;
  /** The context that it was decoded in. */
  readonly context?: Context;
  /** The response. */
  readonly bytes: Uint8Array;
  /** In place of `bytes`, for a record somewhere in a file: gives a new Reader at its start. */
  readonly reader?: () => Reader;
  /** Of its lazy fields, only those on this path or inside it were read. */
  readonly select?: string;
  /** It comes from a report: its value has only the fields that were printed, and it has no bytes. */
  readonly partial?: true;
  /** Why no verdict may rest on it although it decodes, such as a wrong checksum. */
  readonly flaw?: string;
  /** The kind of that flaw, if it is one that some sound drives and bridges always have. */
  readonly tolerable?: Flaw;
}

/** A flaw of a firmware or a bridge that a user can accept. */
export type Flaw = "checksum" | "half-signature";

/** What a query gives. */
export interface Result<Data = unknown> {
  /** The name of the layout, such as `scsi.inquiry`. */
  readonly layout: string;
  /** The decoded response. */
  readonly data: Data;
  /** What was odd, but did not stop the query. */
  readonly warnings: readonly string[];
  /** The response; where there are several, one after another. */
  readonly bytes: Uint8Array;
  /** Each response. */
  readonly parts: readonly Part[];
  /** What a result of several responses lacks, by its keys in `data`, such as `attributes.state`. */
  readonly missing?: ReadonlyMap<string, Absence>;
}

/** The data of a result with several pages. */
export interface Pages<Page> {
  /** The pages, in the order in which they were read. */
  readonly pages: readonly Page[];
}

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
  source: Uint8Array | (() => Reader),
  context?: Context,
  extent?: ReadLimits,
): Result<Value<D>> {
  const inMemory = source instanceof Uint8Array;
  const [input, bytes] = inMemory ? [source, source] : [source(), new Uint8Array()];
  const { value, findings, error } = decodeWithDoubts(descriptor, input, context, extent);
  const part = {
    path: [],
    descriptor,
    context,
    bytes,
    ...!inMemory && { reader: source },
    ...extent?.select && { select: extent.select },
  };
  if (error) throw new UndecodedError(error, part);
  const layout = nameOf(descriptor);
  const corrupt = findings.some(({ kind }) => kind === "checksum");
  return {
    layout,
    data: value as Value<D>,
    warnings: findings.map(({ path, message }) => path ? `${path}: ${message}` : message),
    bytes,
    parts: [corrupt ? withWrongChecksum(part) : part],
  };
}

/** The result for what a report printed of a response. */
export function ofPrinted<const D extends Descriptor>(
  descriptor: D,
  { printed, cut, wrongChecksum }: RecordedValue,
): Result<Value<D>> {
  const bytes = new Uint8Array();
  const part: Part = { path: [], descriptor, bytes, partial: true };
  return {
    layout: nameOf(descriptor),
    // A caller may change what it has read.
    data: structuredClone(printed) as Value<D>,
    warnings: [...cut ? [cut] : [], ...wrongChecksum ? ["its checksum is wrong"] : []],
    bytes,
    parts: [wrongChecksum ? withWrongChecksum(part) : part],
  };
}

function withWrongChecksum(part: Part): Part {
  const flaw = `the response of ${nameOf(part.descriptor)} has a wrong checksum`;
  return { ...part, flaw, tolerable: "checksum" };
}

/**
 * Reads one page after another. One that is refused, is another page or does not decode costs only
 * a warning. A device that stops answering is still an error.
 */
export async function readEach<Item, R>(
  items: Iterable<Item>,
  what: (item: Item) => string,
  read: (item: Item) => Promise<R>,
): Promise<{ results: R[]; warnings: string[]; failures: Missing[] }> {
  const results = [];
  const failures = [];
  const warnings = [];
  for (const item of items) {
    const result = await attempt(() => read(item), UNUSABLE);
    if (result instanceof Missing) {
      failures.push(result);
      warnings.push(`${what(item)}: ${result.briefReason}`);
    } else results.push(result);
  }
  return { results, warnings, failures };
}

/** Decodes the pages of a dump. After the first, one that does not decode is only a warning. */
export function decodeEach<Page>(
  [first, ...rest]: readonly Uint8Array[],
  decode: (page: Uint8Array) => Result<Page>,
): Result<Pages<Page>> {
  const results = [decode(first)];
  const warnings = [];
  let offset = first.length;
  for (const page of rest) {
    try {
      results.push(decode(page));
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      warnings.push(`the page at byte ${offset} is left out: ${error.message}`);
    }
    offset += page.length;
  }
  return paged(results[0].layout, results, warnings);
}

/** Several pages as one result. `warnings` says what is missing from it. */
export function paged<Page>(
  layout: string,
  results: readonly Result<Page>[],
  warnings: readonly string[] = [],
): Result<Pages<Page>> {
  const data = { pages: results.map((result) => result.data) };
  const members = results.map((result, index): ResultAtPath => [["pages", index], result]);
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
    .filter(([, result]) => result).map(([key, result]): ResultAtPath => [[key], result!]);
  const data = Object.fromEntries(members.map(([[key], result]) => [key, result.data]));
  return joined(layout, data as Combined<Results>, members, warnings);
}

/** The same result with more warnings. */
export function warned<Data>(result: Result<Data>, ...warnings: string[]): Result<Data> {
  return { ...result, warnings: [...result.warnings, ...warnings] };
}

type ResultAtPath = readonly [path: Part["path"], result: Result];

function joined<Data>(
  layout: string,
  data: Data,
  members: readonly ResultAtPath[],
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

/** The `data` of a result, as the CLI prints it and as rules see it. */
export function resultToJson({ data, parts }: Result, options: JsonOptions = {}): Json {
  // The result's warnings already name each lazy field that fails.
  return dataToJson(data, parts, 0, { onWarning() {}, ...options });
}

/** Converts each response with its own layout. `parts` are those inside `data`, `depth` keys down. */
function dataToJson(
  data: unknown,
  parts: readonly Part[],
  depth: number,
  options: JsonOptions,
): Json {
  if (parts.length === 0) return plainToJson(data, options);
  const byKey = Map.groupBy(parts, ({ path }) => path.at(depth));
  const convert = (key: string | number, inner: unknown) =>
    dataToJson(inner, byKey.get(key) ?? [], depth + 1, options);
  const [whole] = byKey.get(undefined) ?? [];
  const json = whole ? toJson(whole.descriptor, data, options) : {};
  if (!whole && Array.isArray(data)) return data.map((inner, index) => convert(index, inner));
  if (!isJsonObject(json)) return json;
  // A query that joins responses adds keys which no layout has, and may put parts inside them.
  // A lazy field is a getter, which has no `value` here and so is not read.
  const added = Object.entries(Object.getOwnPropertyDescriptors(data))
    .filter(([key, { value }]) =>
      value !== undefined && (byKey.has(key) || !Object.hasOwn(json, key))
    );
  return {
    ...json,
    ...Object.fromEntries(added.map(([key, { value }]) => [key, convert(key, value)])),
  };
}
