/** The query `vpd`. */

import { InquiryCommand } from "../../../layouts/scsi/commands/inquiry.ts";
import { Vpd } from "../../../layouts/scsi/vpd.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import { DecodeError } from "../../io/errors.ts";
import type { Descriptor } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { ResponseError } from "../errors.ts";
import { hexCode, pageNumber } from "../options.ts";
import type { Filed, Pages, Query, Result } from "../query.ts";
import { readEach } from "../read_each.ts";
import { decoded, paged, warned } from "../result.ts";
import { notInDump, splitPages } from "./dump_pages.ts";
import { checkPageChoice } from "./page_address.ts";
import { declaredBy, readSized } from "./sized.ts";
import { pageCodeIn, whyNotPage } from "./vpd_guard.ts";
import { VPD_ASSOCIATIONS, VPD_NAMES } from "./vpd_names.ts";

/** The options of `vpd`. */
export interface VpdOptions {
  /** A page code or a short name of `sg_vpd`, such as `0x83` or `"di"`. */
  readonly page?: number | string;
  /** Every page that the device lists. */
  readonly all?: boolean;
  /** Decodes the page, header included, in place of the bundled layout. */
  readonly layout?: Descriptor;
}

const SUPPORTED_PAGES = 0x00;

const declared = declaredBy(Vpd, "pageLength");

/** A VPD page. Whatever else the device sends in its place is a `ResponseError`. */
export function vpdRequest(pageCode: number): DriveRequest {
  const what = `VPD page ${hexCode(pageCode)}`;
  return {
    key: keyOf(Vpd.name, { page: pageCode }),
    what,
    fetch: (link) =>
      readSized(link, {
        cdb: (allocationLength) =>
          encodeOnce(InquiryCommand, { evpd: true, pageCode, allocationLength }),
        // A bridge that ignores EVPD takes this for a standard INQUIRY, and may hang on more.
        first: 36,
        max: 0xffff,
        declared(bytes) {
          const reason = whyNotPage(bytes, pageCode);
          if (reason) throw new ResponseError(link, what, reason);
          return declared(bytes);
        },
      }),
  };
}

/** The pages that the device lists, once each. The list itself is the first. */
export async function listedVpdPages(drive: Pick<Drive, "recall">): Promise<number[]> {
  const { data } = decoded(Vpd, await drive.recall(vpdRequest(SUPPORTED_PAGES)));
  const listed = data.kind === "supportedPages" && data.supportedPages || [];
  return [...new Set([SUPPORTED_PAGES, ...listed])];
}

function pageOf(options: VpdOptions): number | undefined {
  checkPageChoice(options);
  return options.page === undefined ? undefined : pageNumber(options.page, VPD_NAMES);
}

/** Decodes a page. For a part of page 83h, that is the page as if it had no other designators. */
function decodePage(bytes: Uint8Array, { page, layout = Vpd }: VpdOptions): Result {
  const wanted = VPD_ASSOCIATIONS.get(page);
  if (wanted === undefined) return decoded(layout, bytes);
  const { data, warnings } = decoded(Vpd, bytes);
  const all = data.kind === "deviceIdentification" && data.designators || [];
  const designators = all.filter(({ association }) => association === wanted);
  const part = encodeOnce(Vpd, {
    ...data,
    kind: "deviceIdentification",
    pageLength: 0,
    designators,
  });
  return warned(decoded(layout, part), ...warnings);
}

async function readAll(drive: Drive): Promise<Result<Pages<Value<typeof Vpd>>>> {
  const { results, warnings } = await readEach(
    (await listedVpdPages(drive)).map(vpdRequest),
    (request) => request.what,
    async (request) => decoded(Vpd, await drive.read(request)),
  );
  return paged(Vpd.name, results, warnings);
}

async function run(drive: Drive, options: VpdOptions): Promise<Result> {
  const pageCode = pageOf(options) ?? SUPPORTED_PAGES;
  if (options.all) return await readAll(drive);
  return decodePage(await drive.read(vpdRequest(pageCode)), options);
}

/** The pages of a dump. Standard INQUIRY data in the place of one is refused. */
export function splitVpdPages(dump: Uint8Array): Uint8Array[] {
  return splitPages(dump, (rest) => {
    const length = declared(rest);
    const reason = length !== undefined && whyNotPage(rest, pageCodeIn(rest)!);
    if (!reason) return length;
    throw new DecodeError(
      "invalid",
      { layout: Vpd.name, offset: dump.length - rest.length },
      reason,
    );
  });
}

function decode(dump: Uint8Array, options: VpdOptions): Result {
  const pageCode = pageOf(options);
  const pages = splitVpdPages(dump);
  if (pageCode === undefined) {
    const results = pages.map((page) => decodePage(page, options));
    return results.length > 1 || options.all ? paged(results[0].layout, results) : results[0];
  }
  const codes = pages.map(pageCodeIn);
  if (codes.includes(pageCode)) return decodePage(pages[codes.indexOf(pageCode)], options);
  const held = codes.filter((code) => code !== undefined).map(hexCode);
  throw notInDump(Vpd.name, hexCode(pageCode), held);
}

async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  yield* (await listedVpdPages(drive)).map(vpdRequest);
}

function file(dump: Uint8Array): Filed[] {
  return splitVpdPages(dump)
    .map((page) => [vpdRequest(decoded(Vpd, page).data.pageCode).key, page]);
}

/** Reads VPD pages. */
export const query: Query<VpdOptions> = { run, decode, sweep, dumps: { [Vpd.name]: file } };
