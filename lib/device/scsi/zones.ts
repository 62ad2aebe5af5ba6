/** The zones of a zoned disk. */

import { ReportZonesCommand } from "../../../layouts/scsi/commands/report_zones.ts";
import { ZoneDescriptor, Zones } from "../../../layouts/scsi/zones.ts";
import { encode } from "../../codec/api.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive } from "../core/drive.ts";
import type { RangeOptions } from "../core/options.ts";
import { type Page, shownBy } from "../core/page.ts";
import type { Result } from "../core/result.ts";
import { decodeRuns, readRuns, type RunList, runsPage, warnedIfShort } from "./block_runs.ts";
import { deviceKindOf, HOST_MANAGED } from "./inquiry.ts";
import { listedVpdPages } from "./vpd.ts";

type ScsiZoneReport = Value<typeof Zones>;

const ZONED_CHARACTERISTICS = 0xb6;

function blocksOf({ maximumLba }: ScsiZoneReport): bigint {
  return maximumLba + 1n;
}

const ZONE_LIST: RunList<ScsiZoneReport> = {
  layout: Zones,
  what: "the zones",
  length: { field: "zoneListLength", relative: false },
  entries: { field: "zones", size: ZoneDescriptor.size },
  // Without PARTIAL, `same` covers the zones that did not fit too.
  header: "first",
  limit: 0x10_0000,
  cdb: (zoneStartLba, allocationLength) =>
    encode(ReportZonesCommand, { zoneStartLba, allocationLength }),
  ends: ({ zones = [] }, from) =>
    zones.slice(from).map((zone) => zone.zoneStartLba + zone.zoneLength),
  blocks: blocksOf,
};

export const SCSI_ZONES: Page = {
  ...runsPage(ZONE_LIST),
  async list(drive) {
    // A host aware disk has the type of any other disk, and shows itself by its VPD page.
    const zoned = (await deviceKindOf(drive)).deviceType === HOST_MANAGED ||
      (await listedVpdPages(drive)).some(({ page }) => page === ZONED_CHARACTERISTICS);
    return zoned ? [{}] : [];
  },
  shownBy: shownBy("zones"),
};

/** Reads a range of the zones. */
export function readScsiZones(drive: Drive, range: RangeOptions): Promise<Result<ScsiZoneReport>> {
  return readRuns(drive, ZONE_LIST, range);
}

/** Decodes a range of a dump. */
export function decodeScsiZones(bytes: Uint8Array, range: RangeOptions): Result<ScsiZoneReport> {
  const result = decodeRuns(ZONE_LIST, bytes, range);
  return warnedIfShort(ZONE_LIST, result, blocksOf(result.data));
}
