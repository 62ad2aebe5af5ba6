/** Reads the device statistics, and keeps those that the drive vouches for. */

import { AtaDeviceStatistics } from "../../../layouts/ata/device_statistics.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive } from "../core/drive.ts";
import { ResponseError, UnsupportedError } from "../core/errors.ts";
import { attempt, known, Missing, UNUSABLE } from "../core/missing.ts";
import { hexCode } from "../core/options.ts";
import { isBlank, keyFor, type Page, readPage, recallPage, shownBy } from "../core/page.ts";
import { decoded, paged, readEach, type Result } from "../core/result.ts";
import { GPL, listedPages, readGplPage, SMART } from "./directory.ts";
import { blocksOf, statisticsPageOf } from "./dumps.ts";
import { ofSataDrive } from "./identify.ts";
import { BLOCK } from "./pass_through.ts";
import { readSmartLog } from "./smart_pages.ts";
import type { AtaSmart } from "./smart_types.ts";

type Data = Value<typeof AtaDeviceStatistics>;

/** The statistics that are supported and valid. */
export interface Statistics {
  readonly values: NonNullable<AtaSmart["statistics"]>;
  /** The names of those that the drive flags as normalized. */
  readonly normalized: readonly string[];
}

const ADDRESS = 0x04;

/** The pages whose statistics have names. */
const KNOWN_PAGES = [1, 2, 3, 4, 5, 6, 7];

/** A page has its number in one byte. */
const MOST_PAGES = 256;

/** A page of the device statistics, by whichever command reaches it. */
export const STATISTICS: Page<typeof AtaDeviceStatistics, { page: number }> = {
  layout: AtaDeviceStatistics,
  what: ({ page }) => `page ${hexCode(page)} of the device statistics`,
  async fetch(link, { page }) {
    const what = STATISTICS.what({ page });
    if (page < await listedPages(link, GPL, ADDRESS)) {
      return await readGplPage(link, what, ADDRESS, page);
    }
    if (page < await listedPages(link, SMART, ADDRESS)) {
      return (await readSmartLog(link, what, ADDRESS, page + 1)).slice(-BLOCK);
    }
    throw new UnsupportedError(link, what, "no log directory lists it");
  },
  list: ofSataDrive(async (drive) =>
    (known(await attempt(() => listedStatistics(drive), UNUSABLE)) ?? []).map((page) => ({ page }))
  ),
  shownBy: shownBy("ata-smart"),
  mismatch(bytes, { page }) {
    const { pageNumber } = decoded(AtaDeviceStatistics, bytes).data;
    return pageNumber !== page && `the drive answered with page ${hexCode(pageNumber)}`;
  },
  pageField: "pageNumber",
  claims: (bytes) =>
    listedIn(decoded(AtaDeviceStatistics, bytes).data).map((
      page,
      index,
    ) => [`pages[${index}]`, keyFor(STATISTICS, { page })]),
  dump: {
    // A page that the drive lacks is blank, and would pass for an empty list of pages.
    split: (dump) =>
      blocksOf(AtaDeviceStatistics, dump, MOST_PAGES).filter((block) => !isBlank(block)),
    selectors: (bytes) => ({ page: statisticsPageOf(bytes) }),
  },
};

function listedIn(data: Data): readonly number[] {
  return data.kind === "supportedPages" ? data.pages : [];
}

async function listedStatistics(drive: Drive): Promise<number[]> {
  const { data } = await recallPage(drive, STATISTICS, { page: 0 });
  return [...new Set(listedIn(data))].filter((page) => page !== 0);
}

/** The valid statistics of every known page, by name. */
export async function readStatistics(drive: Drive): Promise<Result<Statistics>> {
  const { results, warnings, failures } = await readEach(
    await pagesToRead(drive),
    (page) => `page ${hexCode(page)}`,
    (page) => readPage(drive, STATISTICS, { page }),
  );
  const fault = failures.find(({ cause }) => cause === "refused");
  if (fault) throw fault.error;
  if (results.length === 0) {
    const reason = warnings.join("; ") || "the drive lists no known page";
    throw new ResponseError(drive, "the device statistics", reason);
  }
  const valid = results.flatMap(({ data }) => validIn(data));
  const data = {
    values: Object.fromEntries(valid.map(([name, { value }]) => [name, value])),
    normalized: valid.filter(([, { normalized }]) => normalized).map(([name]) => name),
  };
  return { ...paged(AtaDeviceStatistics.name, results, warnings), data };
}

/** A capture made from dumps may have pages without their list. */
async function pagesToRead(drive: Drive): Promise<number[]> {
  const listed = await attempt(() => listedStatistics(drive), ["unrecorded"]);
  if (!(listed instanceof Missing)) return KNOWN_PAGES.filter((page) => listed.includes(page));
  const recorded = KNOWN_PAGES.filter((page) =>
    drive.capture?.responses.has(keyFor(STATISTICS, { page }))
  );
  if (recorded.length === 0) throw listed.error;
  return recorded;
}

type Statistic = { readonly value?: number | bigint; readonly normalized?: boolean };

function validIn(page: Data): [string, Statistic][] {
  return Object.entries(page as object as Record<string, Statistic>).filter(([, field]) =>
    field.value !== undefined
  );
}
