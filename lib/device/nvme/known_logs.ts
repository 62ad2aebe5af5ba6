/** The logs that have a layout, and which of them a drive has. */

import { NvmeEnduranceLog } from "../../../layouts/nvme/endurance_log.ts";
import { NvmeOcpSmartLog } from "../../../layouts/nvme/ocp_smart_log.ts";
import { NvmeSanitizeLog } from "../../../layouts/nvme/sanitize_log.ts";
import { NvmeSupportedLogs } from "../../../layouts/nvme/supported_logs.ts";
import type { Drive } from "../drive.ts";
import { UnavailableError } from "../errors.ts";
import { decoded } from "../result.ts";
import { EFFECTS_LOG } from "./effects_log.ts";
import { ERROR_LOG } from "./error_log.ts";
import { FW_LOG } from "./fw_log.ts";
import { controllerOf } from "./identify.ts";
import { type Log, logRequest } from "./log.ts";
import { enduranceGroups } from "./namespaces.ts";
import type { LogSelectors } from "./options.ts";
import { SELF_TEST_LOG } from "./self_test_log.ts";
import { SMART_LOG } from "./smart_log.ts";

const SUPPORTED_LOGS: Log = {
  lid: 0x00,
  what: "the list of supported logs",
  layout: NvmeSupportedLogs,
  length: NvmeSupportedLogs.size,
  // A controller that leaves this bit clear may still have the log.
  support: ({ lpa }) => lpa.mlps || undefined,
};

/** Endurance Group Information. There is one for each group. */
export const ENDURANCE_LOG: Log = {
  lid: 0x09,
  what: "the endurance group log",
  layout: NvmeEnduranceLog,
  length: NvmeEnduranceLog.size,
  support: ({ ctratt }) => ctratt.egs,
};

const SANITIZE_LOG: Log = {
  lid: 0x81,
  what: "the sanitize log",
  layout: NvmeSanitizeLog,
  length: NvmeSanitizeLog.size,
  support: ({ sanicap }) => sanicap.ces || sanicap.bes || sanicap.ows,
};

/** The vendor's log C0h. It is OCP's only if it has OCP's GUID. */
export const C0_LOG: Log = {
  lid: 0xc0,
  what: "log C0h",
  layout: undefined,
  length: NvmeOcpSmartLog.size,
  support: () => undefined,
};

/** Every log that can be decoded. None of them changes when it is read. */
export const KNOWN_LOGS: readonly Log[] = [
  SUPPORTED_LOGS,
  ERROR_LOG,
  SMART_LOG,
  FW_LOG,
  EFFECTS_LOG,
  SELF_TEST_LOG,
  ENDURANCE_LOG,
  SANITIZE_LOG,
  C0_LOG,
];

/** The identifiers of the logs that a drive lists. Those before NVMe 2.0 list none. */
export async function listedLogs(drive: Drive): Promise<number[]> {
  if (!SUPPORTED_LOGS.support?.(await controllerOf(drive))) return [];
  try {
    const { logs } =
      decoded(NvmeSupportedLogs, await drive.recall(logRequest(SUPPORTED_LOGS))).data;
    return logs.flatMap(({ supported }, lid) => supported ? [lid] : []);
  } catch (error) {
    // Identify still vouches for the standard logs.
    if (error instanceof UnavailableError) return [];
    throw error;
  }
}

/** The known logs that Identify, or else the drive's list, says are supported. */
export async function* supportedLogs(drive: Drive): AsyncIterable<[Log, LogSelectors]> {
  const controller = await controllerOf(drive);
  const listed = await listedLogs(drive);
  for (const log of KNOWN_LOGS) {
    if (log.support && !(log.support(controller) ?? listed.includes(log.lid))) continue;
    if (log !== ENDURANCE_LOG) yield [log, {}];
    else for (const lsi of await enduranceGroups(drive)) yield [log, { lsi }];
  }
}
