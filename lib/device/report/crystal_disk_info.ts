/** What CrystalDiskInfo's "Copy" and "Save (text)" give. Its labels are English in every language. */

import { AtaIdentify } from "../../../layouts/ata/identify.ts";
import { AtaSmartData, AtaSmartThresholds } from "../../../layouts/ata/smart_data.ts";
import { NvmeIdCtrl } from "../../../layouts/nvme/id_ctrl.ts";
import { fromHex } from "../../io/hex.ts";
import { keyOf } from "../core/drive.ts";
import { type PrintedAttribute, rotationOf, smartTablesOf, speedsOf } from "./ata_values.ts";
import { FIRST_FIELDS, smartLogOf } from "./nvme_smart_log.ts";
import type { Printout } from "./printout.ts";
import { cutReason, type Keyed, printedAs, type ReportContents, unreadable } from "./responses.ts";
import { type Table, tableIn } from "./table.ts";

/** NVMe has only the raw value. Some controllers have 7 or 8 bytes of it, in place of other columns. */
const ATTRIBUTES = {
  heading: /^ID (Cur Wor Thr )?Raw ?Values/,
  sign: /\b[\dA-F]{2} ([\d_]{1,3} |--- ){0,3}[\dA-F]{12,16}\b/,
  row:
    /^(?<id>[\dA-F]{2}) (_{0,2}(?<value>\d{1,3}) (_{0,2}(?<worst>\d{1,3}) _{0,2}(?<threshold>\d{1,3}|---) )?)?(?<raw>[\dA-F]{12,16})( \D{0,80}(\d{1,3}\D{0,80}){0,3})?$/,
};

const HEADING = /^-- \S+ -{9}|^-{9}/;
const SPEEDS: { readonly [megabytes: string]: string } = { 150: "1.5", 300: "3.0", 600: "6.0" };
const BLOCK = 512;

/** Its "Health Status" is its own opinion and not the drive's, so that is not read. */
export function readCrystalDiskInfo(report: Printout): ReportContents {
  const [section] = report.sections(/^-- S\.M\.A\.R\.T\. --/, HEADING);
  if (!section) throw report.refusal("it ends before the table of S.M.A.R.T.");
  const table = tableIn(section, ATTRIBUTES);
  const [model, serial, firmware] = ["Model", "Serial Number", "Firmware"]
    .map((label) => report.text([label, ""]));
  if (section.line(/^ID RawValues/)) {
    const printed = printedAs(NvmeIdCtrl, { mn: model, sn: serial, fr: firmware });
    const responses = [[keyOf(NvmeIdCtrl.name), { printed }] as const, smartLog(report, table)];
    return { protocol: "nvme", responses };
  }
  const [current, most] = report.line(/^Transfer Mode : (\S+) \| (\S+)/)?.slice(1)
    .map((mode) => SPEEDS[mode.replace("SATA/", "")]) ?? [];
  const printed = printedAs(AtaIdentify, {
    ...{ modelNumber: model, serialNumber: serial, firmwareRevision: firmware },
    ...geometry(report),
    ...rotationOf(report.text(["Rotation Rate", ""])),
    sata: speedsOf(most, current),
  });
  const tables = dumpedTables(report) ?? printedTables(table);
  return { protocol: "scsi", responses: [[keyOf(AtaIdentify.name), { printed }], ...tables] };
}

/** It numbers the fields of the log from 1. Those after the first 15 differ between its versions. */
function smartLog(report: Printout, { rows }: Table): Keyed {
  const raws = new Map(rows.map((row) => [Number(hexIn(row, "id")), hexIn(row, "raw")]));
  const fields = FIRST_FIELDS.map((field, index) => [field, raws.get(index + 1)]);
  return smartLogOf(report, Object.fromEntries(fields));
}

function hexIn(row: Printout, column: string): bigint {
  return BigInt(`0x${row.text([column, ""])}`);
}

/** The size of a sector is the one that makes their number the rounded size of the disk. */
function geometry(report: Printout): object {
  const [, sectors] = report.line(/^# of Sectors : (\d+)$/) ?? [];
  const [, gigabytes] = report.line(/^Disk Size : (\d+)[.,]\d GB/) ?? [];
  const size = [512, 4096].find((size) => Math.abs(+sectors * size / 1e9 - +gigabytes) < 2);
  if (!size) return {};
  const logicalSectors = BigInt(sectors);
  return { logicalSectors, logicalSectorSize: size, capacity: logicalSectors * BigInt(size) };
}

/** Unless told not to, it adds the drive's own bytes, which also have the flags and a checksum. */
function dumpedTables(report: Printout): Keyed[] | undefined {
  const [data, thresholds] = ["DATA", "THRESHOLD"].map((name) => {
    const [section] = report.sections(RegExp(`^-- SMART_READ_${name} --`), HEADING);
    const rows = section?.lines.map((line) => /^[01][\dA-F]0:(( [\dA-F]{2}){16})/.exec(line)?.[1]);
    return fromHex(rows?.join("").replaceAll(" ", "") ?? "");
  });
  if (![data, thresholds].every((bytes) => bytes.length === BLOCK && bytes.some(Boolean))) return;
  return [[keyOf(AtaSmartData.name), { bytes: data }], [keyOf(AtaSmartThresholds.name), {
    bytes: thresholds,
  }]];
}

function printedTables({ rows, isAbridged, endsText }: Table): Keyed[] {
  const reason = cutReason("the attributes", "CrystalDiskInfo's text");
  if (rows.length === 0) return [unreadable(keyOf(AtaSmartData.name), reason)];
  return smartTablesOf(rows.map(attributeOf), { cut: isAbridged || endsText ? reason : undefined });
}

function attributeOf(row: Printout): PrintedAttribute {
  const id = Number(hexIn(row, "id"));
  const whole = hexIn(row, "raw");
  const [value, worst, threshold] = ["value", "worst", "threshold"]
    .map((column) => row.number([column, ""]));
  if (worst !== undefined) return { id, value, worst, threshold, raw: BigInt.asUintN(48, whole) };
  // The bytes of the columns that it lacks are the low end of the raw value.
  const low = value === undefined ? whole : whole << 8n | BigInt(value);
  const [first, second] = [low & 0xffn, low >> 8n & 0xffn].map(Number);
  return { id, value: first, worst: second, raw: BigInt.asUintN(48, low >> 16n) };
}
