/** A single dump, as a disk that answers just that. */

import { inspect } from "../codec/inspect.ts";
import { BLOCK } from "../device/ata/pass_through.ts";
import type { Capture } from "../device/capture/capture.ts";
import { captureFromDumps } from "../device/capture/from_dumps.ts";
import { replay } from "../device/capture/replay.ts";
import { type Disk, diskOf } from "../device/disk.ts";
import type { DriveRequest } from "../device/drive.ts";
import { CaptureError, NotRecordedError, OptionError } from "../device/errors.ts";
import { count, DecodeError, quote, show } from "../io/errors.ts";
import type { Layout } from "../layout/descriptor.ts";
import { suggest } from "../layout/suggest.ts";
import { responseLayouts } from "../device/layouts.ts";

/**
 * Opens the bytes of one response for {@linkcode health}, {@linkcode check} or {@linkcode diff}.
 *
 * @param layout What they hold, such as `nvme.smart-log`. `ata.smart-data` may go on with the
 * thresholds.
 * @param target What reports call the dump.
 */
export async function openDump(layout: string, bytes: Uint8Array, target = "dump"): Promise<Disk> {
  const drive = replay(await captureOf(await responseLayout(layout), bytes), target);
  async function read(request: DriveRequest): Promise<Uint8Array> {
    if (drive.capture!.responses.has(request.key)) return await drive.read(request);
    throw new NotRecordedError(drive, request.what, "it is not in the dump");
  }
  return diskOf({ ...drive, read, recall: read });
}

/** The layout of this name, or an error with the nearest. */
export async function responseLayout(name: string): Promise<Layout> {
  const layouts = await responseLayouts();
  const layout = layouts.get(name);
  if (layout) return layout;
  const names = [...layouts.keys()];
  const meant = names.find((full) => full.endsWith(`.${name}`)) ?? name;
  const advice = suggest(meant, names, 'Give one such as "nvme.smart-log" or "ata.smart-data"');
  throw new OptionError(`No response has the layout ${show(name)}. ${advice}`);
}

async function captureOf(layout: Layout, bytes: Uint8Array): Promise<Capture> {
  const name = layout.name!;
  if (name === "ata.smart-data" && bytes.length === 2 * BLOCK) {
    return await captureFromDumps([
      { layout: name, bytes: bytes.subarray(0, BLOCK) },
      { layout: "ata.smart-thresholds", bytes: bytes.subarray(BLOCK) },
    ]);
  }
  const protocol = name.startsWith("nvme.") ? "nvme" : "scsi";
  checkLength(layout, bytes, protocol === "nvme" ? layout.size : undefined);
  try {
    return await captureFromDumps([{ layout: name, bytes }]);
  } catch (error) {
    // What no query reads, or no query can file, is still a matter for conformance.
    const malformed = error instanceof DecodeError && inspect(layout, bytes).error;
    if (!malformed && !(error instanceof CaptureError && /no query/.test(error.message))) {
      throw error;
    }
    return { protocol, responses: new Map([[name, { bytes }]]) };
  }
}

/** NVMe structures bear no mark of what they are, so a surplus is the one sure sign of another. */
function checkLength({ name }: Layout, { length }: Uint8Array, most = Infinity): void {
  if (length === 0) throw new DecodeError("no-input", { layout: name }, "the dump is empty");
  if (length <= most) return;
  const reason = `the dump has ${count(length, "byte")}, and ${quote(name!)} only ${most}`;
  throw new DecodeError("invalid", { layout: name }, reason);
}
