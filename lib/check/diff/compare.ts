/** Compares two answers field by field. */

import { isJsonObject, type Json, type JsonObject } from "../../codec/json/form.ts";
import { printableJson } from "../../codec/json/print.ts";
import { same } from "../limit.ts";
import { selectorOf } from "../list_keys.ts";

/** A field that differs. One that only one side has is undefined on the other. */
export interface Difference {
  readonly path: string;
  readonly before: Json | undefined;
  readonly after: Json | undefined;
  /** Its number is a code, so that subtracting makes no sense. */
  readonly coded?: boolean;
}

/** Logs in which each new entry moves all the others. */
const HISTORIES =
  /^(self-test-log\.results|error-log\.entries|ata-smart\.selfTests|log\(page=0x1[05][,)].*\.parameters)$/;

/** Lists in which only membership counts. */
const SETS = /\.(supportedPages|namespaces|luns|versionDescriptors)$/;

/** Collects the differences of any number of answers. */
export class Comparison {
  readonly differences: Difference[] = [];
  /** How many fields both sides have. */
  compared = 0;

  add(path: string, before: Json | undefined, after: Json | undefined, coded = false): void {
    if (Array.isArray(before) && Array.isArray(after)) return this.#lists(path, before, after);
    if (isJsonObject(before) && isJsonObject(after)) return this.#objects(path, before, after);
    if (before !== undefined && after !== undefined) this.compared++;
    if (!same(before, after)) this.differences.push({ path, before, after, coded });
  }

  #objects(path: string, before: JsonObject, after: JsonObject): void {
    const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
    for (const key of keys) {
      // A name changes only with its code.
      if (key.endsWith("Name") && keys.has(key.slice(0, -"Name".length))) continue;
      const coded = typeof (after[`${key}Name`] ?? before[`${key}Name`]) === "string";
      this.add(`${path}.${key}`, before[key], after[key], coded);
    }
  }

  #lists(path: string, before: readonly Json[], after: readonly Json[]): void {
    const [old, now] = [keyed(path, before), keyed(path, after)];
    for (const key of new Set([...old.keys(), ...now.keys()])) {
      const { label } = now.get(key) ?? old.get(key)!;
      this.add(`${path}[${label}]`, old.get(key)?.value, now.get(key)?.value);
    }
  }
}

interface Element {
  /** What is the same for it on both sides. */
  readonly key: string;
  /** What stands between the brackets of its path. */
  readonly label: string;
  readonly value: Json;
}

/** Elements that share a key are paired in the order of their contents. */
function keyed(path: string, list: readonly Json[]): Map<string, Element> {
  const elements = list.flatMap((value, index) => elementOf(path, value, index));
  const groups = [...Map.groupBy(elements, ({ key }) => key).values()];
  return new Map(
    groups.flatMap((group) =>
      group.sort((a, b) => printableJson(a.value) < printableJson(b.value) ? -1 : 1)
        .map((element, place) => [`${element.key} ${place}`, element] as const)
    ),
  );
}

function elementOf(path: string, value: Json, index: number): Element[] {
  const place = String(index);
  if (HISTORIES.test(path) && isJsonObject(value) && value.parameterCode !== 0) {
    const { parameterCode: _, ...entry } = value;
    return isUnused(entry) ? [] : [{ key: printableJson(entry), label: place, value: entry }];
  }
  const selector = selectorOf(path, value);
  if (selector) return [{ key: selector, label: selector, value }];
  return [{ key: SETS.test(path) ? printableJson(value) : place, label: place, value }];
}

function isUnused({ selfTestResult, errorCount, used }: JsonObject): boolean {
  return selfTestResult === 0xf || errorCount === 0n || used === false;
}
