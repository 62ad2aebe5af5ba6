/** The query `capacity`. */

import { Capacity10, Capacity16 } from "../../../layouts/scsi/capacity.ts";
import {
  ReadCapacity10Command,
  ReadCapacity16Command,
} from "../../../layouts/scsi/commands/read_capacity.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { NotRecordedError, ScsiError } from "../errors.ts";
import type { Query, Result } from "../query.ts";
import { decoded, warned } from "../result.ts";
import { HOST_MANAGED, ILLEGAL_REQUEST } from "./codes.ts";
import { identityOf } from "./identity.ts";

/** The options of `capacity`. */
export interface CapacityOptions {
  /** Sends only READ CAPACITY (10), for a bridge that hangs on the longer command. */
  readonly ten?: boolean;
}

/** The answer to either form of READ CAPACITY. */
export type Capacity = Value<typeof Capacity10> | Value<typeof Capacity16>;

/** The answer to READ CAPACITY (10). */
export const CAPACITY_10: DriveRequest = {
  key: keyOf(Capacity10.name),
  what: "the capacity",
  async fetch(link) {
    const cdb = encodeOnce(ReadCapacity10Command, {});
    return (await link.scsi({ cdb, length: Capacity10.size })).data;
  },
};

/** The answer to READ CAPACITY (16). */
export const CAPACITY_16: DriveRequest = {
  key: keyOf(Capacity16.name),
  what: "the capacity",
  async fetch(link) {
    const cdb = encodeOnce(ReadCapacity16Command, { allocationLength: Capacity16.size });
    return (await link.scsi({ cdb, length: Capacity16.size })).data;
  },
};

function decode10(bytes: Uint8Array): Result<Capacity> {
  const result = decoded(Capacity10, bytes);
  if (result.data.blocks !== undefined) return result;
  return warned(result, "the medium is too large for READ CAPACITY (10), so its size is unknown");
}

/** Any other refusal, such as NOT READY, would meet the short form too. */
function lacksLongForm(error: unknown): boolean {
  return error instanceof NotRecordedError ||
    error instanceof ScsiError && error.scsi.senseKey === ILLEGAL_REQUEST;
}

async function read16(drive: Drive): Promise<Result<Capacity>> {
  const result = decoded(Capacity16, await drive.read(CAPACITY_16));
  if (result.data.rcBasis !== 0) return result;
  if ((await identityOf(drive)).deviceType !== HOST_MANAGED) return result;
  const warning = "rcBasis is 0, so the size may cover only the conventional zones. " +
    'The maximumLba of "zones" is the last block of the disk';
  return warned(result, warning);
}

async function run(drive: Drive, { ten }: CapacityOptions): Promise<Result<Capacity>> {
  try {
    if (!ten) return await read16(drive);
  } catch (error) {
    if (!lacksLongForm(error)) throw error;
  }
  return decode10(await drive.read(CAPACITY_10));
}

/** The long form has its block length, which is never zero, after the end of the short one. */
function decode(dump: Uint8Array): Result<Capacity> {
  const long = dump.subarray(Capacity10.size).some((byte) => byte !== 0);
  return long ? decoded(Capacity16, dump) : decode10(dump);
}

/** Reads the size of the medium. */
export const query: Query<CapacityOptions, Capacity> = {
  run,
  decode,
  sweep: () => [CAPACITY_10, CAPACITY_16],
  dumps: {
    [Capacity10.name]: (bytes) => [[CAPACITY_10.key, bytes]],
    [Capacity16.name]: (bytes) => [[CAPACITY_16.key, bytes]],
  },
};
