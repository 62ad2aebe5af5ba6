/** Holds every response of a drive against its layout, and against the others. */

import type { Capture } from "../../device/capture/capture.ts";

import { Gap } from "../gap.ts";
import { type Check, type ConformanceFinding, errored, measured, skipped } from "../report.ts";
import { isOfDumps, responsesOf } from "../responses.ts";
import type { Source } from "../source.ts";
import { distrust } from "../trust.ts";
import { contradictions } from "./agreement.ts";
import { inspectAll, type Inspected } from "./inspected.ts";
import { brokenPromises, wrongPage } from "./listed.ts";
import { isCut, isShortInquiry, rank } from "./rank.ts";

const NO_VIOLATIONS = { equals: 0 };

/** A check for each response, whose value is the number of its violations. */
export async function conformance(source: Source): Promise<Check[]> {
  const capture = await source.attempt(() => source.capture());
  if (capture instanceof Gap) return [errored("conformance", capture)];

  const responses = await inspectAll(capture);
  const contradicted = contradictions(responses);
  const checks = [
    ...responses.map((response) => checkOf(response, capture, contradicted.get(response.key)!)),
    ...unanswered(capture),
  ];
  if (checks.some(({ status }) => status !== "skipped")) return checks;
  return [...checks, errored("conformance", new Gap("unrecorded", "no response could be checked"))];
}

function checkOf(response: Inspected, capture: Capture, mismatches: ConformanceFinding[]): Check {
  const findings = [
    ...response.inspection.findings.map((each) => rank(response, each, isOfDumps(capture))),
    ...wrongPage(response),
    ...brokenPromises(response, capture),
    ...mismatches,
  ];
  const violations = findings.filter(({ severity }) => severity === "violation").length;
  const gap = violations === 0 ? gapIn(response, isOfDumps(capture)) : undefined;
  const check = gap
    ? skipped(response.key, gap, NO_VIOLATIONS)
    : measured(response.key, violations, NO_VIOLATIONS);
  return { ...check, findings };
}

/** Why finding no violation proves nothing. */
function gapIn(response: Inspected, ofDump: boolean): Gap | undefined {
  const { descriptor, bytes, inspection } = response;
  if (
    inspection.findings.some((finding) => isCut(response, finding)) && !isShortInquiry(response)
  ) {
    return new Gap("unrecorded", "the end is missing, and what is there has no violation");
  }
  if (ofDump && !bytes.some(Boolean)) {
    return new Gap("unrecorded", "a dump of zeros fits any layout");
  }
  return distrust([{ path: [], descriptor, bytes }]);
}

/** A time-out says nothing about conformance, either way. */
function unanswered(capture: Capture): Check[] {
  return responsesOf(capture).flatMap(({ key, recorded }) =>
    "reason" in recorded && (recorded.error === "timeout" || recorded.error === "transport")
      ? [errored(key, new Gap("transport", recorded.reason), NO_VIOLATIONS)]
      : []
  );
}
