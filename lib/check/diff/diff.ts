/** Compares a drive with its earlier self. */

import type { Json } from "../../codec/json/form.ts";
import { redact } from "../../device/capture/redact.ts";
import { replay } from "../../device/capture/replay.ts";

import type { Disk } from "../../device/disk.ts";
import { type Answer, answer, type Ask, askText } from "../ask.ts";
import { type Cause, Gap, isFault, type Reading } from "../gap.ts";
import { examine } from "../health/examine.ts";
import { identityOf } from "../health/health.ts";
import { isNumeric } from "../limit.ts";
import { type Identity, type Verdict, verdictOf } from "../report.ts";
import { Source, sourceOf } from "../source.ts";
import { asksFor } from "./asks.ts";
import { Comparison, type Difference } from "./compare.ts";
import { isDrift } from "./drift.ts";

/** A field that differs. */
export interface Change {
  /** The query and the path, as `--expect` takes them. */
  readonly path: string;
  /** Null if it is new. */
  readonly before: Json;
  /** Null if it is gone. */
  readonly after: Json;
  /** `after − before`, exactly, where both are amounts. */
  readonly delta: bigint | null;
}

/** A query that could not be compared, in full or in part. */
export interface Uncompared {
  /** Such as `smart-log`. */
  readonly query: string;
  /** For programs. */
  readonly cause: Cause;
  /** For people. */
  readonly reason: string;
}

/** What {@linkcode diff} gives. */
export interface Diff {
  /** The path of the earlier side. */
  readonly before: string;
  /** The path of the later side. */
  readonly after: string;
  /** `"fail"` if anything changed, or else `"error"` if anything is uncompared. */
  readonly verdict: Verdict;
  /** Which drive the later side is. */
  readonly drive: Identity;
  /** How many fields both sides have. */
  readonly compared: number;
  /** What should not have moved: identity, firmware, capacity, settings, error counts. */
  readonly changed: readonly Change[];
  /** What always moves: hours, temperature, the work done. */
  readonly drifted: readonly Change[];
  /** What one side lacks, so that a change there would go unseen. */
  readonly uncompared: readonly Uncompared[];
  /** What was odd, but decided nothing. */
  readonly warnings: readonly string[];
}

/** What comes of one query. */
interface Outcome {
  readonly differences: readonly Difference[];
  readonly compared: number;
  readonly gap?: Gap;
}

type Pair<T> = readonly [before: T, after: T];

/** The queries whose missing part may hold a new error, even if both sides lack it alike. */
const WHOLE_OR_NOTHING = /^(ata-smart|log|zones)/;

const AGE = /(powerOnHours|powerCycles|PowerOnMinutes|\[id=12\]\.raw)$/;

/**
 * Compares two captures, or a capture and a live drive, field by field.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { diff } from "@bitframe/bitframe/check";
 * import { open } from "@bitframe/bitframe/device";
 *
 * using before = open("examples/captures/nvme.json");
 * using after = open("examples/captures/nvme-failing.json");
 * const { changed } = await diff(before, after);
 * assertEquals(changed.find(({ path }) => path === "smart-log.criticalWarning")?.after, 4);
 * ```
 */
export async function diff(before: Disk, after: Disk): Promise<Diff> {
  const sides = await snapshots([await sourceOf(before), await sourceOf(after)]);
  const outcomes = await compareAll(sides);
  const differences = [...outcomes.values()].flatMap(({ differences }) => differences);
  const compared = [...outcomes.values()].reduce((sum, outcome) => sum + outcome.compared, 0);
  const changed = differences.filter((each) => !isDrift(each)).map(changeOf);
  const drifted = differences.filter(isDrift).map(changeOf);
  const uncompared = [...outcomes].flatMap(([query, { gap }]): Uncompared[] =>
    gap ? [{ query, cause: gap.cause, reason: gap.reason }] : []
  );
  if (compared + differences.length + uncompared.length === 0) {
    uncompared.push({ query: "all", cause: "unrecorded", reason: "nothing could be compared" });
  }
  if (sides[0].drive.capture!.redacted) {
    const reason = "a side is redacted, and so could be any drive of its model";
    uncompared.push({ query: "identity", cause: "unrecorded", reason });
  }
  const younger = drifted.find(({ path, delta }) => AGE.test(path) && delta !== null && delta < 0);
  const warnings = [
    ...sides.flatMap(({ drive, warnings }) =>
      [...warnings].map((text) => `${drive.target}: ${text}`)
    ),
    ...younger ? [`${younger.path} went down: the sides are swapped, or it was reset`] : [],
  ];
  return {
    before: sides[0].drive.target,
    after: sides[1].drive.target,
    verdict: verdictOf([changed.length > 0 ? "fail" : uncompared.length > 0 ? "error" : "pass"]),
    drive: identityOf(await examine(sides[1])),
    compared,
    changed,
    drifted,
    uncompared,
    warnings: [...new Set(warnings)],
  };
}

