/** Tells the responses that decode, but on which no verdict may rest. */

import { NvmeSmartLog } from "../../layouts/nvme/smart_log.ts";
import { inspect } from "../codec/inspect.ts";
import { isBlank } from "../device/ata/dumps.ts";
import type { Part } from "../device/query.ts";
import { planOf } from "../layout/planner.ts";
import { Gap } from "./gap.ts";

/** Zeros in these read as a drive with no warning, no errors and twenty passed self-tests. */
const NEVER_BLANK: ReadonlySet<string | undefined> = new Set([
  "scsi.inquiry",
  "scsi.capacity10",
  "scsi.capacity16",
  "nvme.id-ctrl",
  "nvme.id-ns",
  "nvme.smart-log",
  "nvme.self-test-log",
  "nvme.endurance-log",
]);

/** Those of them that `get-log` reads too. */
const LOGS: ReadonlyMap<unknown, string> = new Map([
  [0x02, "nvme.smart-log"],
  [0x06, "nvme.self-test-log"],
  [0x09, "nvme.endurance-log"],
]);

/** Why one of these responses cannot be believed, if one cannot. */
export function distrust(parts: readonly Part[]): Gap | undefined {
  for (const part of parts) {
    const layout = LOGS.get(part.context?.lid) ?? planOf(part.descriptor).name;
    const flaw = flawOf(part, layout);
    if (flaw) return new Gap("undecodable", `the response of ${layout} ${flaw}`);
  }
}

function flawOf({ descriptor, bytes, context }: Part, layout?: string): string | undefined {
  if (NEVER_BLANK.has(layout) && isBlank(bytes)) return "is blank";
  if (layout === NvmeSmartLog.name) {
    return isOtherThanSmart(bytes) ? "is something else" : undefined;
  }
  const { findings } = inspect(descriptor, bytes, { context, fields: false });
  return findings.some(({ kind }) => kind === "checksum") ? "has a wrong checksum" : undefined;
}

/**
 * Any 512 bytes decode as a SMART log. Reserved bits alone may be a newer revision, and one absurd
 * number alone a quirk of the firmware, so it takes both to say that this is none.
 */
function isOtherThanSmart(bytes: Uint8Array): boolean {
  const { value, error, findings } = inspect(NvmeSmartLog, bytes);
  if (error || !findings.some(({ kind }) => kind === "reserved")) return false;
  const { compositeTemperature: kelvins, availableSpare, availableSpareThreshold } = value;
  return kelvins > 500 || availableSpare > 100 || value.powerOnHours >= 2n ** 32n ||
    availableSpare + availableSpareThreshold === 0;
}
