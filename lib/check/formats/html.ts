/** A lot as one page that loads nothing, for a manager or a vendor to read and print. */

import { VERSION } from "../../io/version.ts";
import { reasonOf } from "../findings/findings.ts";
import { type LotFindings, lotFindingsOf } from "../findings/of_lot.ts";
import { grouped, many, shortTarget, sizeText } from "../findings/words.ts";
import type { Report } from "../report.ts";
import { badge, driveSection, findingLine, standingBadge, timeText } from "./html_drive.ts";
import { STYLE } from "./html_style.ts";
import { type Content, type Markup, markup } from "./markup.ts";
import { gravestFirst, lotOutcomeOf, overviewOf, tallyOf, totalsText } from "./overview.ts";

/** What the page says of the run. */
export interface HtmlOptions {
  /** When the report is made. The default is now. */
  readonly date?: Date;
  /** The terms: what was tested, and what was not. */
  readonly notes?: readonly string[];
  /** The order or the shipment. */
  readonly title?: string;
}

/** A longer summary by model would push the drives to return, and the missing ones, off the first page. */
const FEW_MODELS = 12;

/** What the parts of the page share. */
interface Shared {
  readonly findings: LotFindings;
  idOf(report: Report): string;
}

/** A heading, the class of its cells, and what each of them holds. */
type HtmlColumn<Row> = readonly [
  heading: string,
  kind: "name" | "number" | "time" | "words" | "",
  cell: (row: Row) => Content,
];

/** The decision, the terms, a summary by model, the drives to return, and then the evidence. */
export function toHtml(reports: readonly Report[], options: HtmlOptions = {}): string {
  const { date = new Date(), notes = [], title = "Drive report" } = options;
  const numbers = new Map(reports.map((report, index) => [report, index + 1]));
  const findings = lotFindingsOf(reports);
  const page: Shared = { findings, idOf: (report) => `drive-${numbers.get(report)}` };
  const { all, fail, error } = tallyOf(reports);
  const drives = gravestFirst(reports);
  const models = part("By model", all.length > 0 && modelTable(all));
  const isMotley = new Set(all.map(({ drive }) => drive?.model)).size > FEW_MODELS;
  return markup`<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>${title}: ${totalsText(reports)}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<small>${readingText(drives)}Reported ${
    timeText(date.toISOString())
  } UTC by bitframe ${VERSION}.</small>
${decision(reports)}
${
    part(
      "Terms",
      notes.length > 0 && markup`<ul id="terms">${notes.map((note) => markup`<li>${note}`)}</ul>`,
    )
  }
${!isMotley && models}
${part("Drives to return", fail.length > 0 && reasonTable("returns", fail, page))}
${part("Drives without a verdict", error.length > 0 && reasonTable("open", error, page))}
${part("The lot as a whole", findings.ofLot.length > 0 && findings.ofLot.map(findingLine))}
${isMotley && models}
${part("Every drive", driveTable(drives, page))}
${part("Evidence", evidence(drives, page))}</html>
`.text;
}

function part(heading: string, content: Content): Content {
  return content && markup`<h2>${heading}</h2>\n${content}`;
}

/** Such as `Read 2026-01-12 09:00 UTC. `, with the last time too if that is another. */
function readingText(drives: readonly Report[]): string {
  const times = drives.filter(({ readAt }) => readAt).map(({ readAt }) => timeText(readAt!)).sort();
  if (times.length === 0 || times.length < drives.length) return "";
  return `Read ${[...new Set([times[0], times.at(-1)])].join(" to ")} UTC. `;
}

function decision(reports: readonly Report[]): Markup {
  const outcome = lotOutcomeOf(reports);
  const { all, fail, error } = tallyOf(reports);
  const share = ({ length }: readonly Report[]) => `${length} of ${many(all.length, "drive")}`;
  const words = {
    fail: fail.length > 0
      ? `The lot fails: return ${share(fail)}`
      : "The lot fails: it is not what was ordered",
    error: error.length > 0
      ? `No decision yet: no verdict on ${share(error)}`
      : "No decision yet: not all of the lot was read",
    pass: "The lot passes",
    asleep: "Every drive was asleep, and was left so",
  }[outcome];
  const simulated = all.some(({ simulated }) => simulated) &&
    markup` ${badge("warning", "simulated")}`;
  return markup`<div id="decision" class="${outcome}"><strong>${words}</strong>
<p id="totals">${totalsText(reports)}${simulated}</p></div>`;
}

