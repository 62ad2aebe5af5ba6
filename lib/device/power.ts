/** Asks a drive whether it sleeps, in a way that does not wake it. */

import { POWER_MODE, registersIn } from "./ata/pass_through.ts";
import { claimsAta } from "./ata/translator.ts";
import type { Drive } from "./core/drive.ts";
import { UnsupportedError } from "./core/errors.ts";
import { once } from "./core/once.ts";
import { readBytes } from "./core/page.ts";
import { senseCodesOf } from "./scsi/status.ts";
import { SENSE } from "./scsi/unit.ts";

/** In `standby` the spindle rests until the next access. A `stopped` drive must be started. */
export type PowerState = "active" | "idle" | "standby" | "stopped";

/** The ASCQs of a low power condition that are a standby. The others are idle conditions. */
const STANDBY_QUALIFIERS = [0x02, 0x04, 0x09, 0x0a, 0x43, 0x45];

const loadNvme = once(() => import("./nvme/power.ts"));

/** The power state, and the command that told it. */
export async function readPowerState(drive: Drive): Promise<[state: PowerState, source: string]> {
  if (drive.route?.suspended?.()) return ["standby", "runtime power management"];
  if (drive.protocol === "nvme") {
    return [await (await loadNvme()).nvmePowerState(drive), "feature 02h"];
  }
  if (await claimsAta(drive)) return [await ataState(drive), "CHECK POWER MODE"];
  const { asc, ascq = 0 } = senseCodesOf(await readBytes(drive, SENSE));
  const stopped = asc === 0x04 && (ascq === 0x02 || ascq === 0x11);
  const low = STANDBY_QUALIFIERS.includes(ascq) ? "standby" : "idle";
  return [stopped ? "stopped" : asc === 0x5e ? low : "active", "REQUEST SENSE"];
}

async function ataState(drive: Drive): Promise<PowerState> {
  const count = registersIn(await readBytes(drive, POWER_MODE))?.count;
  if (count === undefined) {
    throw new UnsupportedError(drive, POWER_MODE.what({}), "the bridge does not return the count");
  }
  // 40h is a drive that serves from its non-volatile cache, with the spindle at rest.
  if (count <= 0x01 || count === 0x40) return "standby";
  return count >= 0x80 && count <= 0x83 ? "idle" : "active";
}
