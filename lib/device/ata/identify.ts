/** The query `ata-identify`. */

import { AtaIdentify } from "../../../layouts/ata/identify.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf, type Link } from "../drive.ts";
import { ResponseError, ScsiError, UnsupportedError } from "../errors.ts";
import type { NoOptions, Query, Result } from "../query.ts";
import { decoded } from "../result.ts";
import { checkDump, isBlank } from "./dumps.ts";
import { readBlocks } from "./pass_through.ts";
import { claimsAta } from "./translator.ts";

/** Decoded IDENTIFY DEVICE data. */
export type IdentifyData = Value<typeof AtaIdentify>;

const IDENTIFY_DEVICE = 0xec;
const ILLEGAL_REQUEST = 0x5;

/** The IDENTIFY DEVICE data. */
export const IDENTIFY: DriveRequest = {
  key: keyOf(AtaIdentify.name),
  what: "the IDENTIFY DEVICE data",
  fetch,
};

async function fetch(link: Link): Promise<Uint8Array> {
  try {
    const bytes = await readBlocks(link, IDENTIFY.what, { command: IDENTIFY_DEVICE });
    if (!isBlank(bytes)) return bytes;
    throw new ResponseError(link, IDENTIFY.what, "the bridge reported success, but sent no data");
  } catch (error) {
    if (!(error instanceof ScsiError) || error.scsi.senseKey !== ILLEGAL_REQUEST) throw error;
    const reason = "it refuses ATA PASS-THROUGH, so it is not a SATA drive, or its controller " +
      'hides that. Use "inquiry", "log" or "health"';
    throw new UnsupportedError(link, IDENTIFY.what, reason);
  }
}

/** What the drive said about itself when it was first asked. */
export async function recallIdentify(drive: Pick<Drive, "recall">): Promise<IdentifyData> {
  return decoded(AtaIdentify, await drive.recall(IDENTIFY)).data;
}

/** Many drives pad their strings on the left, which is no part of what the label says. */
function trimmed(bytes: Uint8Array): Result<IdentifyData> {
  const result = decoded(AtaIdentify, bytes);
  const data = { ...result.data };
  for (const key of ["serialNumber", "firmwareRevision", "modelNumber"] as const) {
    data[key] = data[key].replace(/^ +/, "");
  }
  return { ...result, data };
}

/** Reads the IDENTIFY DEVICE data. */
export const query: Query<NoOptions, IdentifyData> = {
  run: async (drive) => trimmed(await drive.read(IDENTIFY)),
  decode: (bytes) => trimmed(checkDump(AtaIdentify, bytes)),
  async *sweep(drive) {
    if (await claimsAta(drive)) yield IDENTIFY;
  },
  dumps: { [AtaIdentify.name]: (bytes) => [[IDENTIFY.key, checkDump(AtaIdentify, bytes)]] },
};
