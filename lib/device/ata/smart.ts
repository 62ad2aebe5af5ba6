/** The query `ata-smart`. */

import { AtaDeviceStatistics } from "../../../layouts/ata/device_statistics.ts";
import { AtaLogDirectory } from "../../../layouts/ata/log_directory.ts";
import { AtaExtendedSelfTestLog, AtaSelfTestLog } from "../../../layouts/ata/self_test_log.ts";
import { AtaSmartData, AtaSmartThresholds } from "../../../layouts/ata/smart_data.ts";
import { Sense } from "../../../layouts/scsi/sense.ts";
import { DecodeError } from "../../io/errors.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive, DriveRequest } from "../drive.ts";
import { NotRecordedError, ResponseError, UnavailableError } from "../errors.ts";
import type { NoOptions, Query, Result } from "../query.ts";
import { combined, concat, decoded, warned } from "../result.ts";
import { attempt } from "./attempt.ts";
import { joinAttributes, temperatureIn } from "./attributes.ts";
import { checkDump, isBlank, statisticsPageOf } from "./dumps.ts";
import { IDENTIFY } from "./identify.ts";
import {
  extendedSelfTestRequest,
  GPL_DIRECTORY,
  SELF_TEST_LOG,
  SMART_DIRECTORY,
  statisticsRequest,
} from "./log_requests.ts";
import { readLogs } from "./logs.ts";
import { BLOCK, completed, registersIn } from "./pass_through.ts";
import { extendedSelfTestRequests, MOST_PAGES, readSelfTests } from "./self_tests.ts";
import { SMART_DATA, SMART_STATUS, SMART_THRESHOLDS } from "./smart_requests.ts";
import type { AtaSmart, AtaSmartPart } from "./smart_types.ts";
import { listedStatistics, readStatistics } from "./statistics.ts";
import { claimsAta } from "./translator.ts";

/** The data that each part contributes. */
interface Contents {
  status: AtaSmart["status"];
  attributes: Value<typeof AtaSmartData>;
  thresholds: Value<typeof AtaSmartThresholds>;
  selfTests: AtaSmart["selfTests"];
  statistics: AtaSmart["statistics"];
  logs: AtaSmart["logs"];
}

/** Each part, or why there is none. */
type Found = { [Part in AtaSmartPart]: { value?: Result<Contents[Part]>; reason?: string } };

/** A page of the device statistics has its number in one byte. */
const STATISTICS_PAGES = 256;

/** LBA bits 23:8 after SMART RETURN STATUS. */
const WITHIN_THRESHOLDS = 0xc24f;
const THRESHOLD_EXCEEDED = 0x2cf4;

async function readStatus(drive: Drive): Promise<Result<"passed" | "failed">> {
  const result = decoded(Sense, await drive.read(SMART_STATUS));
  const registers = registersIn(result.bytes);
  const signature = (registers?.lba ?? 0) >>> 8 & 0xffff;
  // Some USB bridges lose the upper byte. Half a signature is enough to warn, but not to reassure.
  if ((signature & 0xff) === (THRESHOLD_EXCEEDED & 0xff)) return { ...result, data: "failed" };
  // The command itself carries the good signature, so a mere echo of it must not pass.
  if (signature === WITHIN_THRESHOLDS && completed(registers!)) {
    return { ...result, data: "passed" };
  }
  throw new ResponseError(drive, SMART_STATUS.what, "the registers that came back hold no verdict");
}

async function readTable(drive: Drive, request: DriveRequest): Promise<Uint8Array> {
  const bytes = await drive.read(request);
  if (isBlank(bytes)) throw new ResponseError(drive, request.what, "the response is blank");
  return bytes;
}

async function run(drive: Drive): Promise<Result<AtaSmart>> {
  const { error } = await attempt(() => drive.recall(IDENTIFY));
  if (error && !(error instanceof NotRecordedError)) throw error;
  const found = {
    attributes: await attempt(async () =>
      decoded(AtaSmartData, await readTable(drive, SMART_DATA))
    ),
    thresholds: await attempt(async () =>
      decoded(AtaSmartThresholds, await readTable(drive, SMART_THRESHOLDS))
    ),
    status: await attempt(() => readStatus(drive)),
    logs: await attempt(() => readLogs(drive)),
    selfTests: await attempt(() => readSelfTests(drive)),
    statistics: await attempt(() => readStatistics(drive)),
  };
  const telling = [found.attributes, found.status, found.selfTests, found.statistics];
  if (telling.every(({ value }) => !value)) throw found.attributes.error;
  const garbled = Object.entries(found).filter(([, { error }]) =>
    error && !(error instanceof UnavailableError)
  );
  return warned(join(found), ...garbled.map(([part, { reason }]) => `${part}: ${reason}`));
}

