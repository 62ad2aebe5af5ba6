/** The queries that read what a capture holds. */

import type { Capture } from "../../device/capture/capture.ts";
import { ALL_PAGES } from "../../device/scsi/mode_data.ts";
import type { Ask, AskOptions } from "../ask.ts";
import { isOfDumps, type Response, responsesOf } from "../responses.ts";

type Selectors = Response["selectors"];

/** The command that reads a layout, and its options for one response. */
type Reading = readonly [command: string, options?: (selectors: Selectors) => AskOptions];

const code = (value = 0) => `0x${value.toString(16).padStart(2, "0")}`;
const namespace = ({ nsid }: Selectors) => ({ nsid });
const log = (lid: number): Reading => ["get-log", ({ lsi }) => ({ page: code(lid), lsi })];
const page = ({ page, subpage }: Selectors) => ({
  page: code(page),
  subpage: subpage || undefined,
});

/** The LBA status is not here: it describes the user's data, and not the drive. */
const READINGS: ReadonlyMap<string, Reading> = new Map(Object.entries<Reading>({
  "scsi.inquiry": ["inquiry"],
  "scsi.ready": ["ready"],
  "scsi.vpd": ["vpd", page],
  "scsi.capacity10": ["capacity"],
  "scsi.capacity16": ["capacity"],
  "scsi.log": ["log", page],
  "scsi.mode6": ["mode"],
  "scsi.mode10": ["mode"],
  "scsi.luns": ["luns"],
  "scsi.opcodes": ["opcodes"],
  "scsi.zones": ["zones"],
  "scsi.ses": ["enclosure"],
  "ata.identify": ["ata-identify"],
  "ata.smart-data": ["ata-smart"],
  "ata.self-test-log": ["ata-smart"],
  "ata.extended-self-test-log": ["ata-smart"],
  "ata.device-statistics": ["ata-smart"],
  "nvme.id-ctrl": ["id-ctrl"],
  "nvme.zoned-id-ctrl": ["id-ctrl", () => ({ zoned: true })],
  "nvme.id-ns": ["id-ns", namespace],
  "nvme.zoned-id-ns": ["id-ns", ({ nsid }) => ({ nsid, zoned: true })],
  "nvme.list-ns": ["list-ns"],
  "nvme.ns-descs": ["ns-descs", namespace],
  "nvme.smart-log": ["smart-log", namespace],
  "nvme.error-log": ["error-log"],
  "nvme.fw-log": ["fw-log"],
  "nvme.self-test-log": ["self-test-log"],
  "nvme.effects-log": ["effects-log", ({ csi }) => ({ csi })],
  "nvme.supported-logs": log(0x00),
  "nvme.endurance-log": log(0x09),
  "nvme.sanitize-log": log(0x81),
  "nvme.log": ["get-log", ({ lid }) => ({ page: code(lid) })],
  "nvme.feature": [
    "get-feature",
    ({ fid, nsid, tmpsel, thsel }) => ({
      feature: code(fid),
      nsid,
      sensor: tmpsel,
      under: thsel === 1,
    }),
  ],
  "nvme.zones": ["zones", namespace],
}));

/** A query for each response, so some more than once. */
export function asksFor(capture: Capture): Ask[] {
  return responsesOf(capture).flatMap(({ layout, selectors }) => {
    const [command, options] = READINGS.get(layout) ?? [];
    if (command === undefined) return [];
    // A drive is asked for all its mode pages at once, but a dump may be of one.
    const single = command === "mode" && isOfDumps(capture) && selectors.page !== ALL_PAGES;
    return [{ command, options: (single ? page : options)?.(selectors) ?? {} }];
  });
}
