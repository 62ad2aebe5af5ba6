/** The query `enclosure`. */

import { ReceiveDiagnosticCommand } from "../../../layouts/scsi/commands/receive_diagnostic.ts";
import { Ses } from "../../../layouts/scsi/ses.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Descriptor } from "../../layout/descriptor.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { NotRecordedError, OptionError, ResponseError, UnsupportedError } from "../errors.ts";
import { hexCode, pageNumber } from "../options.ts";
import type { Filed, Pages, Query, Result } from "../query.ts";
import { readEach } from "../read_each.ts";
import { decoded, paged, warned } from "../result.ts";
import { decodePages, notInDump, notOfLayout, splitPages } from "./dump_pages.ts";
import { changedBetween, joined, type SesPage } from "./enclosure_join.ts";
import { identityOf } from "./identity.ts";
import { checkPageChoice } from "./page_address.ts";
import { declaredBy, headerOf, readSized } from "./sized.ts";

/** The options of `enclosure`. */
export interface EnclosureOptions {
  /** One page, by its code or its short name. */
  readonly page?: number | string;
  /** Every SES page that the device lists. */
  readonly all?: boolean;
  /** Decodes the page in place of the bundled layout. */
  readonly layout?: Descriptor;
}

/** The short names that `sg_ses` has for the pages. */
export const SES_NAMES: { readonly [name: string]: number } = {
  sdp: 0x00,
  cf: 0x01,
  es: 0x02,
  ht: 0x03,
  str: 0x04,
  th: 0x05,
  as: 0x06,
  ed: 0x07,
  ses: 0x08,
  eb: 0x09,
  aes: 0x0a,
  sht: 0x0b,
  sstr: 0x0c,
  ssp: 0x0d,
  dm: 0x0e,
  snic: 0x0f,
};

const { sdp: SUPPORTED, cf: CONFIGURATION, es: STATUS, ed: DESCRIPTORS } = SES_NAMES;
/** Later pages hold the results of a SEND DIAGNOSTIC command, which is never sent. */
const LAST_SES_PAGE = 0x2f;
const ENCLOSURE_DEVICE_TYPE = 0x0d;
const PAGE_CODES = 256;
const ATTEMPTS = 3;

/** The pages that an enclosure may send in place of any other, and what they mean. */
const SUBSTITUTES: { readonly [page: number]: string } = {
  0x08: ": it is a simple enclosure, which has no other",
  0x09: ": it is busy. Try again",
};

const declared = declaredBy(Ses, "pageLength");

/** A diagnostic page. */
export function sesRequest(pageCode: number): DriveRequest {
  return {
    key: keyOf(Ses.name, { page: pageCode }),
    what: `diagnostic page ${hexCode(pageCode)}`,
    fetch: (link) =>
      readSized(link, {
        cdb: (allocationLength) =>
          encodeOnce(ReceiveDiagnosticCommand, { pageCode, allocationLength }),
        // The status page reports INFO only once, so it should fit at the first try.
        first: 4096,
        max: 0xfffc,
        declared: (bytes) => codeIn(bytes) === pageCode ? declared(bytes) : undefined,
      }),
  };
}

function codeIn(bytes: Uint8Array): number | undefined {
  return headerOf(Ses, bytes).pageCode;
}

async function fetchPage(
  drive: Drive,
  page: number,
  how: "read" | "recall" = "read",
): Promise<Uint8Array> {
  const request = sesRequest(page);
  const bytes = await drive[how](request);
  const actual = codeIn(bytes);
  if (actual === page) return bytes;
  const answer = actual === undefined
    ? "no page"
    : `page ${hexCode(actual)}${SUBSTITUTES[actual] ?? ""}`;
  throw new ResponseError(drive, request.what, `the device answered with ${answer}`);
}

async function readPage(drive: Drive, page: number): Promise<Result<SesPage>> {
  return decoded(Ses, await fetchPage(drive, page));
}

async function hasEnclosure(drive: Drive): Promise<boolean> {
  const { deviceType, encServ } = await identityOf(drive);
  return deviceType === ENCLOSURE_DEVICE_TYPE || encServ;
}

async function listedPages(drive: Drive): Promise<number[]> {
  const { data } = decoded(Ses, await fetchPage(drive, SUPPORTED, "recall"));
  const listed = data.kind === "supportedPages" ? data.supportedPages ?? [] : [];
  return [...new Set(listed.map(({ pageCode }) => pageCode))].filter((page) =>
    page <= LAST_SES_PAGE
  );
}