/** On a phone each row becomes a card, in which a number has its heading before it. */
function table<Row>(id: string, columns: readonly HtmlColumn<Row>[], rows: readonly Row[]): Markup {
  const headings = columns.map(([heading, kind]) => markup`<th class="${kind}">${heading}`);
  const cellsOf = (row: Row) =>
    columns.map(([heading, kind, cell]) => {
      const label = (kind === "number" || kind === "time") && markup` data-label="${heading}"`;
      return markup`<td class="${kind}"${label}>${cell(row)}</td>`;
    });
  return markup`<table id="${id}" class="rows"><thead><tr>${headings}</thead>
${rows.map((row) => markup`<tr>${cellsOf(row)}\n`)}</table>`;
}

function modelTable(drives: readonly Report[]): Markup {
  const models = [...Map.groupBy(drives, (report) => overviewOf(report).model)]
    .map(([model, peers]) => ({ model, ...tallyOf(peers) }));
  type Model = typeof models[number];
  const counting = (heading: string, key: "all" | "fail" | "error" | "concern" | "pass") =>
    [heading, "number", (model: Model) => model[key].length || ""] as const;
  return table<Model>("models", [
    ["Model", "name", ({ model }) => model === "-" ? "Not known" : model],
    ["Capacity", "number", ({ all }) => rangeText(all, "capacity", sizeText)],
    ["Hours", "number", ({ all }) => rangeText(all, "powerOnHours", grouped)],
    counting("Drives", "all"),
    counting("Failed", "fail"),
    counting("No verdict", "error"),
    counting("With concerns", "concern"),
    counting("Clean", "pass"),
  ], models);
}

function rangeText(
  drives: readonly Report[],
  key: "capacity" | "powerOnHours",
  textOf: (amount: number) => string,
): string {
  const values = drives.flatMap(({ health }) => health?.[key] ?? []).map(Number).sort((a, b) =>
    a - b
  );
  if (values.length === 0) return "";
  return [...new Set([values[0], values.at(-1)!].map(textOf))].join(" to ");
}

/** The serial number is what a vendor goes by, and the target says where the drive or its file is. */
function serialCell(report: Report, { idOf }: Shared): Markup {
  const serial = report.drive?.serial ?? "not known";
  return markup`<a href="#${idOf(report)}">${serial}</a><small>${
    shortTarget(report.target)
  }</small>`;
}

function reasonTable(id: string, drives: readonly Report[], page: Shared): Markup {
  const reasons = (report: Report) =>
    page.findings.ofDrive(report).filter(({ kind }) => kind === report.verdict)
      .map(({ brief }) => brief).join("; ");
  return table<Report>(id, [
    ["Serial", "name", (report) => serialCell(report, page)],
    ["Model", "name", (report) => overviewOf(report).model],
    ["Why", "words", reasons],
  ], drives);
}

function driveTable(drives: readonly Report[], page: Shared): Markup {
  const rows = drives.map((report) => ({ report, ...overviewOf(report) }));
  const known = (text: string) => text === "-" ? "" : text;
  return table<typeof rows[number]>("lot", [
    ["Verdict", "", ({ report }) => standingBadge(report)],
    ["Serial", "name", ({ report }) => serialCell(report, page)],
    ["Model", "name", ({ model, firmware }) => markup`${model}<small>${known(firmware)}</small>`],
    ["Hours", "number", ({ report }) => rangeText([report], "powerOnHours", grouped)],
    ["Wear", "number", ({ wear }) => known(wear)],
    ["°C", "number", ({ temperature }) => known(temperature)],
    ["Read (UTC)", "time", ({ report }) => report.readAt ? timeText(report.readAt) : "not known"],
    ["Finding", "words", ({ report }) => reasonOf(page.findings.ofDrive(report))],
  ], rows);
}

/** A clean drive with no plot is folded away, and is not printed: its row says all. */
function evidence(drives: readonly Report[], { findings, idOf }: Shared): Content {
  const { shown = [], clean = [] } = Object.groupBy(
    drives,
    (report) =>
      findings.ofDrive(report).length > 0 || report.plots?.length || report.before ||
        drives.length === 1
        ? "shown"
        : "clean",
  );
  const sectionOf = (report: Report) =>
    driveSection(report, idOf(report), findings.ofDrive(report));
  return [
    shown.length > 0 ? shown.map(sectionOf) : markup`<p>Nothing was found on any drive.</p>`,
    clean.length > 0 &&
    markup`<details><summary>${many(clean.length, "drive")} without a finding</summary>
${clean.map(sectionOf)}</details>`,
  ];
}
