/** Reads the device statistics, and keeps those that the drive vouches for. */

import { AtaDeviceStatistics } from "../../../layouts/ata/device_statistics.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive } from "../drive.ts";
import { NotRecordedError, ResponseError } from "../errors.ts";
import { hexCode } from "../options.ts";
import type { Result } from "../query.ts";
import { readEach } from "../read_each.ts";
import { decoded, paged } from "../result.ts";
import { attempt } from "./attempt.ts";
import { statisticsRequest } from "./log_requests.ts";
import type { AtaSmart } from "./smart_types.ts";

type Page = Value<typeof AtaDeviceStatistics>;
type Statistics = NonNullable<AtaSmart["statistics"]>;

/** The pages whose statistics have names. */
const KNOWN_PAGES = [1, 2, 3, 4, 5, 6, 7];

/** The pages that page 00h lists. */
export async function listedStatistics(drive: Drive): Promise<number[]> {
  const request = statisticsRequest(0);
  const { data } = decoded(AtaDeviceStatistics, await drive.recall(request));
  if (data.kind === "supportedPages") return [...new Set(data.pages)].filter((page) => page !== 0);
  throw wrongPage(drive, 0, data);
}

/** The valid statistics of every known page, by name. */
export async function readStatistics(drive: Drive): Promise<Result<Statistics>> {
  const { results, warnings } = await readEach(
    await pagesToRead(drive),
    (page) => `page ${hexCode(page)}`,
    (page) => readPage(drive, page),
  );
  if (results.length === 0) {
    const reason = warnings.join("; ") || "the drive lists no known page";
    throw new ResponseError(drive, "the device statistics", reason);
  }
  const data = Object.fromEntries(results.flatMap(({ data }) => validIn(data)));
  return { ...paged(AtaDeviceStatistics.name, results, warnings), data };
}

/** A capture made from dumps may have pages without their list. */
async function pagesToRead(drive: Drive): Promise<number[]> {
  const { value, error } = await attempt(() => listedStatistics(drive));
  if (value) return KNOWN_PAGES.filter((page) => value.includes(page));
  if (!(error instanceof NotRecordedError)) throw error;
  const recorded = [];
  for (const page of KNOWN_PAGES) {
    if ((await attempt(() => drive.read(statisticsRequest(page)))).value) recorded.push(page);
  }
  if (recorded.length === 0) throw error;
  return recorded;
}

async function readPage(drive: Drive, page: number): Promise<Result<Page>> {
  const result = decoded(AtaDeviceStatistics, await drive.read(statisticsRequest(page)));
  if (result.data.pageNumber === page) return result;
  throw wrongPage(drive, page, result.data);
}

function wrongPage(drive: Drive, wanted: number, { pageNumber }: Page): ResponseError {
  const reason = `the drive answered with page ${hexCode(pageNumber)}`;
  return new ResponseError(drive, statisticsRequest(wanted).what, reason);
}

function validIn(page: Page): [string, number | bigint][] {
  return Object.entries(page).flatMap(([name, field]) => {
    const { value } = field as { value?: number | bigint };
    return value === undefined ? [] : [[name, value]];
  });
}
