/**
 * What moves in a sound drive that is being used. Whatever is not listed here should not move, so
 * a field that a later release decodes is a change until someone says otherwise.
 */

import { isJsonObject, type Json } from "../../codec/json/form.ts";
import { resultOf as nvmeResult } from "../health/nvme.ts";
import { isFailure } from "../health/sata.ts";
import { resultOf as scsiResult } from "../health/scsi.ts";
import type { Difference } from "./compare.ts";

/** The paths that start with the first pattern and then go on with the second. */
type Paths = readonly [query: RegExp, field: RegExp];

const DRIFTING: readonly Paths[] = [
  [/^(smart-log|get-log\(page=0x09)/, /\.(dataUnits|mediaUnits|host\w+Commands|percentageUsed)/],
  [/^smart-log/, /\.(compositeTemperature|temperatureSensors|controllerBusyTime|power|unsafe)/],
  [/^smart-log/, /\.(warningCompositeTemperatureTime|thermalManagement|totalTimeFor)/],
  [/^get-log\(page=0xc0/, /\.(data$|physicalMedia|softEcc|systemDataPercent|refreshCounts)/],
  [
    /^get-log\(page=0xc0/,
    /(EraseCount|Throttling\w+|percentFreeBlocks|capacitorHealth|unalignedIo)$/,
  ],
  [
    /^get-log\(page=0xc0/,
    /\.(totalNuse|plpStart|powerState|maxTemperature|currentMax|lifetimePower)/,
  ],
  [/^self-test-log/, /\.current/],
  [/^id-ns/, /\.nuse$/],
  // Power management, and the clock.
  [/^get-feature\(feature=0x(02|0e)/, /\./],
  [/^zones/, /\.(writePointer|zoneCondition|zoneState|nonSeq|reset|\w+Recommended|zoneFinished)/],

  [/^ata-smart/, /^ata-smart\.(temperature|statistics\.)/],
  [/^ata-smart/, /\.attributes\[.*\]\.(value|worst|raw|temperature)$/],
  [/^ata-smart/, /\.smartData\.(offlineCollection|selfTest|checksum)/],
  [/^(ata-identify|vpd\(page=0x89)/, /\.(checksum$|frozen$|deviceSignature)/],

  // All error counters but the last count what was corrected, or the work done.
  [/^log\(page=0x0[2-5]\)/, /\[parameterCode=(?!6\])/],
  [/^log\(page=0x0d\)/, /\[parameterCode=0\]/],
  [/^log\(page=0x0e\)/, /\[parameterCode=[46]\]/],
  [/^log\(page=0x15\)/, /\[parameterCode=0\]/],
  [/^log\(page=0x18\)/, /\.(generationCode|phyEvents)/],
  [/^log\(page=0x2f\)/, /(Temperature|\.vendorSpecific|\.value)$/],
  // Statistics, wear and provisioning, and the pages whose meaning is their vendor's.
  [/^log\(page=0x(0[78bcf]|1[1679a]|3.|0[de],subpage=1\)|15,subpage=2\))/, /\./],
  [/^log/, /\.pageLength$/],
  [/^enclosure/, /(Temperature|temperature|Voltage|millivolts|Current|milliamperes|Speed\w*)$/],
  [/^enclosure/, /\.statusElements\[/],
];

/** The exceptions to that: error counts and limits among the statistics, and zones that died. */
const STEADY: readonly Paths[] = [
  [/^ata-smart/, /\[id=(5|10|171|172|18[1-4]|187|188|19[6-9])\]\.raw$/],
  [/^ata-smart\.statistics/, /(Errors|ErrorCount|Failures|StatusChanged|OperatingTemperature)$/],
  [/^ata-smart\.statistics/, /\.(realloca|overlimitShock)/],
  [/^log\(page=0x18\)/, /\[phyEventSource=([1-8]|32|66|67|99)\]/],
];

const READ_ONLY_OR_OFFLINE: readonly unknown[] = [0xd, 0xf];

/** Whether a difference is one that use alone brings about. */
export function isDrift({ path, after }: Difference): boolean {
  if (
    /^(self-test-log|ata-smart|log\(page=0x10\))\.(results|selfTests|parameters)\[\d+\]$/.test(path)
  ) {
    return !isFailedTest(after);
  }
  // An old error that leaves a log is no news.
  if (/^(error-log\.entries|log\(page=0x15.*)\[\d+\]$/.test(path)) return after === undefined;
  if (path.endsWith(".selfTestStatus") && isFailure(after)) return false;
  if (/\.zone(Condition|State)$/.test(path) && READ_ONLY_OR_OFFLINE.includes(after)) return false;
  const among = (all: readonly Paths[]) =>
    all.some(([query, field]) => query.test(path) && field.test(path));
  return among(DRIFTING) && !among(STEADY);
}

function isFailedTest(entry: Json | undefined): boolean {
  if (!isJsonObject(entry)) return false;
  const { outcome, selfTestResult, selfTestResults } = entry;
  return outcome === "failed" ||
    typeof selfTestResult === "number" && nvmeResult(selfTestResult) === "failed" ||
    typeof selfTestResults === "number" && scsiResult(selfTestResults) === "failed";
}