/** The Element Descriptor page if there may be one. A capture of dumps may lack the list. */
async function descriptorPages(drive: Drive): Promise<number[]> {
  try {
    return (await listedPages(drive)).filter((page) => page === DESCRIPTORS);
  } catch (error) {
    if (error instanceof NotRecordedError) return [DESCRIPTORS];
    throw error;
  }
}

/** Reads pages until they describe one configuration. An optional one that fails is a warning. */
async function readTogether(
  drive: Drive,
  needed: readonly number[],
  optional: readonly number[],
): Promise<Result<Pages<SesPage>>> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const first = [];
    for (const page of needed) first.push(await readPage(drive, page));
    const { results, warnings } = await readEach(
      optional,
      (page) => sesRequest(page).what,
      (page) => readPage(drive, page),
    );
    const result = paged(Ses.name, [...first, ...results], warnings);
    if (!changedBetween(result.data.pages)) return result;
  }
  throw new ResponseError(
    drive,
    "the enclosure's pages",
    "its configuration keeps changing. Try again",
  );
}

/** One page out of several. The configuration and the status gain what the others say of them. */
function single(pages: readonly Uint8Array[], page: Uint8Array): Result {
  const result = decoded(Ses, page);
  const { kind } = result.data;
  if (kind === "configuration") return joined(result, [result.data]);
  if (kind !== "enclosureStatus") return result;
  const configuration = pages.filter((other) => codeIn(other) === CONFIGURATION);
  return joined(result, [result.data, ...configuration.map((other) => decoded(Ses, other).data)]);
}

function chosenPage(options: EnclosureOptions): number | undefined {
  checkPageChoice(options);
  if (options.page !== undefined) return pageNumber(options.page, SES_NAMES);
  if (options.layout === undefined) return undefined;
  throw new OptionError('The option "layout" needs the option "page"');
}

async function readSingle(drive: Drive, page: number): Promise<Result> {
  const bytes = await fetchPage(drive, page);
  const { results, warnings } = await readEach(
    page === STATUS ? [CONFIGURATION] : [],
    (page) => sesRequest(page).what,
    (page) => fetchPage(drive, page),
  );
  return warned(single(results, bytes), ...warnings);
}

async function run(drive: Drive, options: EnclosureOptions): Promise<Result> {
  const page = chosenPage(options);
  if (page !== undefined) {
    if (options.layout === undefined) return await readSingle(drive, page);
    return decoded(options.layout, await fetchPage(drive, page));
  }
  if (!await hasEnclosure(drive)) {
    throw new UnsupportedError(
      drive,
      "the enclosure's pages",
      "it is no enclosure, and claims no enclosure services",
    );
  }
  const result = options.all
    ? await readTogether(drive, [], await listedPages(drive))
    : await readTogether(drive, [CONFIGURATION, STATUS], await descriptorPages(drive));
  return joined(result, result.data.pages);
}

/** INQUIRY data and the VPD pages of a disk begin like the list of diagnostic pages. */
function splitDump(bytes: Uint8Array): Uint8Array[] {
  const { pageCode, pageSpecific, pageLength = 0 } = headerOf(Ses, bytes);
  if (pageCode === SUPPORTED && (pageSpecific || pageLength > PAGE_CODES)) {
    throw notOfLayout(Ses.name, "its header cannot be that of the list of diagnostic pages");
  }
  return splitPages(bytes, declared);
}

function decode(bytes: Uint8Array, options: EnclosureOptions): Result {
  const code = chosenPage(options);
  const pages = splitDump(bytes);
  if (code === undefined) {
    if (pages.length === 1 && !options.all) return single(pages, pages[0]);
    const result = decodePages(Ses, pages);
    return joined(result, result.data.pages);
  }
  const page = pages.find((page) => codeIn(page) === code);
  if (page) {
    return options.layout === undefined ? single(pages, page) : decoded(options.layout, page);
  }
  const held = pages.map(codeIn).filter((held) => held !== undefined);
  throw notInDump(Ses.name, hexCode(code), held.map(hexCode));
}

async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  if (await hasEnclosure(drive)) yield* (await listedPages(drive)).map(sesRequest);
}

function file(bytes: Uint8Array): Filed[] {
  return splitDump(bytes).map((
    page,
  ) => [sesRequest(decoded(Ses, page).data.pageCode).key, page]);
}

/** Reads the pages of an enclosure, and joins them. */
export const query: Query<EnclosureOptions> = { run, decode, sweep, dumps: { [Ses.name]: file } };
