/** What other queries need to know from the INQUIRY data. */

import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import { inspect } from "../../codec/inspect.ts";
import type { Drive } from "../drive.ts";
import { NotRecordedError } from "../errors.ts";
import { INQUIRY } from "./inquiry.ts";

/** What kind of device a query is talking to. */
export interface Identity {
  /** The peripheral device type, on which the meaning of some pages depends. */
  readonly deviceType: number;
  /** The version of SPC that it claims: 5 is SPC-3, 6 is SPC-4. */
  readonly version: number;
  /** Whether it has embedded enclosure services. */
  readonly encServ: boolean;
}

/**
 * Asks the device once. A capture made from dumps may lack the answer, and then stands for a disk
 * of any version, so that every page in it is looked for.
 */
export async function identityOf(drive: Pick<Drive, "recall">): Promise<Identity> {
  try {
    const value = inspect(Inquiry, await drive.recall(INQUIRY)).value;
    const { peripheralDeviceType = 0, version = 0, encServ = false } = value ?? {};
    return { deviceType: peripheralDeviceType, version, encServ };
  } catch (error) {
    if (error instanceof NotRecordedError) return { deviceType: 0, version: 0xff, encServ: true };
    throw error;
  }
}
