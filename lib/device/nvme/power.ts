/** Whether an NVMe controller is in a power state that does no I/O. */

import type { Drive } from "../core/drive.ts";
import { readPage } from "../core/page.ts";
import { controllerOf } from "./controller.ts";
import { FEATURE } from "./features.ts";

const POWER_MANAGEMENT = 0x02;

/** A controller that takes commands is never asleep, so it is at most idle. */
export async function nvmePowerState(drive: Drive): Promise<"idle" | "active"> {
  const { data } = await readPage(drive, FEATURE, { fid: POWER_MANAGEMENT });
  const state = data.kind === "powerManagement" &&
    (await controllerOf(drive)).psd?.[data.powerState];
  return state && state.nops ? "idle" : "active";
}