/** A dump is the SMART data, and may go on with the thresholds. */
function decode(bytes: Uint8Array): Result<AtaSmart> {
  const both = bytes.length === 2 * BLOCK;
  const data = checkDump(AtaSmartData, both ? bytes.subarray(0, BLOCK) : bytes);
  const lacking = { reason: "not in the dump" };
  return join({
    attributes: { value: decoded(AtaSmartData, data) },
    thresholds: both
      ? { value: decoded(AtaSmartThresholds, checkDump(AtaSmartThresholds, bytes.subarray(BLOCK))) }
      : lacking,
    status: lacking,
    logs: lacking,
    selfTests: lacking,
    statistics: lacking,
  });
}

function join(found: Found): Result<AtaSmart> {
  const smartData = found.attributes.value;
  const thresholds = found.thresholds.value;
  // Only `smartData` keeps the shape of its layout, so the others go under keys that data lacks.
  const responses = combined("ata.smart", {
    smartData,
    thresholds,
    returnStatus: found.status.value,
    logDirectory: found.logs.value,
    selfTestLog: found.selfTests.value,
    deviceStatistics: found.statistics.value,
  });
  // The bytes are those that make a dump.
  const tables = smartData ? [smartData, ...thresholds ? [thresholds] : []] : [responses];
  return { ...responses, data: dataOf(found), bytes: concat(tables.map(({ bytes }) => bytes)) };
}

function dataOf(found: Found): AtaSmart {
  const table = found.attributes.value?.data;
  const { attributes: _, ...smartData } = table ?? {};
  const attributes = table && joinAttributes(table, found.thresholds.value?.data.thresholds);
  const statistics = found.statistics.value?.data;
  return defined({
    status: found.status.value?.data ?? "unknown",
    temperature: statistics?.currentTemperature as number ?? temperatureIn(attributes ?? []),
    attributes,
    smartData: table && smartData as AtaSmart["smartData"],
    selfTests: found.selfTests.value?.data,
    statistics,
    logs: found.logs.value?.data,
    absent: defined(
      Object.fromEntries(Object.entries(found).map(([part, { reason }]) => [part, reason])),
    ),
  });
}

function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  if (!await claimsAta(drive)) return;
  await drive.recall(IDENTIFY);
  yield* [
    SMART_DATA,
    SMART_THRESHOLDS,
    SMART_STATUS,
    GPL_DIRECTORY,
    SMART_DIRECTORY,
    SELF_TEST_LOG,
  ];
  yield* await extendedSelfTestRequests(drive);
  const { value: pages = [] } = await attempt(() => listedStatistics(drive));
  yield* pages.map(statisticsRequest);
}

function blocksOf({ name }: Layout, bytes: Uint8Array, most: number): Uint8Array[] {
  const length = Math.ceil(bytes.length / BLOCK) || 1;
  if (length > most) {
    const reason = `the dump has ${length} pages, more than the limit of ${most}`;
    throw new DecodeError("limit", { layout: name }, reason);
  }
  return Array.from({ length }, (_, page) => bytes.slice(page * BLOCK, (page + 1) * BLOCK));
}

/** Reads all that a SATA drive says about its health. */
export const query: Query<NoOptions, AtaSmart> = {
  run,
  decode,
  sweep,
  dumps: {
    [AtaSmartData.name]: (bytes) => [[SMART_DATA.key, checkDump(AtaSmartData, bytes)]],
    [AtaSmartThresholds.name]: (bytes) => [
      [SMART_THRESHOLDS.key, checkDump(AtaSmartThresholds, bytes)],
    ],
    [AtaLogDirectory.name]: (bytes) => [[GPL_DIRECTORY.key, bytes]],
    [AtaSelfTestLog.name]: (bytes) => [[SELF_TEST_LOG.key, bytes]],
    [AtaExtendedSelfTestLog.name]: (bytes) =>
      blocksOf(AtaExtendedSelfTestLog, bytes, MOST_PAGES)
        .map((block, page) => [extendedSelfTestRequest(page).key, block]),
    // A page that the drive lacks is blank, and would pass for an empty list of pages.
    [AtaDeviceStatistics.name]: (bytes) =>
      blocksOf(AtaDeviceStatistics, bytes, STATISTICS_PAGES).filter((block) => !isBlank(block))
        .map((block) => [
          statisticsRequest(statisticsPageOf(block)).key,
          block,
        ]),
  },
};
