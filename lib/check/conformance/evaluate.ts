/** Holds a drive to requirements. Each is met, is violated, does not apply, or was not read. */

import { hexCode } from "../../device/core/options.ts";
import { type Limit, limitText, same, type Scalar, scalarText, within } from "../limit.ts";
import type { Check, ConformanceFinding } from "../report.ts";
import type { Evidence, Found, Lookup } from "./evidence.ts";
import { placeOf } from "./inspected.ts";
import type { Condition, Path, Requirement, Section, Test, Tests } from "./requirement.ts";

/** One place where a condition does not hold. */
interface Breach {
  readonly key: string;
  /** None where the fault is that something is absent. */
  readonly found?: Found;
  /** What was expected of the value, or what is absent. */
  readonly detail?: string;
}

/** What came of a condition. A breach stands even if something else was not read. */
interface ConditionOutcome {
  readonly breaches: readonly Breach[];
  /** Why it cannot be said that it holds. */
  readonly unread?: string;
  /** A condition on each element of an empty list holds, but tests nothing. */
  readonly tested?: boolean;
}

const NOTHING: ConditionOutcome = { breaches: [] };
const OPERANDS = ["equals", "min", "max", "above", "multipleOf"] as const;

/** A check for each requirement. One that was not read is skipped with the cause `unrecorded`. */
export function evaluate(sections: readonly Section[], evidence: Evidence): Check[] {
  return sections.flatMap(({ page, when = [], requirements }) => {
    const asked = evidence.keysOf(page);
    const keys = (asked.length > 0 ? asked : [page]).filter((key) => !evidence.lacks(key));
    return requirements.map((requirement) => {
      const conditions = [...when, ...requirement.when ?? []];
      const outcomes = keys.map((key) => apply(conditions, requirement.shall, evidence, key));
      return checkOf(requirement, allOf(outcomes));
    });
  });
}

function apply(
  when: Condition[],
  shall: Condition,
  evidence: Evidence,
  own: string,
): ConditionOutcome {
  const { breaches, unread } = allOf(when.map((each) => outcomeOf(each, evidence, own)));
  if (breaches.length > 0) return NOTHING;
  return unread ? { breaches: [], unread } : outcomeOf(shall, evidence, own);
}

function outcomeOf(condition: Condition, evidence: Evidence, own: string): ConditionOutcome {
  if (Array.isArray(condition)) {
    return anyOf(condition.map((each) => outcomeOf(each, evidence, own)));
  }
  return allOf(
    Object.entries(condition as Tests).map(([path, test]) =>
      runTest(path, typeof test === "number" ? { equals: test } : test, evidence, own)
    ),
  );
}

function allOf(outcomes: readonly ConditionOutcome[]): ConditionOutcome {
  return {
    breaches: outcomes.flatMap(({ breaches }) => breaches),
    unread: outcomes.find(({ unread }) => unread)?.unread,
    tested: outcomes.some(({ tested }) => tested),
  };
}

function anyOf(outcomes: readonly ConditionOutcome[]): ConditionOutcome {
  const possible = outcomes.filter(({ breaches }) => breaches.length === 0);
  if (possible.length > 0) return possible.find(({ unread }) => !unread) ?? possible[0];
  // No single value was expected of a field, so each is named once, with what it holds.
  const byField = new Map(
    allOf(outcomes).breaches.map((each) => [
      each.found?.field ?? each,
      each.found ? { ...each, detail: undefined } : each,
    ]),
  );
  return { breaches: [...byField.values()] };
}

