/** The query `log`. */

import { LogSenseCommand } from "../../../layouts/scsi/commands/log_sense.ts";
import { Log } from "../../../layouts/scsi/log.ts";
import { inspect } from "../../codec/inspect.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Context } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { ResponseError, UnavailableError } from "../errors.ts";
import type { Filed, Pages, Query, Result } from "../query.ts";
import { readEach } from "../read_each.ts";
import { decoded, paged } from "../result.ts";
import { SPC_4, TAPE_ALERTS } from "./codes.ts";
import { decodePages, notInDump, notOfLayout, splitPages } from "./dump_pages.ts";
import { identityOf } from "./identity.ts";
import {
  type Address,
  addressOf,
  addressText,
  ALL_SUBPAGES,
  sameAddress,
  type SubpageOptions,
} from "./page_address.ts";
import { declaredBy, headerOf, readSized } from "./sized.ts";

type LogPage = Value<typeof Log>;

/** The short names that `sg_logs` has for the standard pages. */
export const LOG_NAMES: { readonly [name: string]: Address } = {
  sp: [0x00, 0x00],
  ssp: [0x00, 0xff],
  bou: [0x01, 0x00],
  we: [0x02, 0x00],
  re: [0x03, 0x00],
  rre: [0x04, 0x00],
  ve: [0x05, 0x00],
  nm: [0x06, 0x00],
  lne: [0x07, 0x00],
  fs: [0x08, 0x00],
  lnd: [0x0b, 0x00],
  lbp: [0x0c, 0x00],
  sad: [0x0c, 0x00],
  temp: [0x0d, 0x00],
  enr: [0x0d, 0x01],
  enl: [0x0d, 0x02],
  sscc: [0x0e, 0x00],
  util: [0x0e, 0x01],
  ac: [0x0f, 0x00],
  str: [0x10, 0x00],
  ssm: [0x11, 0x00],
  dtds: [0x11, 0x00],
  tar: [0x12, 0x00],
  ds: [0x14, 0x00],
  zbds: [0x14, 0x01],
  bsr: [0x15, 0x00],
  pd: [0x15, 0x01],
  bop: [0x15, 0x02],
  aptr: [0x16, 0x00],
  nvc: [0x17, 0x00],
  psp: [0x18, 0x00],
  gsp: [0x19, 0x00],
  grsp: [0x19, 0x01],
  cms: [0x19, 0x20],
  cdl: [0x19, 0x21],
  pct: [0x1a, 0x00],
  dc: [0x1b, 0x00],
  ta: [0x2e, 0x00],
  ie: [0x2f, 0x00],
};

const SUPPORTED_PAGES: Address = [0x00, 0x00];
const SUPPORTED_SUBPAGES: Address = [0x00, ALL_SUBPAGES];
const FIRST_VENDOR_PAGE = 0x30;
const PAGE_CODES = 64;

const declared = declaredBy(Log, "pageLength");

/** The cumulative values of a log page. */
export function logRequest(address: Address): DriveRequest {
  const [pageCode, subpageCode] = address;
  return {
    key: keyOf(Log.name, { page: pageCode, subpage: subpageCode }),
    what: `log page ${addressText(address)}`,
    fetch: (link) =>
      readSized(link, {
        cdb: (allocationLength) =>
          encodeOnce(LogSenseCommand, { pageCode, subpageCode, allocationLength }),
        // All of TapeAlert must fit, because a second read would find it cleared.
        first: 512,
        // Some drives refuse an odd length.
        max: 0xfffc,
        declared: (bytes) => isPage(bytes, address) ? declared(bytes) : undefined,
      }),
  };
}

/** The page that the bytes say they are, if there are enough of them to say. */
function addressIn(bytes: Uint8Array): Address | undefined {
  const { spf, pageCode, subpageCode } = headerOf(Log, bytes);
  if (pageCode === undefined || subpageCode === undefined) return undefined;
  // Some drives leave SPF clear in the subpages of their vendor's pages.
  return [pageCode, spf || pageCode >= FIRST_VENDOR_PAGE ? subpageCode : 0];
}

function isPage(bytes: Uint8Array, address: Address): boolean {
  const actual = addressIn(bytes);
  return actual !== undefined && sameAddress(actual, address);
}

async function fetchPage(
  drive: Drive,
  address: Address,
  how: "read" | "recall" = "read",
): Promise<Uint8Array> {
  const request = logRequest(address);
  const bytes = await drive[how](request);
  if (isPage(bytes, address)) return bytes;
  const actual = addressIn(bytes);
  const answer = actual ? `page ${addressText(actual)}` : "no page";
  throw new ResponseError(drive, request.what, `the device answered with ${answer}`);
}

