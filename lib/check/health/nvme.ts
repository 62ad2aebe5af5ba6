/** The health of an NVMe drive. */

import type { NvmeSelfTestLog } from "../../../layouts/nvme/self_test_log.ts";
import type { NvmeSmartLog } from "../../../layouts/nvme/smart_log.ts";
import type { Controller } from "../../device/nvme/identify.ts";
import type { Result } from "../../device/query.ts";
import type { Value } from "../../layout/infer.ts";
import { from, Gap, type Reading, UNREPORTED, valueOf } from "../gap.ts";
import type { Source } from "../source.ts";
import {
  type CriticalWarnings,
  type Examination,
  label,
  lastOf,
  type SelfTests,
} from "./examination.ts";
import type { SelfTest } from "./summary.ts";

const DATA_UNIT = 512_000n;
const ZERO_CELSIUS = 273;
const UNUSED = 0xf;
const TYPES: { readonly [code: number]: SelfTest["type"] } = { 1: "short", 2: "extended" };

export async function examineNvme(source: Source): Promise<Examination> {
  const controller = await source.data((disk) => disk.idCtrl());
  const smart = await source.data((disk) => disk.smartLog());
  const selfTests = from(await source.result((disk) => disk.selfTestLog()), selfTestsIn);
  return {
    protocol: "nvme",
    readings: {
      vendor: UNREPORTED,
      model: from(controller, ({ mn }) => label(mn)),
      serial: from(controller, ({ sn }) => label(sn)),
      firmware: from(controller, ({ fr }) => label(fr)),
      capacity: await capacityOf(source, valueOf(controller)),
      temperature: from(smart, (log) => log.compositeTemperatureCelsius),
      powerOnHours: from(smart, (log) => log.powerOnHours),
      powerCycles: from(smart, (log) => log.powerCycles),
      wear: from(smart, (log) => log.percentageUsed),
      spare: from(smart, (log) => log.availableSpare),
      bytesRead: from(smart, (log) => bytesOf(log.dataUnitsRead, log.hostReadCommands)),
      bytesWritten: from(smart, (log) => bytesOf(log.dataUnitsWritten, log.hostWriteCommands)),
      mediaErrors: from(smart, (log) => log.mediaAndDataIntegrityErrors),
      lastSelfTest: lastOf(selfTests),
      verdict: from(smart, (log) => log.criticalWarning === 0 ? "passed" : "failed"),
    },
    maxTemperature: from(controller, maxTemperatureOf),
    selfTests,
    criticalWarnings: from(smart, warningsIn),
    minSpare: from(smart, (log) => log.availableSpareThreshold || undefined),
  };
}

/** Units are rounded up, so none after a command means that the drive does not count them. */
function bytesOf(units: bigint, commands: bigint): bigint | undefined {
  return units === 0n && commands > 0n ? undefined : units * DATA_UNIT;
}

/** A threshold is the lowest temperature that is too high, or 0 K for none. */
function maxTemperatureOf({ wctemp, cctemp }: Controller): number | undefined {
  const kelvins = wctemp || cctemp;
  return kelvins === 0 ? undefined : kelvins - ZERO_CELSIUS - 1;
}

function warningsIn(log: Value<typeof NvmeSmartLog>): CriticalWarnings {
  return {
    controller: log.criticalWarning,
    enduranceGroups: log.enduranceGroupCriticalWarningSummary,
    names: Object.entries(log.criticalWarningBits).flatMap(([name, set]) => set ? [name] : []),
  };
}

/** That of the node's namespace, or else of the whole controller. */
async function capacityOf(source: Source, controller?: Controller): Promise<Reading<bigint>> {
  const { nsid } = source.drive;
  if (nsid !== undefined) return await namespaceSize(source, nsid);
  if (controller?.tnvmcap) return controller.tnvmcap;
  const list = await source.data((disk) => disk.listNs());
  if (list instanceof Gap) return (controller?.nn ?? 1) > 1 ? list : await namespaceSize(source);
  let total = 0n;
  for (const nsid of list.namespaces) {
    const size = await namespaceSize(source, nsid);
    if (size instanceof Gap) return size;
    total += size;
  }
  return total || UNREPORTED;
}

async function namespaceSize(source: Source, nsid?: number): Promise<Reading<bigint>> {
  return from(await source.data((disk) => disk.idNs({ nsid })), ({ nsze, lbaf, flbas }) => {
    const exponent = lbaf[flbas.fidx]?.lbads;
    return exponent ? nsze << BigInt(exponent) : undefined;
  });
}

function selfTestsIn({ data, warnings }: Result<Value<typeof NvmeSelfTestLog>>): SelfTests {
  const { results = [] } = data;
  // An entry of zeros would read as a pass, but no self-test has the code 0.
  const used = results.filter(({ selfTestResult: result, selfTestCode }) =>
    result !== UNUSED && (result !== 0 || selfTestCode !== 0)
  );
  const tests = used.map((entry): SelfTest => ({
    type: TYPES[entry.selfTestCode] ?? "other",
    result: resultOf(entry.selfTestResult),
    powerOnHours: entry.powerOnHours ?? null,
  }));
  return { tests, cut: warnings.length > 0 && used.length === results.length };
}

/** What the code of a self-test's result says about the drive. */
export function resultOf(code: number): SelfTest["result"] {
  if (code === 0) return "passed";
  if (code >= 5 && code <= 7) return "failed";
  return code <= 9 ? "aborted" : "unknown";
}
