/** The health summary. */

import type { Disk } from "../../device/disk.ts";
import { OpenError, ResponseError, TransportError, UnavailableError } from "../../device/errors.ts";
import { firstOf, Gap } from "../gap.ts";
import type { Identity } from "../report.ts";
import { type Source, sourceOf } from "../source.ts";
import type { Examination } from "./examination.ts";
import { examine } from "./examine.ts";
import type { Health, Summary } from "./summary.ts";

/**
 * Sums up the health of a SCSI, SATA or NVMe drive. It rejects only if nothing at all can be read.
 *
 * @example
 * ```ts
 * import { health } from "@bitframe/bitframe/check";
 * import { open } from "@bitframe/bitframe/device";
 *
 * using disk = open("examples/captures/nvme.json");
 * const { model, temperature, verdict } = await health(disk);
 * console.log(`${model}: ${verdict} at ${temperature} °C`);
 * ```
 */
export async function health(disk: Disk): Promise<Health> {
  const source = await sourceOf(disk);
  const examination = await examine(source);
  const { readings } = examination;
  const gaps = Object.entries(readings).flatMap(([field, gap]) =>
    gap instanceof Gap ? [{ field, ...gap }] : []
  );
  const absent = gaps.filter(({ claimed }) => claimed === undefined);
  if (absent.length === Object.keys(readings).length) {
    throw errorOf(source, firstOf<unknown>(readings.verdict, ...Object.values(readings)) as Gap);
  }
  const doubts = Map.groupBy(gaps.filter((gap) => !absent.includes(gap)), ({ reason }) => reason);
  const unrecorded = absent.filter(({ cause }) => cause === "unrecorded");
  const names = (some: typeof gaps) => some.map(({ field }) => field).join(", ");
  return {
    target: source.drive.target,
    ...summaryOf(examination),
    absent: Object.fromEntries(
      absent.map(({ field, cause, reason }) => [field, { cause, reason }]),
    ),
    warnings: [
      ...source.warnings,
      ...[...doubts].map(([reason, some]) => `do not rely on ${names(some)}: ${reason}`),
      ...unrecorded.length > 0 ? [`what was recorded cannot show ${names(unrecorded)}`] : [],
    ],
  };
}

function errorOf({ drive }: Source, { cause, reason }: Gap): Error {
  const why = reason.replace(/^Cannot (open|reach) ".*?": /, "");
  if (cause === "access") return new OpenError(drive, why);
  if (cause === "transport") return new TransportError(drive, why);
  return new (cause === "undecodable" ? ResponseError : UnavailableError)(drive, "the health", why);
}

/** The readings, with null for each gap. */
function summaryOf({ protocol, readings }: Examination): Summary {
  const fields = Object.entries(readings).map(([field, reading]) => [
    field,
    reading instanceof Gap ? reading.claimed ?? null : reading,
  ]);
  return { protocol, ...Object.fromEntries(fields) };
}

/** Which drive was examined. */
export function identityOf(examination: Examination): Identity {
  const { protocol, vendor, model, serial, firmware } = summaryOf(examination);
  return { protocol, vendor, model, serial, firmware };
}
