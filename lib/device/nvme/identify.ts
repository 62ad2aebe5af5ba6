/** The Identify command, and what Identify Controller allows other queries to ask. */

import { NvmeIdentifyCommand } from "../../../layouts/nvme/commands/identify.ts";
import { NvmeIdCtrl } from "../../../layouts/nvme/id_ctrl.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Input, Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf, type Link } from "../drive.ts";
import { NotRecordedError, UnsupportedError } from "../errors.ts";
import { decoded } from "../result.ts";

/** What Identify Controller says. */
export type Controller = Value<typeof NvmeIdCtrl>;

/** Whether a controller supports something. Undefined where Identify does not say. */
export type Support = (controller: Controller) => boolean | undefined;

/** The size of every Identify structure, and a transfer that every controller can make. */
export const PAGE_SIZE = 4096;

/** Commands count their data in these. */
export const DWORD = 4;

/** The Command Set Identifier of zoned namespaces. */
export const ZONED = 2;

/** Sends one Identify command. */
export async function identify(
  link: Link,
  command: Input<typeof NvmeIdentifyCommand>,
): Promise<Uint8Array> {
  const entry = encodeOnce(NvmeIdentifyCommand, command);
  return (await link.nvme({ entry, length: PAGE_SIZE })).data;
}

/** Identify Controller. */
export const ID_CTRL: DriveRequest = {
  key: keyOf(NvmeIdCtrl.name),
  what: "Identify Controller",
  fetch: (link) => identify(link, { cns: 0x01 }),
};

/** What Identify Controller said the first time that it was read. */
export async function controllerOf(source: Drive | Link): Promise<Controller> {
  return decoded(NvmeIdCtrl, await source.recall(ID_CTRL)).data;
}

/** A precondition, or undefined where a capture that was built from dumps lacks it. */
export async function ifRecorded<T>(precondition: Promise<T>): Promise<T | undefined> {
  try {
    return await precondition;
  } catch (error) {
    if (error instanceof NotRecordedError) return undefined;
    throw error;
  }
}

/** Throws where Identify denies support, since a refused command would count as a drive's error. */
export async function requireSupport(drive: Drive, what: string, support: Support): Promise<void> {
  const controller = await ifRecorded(controllerOf(drive));
  if (controller && support(controller) === false) {
    throw new UnsupportedError(drive, what, "the controller does not support it");
  }
}

/** Whether a controller claims at least this version. Those before 1.2 may claim none. */
export function since({ ver }: Controller, major: number, minor: number): boolean {
  return ver.mjr > major || ver.mjr === major && ver.mnr >= minor;
}

/**
 * The most bytes to ask for in one command, up to `limit`. MDTS counts memory pages, whose size
 * only a register holds, so this takes the smallest that there is.
 */
export function transferSize({ mdts }: Controller, limit: number): number {
  return mdts === 0 ? limit : Math.min(PAGE_SIZE * 2 ** mdts, limit);
}
