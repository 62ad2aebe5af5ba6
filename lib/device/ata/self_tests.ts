/** Reads whichever self-test log the drive has, and puts its ring in order. */

import {
  AtaExtendedSelfTestLog,
  AtaSelfTestLog,
  SELF_TEST_STATUSES,
  SELF_TEST_TYPES,
} from "../../../layouts/ata/self_test_log.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive, DriveRequest } from "../drive.ts";
import { NotRecordedError, ResponseError, UnsupportedError } from "../errors.ts";
import type { Result } from "../query.ts";
import { decoded, paged } from "../result.ts";
import { attempt } from "./attempt.ts";
import { extendedSelfTestPages, extendedSelfTestRequest, SELF_TEST_LOG } from "./log_requests.ts";
import type { AtaSelfTest } from "./smart_types.ts";

type Descriptor = Value<typeof AtaSelfTestLog>["descriptors"][number];

/** Drives have a page or two. A directory that claims thousands is not worth the commands. */
export const MOST_PAGES = 64;

/** The pages of the extended log, as the directory counts them. */
export async function extendedSelfTestRequests(drive: Drive): Promise<DriveRequest[]> {
  const length = Math.min(await extendedSelfTestPages(drive), MOST_PAGES);
  return Array.from({ length }, (_, page) => extendedSelfTestRequest(page));
}

/**
 * The self-tests, newest first. The extended log has room for every LBA, so it is preferred; but
 * some drives list it and fill only the other.
 */
export async function readSelfTests(drive: Drive): Promise<Result<AtaSelfTest[]>> {
  const extended = await attempt(() => readExtended(drive));
  if (extended.value?.data.length) return extended.value;
  const standard = await attempt(() => readStandard(drive));
  if (standard.value) return standard.value;
  // A log that is there but makes no sense must not pass for an empty or a missing one.
  const broken = [standard, extended].find(({ error }) => error instanceof ResponseError);
  if (extended.value && !broken) return extended.value;
  throw broken?.error ?? standard.error;
}

async function readStandard(drive: Drive): Promise<Result<AtaSelfTest[]>> {
  const result = decoded(AtaSelfTestLog, await drive.read(SELF_TEST_LOG));
  return { ...result, data: newestFirst(drive, result.data.descriptors, result.data.index) };
}

async function readExtended(drive: Drive): Promise<Result<AtaSelfTest[]>> {
  const read = async (page: number) =>
    decoded(AtaExtendedSelfTestLog, await drive.read(extendedSelfTestRequest(page)));
  const pages = [await read(0)];
  // A capture made from a dump has no directory, so the log ends with the first page that is none.
  while (pages.length < MOST_PAGES) {
    const { value, error } = await attempt(() => read(pages.length));
    if (error instanceof UnsupportedError || error instanceof NotRecordedError) break;
    if (!value) throw error;
    pages.push(value);
  }
  const ring = pages.flatMap(({ data }) => data.descriptors);
  const data = newestFirst(drive, ring, pages[0].data.index);
  return { ...paged(AtaExtendedSelfTestLog.name, pages), data };
}

function newestFirst(drive: Drive, ring: readonly Descriptor[], index: number): AtaSelfTest[] {
  if (index > ring.length || (index === 0 && ring.some(isUsed))) {
    const reason = `its index, ${index}, points at none of its ${ring.length} entries`;
    throw new ResponseError(drive, SELF_TEST_LOG.what, reason);
  }
  return [...ring.slice(index), ...ring.slice(0, index)].reverse().filter(isUsed).map(selfTestOf);
}

/** No self-test is of type 0, but offline data collection is, and some drives log that. */
function isUsed({ type, status, tenthsRemaining, lifeTimestamp }: Descriptor): boolean {
  return Boolean(type || status || tenthsRemaining || lifeTimestamp);
}

function selfTestOf(descriptor: Descriptor): AtaSelfTest {
  const { type, status, tenthsRemaining, lifeTimestamp, failingLba } = descriptor;
  return {
    type,
    typeName: SELF_TEST_TYPES[type] ?? null,
    status,
    statusName: SELF_TEST_STATUSES[status] ?? null,
    outcome: outcomeOf(status),
    percentRemaining: tenthsRemaining * 10,
    lifeTimestamp,
    ...(failingLba !== undefined && { failingLba }),
  };
}

function outcomeOf(status: number): AtaSelfTest["outcome"] {
  if (status === 0) return "passed";
  if (status <= 2) return "aborted";
  if (status <= 8) return "failed";
  return status === 0xf ? "running" : "unknown";
}
