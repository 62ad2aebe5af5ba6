/** Applies rules to a drive. */

import { plainToJson } from "../../codec/json/form.ts";
import { quote } from "../../io/errors.ts";
import { type Answer, answer, askText } from "../ask.ts";
import { Gap, type Reading } from "../gap.ts";
import type { Examination } from "../health/examination.ts";
import { type Limit, type Scalar, within } from "../limit.ts";
import { type Check, errored, skipped } from "../report.ts";
import type { Source } from "../source.ts";
import { typeOf } from "./literal.ts";
import { type Match, matchesOf } from "./path.ts";
import type { Rule } from "./rule.ts";

/** The values that a rule is about, and why there may be others. */
interface Found {
  readonly matches: readonly Match[];
  readonly gap?: Gap;
}

/** The parts of `ata-smart` that a key of its data needs, where that is not just its namesake. */
const ATA_PARTS: { readonly [key: string]: readonly string[] } = {
  smartData: ["attributes"],
  temperature: ["attributes", "statistics"],
  threshold: ["thresholds"],
  state: ["thresholds"],
};

/** A check for each value of each rule. If none of them tests anything, that is an error. */
export async function applyRules(
  rules: readonly Rule[],
  source: Source,
  examination: Examination,
): Promise<Check[]> {
  const answers = new Map<string, Reading<Answer>>();
  async function find(rule: Rule): Promise<Found> {
    if (rule.ask.command === "health") return inHealth(rule, examination);
    const key = askText(rule.ask);
    if (!answers.has(key)) answers.set(key, await answer(source, rule.ask));
    return inAnswer(rule, answers.get(key)!);
  }

  let checks: Check[] = [];
  for (const rule of rules) {
    const exclusion = exclusionOf(rule, examination);
    checks = checks.concat(exclusion ?? judge(rule, await find(rule)));
  }
  if (checks.some(({ status }) => status !== "skipped")) return checks;
  return [...checks, errored("rules", new Gap("inapplicable", "no rule applies to this drive"))];
}

function nameOf(rule: Rule, path = rule.subject): string {
  return rule.name === undefined ? path : `${rule.name}: ${path}`;
}

function limitOf({ present, limits }: Rule): Limit {
  return present === undefined ? limits.values().next().value! : { present };
}

/** The check for a rule that is not for this drive, or may not be. */
function exclusionOf(rule: Rule, { protocol, readings }: Examination): Check | undefined {
  const other = (reason: string) =>
    skipped(nameOf(rule), new Gap("inapplicable", reason), limitOf(rule));
  if (!rule.protocols.includes(protocol)) return other(`only for ${rule.protocols.join(", ")}`);
  if (!rule.model) return undefined;
  const { model } = readings;
  if (model instanceof Gap) {
    const reason = `the rule is for some models, and this one is not known: ${model.reason}`;
    return errored(nameOf(rule), new Gap(model.cause, reason), limitOf(rule));
  }
  return rule.model.test(model) ? undefined : other(`only for models ${quote(rule.model.source)}`);
}

function inHealth(rule: Rule, { protocol, readings }: Examination): Found {
  const [first] = rule.path.steps;
  const fields = Object.entries({ protocol, ...readings })
    .filter(([key]) => first.type !== "key" || first.key === key);
  const known = fields.filter(([, reading]) => !(reading instanceof Gap));
  const gaps = fields.map(([, reading]) => reading).filter((reading) => reading instanceof Gap);
  const matches = matchesOf(rule.path, {
    path: "health",
    value: plainToJson(Object.fromEntries(known)),
  });
  // Only of the summary can it be said that the drive has no such value: a query may just be barred.
  const gap = gaps.find((gap) => rule.present === undefined || !isLacking(gap));
  return { matches: matches.filter(({ value }) => value !== null), gap };
}

function inAnswer(rule: Rule, answer: Reading<Answer>): Found {
  if (answer instanceof Gap) {
    const hint = answer.cause === "inapplicable" ? '. Or limit the rule with "protocol"' : "";
    return { matches: [], gap: new Gap(answer.cause, answer.reason + hint) };
  }
  const { json, warning } = answer;
  const lacking = rule.ask.command === "ata-smart" && absentPart(rule, answer);
  if (lacking) return { matches: [], gap: lacking };
  const matches = matchesOf(rule.path, { path: askText(rule.ask), value: json });
  if (warning === undefined || (matches.length > 0 && !rule.path.open)) return { matches };
  return { matches, gap: new Gap("undecodable", `the response is incomplete: ${warning}`) };
}

/** `ata-smart` says "unknown" for what it could not read, which would pass a `!=`. */
function absentPart({ path }: Rule, { json, warning }: Answer): Gap | undefined {
  const { absent } = json as { absent: { [part: string]: string } };
  const keys = path.steps.flatMap((step) =>
    step.type === "key"
      ? [step.key]
      : step.type === "elements"
      ? step.where.map(([key]) => key)
      : []
  );
  if (keys[0] === "absent" || keys[0] === "temperature" && "temperature" in (json as object)) {
    return;
  }
  const part = [keys[0], ...keys.flatMap((key) => ATA_PARTS[key] ?? [])].find((key) => absent[key]);
  if (part === undefined) return;
  const cause = absent[part] === "not recorded"
    ? "unrecorded"
    : warning
    ? "undecodable"
    : "unsupported";
  return new Gap(cause, `no SMART ${part}: ${absent[part]}`);
}

function judge(rule: Rule, found: Found): Check[] {
  if (rule.present !== undefined) return [presence(rule, found)];
  const checks = found.matches.map((match) => compare(rule, match));
  if (checks.length > 0 && !found.gap) return checks;
  const gap = found.gap ?? new Gap("unsupported", "the drive reports no such value");
  return [...checks, untested(rule, gap)];
}

/** Whether the drive itself lacks it. What a capture lacks, the drive may well have had. */
function isLacking({ cause, claimed }: Gap): boolean {
  return claimed === undefined && (cause === "unsupported" || cause === "inapplicable");
}

function untested(rule: Rule, gap: Gap): Check {
  return (rule.optional && isLacking(gap) ? skipped : errored)(nameOf(rule), gap, limitOf(rule));
}

function presence(rule: Rule, { matches, gap }: Found): Check {
  const [match] = matches.filter(({ value }) => value !== null);
  if (!match && gap) return untested(rule, gap);
  return {
    name: nameOf(rule),
    status: (match !== undefined) === rule.present ? "pass" : "fail",
    value: typeof match?.value === "object" ? "present" : match?.value ?? null,
    limit: limitOf(rule),
  };
}

function compare(rule: Rule, { path, value }: Match): Check {
  const name = nameOf(rule, path);
  const limit = typeof value === "object" ? undefined : rule.limits.get(typeOf(value));
  if (limit === undefined) {
    const reason = value === null ? "the code has no name" : "the value is of another type";
    return errored(name, new Gap("inapplicable", reason), limitOf(rule));
  }
  const holds = within(value as Scalar, limit) && (rule.pattern?.test(value as string) ?? true);
  return { name, status: holds ? "pass" : "fail", value: value as Scalar, limit };
}