function runTest(path: Path, test: Test, evidence: Evidence, own: string): ConditionOutcome {
  if (test.present !== undefined) return presence(path.slice(0, -1), test.present, evidence);
  const lookup = evidence.at(path, own);
  const limit: Record<string, unknown> = { ...test };
  let others = "";
  for (const name of OPERANDS) {
    const operand = test[name];
    if (typeof operand !== "object") continue;
    const { found: [other], unread } = evidence.at(operand.path, own);
    if (!other) return { breaches: [], unread };
    limit[name] = other.value;
    others += ` (${operand.path})`;
  }
  const { key, found, unread } = lookup;
  const breaches = [
    ...found.filter(({ value }) => !meets(value, limit))
      .map((each) => ({ key, found: each, detail: `expected ${expected(limit)}${others}` })),
    ...outOfOrder(found, test),
  ];
  if (!test.includes && !test.some) return { breaches, unread, tested: found.length > 0 };
  const absent = absences(lookup, path, test);
  // What is lacking from a part of a list may be in the rest.
  if (absent.length > 0 && unread) return { breaches, unread };
  return { breaches: [...breaches, ...absent], tested: true };
}

function presence(key: string, wanted: boolean, evidence: Evidence): ConditionOutcome {
  const has = evidence.has(key);
  if (has === undefined) return { breaches: [], unread: `${key} was not read` };
  const detail = has ? "the drive gives it" : "the drive refuses it, omits it or sends another";
  return { breaches: has === wanted ? [] : [{ key, detail }], tested: true };
}

/** A test whose operands have been looked up. */
type Resolved = Limit & { readonly multipleOf?: number | bigint };

function meets(value: Scalar, limit: Resolved): boolean {
  const { matches, multipleOf } = limit;
  return within(value, limit) &&
    (matches === undefined || new RegExp(matches, "s").test(String(value))) &&
    // A granularity of zero means that there is none.
    (!multipleOf || BigInt(value) % BigInt(multipleOf) === 0n);
}

function expected(limit: Resolved): string {
  return limit.multipleOf ? `a multiple of ${limit.multipleOf}` : limitText(limit);
}

function outOfOrder(values: readonly Found[], { ascending, distinct, trailing }: Test): Breach[] {
  const breaches = [];
  const seen = new Set<Scalar>();
  let previous: Scalar | undefined;
  for (const found of values) {
    const { key, value } = found;
    const falls = ascending && previous !== undefined && value <= previous;
    const resumes = trailing !== undefined && same(previous, trailing) && !same(value, trailing);
    if (falls || resumes) breaches.push({ key, found, detail: `after ${previous}` });
    if (distinct && seen.has(value)) breaches.push({ key, found, detail: "a second time" });
    seen.add(value);
    previous = value;
  }
  return breaches;
}

function absences({ key, found }: Lookup, path: Path, { includes = [], some }: Test): Breach[] {
  const lacking = includes.filter((wanted) => !found.some(({ value }) => same(value, wanted)));
  const name = path.split("/").at(-1);
  if (lacking.length > 0) {
    return [{ key, detail: `${name} lacks ${lacking.map(hexCode).join(", ")}` }];
  }
  if (!some || found.some(({ value }) => within(value, some))) return [];
  return [{ key, detail: `no ${name} is ${limitText(some)}` }];
}

function checkOf(
  { id, text, source }: Requirement,
  { breaches, unread, tested }: ConditionOutcome,
): Check {
  const check = { name: id, value: null, limit: null, requirement: { text, source } };
  if (breaches.length > 0) {
    const absent = breaches.filter(({ found }) => !found)
      .map(({ key, detail }) => ` In ${key}: ${detail}.`);
    return {
      ...check,
      status: "fail",
      message: `${text}${absent.join("")} (${source})`,
      findings: breaches.filter(({ found }) => found).map(({ found, detail }) =>
        findingOf(found!, detail)
      ),
    };
  }
  if (unread) return { ...check, status: "skipped", cause: "unrecorded", message: unread };
  if (tested) return { ...check, status: "pass" };
  return { ...check, status: "skipped", cause: "inapplicable", message: "it does not apply" };
}

function findingOf({ key, field, value }: Found, detail?: string): ConformanceFinding {
  const message = `${key} has ${scalarText(value)}${detail ? `, ${detail}` : ""}`;
  return { severity: "violation", kind: "requirement", ...placeOf(field), message };
}
