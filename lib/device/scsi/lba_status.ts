/** The query `lba-status`. */

import { Capacity16 } from "../../../layouts/scsi/capacity.ts";
import { GetLbaStatusCommand } from "../../../layouts/scsi/commands/get_lba_status.ts";
import { LbaExtent, LbaStatus } from "../../../layouts/scsi/lba_status.ts";
import { inspect } from "../../codec/inspect.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive, DriveRequest } from "../drive.ts";
import { UnavailableError } from "../errors.ts";
import type { Query, Result } from "../query.ts";
import {
  decodeRuns,
  type RangeOptions,
  readRuns,
  type RunList,
  runsRequest,
  warnedIfShort,
} from "./block_runs.ts";
import { CAPACITY_16 } from "./capacity.ts";

type Extents = Value<typeof LbaStatus>;

const END_OF_MEDIUM = 3;

/** An answer need not say whether more follows, so only the capacity tells where the list ends. */
async function blocksOf(drive: Pick<Drive, "recall">): Promise<bigint | undefined> {
  try {
    return inspect(Capacity16, await drive.recall(CAPACITY_16)).value?.blocks;
  } catch (error) {
    if (error instanceof UnavailableError) return undefined;
    throw error;
  }
}

const EXTENTS: RunList<Extents> = {
  layout: LbaStatus,
  what: "the LBA status",
  length: { field: "parameterDataLength", relative: true },
  entries: { field: "extents", size: LbaExtent.size },
  header: "last",
  limit: 0x1_0000,
  cdb: (startingLogicalBlockAddress, allocationLength) =>
    encodeOnce(GetLbaStatusCommand, { startingLogicalBlockAddress, allocationLength }),
  ends: ({ extents = [] }) =>
    extents.map((extent) => extent.logicalBlockAddress + BigInt(extent.numberOfLogicalBlocks)),
  blocks: (_, drive) => blocksOf(drive),
};

/** A dump has no capacity beside it, but may say itself that it reaches the end. */
function decode(bytes: Uint8Array, range: RangeOptions): Result<Extents> {
  const { data } = decodeRuns(EXTENTS, bytes, { limit: Math.max(range.limit ?? 0, EXTENTS.limit) });
  const blocks = data.completionCondition === END_OF_MEDIUM ? EXTENTS.ends(data).at(-1) : undefined;
  return warnedIfShort(EXTENTS, decodeRuns(EXTENTS, bytes, range), blocks);
}

/** The command shares its operation code with READ CAPACITY (16), and came after it. */
async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  if (await blocksOf(drive) !== undefined) yield runsRequest(EXTENTS);
}

/** Lists which runs of blocks are mapped. */
export const query: Query<RangeOptions, Extents> = {
  run: (drive, range) => readRuns(drive, EXTENTS, range),
  decode,
  sweep,
  dumps: { [LbaStatus.name]: (bytes) => [[runsRequest(EXTENTS).key, bytes]] },
};
