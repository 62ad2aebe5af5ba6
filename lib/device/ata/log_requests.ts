/** The logs. Like the SMART commands, each is asked for only if the drive says that it has it. */

import { AtaDeviceStatistics } from "../../../layouts/ata/device_statistics.ts";
import { AtaLogDirectory } from "../../../layouts/ata/log_directory.ts";
import { AtaExtendedSelfTestLog, AtaSelfTestLog } from "../../../layouts/ata/self_test_log.ts";
import { AtaSmartData } from "../../../layouts/ata/smart_data.ts";
import { type Drive, type DriveRequest, keyOf, type Link } from "../drive.ts";
import { UnsupportedError } from "../errors.ts";
import { hexCode } from "../options.ts";
import { decoded } from "../result.ts";
import { attempt } from "./attempt.ts";
import { recallIdentify } from "./identify.ts";
import { BLOCK, readBlocks } from "./pass_through.ts";
import { readSmartLog, SMART_DATA } from "./smart_requests.ts";

const READ_LOG_EXT = 0x2f;

const DIRECTORY = 0x00;
const STATISTICS = 0x04;
const SELF_TESTS = 0x06;
const EXTENDED_SELF_TESTS = 0x07;

/** These can freeze when asked for a log directory: Intel's 320 and 710 series, and a SATA DOM. */
const FREEZES = /^ *(INTEL SSDSA[12][BCN][TWZ]\d{3}G3|SATADOM-ML 3ME$)/;

function readGplPage(link: Link, what: string, address: number, page: number): Promise<Uint8Array> {
  const command = { command: READ_LOG_EXT, extend: true, lbaLow: address, lbaMid: page };
  return readBlocks(link, what, command);
}

function directoryRequest(gpl: boolean): DriveRequest {
  const what = gpl ? "the general purpose log directory" : "the SMART log directory";
  return {
    key: keyOf(AtaLogDirectory.name, { gpl: Number(gpl) }),
    what,
    async fetch(link) {
      const { supported, modelNumber } = await recallIdentify(link);
      if (FREEZES.test(modelNumber)) {
        throw new UnsupportedError(link, what, "this model can freeze when asked for its logs");
      }
      if (gpl && supported.gpl) return await readGplPage(link, what, DIRECTORY, 0);
      if (!gpl && (supported.gpl || supported.smartErrorLogging || supported.smartSelfTest)) {
        return await readSmartLog(link, what, DIRECTORY);
      }
      throw new UnsupportedError(link, what, "the drive does not claim to have a log directory");
    },
  };
}

/** The logs that READ LOG EXT reads. */
export const GPL_DIRECTORY: DriveRequest = directoryRequest(true);

/** The logs that SMART READ LOG reads. */
export const SMART_DIRECTORY: DriveRequest = directoryRequest(false);

/** How many pages a directory gives a log. Without the directory, none. */
async function pagesOf(
  drive: Pick<Drive, "recall">,
  directory: DriveRequest,
  address: number,
): Promise<number> {
  const { value } = await attempt(async () =>
    decoded(AtaLogDirectory, await drive.recall(directory)).data
  );
  return value?.pages[address - 1] ?? 0;
}

async function claimsSelfTests(link: Link): Promise<boolean> {
  if ((await recallIdentify(link)).supported.smartSelfTest) return true;
  // Before ATA-6 only the SMART data told.
  return decoded(AtaSmartData, await link.recall(SMART_DATA)).data.capabilities.selfTest;
}

/** The self-test log whose LBAs have 32 bits. */
export const SELF_TEST_LOG: DriveRequest = {
  key: keyOf(AtaSelfTestLog.name),
  what: "the self-test log",
  async fetch(link) {
    const { what } = SELF_TEST_LOG;
    if (await claimsSelfTests(link)) return await readSmartLog(link, what, SELF_TESTS);
    throw new UnsupportedError(link, what, "the drive does not support self-tests");
  },
};

/** How many pages the extended self-test log has. */
export function extendedSelfTestPages(drive: Pick<Drive, "recall">): Promise<number> {
  return pagesOf(drive, GPL_DIRECTORY, EXTENDED_SELF_TESTS);
}

/** A page of the extended self-test log. */
export function extendedSelfTestRequest(page: number): DriveRequest {
  const what = `page ${hexCode(page)} of the extended self-test log`;
  return {
    key: keyOf(AtaExtendedSelfTestLog.name, { page }),
    what,
    async fetch(link) {
      if (page < await extendedSelfTestPages(link)) {
        return await readGplPage(link, what, EXTENDED_SELF_TESTS, page);
      }
      throw new UnsupportedError(link, what, "the drive lists no extended self-test log");
    },
  };
}

/** A page of the device statistics, by whichever command reaches it. */
export function statisticsRequest(page: number): DriveRequest {
  const what = `page ${hexCode(page)} of the device statistics`;
  return {
    key: keyOf(AtaDeviceStatistics.name, { page }),
    what,
    async fetch(link) {
      if (page < await pagesOf(link, GPL_DIRECTORY, STATISTICS)) {
        return await readGplPage(link, what, STATISTICS, page);
      }
      if (page < await pagesOf(link, SMART_DIRECTORY, STATISTICS)) {
        return (await readSmartLog(link, what, STATISTICS, page + 1)).slice(-BLOCK);
      }
      throw new UnsupportedError(link, what, "no log directory lists it");
    },
  };
}
