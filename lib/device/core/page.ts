/** A page is one kind of response, with all that there is to know about reading it. */

import { DecodeError } from "../../io/errors.ts";
import type { Context, Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import { contextDefaultsOf } from "../../layout/planner.ts";
import { isValue } from "./capture.ts";
import {
  type Drive,
  type DriveRequest,
  keyOf,
  type Link,
  parseKey,
  type Recaller,
  type Selectors,
} from "./drive.ts";
import { ResponseError, UnsupportedError } from "./errors.ts";
import { ifRecorded } from "./missing.ts";
import { decoded, ofPrinted, type Result, warned } from "./result.ts";

/** A layout that has a name. */
export type NamedLayout = Layout & { readonly name: string };

/** The selectors of a page of which a drive has just one. */
export type NoSelectors = Record<never, never>;

/** A query and its options, as the command line names them. */
export interface Ask {
  /** Such as `smart-log`. */
  readonly command: string;
  readonly options: { readonly [name: string]: boolean | number | bigint | string | undefined };
}

/** One kind of response. `S` are the selectors that choose one of its kind, such as a namespace. */
export interface Page<L extends NamedLayout = NamedLayout, S extends Selectors = Selectors> {
  readonly layout: L;
  /** What a capture's key starts with. The default is the layout's name, and no more. */
  readonly key?: { readonly name: string; readonly selectors?: Selectors };
  /** What messages call it, such as `VPD page 83h`. */
  what(selectors: S): string;
  /** Sends as many commands as it takes. */
  fetch(link: Link, selectors: S): Promise<Uint8Array>;
  /** Why this drive must not be asked for it, if it must not. */
  unsupported?(drive: Drive, selectors: S): Promise<string | false | undefined>;
  /** Those that a capture holds. The default is one without selectors, unless it is unsupported. */
  list?(drive: Drive): Promise<S[]>;
  /** The query that shows it to `diff`. Without one, it is not compared. */
  shownBy?(selectors: S, ofDumps: boolean): Ask | undefined;
  /** The first release did not capture it, so `diff` only warns where a capture lacks it. */
  readonly optional?: boolean;
  /** The most bytes, from `LEAST_LIMIT` up. It keeps a hostile file from costing minutes. */
  readonly limit?: number;

  /** Why these bytes are another page than was asked for, if they are. */
  mismatch?(bytes: Uint8Array, selectors: S): string | false | undefined;
  /** The field that repeats the selector `page`. */
  readonly pageField?: string;
  /** Whether the layout describes these bytes. Vendors put different pages under one number. */
  fits?(bytes: Uint8Array): boolean;
  /** What the bytes themselves add to the context of the layout. */
  context?(bytes: Uint8Array, given: Context): Context;
  /** Why no verdict may rest on these bytes although they decode, such as "is blank". */
  flaw?(bytes: Uint8Array): string | false | undefined;
  /** The responses that this one says the drive has: the path of each claim, and the key. */
  claims?(bytes: Uint8Array): (readonly [path: string, key: string])[];
  /** How a dump of it is read. Absent where a dump makes no sense. */
  readonly dump?: DumpForm<S>;
}

/** How to read what another tool saved. A function may throw to refuse some other response. */
export interface DumpForm<S extends Selectors> {
  /** The layout describes only the first block of the response. */
  readonly repeats?: boolean;
  /** Cuts a dump that may hold several. */
  split?(dump: Uint8Array): Uint8Array[];
  /** Which one it is, or stands for if it does not say. The default is no selectors. */
  selectors?(bytes: Uint8Array, index: number): S;
  /** Warnings that it may hold something else. */
  doubts?(bytes: Uint8Array): string[];
}

/** The arguments that name one response. Selectors may be left out where a page has none. */
type Chosen<S> = NoSelectors extends S ? [selectors?: S] : [selectors: S];

/** The key that a capture holds a response under. */
export function keyFor<S extends Selectors>(page: Page<NamedLayout, S>, selectors?: S): string {
  return keyOf(page.key?.name ?? page.layout.name, { ...page.key?.selectors, ...selectors });
}

/** The request for one response. */
export function requestFor<S extends Selectors>(
  page: Page<NamedLayout, S>,
  ...[selectors = {} as S]: Chosen<S>
): DriveRequest {
  const key = keyFor(page, selectors);
  return { key, what: page.what(selectors), fetch: (link) => page.fetch(link, selectors) };
}

/** Throws for a page that the drive denies having: it would log the refusal as an error. */
export async function requireSupport<S extends Selectors>(
  drive: Drive,
  page: Page<NamedLayout, S>,
  selectors: S,
): Promise<void> {
  const reason = await ifRecorded(() => page.unsupported?.(drive, selectors));
  if (reason) throw new UnsupportedError(drive, page.what(selectors), reason);
}

/** The bytes of a response, read now. */
export async function readBytes<S extends Selectors>(
  drive: Drive,
  page: Page<NamedLayout, S>,
  ...chosen: Chosen<S>
): Promise<Uint8Array> {
  const [selectors = {} as S] = chosen;
  await requireSupport(drive, page, selectors);
  return matching(drive, page, selectors, await drive.read(requestFor(page, ...chosen)));
}

/** What a report printed of a response, if the drive stands for one that did. */
export function printedPage<L extends NamedLayout, S extends Selectors>(
  { capture }: Recaller,
  page: Page<L, S>,
  selectors?: S,
): Result<Value<L>> | undefined {
  const recorded = capture?.responses.get(keyFor(page, selectors));
  return isValue(recorded) ? ofPrinted(page.layout, recorded) : undefined;
}

/** The selectors of each response of a page that a report printed. */
export function printedSelectors<S extends Selectors>(
  { capture }: Recaller,
  page: Page<NamedLayout, S>,
): S[] {
  const keys = [...capture?.responses ?? []].filter(([, recorded]) => isValue(recorded));
  return keys.map(([key]) => parseKey(key)).filter(({ name }) => name === keyFor(page))
    .map(({ selectors }) => selectors as S);
}

/** A response, read now and decoded, or what a report printed of it. */
export async function readPage<L extends NamedLayout, S extends Selectors>(
  drive: Drive,
  page: Page<L, S>,
  ...chosen: Chosen<S>
): Promise<Result<Value<L>>> {
  return printedPage(drive, page, chosen[0]) ??
    decodePage(page, await readBytes(drive, page, ...chosen), chosen[0]);
}

/** A precondition, such as a list of pages, as the drive first gave it. It is never a partial value. */
export async function recallPage<L extends NamedLayout, S extends Selectors>(
  drive: Recaller,
  page: Page<L, S>,
  ...chosen: Chosen<S>
): Promise<Result<Value<L>>> {
  const [selectors = {} as S] = chosen;
  const bytes = await drive.recall(requestFor(page, ...chosen));
  return decodePage(page, matching(drive, page, selectors, bytes), selectors);
}

function matching<S extends Selectors>(
  drive: Recaller,
  page: Page<NamedLayout, S>,
  selectors: S,
  bytes: Uint8Array,
): Uint8Array {
  const reason = page.mismatch?.(bytes, selectors);
  if (reason) throw new ResponseError(drive, page.what(selectors), reason);
  return bytes;
}

/** The selectors of each response of a page that a capture of this drive holds. */
export async function listPage(drive: Drive, page: Page): Promise<Selectors[]> {
  if (page.list) return await page.list(drive);
  return await page.unsupported?.(drive, {}) ? [] : [{}];
}

/** Those of the known values that a layout takes as its context. */
export function contextFor(layout: Layout, values: Selectors): Context {
  const contextDefaults = contextDefaultsOf(layout);
  const used = Object.entries(values)
    .filter(([name, value]) => Object.hasOwn(contextDefaults, name) && Number.isSafeInteger(value));
  return Object.fromEntries(used) as Context;
}

/** The context of a response: what is known, and what its own bytes add. */
export function contextOf(page: Page, bytes: Uint8Array, values: Selectors = {}): Context {
  const given = contextFor(page.layout, values);
  return { ...given, ...page.context?.(bytes, given) };
}

/** Decodes a response. `values` are its selectors, and whatever else is known of its context. */
export function decodePage<L extends NamedLayout, S extends Selectors>(
  page: Page<L, S>,
  bytes: Uint8Array,
  values?: Selectors,
): Result<Value<L>> {
  return withFlaw(page, decoded(page.layout, bytes, contextOf(page, bytes, values)));
}

/** The same result, marked if the page finds a flaw in its bytes. */
export function withFlaw<Data>(page: Page, result: Result<Data>): Result<Data> {
  const found = page.flaw?.(result.bytes);
  if (!found) return result;
  const flaw = `the response of ${page.layout.name} ${found}`;
  return {
    ...result,
    parts: result.parts.map((part) => ({ ...part, flaw, tolerable: undefined })),
  };
}

/** Decodes a dump of one response. */
export function decodePageDump<L extends NamedLayout, S extends Selectors>(
  page: Page<L, S>,
  dump: Uint8Array,
  values?: Selectors,
): Result<Value<L>> {
  checkLimit(page, dump);
  const result = decodePage(page, dump, { ...page.dump?.selectors?.(dump, 0), ...values });
  return warned(result, ...page.dump?.doubts?.(dump) ?? []);
}

/** What is wrong with this length for a response, if anything. */
export function excessOf({ limit = Infinity }: Page, length: number): string | undefined {
  return length > limit ? `has ${length} bytes, more than the limit of ${limit}` : undefined;
}

/** Throws if a dump is too long to be decoded. */
export function checkLimit(page: Page, dump: Uint8Array): void {
  const excess = excessOf(page, dump.length);
  if (excess) throw new DecodeError("limit", { layout: page.layout.name }, `the dump ${excess}`);
}

/** Whether a response is all zeros, which passes every checksum, or all ones. */
export function isBlank(bytes: Uint8Array): boolean {
  return [0x00, 0xff].some((fill) => bytes.every((byte) => byte === fill));
}

/** The `flaw` of a page whose zeros would read as a drive without a warning or an error. */
export function blankIsFlaw(bytes: Uint8Array): string | false {
  return isBlank(bytes) && "is blank";
}

/** A `shownBy` for a query that needs no option. */
export function shownBy(command: string): () => Ask {
  return () => ({ command, options: {} });
}

/** A page number as an option of an {@linkcode Ask}. */
export function pageOption(id: number): string {
  return `0x${id.toString(16).padStart(2, "0")}`;
}
