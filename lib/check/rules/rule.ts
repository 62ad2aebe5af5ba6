/** One rule: from what the user wrote to what can be applied to a drive. */

import { isJsonObject } from "../../codec/json/form.ts";
import { type LeafShape, leavesOf } from "../../codec/json/shape.ts";
import type { Ask } from "../../device/core/page.ts";
import { quote, show } from "../../io/errors.ts";
import { askText } from "../ask.ts";
import { PROTOCOLS } from "../health/summary.ts";
import { type Limit, OPERATORS } from "../limit.ts";
import {
  advice,
  amountOf,
  booleanOf,
  byType,
  choiceOf,
  forbiddenOf,
  literalOf,
  numberOf,
} from "./literal.ts";
import { askOf } from "./options.ts";
import { parsePath, type Path } from "./path.ts";
import { type Pattern, patternOf } from "./pattern.ts";
import { located, RuleError } from "./rule_error.ts";

/** A rule in which every name has been found, and every value has the type of its field. */
export interface Rule {
  /** What the user calls it. */
  readonly name: string | undefined;
  /** The query and the path, as `--expect` takes them. */
  readonly subject: string;
  readonly ask: Ask;
  readonly path: Path;
  /** The limit for each type that the field can have. None for a test of presence. */
  readonly limits: ReadonlyMap<LeafShape["type"], Limit>;
  readonly present: boolean | undefined;
  readonly pattern: Pattern | undefined;
  readonly protocols: readonly string[];
  readonly model: Pattern | undefined;
  /** A drive that lacks the value is skipped. */
  readonly optional: boolean;
  /** So is a capture that lacks it. */
  readonly skipAbsent?: boolean;
  /** If it does not hold, that is a concern and no failure. */
  readonly concern: boolean;
  /** The comparisons whose operand is another value of the drive. They are not in `limits`. */
  readonly references: readonly Reference[];
}

/** Where a value of a drive is. */
export type ValuePath = Pick<Rule, "subject" | "ask" | "path">;

/** An operand that is another value of the drive, × `times` + `plus`. */
export interface Reference extends ValuePath {
  readonly comparison: string;
  readonly times: number | bigint;
  readonly plus: number | bigint;
}

type Given = Record<string, unknown>;

/** The longest name, path or pattern. */
const MAX_TEXT = 500;

const COMPARISONS = [...Object.keys(OPERATORS), "present"];
const KEYS = [
  "name",
  "query",
  "options",
  "path",
  "protocol",
  "model",
  "optional",
  "concern",
  ...COMPARISONS,
];
const REFERENCE_KEYS = ["query", "options", "path", "times", "plus"];

/** Checks a rule as JSON, YAML or `--expect` gives it. */
export async function ruleOf(written: unknown): Promise<Rule> {
  const given = mappingOf(written, "a rule", KEYS);
  const { subject, ask, path } = await valuePathOf(given);
  const optional = <T>(key: string, read: (value: unknown) => T | Promise<T>) =>
    given[key] === undefined ? undefined : located(quote(key), () => read(given[key]));
  const pattern = (key: string) => key in given ? patternOf(textOf(given, key)) : undefined;

  const comparisons = COMPARISONS.filter((key) => key in given);
  if (comparisons.length === 0) {
    throw new RuleError(`it compares nothing. Add one of ${COMPARISONS.join(", ")}`);
  }
  const present = await optional("present", booleanOf);
  if (present !== undefined && comparisons.length > 1) {
    throw new RuleError('"present" goes with no other comparison');
  }
  const referring = comparisons.filter((key) => isJsonObject(given[key]));
  const literal = comparisons.filter((key) => !referring.includes(key));
  const limits = present !== undefined ? new Map() : await located(
    quote(subject),
    () => byType(path.shape, (leaf) => limitOf(given, literal, leaf)),
  );
  return {
    name: "name" in given ? textOf(given, "name") : undefined,
    subject,
    ask,
    path,
    limits,
    present,
    pattern: await pattern("matches"),
    protocols: await optional("protocol", protocolsOf) ?? PROTOCOLS,
    model: await pattern("model"),
    optional: await optional("optional", booleanOf) ?? false,
    concern: await optional("concern", booleanOf) ?? false,
    references: await Promise.all(
      referring.map((key) => located(quote(key), () => referenceOf(key, given, path))),
    ),
  };
}

