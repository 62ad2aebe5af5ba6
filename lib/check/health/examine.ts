/** Finds out which kind of drive it is, and examines it as that. */

import { claimsAta, saysAta } from "../../device/ata/translator.ts";
import { BrokenError } from "../../device/capture/failure.ts";
import { ScsiError } from "../../device/core/errors.ts";
import {
  attempt,
  known,
  type Maybe,
  Missing,
  NOT_PRINTED,
  UNUSABLE,
} from "../../device/core/missing.ts";
import { once } from "../../device/core/once.ts";
import { readLock } from "../../device/lock.ts";
import { readPowerState } from "../../device/power.ts";
import type { Source } from "../source.ts";
import { type Examination, type Findings, Hidden, settle, type Unready } from "./examination.ts";
import { examineScsi, identifyScsi, readTranslatedVerdict } from "./scsi.ts";
import { isAsleep, SUMMARY_FIELDS } from "./summary.ts";

const loadNvme = once(() => import("./nvme.ts"));
const loadSata = once(() => import("./sata.ts"));

/** What stands in the place of each value of a drive that was left asleep. */
export const ASLEEP: Missing = new Missing("inapplicable", "the drive is asleep, and was left so");

/** Reads all that the summary and the default check need. A failure costs only what hangs on it. */
export async function examine(source: Source, { ifAwake = false } = {}): Promise<Examination> {
  const power = await attempt(() => readPowerState(source.drive));
  // Many bridges and controllers refuse that question, in ways that say nothing of the drive.
  const excused = source.refusals.length;
  const [state, command] = known(power) ?? [];
  const isNvme = source.drive.protocol === "nvme";
  if (ifAwake && !state && !isNvme) {
    source.warnings.add("the drive does not tell whether it sleeps, so it was read");
  }
  const findings = ifAwake && isAsleep(state)
    ? await leaveAsleep(source)
    : await withLock(source, await examineAwake(source));
  const unknown =
    power instanceof Missing && UNUSABLE.includes(power.cause) && power.cause !== "unrecorded"
      ? new Missing("unsupported", power.reason)
      : power as Missing;
  const examination = settle({
    ...findings,
    candidates: { ...findings.candidates, powerState: { [command ?? ""]: state ?? unknown } },
  }, source.drive.capture?.printedBy ? new Missing("unsupported", NOT_PRINTED.reason) : undefined);
  const { unready, readings, sources: { verdict: _, ...sources } } = examination;
  if (!unready) return { ...examination, refusals: source.refusals.slice(excused) };
  if (readings.verdict === "failed") return examination;
  // A drive that cannot be used may well go on saying that it has passed.
  const verdict = new Missing("refused", `the drive is not ready: ${unready.reason}`);
  return { ...examination, sources, readings: { ...readings, verdict } };
}

/** Only the INQUIRY data is at hand, which came before the question, or the kernel's copy of it. */
async function leaveAsleep(source: Source): Promise<Findings> {
  const suspended = source.drive.route?.suspended?.();
  const sata = suspended ? suspended.vendor === "ATA" : await claimsAta(source.drive);
  const unread = Object.fromEntries(
    Object.keys(SUMMARY_FIELDS).map((field) => [field, { "": ASLEEP }]),
  );
  // A translator's INQUIRY data has only the start of the model, which would be another label.
  if (sata) return { protocol: "sata", candidates: unread, selfTests: ASLEEP };
  const remembered = Object.entries(suspended ?? {})
    .map(([field, text]) => [field, { sysfs: text ?? ASLEEP }]);
  const identity = suspended ? Object.fromEntries(remembered) : await identifyScsi(source);
  return { protocol: "scsi", candidates: { ...unread, ...identity }, selfTests: ASLEEP };
}

async function examineAwake(source: Source): Promise<Findings> {
  if (source.drive.protocol !== "nvme") return await examineBehindScsi(source);
  return await (await loadNvme()).examineNvme(source);
}

async function withLock(source: Source, findings: Findings): Promise<Findings> {
  const lock = await attempt(() => readLock(source.drive));
  if (!lock) return findings;
  const locked = lock instanceof Missing ? { "": lock } : { [lock.source]: lock.locked };
  const lockReason = known(lock)?.locked ? known(lock)?.reason : undefined;
  if (lockReason) source.warnings.add(lockReason);
  return { ...findings, candidates: { ...findings.candidates, locked }, lockReason };
}

/** MegaRAID does not return the registers that hold a SATA drive's verdict, but can translate it. */
async function withTranslatedVerdict(source: Source, findings: Findings): Promise<Findings> {
  const { verdict } = settle(findings).readings;
  const isWithheld = verdict instanceof Missing && verdict.cause === "unsupported" &&
    known(findings.attributes) && await attempt(() => saysAta(source.drive)) === true;
  const translated = isWithheld ? known(await readTranslatedVerdict(source)) : undefined;
  if (!translated) return findings;
  const candidates = { ...findings.candidates, verdict: { "log page 2Fh": translated } };
  return { ...findings, candidates };
}

async function examineBehindScsi(source: Source): Promise<Findings> {
  const { drive } = source;
  const unready = unreadyOf(await source.result((disk) => disk.ready()));
  if (await attempt(() => claimsAta(drive)) !== true) {
    return { ...await examineScsi(source), unready };
  }
  const identified = await source.result((disk) => disk.ataIdentify());
  const hasAta = drive.capture?.responses.keys().some((key) => key.startsWith("ata."));
  const barred = identified instanceof Missing &&
    (identified.cause === "unsupported" || identified.cause === "unrecorded" && !hasAta);
  if (!barred) {
    const { examineSata } = await loadSata();
    return {
      ...await withTranslatedVerdict(source, await examineSata(source, identified)),
      unready,
    };
  }

  // A controller that bars ATA commands may still translate the log pages. A USB case makes them up.
  const findings = await examineScsi(source);
  const translated = await attempt(() => saysAta(drive)) === true ||
    known(settle(findings).readings.verdict) === "failed";
  const reason = "it is a SATA drive whose SMART status could not be read, and the bridge's " +
    `verdict is not the drive's. ${identified.reason}. Try --via sat12`;
  const verdict = translated
    ? findings.candidates.verdict
    : { "": new Missing(identified.cause, reason) };
  const hidden = { "": new Hidden("the bridge or the controller bars ATA commands") };
  return {
    ...findings,
    protocol: "sata",
    candidates: {
      ...findings.candidates,
      verdict,
      failingAttributes: hidden,
      loggedReadErrors: hidden,
    },
    unready,
  };
}

const NOT_READY = 0x2;
const MEDIUM_ERROR = 0x3;
const HARDWARE_ERROR = 0x4;

/** The additional sense codes of a corrupt format, a failed unit and a failed configuration. */
const BROKEN = [0x31, 0x3e, 0x4c];

/** The qualifier of a unit that is not ready, and will not become so by itself. */
const MANUAL_INTERVENTION = 0x03;

function unreadyOf(ready: Maybe<unknown>): Unready | undefined {
  if (!(ready instanceof Missing && ready.cause === "refused")) return undefined;
  const { senseKey, asc = 0, ascq = 0 } = ready.error instanceof ScsiError ? ready.error.scsi : {};
  const broken = senseKey === MEDIUM_ERROR || senseKey === HARDWARE_ERROR || BROKEN.includes(asc) ||
    ready.error instanceof BrokenError ||
    senseKey === NOT_READY && asc === 0x04 && ascq === MANUAL_INTERVENTION;
  return { reason: ready.briefReason, broken };
}