/** Not every vendor's page is a list of parameters. One that is not gives its bytes. */
function contextOf(bytes: Uint8Array, deviceType: number): Context {
  const { value, findings } = inspect(Log, bytes, { context: { deviceType }, fields: false });
  const opaque = value?.kind === "other" && findings.some(({ kind }) => kind === "length");
  return { deviceType, opaque };
}

async function listedIn(drive: Drive, list: Address): Promise<Address[]> {
  const { data } = decoded(Log, await fetchPage(drive, list, "recall"));
  if (data.kind === "supportedPages") {
    return (data.supportedPages ?? []).map(({ pageCode }) => [pageCode, 0]);
  }
  if (data.kind !== "supportedSubpages") return [];
  return (data.supportedPages ?? []).map(({ pageCode, subpageCode }) => [pageCode, subpageCode]);
}

/** Nothing lists the list of subpages. It came with SPC-4, and is optional there. */
async function listedSubpages(drive: Drive): Promise<Address[]> {
  if ((await identityOf(drive)).version < SPC_4) return [];
  try {
    return await listedIn(drive, SUPPORTED_SUBPAGES);
  } catch (error) {
    if (error instanceof UnavailableError || error instanceof ResponseError) return [];
    throw error;
  }
}

/** Every page and subpage that the device lists, once each and in ascending order. */
export async function listedLogPages(drive: Drive): Promise<Address[]> {
  // Some drives leave pages out of the list of subpages, so both lists count.
  const listed = [
    SUPPORTED_PAGES,
    ...await listedIn(drive, SUPPORTED_PAGES),
    ...await listedSubpages(drive),
  ];
  return [...new Map(listed.map((address) => [addressText(address), address])).values()]
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

function clears([page]: Address): boolean {
  return TAPE_ALERTS.has(page);
}

async function readAll(drive: Drive, deviceType: number): Promise<Result<Pages<LogPage>>> {
  const listed = await listedLogPages(drive);
  const { results, warnings } = await readEach(
    listed.filter((address) => !clears(address)),
    (address) => logRequest(address).what,
    async (address) => {
      const bytes = await fetchPage(drive, address);
      return decoded(Log, bytes, contextOf(bytes, deviceType));
    },
  );
  const spared = listed.filter(clears).map((address) =>
    `${logRequest(address).what}: not read, because that may clear alerts. Ask for it by its number`
  );
  return paged(Log.name, results, [...warnings, ...spared]);
}

async function run(drive: Drive, options: SubpageOptions): Promise<Result> {
  const address = addressOf(options, LOG_NAMES) ?? SUPPORTED_PAGES;
  const deviceType = options.deviceType ?? (await identityOf(drive)).deviceType;
  if (options.all) return await readAll(drive, deviceType);
  const bytes = await fetchPage(drive, address);
  return decoded(options.layout ?? Log, bytes, contextOf(bytes, deviceType));
}

/** INQUIRY data and the VPD pages of a disk begin like the list of log pages. */
function splitDump(bytes: Uint8Array): Uint8Array[] {
  const { spf, pageCode, subpageCode, pageLength = 0 } = headerOf(Log, bytes);
  if (pageCode === 0 && !spf && (subpageCode || pageLength > PAGE_CODES)) {
    throw notOfLayout(Log.name, "its header cannot be that of the list of log pages");
  }
  return splitPages(bytes, declared);
}

function decode(bytes: Uint8Array, options: SubpageOptions): Result {
  const address = addressOf(options, LOG_NAMES);
  const { layout = Log, deviceType = 0 } = options;
  const context = (page: Uint8Array) => contextOf(page, deviceType);
  const pages = splitDump(bytes);
  if (address === undefined) {
    if (pages.length > 1 || options.all) return decodePages(layout, pages, context);
    return decoded(layout, pages[0], context(pages[0]));
  }
  const page = pages.find((page) => isPage(page, address));
  if (page) return decoded(layout, page, context(page));
  const held = pages.map(addressIn).filter((held) => held !== undefined);
  throw notInDump(Log.name, addressText(address), held.map(addressText));
}

async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  yield* (await listedLogPages(drive)).filter((address) => !clears(address)).map(logRequest);
}

function file(bytes: Uint8Array): Filed[] {
  return splitDump(bytes).map((page) => {
    // For its error: only a page that decodes is sure to have an address.
    decoded(Log, page);
    return [logRequest(addressIn(page)!).key, page];
  });
}

/** Reads log pages. */
export const query: Query<SubpageOptions> = { run, decode, sweep, dumps: { [Log.name]: file } };
