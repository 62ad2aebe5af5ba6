/** What the INQUIRY data says about whether an ATA drive can be behind a SCSI device. */

import { DEVICE_TYPES } from "../../../layouts/scsi/device_types.ts";
import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import { inspect } from "../../codec/inspect.ts";
import type { Drive } from "../drive.ts";
import { UnsupportedError } from "../errors.ts";
import { hexCode } from "../options.ts";
import { INQUIRY } from "../scsi/inquiry.ts";

type Asker = Pick<Drive, "target" | "recall">;

/** Block, simplified block and zoned devices. To no other does operation code 85h mean ATA. */
const DISK_TYPES: readonly (number | undefined)[] = [0x00, 0x0e, 0x14];

/** The version descriptors of SAT to SAT-6. */
const FIRST_SAT = 0x1ea0;
const LAST_SAT = 0x1f5f;

/** Throws unless ATA PASS-THROUGH is safe to send. `what` names the response that was wanted. */
export async function assertDisk(drive: Asker, what: string): Promise<void> {
  const type = inspect(Inquiry, await drive.recall(INQUIRY)).value?.peripheralDeviceType;
  if (DISK_TYPES.includes(type)) return;
  const name = type === undefined ? "unknown" : DEVICE_TYPES[type] ?? hexCode(type);
  throw new UnsupportedError(drive, what, `it is not a SATA disk (device type: ${name})`);
}

/**
 * Whether a SCSI device says that it is a translated ATA disk, so that ATA commands may be sent
 * without the user's asking. Many USB bridges translate without saying so.
 */
export async function claimsAta(drive: Asker): Promise<boolean> {
  const inquiry = inspect(Inquiry, await drive.recall(INQUIRY)).value;
  if (!inquiry || !DISK_TYPES.includes(inquiry.peripheralDeviceType)) return false;
  const versions = inquiry.versionDescriptors ?? [];
  return inquiry.vendor === "ATA" || versions.some((code) => code >= FIRST_SAT && code <= LAST_SAT);
}
