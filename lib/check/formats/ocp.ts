/** Reports in the output format of OCP Test and Validation, version 2.0. */

import { plainToJson } from "../../codec/json/form.ts";
import { printableJson } from "../../codec/json/print.ts";
import { VERSION } from "../../io/version.ts";
import { findingOf, findingsOf } from "../findings/findings.ts";
import { mixturesIn } from "../findings/of_lot.ts";
import { type Check, describe, findingText, type Report, verdictOf } from "../report.ts";

/** What an OCP stream says about its run. */
export interface OcpRun {
  /** The default is `bitframe`. */
  readonly name?: string;
  /** How it was started. */
  readonly commandLine?: string;
  /** The name of the machine or the lot under test. The default is the targets. */
  readonly dutInfoId?: string;
}

/** The schema lets no validator hold a list, so a set is only in the metadata. */
const VALIDATORS: { readonly [comparison: string]: string } = {
  equals: "EQUAL",
  notEquals: "NOT_EQUAL",
  min: "GREATER_THAN_OR_EQUAL",
  max: "LESS_THAN_OR_EQUAL",
  above: "GREATER_THAN",
  below: "LESS_THAN",
  matches: "REGEX_MATCH",
};

const ENDS = {
  pass: { status: "COMPLETE", result: "PASS" },
  fail: { status: "COMPLETE", result: "FAIL" },
  skip: { status: "SKIP", result: "NOT_APPLICABLE" },
  error: { status: "ERROR", result: "NOT_APPLICABLE" },
};

/** One test run as lines of JSON, with a step for each drive. */
export function toOcp(reports: readonly Report[], run: OcpRun = {}): string {
  const { name = "bitframe", commandLine = "" } = run;
  const dutInfoId = run.dutInfoId ?? reports.map(({ target }) => target).join(" ");
  const dutInfo = { dutInfoId, hardwareInfos: reports.map(hardwareOf) };
  const testRunStart = { name, version: VERSION, commandLine, parameters: {}, dutInfo };
  const testRunEnd = ENDS[
    reports.length > 0 && reports.every(isSkipped)
      ? "skip"
      : verdictOf(reports.map(({ verdict }) => verdict))
  ];
  const artifacts = [
    { schemaVersion: { major: 2, minor: 0 } },
    { testRunArtifact: { testRunStart } },
    ...mixturesIn(reports).map(({ text }) => ({ testRunArtifact: warningOf(`concern: ${text}`) })),
    ...reports.flatMap(stepOf),
    { testRunArtifact: { testRunEnd } },
  ];
  const timestamp = new Date().toISOString();
  return artifacts.map((artifact, sequenceNumber) =>
    `${printableJson(plainToJson({ ...artifact, sequenceNumber, timestamp }))}\n`
  ).join("");
}

function hardwareOf({ target, drive }: Report, index: number): object {
  return {
    hardwareInfoId: String(index),
    name: target,
    partType: drive?.protocol,
    manufacturer: drive?.vendor ?? undefined,
    manufacturerPartNumber: drive?.model ?? undefined,
    serialNumber: drive?.serial ?? undefined,
    version: drive?.firmware ?? undefined,
  };
}

/** No rule was for this drive, and nothing went wrong. */
function isSkipped({ checks }: Report): boolean {
  return checks.length > 0 && checks.every(({ cause }) => cause === "inapplicable");
}

function stepOf(report: Report, index: number): object[] {
  const { target, verdict, checks, warnings, simulated } = report;
  const concerns = findingsOf(report).filter(({ kind }) => kind === "concern");
  const testStepId = String(index);
  return [
    { testStepStart: { name: target } },
    ...simulated ? [warningOf("the drive is simulated")] : [],
    ...concerns.map(({ text }) => warningOf(`concern: ${text}`)),
    ...warnings.map(warningOf),
    ...checks.flatMap((
      check,
    ) => [...measurementOf(check, testStepId), ...outcomeOf(check, report, testStepId)]),
    { testStepEnd: { status: ENDS[isSkipped(report) ? "skip" : verdict].status } },
  ].map((artifact) => ({ testStepArtifact: { testStepId, ...artifact } }));
}

function warningOf(message: string): object {
  return { log: { severity: "WARNING", message } };
}

function measurementOf(check: Check, hardwareInfoId: string): object[] {
  const { name, status, value, unit, limit } = check;
  if (value === null || status === "error") return [];
  const validators = Object.entries(limit ?? {})
    .filter(([key]) => VALIDATORS[key]).map(([key, value]) => ({ type: VALIDATORS[key], value }));
  const metadata = limit ? { limit } : undefined;
  return [{ measurement: { name, value, unit, validators, hardwareInfoId, metadata } }];
}

function outcomeOf(check: Check, report: Report, hardwareInfoId: string): object[] {
  const { name, status, cause, findings = [] } = check;
  const message = status === "fail" || status === "error"
    ? findingOf(status, check, report).text
    : `${name}: ${describe(check)}`;
  const logs = findings.map((finding) => ({
    log: {
      severity: finding.severity === "note" ? "INFO" : "ERROR",
      message: `${name}: ${findingText(finding)}`,
    },
  }));
  if (status === "error") return [...logs, { error: { symptom: cause, message } }];
  if (status === "skipped") {
    return [...logs, { log: { severity: "INFO", message: `skipped ${message}` } }];
  }
  const verdict = `${name.toLowerCase().split(/[^a-z\d]+/).filter(Boolean).join("-")}-${status}`;
  return [...logs, { diagnosis: { verdict, type: status.toUpperCase(), message, hardwareInfoId } }];
}
