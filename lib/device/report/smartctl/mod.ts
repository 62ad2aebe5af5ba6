/** What smartctl prints, from 5.38 on, as text or as JSON. */

import { quote } from "../../../io/errors.ts";
import type { Printout } from "../printout.ts";
import type { ReportContents } from "../responses.ts";
import { ataResponses } from "./ata.ts";
import { readNvme } from "./nvme.ts";
import { scsiResponses } from "./scsi.ts";

/** For JSON without `device.protocol`, the members that only one protocol has. */
const MEMBERS = {
  ata: "ata_smart_attributes|ata_version",
  nvme: "nvme_pci_vendor|nvme_smart_health_information_log",
  scsi: "scsi_product|product",
};

const COMPLAINT = /^.{0,200}(failed: |Unknown USB bridge|[Pp]lease |Device is in |Probable ATA).*/;

/** @param protocol What the lines of a text show it to be. */
export function readSmartctl(report: Printout, protocol?: string): ReportContents {
  protocol ??= report.text(["", "device.protocol"])?.toLowerCase() ??
    Object.entries(MEMBERS).find(([, members]) => report.member(members))?.[0];
  const about = { created: timeOf(report), advisories: advisoriesIn(report) };
  if (protocol === "nvme") return { ...about, ...readNvme(report) };
  if (protocol === "ata") return { ...about, protocol: "scsi", responses: ataResponses(report) };
  if (protocol === "scsi") return { ...about, protocol, responses: scsiResponses(report) };
  const [complaint] = report.line(COMPLAINT) ?? [];
  const hint = complaint ? `smartctl said ${quote(complaint)}` : 'Give what "smartctl -x" prints';
  throw report.refusal(`it describes no drive. ${hint}`);
}

/** Zones by their offset today. CST, IST and PST each name several, so such a time is not known. */
const ZONES: { readonly [offset: string]: readonly string[] } = {
  "-07": ["PDT", "MST"],
  "-06": ["MDT"],
  "-05": ["EST"],
  "-04": ["EDT"],
  "+00": ["UTC", "GMT", "WET"],
  "+01": ["CET", "WEST", "BST"],
  "+02": ["CEST", "EET", "SAST"],
  "+03": ["EEST", "MSK"],
  "+07": ["WIB"],
  "+08": ["HKT", "AWST"],
  "+09": ["JST", "KST"],
  "+10": ["AEST"],
  "+11": ["AEDT"],
  "+12": ["NZST"],
  "+13": ["NZDT"],
};

function timeOf(report: Printout): string | undefined {
  const seconds = report.number(["", "local_time.time_t"]);
  const [, local, zone = ""] =
    report.line(/^Local Time is: (\w{3} \w{3} \d+ [\d:]{8} \d{4}) ([A-Z]+|[+-]\d+)$/) ?? [];
  const offset = /^[+-]/.test(zone)
    ? zone
    : Object.keys(ZONES).find((offset) => ZONES[offset].includes(zone));
  const time = new Date(
    seconds ? seconds * 1000 : offset ? `${local} ${offset.padEnd(5, "0")}` : NaN,
  );
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}

/** The warning that its database has for a model or a firmware. */
function advisoriesIn(report: Printout): string[] {
  const [, text] = report.line(/^==> WARNING: ((?:(?!SMART support|===).+\n?){1,12})/) ?? [];
  return text ? [text.trim().replaceAll("\n", " ")] : [];
}
