/**
 * Reads the values in a rule as the type of the field that they are compared with. YAML and
 * `--expect` hand over plain text, so `1.10` stays a revision and `0012` a serial number.
 */

import { type LeafShape, leavesOf, type Shape } from "../../codec/json/shape.ts";
import { parseInteger } from "../../device/core/options.ts";
import { quote, show } from "../../io/errors.ts";
import { suggest } from "../../layout/suggest.ts";
import { UNITS } from "../../layout/units.ts";
import type { Scalar } from "../limit.ts";
import { RuleError } from "./rule_error.ts";

/** Far above the 39 digits of 128 bits. */
const MAX_DIGITS = 100;

/** What one type of a field can hold. */
export interface Domain extends LeafShape {
  /** Its text may end in spaces. Other text has lost its padding. */
  readonly keepsSpaces?: boolean;
}

/** Which of a field's forms a value has. Bytes are text in JSON. */
export function typeOf(value: Scalar): LeafShape["type"] {
  if (typeof value === "string") return "text";
  return typeof value === "boolean" ? "boolean" : "number";
}

/**
 * What `read` gives for each type that a field can have, by {@linkcode typeOf}. A type for which it
 * throws is left out, unless it throws for all.
 */
export function byType<T>(shape: Shape, read: (leaf: Domain) => T): Map<LeafShape["type"], T> {
  const results = new Map<LeafShape["type"], T>();
  const errors: RuleError[] = [];
  for (const leaf of distinctLeaves(shape)) {
    try {
      const type = leaf.type === "bytes" ? "text" : leaf.type;
      if (!results.has(type)) results.set(type, read(leaf));
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      errors.push(error);
    }
  }
  if (results.size > 0) return results;
  throw errors[0] ?? new RuleError("it holds several values. Name one, or use [*] or .*");
}

/** One leaf of each type, which can hold whatever any of them can. */
function distinctLeaves(shape: Shape): Domain[] {
  return [...Map.groupBy(leavesOf(shape), ({ type }) => type)].map(([type, leaves]) => ({
    type,
    choices: leaves.every(({ choices }) => choices)
      ? leaves.flatMap(({ choices }) => choices!)
      : undefined,
    unit: leaves.every(({ unit }) => unit === leaves[0].unit) ? leaves[0].unit : undefined,
    keepsSpaces: leaves.some(({ field }) =>
      field?.node.type === "text" && field.node.ending !== "padding"
    ),
    maxLength: Math.max(
      ...leaves.map(({ field, maxLength }) => maxLength ?? (field?.extent.bits ?? Infinity) / 8),
    ),
  }));
}

/** A value of a rule, as one of a field. */
export function literalOf(given: unknown, { type, choices, unit, keepsSpaces }: Domain): Scalar {
  if (given === null) throw new RuleError('nothing equals null. Test for "absent" or "present"');
  if (type === "number") return amountOf(given, unit);
  if (type === "boolean") return booleanOf(given);
  if (typeof given !== "string") {
    throw new RuleError(`the field is text, and ${show(given)} is not. Put it in quotes`);
  }
  if (type === "bytes") return hexOf(given);
  // Other tools print the padding, and a ban that was copied with it would pass every drive.
  return choiceOf(keepsSpaces ? given : given.replace(/(?<=[^ ]) +$/, ""), choices);
}

/** A value that a field must not have. One that it never could have would pass every drive. */
export function forbiddenOf(given: unknown, leaf: Domain): Scalar {
  const value = literalOf(given, leaf);
  if (typeof value !== "string" || leaf.type !== "text" || leaf.choices) return value;
  const flaw = /^\[.*,.*\]$|[‘’“”„]/.test(value)
    ? "has brackets or curly quotes"
    : value.length > (leaf.maxLength ?? Infinity) && `has more than ${leaf.maxLength} characters`;
  if (!flaw) return value;
  throw new RuleError(`${show(value)} ${flaw}, so the field can never hold it. ${FOR_SEVERAL}`);
}

/** How to forbid more than one value. */
export const FOR_SEVERAL =
  'For several values write not in [a, b], or in a file "notEquals": [a, b]';

const SIZE = /^(\d{1,20})(?:\.(\d{1,20}))? ?(?:([kMGTPE])|([KMGTPE])i)?B$/;

/** A number, or a size such as `7.68TB` or `512 GiB` in the unit of its field. */
export function amountOf(given: unknown, unit: string | undefined): number | bigint {
  const [, whole, fraction = "", decimal, binary] =
    SIZE.exec(typeof given === "string" ? given : "") ?? [];
  if (whole === undefined) return numberOf(given);
  const { base, scale } = UNITS.get(unit ?? "") ?? {};
  if (base !== "bytes") {
    throw new RuleError(`${show(given)} is a size, and the field does not count bytes`);
  }
  const power = BigInt(" KMGTPE".indexOf((decimal ?? binary ?? " ").toUpperCase()));
  const numerator = BigInt(whole + fraction) * (binary ? 1024n : 1000n) ** power;
  const denominator = 10n ** BigInt(fraction.length) * BigInt(scale!);
  return numerator % denominator === 0n
    ? numerator / denominator
    : Number(numerator) / Number(denominator);
}

/** A number with all the digits that it was written with. */
export function numberOf(given: unknown): number | bigint {
  if (typeof given === "bigint") return given;
  if (typeof given === "number") return unrounded(given, given);
  if (typeof given === "string" && given.length <= MAX_DIGITS) {
    if (/^-?0\d+$/.test(given)) {
      throw new RuleError(`${show(given)} may be octal or decimal. Drop the leading zero`);
    }
    // `60h` would be hex to `parseInteger`, and hours to whoever wrote it.
    const integer = /^-?\d+$/.test(given)
      ? BigInt(given)
      : /^0x/.test(given) && parseInteger(given);
    if (typeof integer === "bigint") return integer;
    if (/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(given)) return unrounded(Number(given), given);
  }
  throw new RuleError(`the field is a number, and ${show(given)} is not`);
}

function unrounded(value: number, given: unknown): number {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new RuleError(`${show(given)} would be rounded. Write all its digits, in quotes`);
}

/** `true` or `false`, and none of the other words that YAML once had for them. */
export function booleanOf(given: unknown): boolean {
  const word = typeof given === "string" ? given.toLowerCase() : given;
  if (word === true || word === "true") return true;
  if (word === false || word === "false") return false;
  throw new RuleError(`expected true or false, not ${show(given)}`);
}

function hexOf(given: string): string {
  const hex = given.replace(/^0x/, "").toLowerCase();
  if (hex.length % 2 === 0 && !/[^\da-f]/.test(hex)) return hex;
  throw new RuleError(`the field is bytes, and ${show(given)} is not pairs of hex digits`);
}

/** A text that must be one of `choices`, if there are any. */
export function choiceOf(given: string, choices: readonly string[] | undefined): string {
  if (!choices || choices.includes(given)) return given;
  throw new RuleError(`${show(given)} is not a possible value. ${advice(given, choices)}`);
}

/** The nearest of some names, or else a list of them. */
export function advice(word: string, names: readonly string[]): string {
  const all = [...new Set(names)];
  const partly = all.filter((name) => name.toLowerCase().includes(word.toLowerCase()));
  const listed = (partly.length > 0 ? partly : all).map(quote);
  const rest = listed.length > 20 ? `, and ${listed.length - 20} more` : "";
  const some = listed.slice(0, 20).join(", ") + rest;
  return suggest(word, all, partly.length > 0 ? `Did you mean ${some}?` : `There are: ${some}`);
}
