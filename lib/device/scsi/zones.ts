/** The query `zones`, for SCSI. */

import { ReportZonesCommand } from "../../../layouts/scsi/commands/report_zones.ts";
import { ZoneDescriptor, Zones } from "../../../layouts/scsi/zones.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive, DriveRequest } from "../drive.ts";
import type { Query, Result } from "../query.ts";
import {
  decodeRuns,
  type RangeOptions,
  readRuns,
  type RunList,
  runsRequest,
  warnedIfShort,
} from "./block_runs.ts";
import { HOST_MANAGED } from "./codes.ts";
import { identityOf } from "./identity.ts";
import { listedVpdPages } from "./vpd.ts";
import { VPD_NAMES } from "./vpd_names.ts";

type Report = Value<typeof Zones>;

function blocksOf({ maximumLba }: Report): bigint {
  return maximumLba + 1n;
}

const ZONES: RunList<Report> = {
  layout: Zones,
  what: "the zones",
  length: { field: "zoneListLength", relative: false },
  entries: { field: "zones", size: ZoneDescriptor.size },
  // Without PARTIAL, `same` covers the zones that did not fit too.
  header: "first",
  limit: 0x10_0000,
  cdb: (zoneStartLba, allocationLength) =>
    encodeOnce(ReportZonesCommand, { zoneStartLba, allocationLength }),
  ends: ({ zones = [] }) => zones.map((zone) => zone.zoneStartLba + zone.zoneLength),
  blocks: blocksOf,
};

function decode(bytes: Uint8Array, range: RangeOptions): Result<Report> {
  const result = decodeRuns(ZONES, bytes, range);
  return warnedIfShort(ZONES, result, blocksOf(result.data));
}

/** A host aware disk has the type of any other disk, and shows itself by its VPD page. */
async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  const zoned = (await identityOf(drive)).deviceType === HOST_MANAGED ||
    (await listedVpdPages(drive)).includes(VPD_NAMES.zbdc);
  if (zoned) yield runsRequest(ZONES);
}

/** Lists the zones of a zoned disk. */
export const query: Query<RangeOptions, Report> = {
  run: (drive, range) => readRuns(drive, ZONES, range),
  decode,
  sweep,
  dumps: { [Zones.name]: (bytes) => [[runsRequest(ZONES).key, bytes]] },
};