async function valuePathOf(given: Given): Promise<ValuePath> {
  const { ask, shape } = await askOf(
    textOf(given, "query"),
    mappingOf(given.options ?? {}, '"options"'),
  );
  const text = textOf(given, "path");
  return { subject: `${askText(ask)}.${text}`, ask, path: parsePath(text, shape, askText(ask)) };
}

/** Without a query of its own, the other path is in the same answer. */
async function referenceOf(comparison: string, rule: Given, own: Path): Promise<Reference> {
  if (["oneOf", "noneOf", "matches", "present"].includes(comparison)) {
    throw new RuleError("it takes a value, and no other path");
  }
  const given = mappingOf(rule[comparison], "another path", REFERENCE_KEYS);
  const place = await valuePathOf(
    "query" in given ? given : { query: rule.query, options: rule.options, ...given },
  );
  const numeric = !/quals$/.test(comparison) || "times" in given || "plus" in given;
  const alike = leavesOf(place.path.shape).find((other) =>
    (!numeric || other.type === "number") &&
    leavesOf(own.shape).some(({ type, unit }) =>
      type === other.type && (!unit || !other.unit || unit === other.unit)
    )
  );
  if (!alike || place.path.open) {
    throw new RuleError(
      `${quote(place.subject)} is not one ${
        numeric ? "number" : "value"
      } of the same type and unit`,
    );
  }
  return {
    ...place,
    comparison,
    times: numberOf(given.times ?? 1),
    plus: amountOf(given.plus ?? 0, alike.unit),
  };
}

/** An object. A key outside `keys` is refused, because ignoring it would loosen the rules. */
export function mappingOf(value: unknown, what: string, keys?: readonly string[]): Given {
  if (!isJsonObject(value)) {
    throw new RuleError(`${what} has keys and values, and is not ${show(value)}`);
  }
  const stray = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (stray === undefined) return value;
  throw new RuleError(`${what} has no key ${show(stray)}. ${advice(stray, keys!)}`);
}

export function textOf(given: Given, key: string): string {
  const value = given[key];
  if (value === undefined) throw new RuleError(`${quote(key)} is missing`);
  if (typeof value === "string" && value !== "" && value.length <= MAX_TEXT) return value;
  throw new RuleError(`${quote(key)} is text of 1 to ${MAX_TEXT} characters, not ${show(value)}`);
}

export function listOf(value: unknown): unknown[] {
  if (Array.isArray(value) && value.length > 0) return value;
  const found = Array.isArray(value) ? "[]" : show(value);
  throw new RuleError(`expected a list that is not empty, such as [a, b], not ${found}`);
}

export function protocolsOf(value: unknown): string[] {
  return listOf(Array.isArray(value) ? value : [value])
    .map((each) => choiceOf(typeof each === "string" ? each.toLowerCase() : show(each), PROTOCOLS));
}

function limitOf(given: Given, comparisons: readonly string[], leaf: LeafShape): Limit {
  return Object.fromEntries(comparisons.map((written) => {
    const key = written === "notEquals" && Array.isArray(given[written]) ? "noneOf" : written;
    if (key !== written && comparisons.includes(key)) {
      throw new RuleError('give one list, in "notEquals" or in "noneOf"');
    }
    return [key, operandOf(key, given[written], leaf)];
  }));
}

function operandOf(key: string, value: unknown, leaf: LeafShape): unknown {
  switch (key) {
    case "equals":
      return literalOf(value, leaf);
    case "notEquals":
      return forbiddenOf(value, leaf);
    case "noneOf":
      return listOf(value).map((each) => forbiddenOf(each, leaf));
    case "oneOf":
      return listOf(value).map((each) => literalOf(each, leaf));
    case "matches":
      if (leaf.type === "text" || leaf.type === "bytes") return value;
      throw new RuleError(`a pattern is for text, and the field is a ${leaf.type}`);
    default:
      if (leaf.type === "number") return amountOf(value, leaf.unit);
      throw new RuleError("a range is for numbers, and the field is not one");
  }
}