/** Makes both sides alike: a live drive becomes a capture, redacted if the other side is. */
async function snapshots(sources: Pair<Source>): Promise<Pair<Source>> {
  const captures = [await sources[0].capture(), await sources[1].capture()];
  const redacted = captures.some((capture) => capture.redacted);
  const [before, after] = captures.map((capture, side) => {
    const alike = redacted && !capture.redacted ? redact(capture) : capture;
    const source = new Source(replay(alike, sources[side].drive.target));
    for (const warning of sources[side].warnings) source.warnings.add(warning);
    return source;
  });
  return [before, after];
}

async function compareAll(sides: Pair<Source>): Promise<Map<string, Outcome>> {
  const [before, after] = sides.map(({ drive }) => drive.protocol);
  if (before !== after) {
    return new Map([["all", { differences: [{ path: "protocol", before, after }], compared: 1 }]]);
  }
  const outcomes = new Map<string, Outcome>();
  for (const ask of sides.flatMap(({ drive }) => asksFor(drive.capture!))) {
    if (!outcomes.has(askText(ask))) outcomes.set(askText(ask), await compareOne(ask, sides));
  }
  return outcomes;
}

async function compareOne(ask: Ask, sides: Pair<Source>): Promise<Outcome> {
  const path = askText(ask);
  const answers = [await answer(sides[0], ask), await answer(sides[1], ask)] as const;
  const [before, after] = answers;
  if (!(before instanceof Gap || after instanceof Gap)) {
    return compareAnswers(path, [before, after]);
  }

  const gaps = answers.flatMap((gap, side) =>
    gap instanceof Gap && gap.cause !== "unsupported"
      ? [new Gap(gap.cause, `${sides[side].drive.target}: ${gap.reason}`)]
      : []
  );
  const gap = gaps.find(({ cause }) => isFault(cause)) ?? gaps[0];
  // A drive that stops answering a query, or starts to, has changed.
  const [was, is] = answers.map(stateOf);
  const differences = gap || was === is ? [] : [{ path, before: was, after: is }];
  return { differences, compared: 0, gap };
}

function stateOf(answer: Reading<Answer>): string {
  return answer instanceof Gap ? "refused" : "answered";
}

function compareAnswers(path: string, answers: Pair<Answer>): Outcome {
  const comparison = new Comparison();
  comparison.add(path, answers[0].json, answers[1].json);
  const { compared } = comparison;
  const differences = comparison.differences.filter((each) => !each.path.includes(".absent."));
  const doubt = doubtAbout(answers, comparison.differences);
  // Where a side is incomplete, what it lacks has not been seen to vanish.
  const known = (value: Json | undefined) => value !== undefined && value !== "unknown";
  const sure = differences.filter(({ before, after }) => !doubt || known(before) && known(after));
  const hides = sure.length < differences.length || WHOLE_OR_NOTHING.test(path);
  return { differences: sure, compared, gap: hides ? doubt : undefined };
}

function doubtAbout(answers: Pair<Answer>, differences: readonly Difference[]): Gap | undefined {
  const warning = answers[0].warning ?? answers[1].warning;
  if (warning) return new Gap("undecodable", `one side is incomplete: ${warning}`);
  const lacking = differences.find(({ before, after }) => [before, after].includes("not recorded"));
  return lacking && new Gap("unrecorded", `one side lacks the ${lacking.path.split(".").at(-1)}`);
}

function changeOf({ path, before, after, coded }: Difference): Change {
  const amounts = isNumeric(before) && isNumeric(after) && !coded;
  const delta = amounts ? BigInt(after) - BigInt(before) : null;
  return { path, before: before ?? null, after: after ?? null, delta };
}
