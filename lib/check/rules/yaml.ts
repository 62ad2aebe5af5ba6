/** YAML without its guesses: every scalar stays the text that was written, but for null. */

import { parse } from "@std/yaml/parse";
import { messageOf, show } from "../../io/errors.ts";
import { InputError } from "../../io/text_file.ts";

/** A rule nests four deep. */
const MAX_DEPTH = 16;

/** With each alias counted as all that it stands for. */
const MAX_VALUES = 200_000;

/** The one document of a text. `source` is what messages call the file. */
export function parseYaml(text: string, source: string): unknown {
  const refuse = (reason: string) => new InputError({ source }, reason);
  let values = 0;

  // `typed` is the same node as other tools see it, which tells what stood without quotes.
  function settle(plain: unknown, typed: unknown, depth: number): unknown {
    if (depth > MAX_DEPTH) throw refuse(`it is nested deeper than the limit of ${MAX_DEPTH}`);
    if (++values > MAX_VALUES) throw refuse(`it has more than the limit of ${MAX_VALUES} values`);
    if (typed === null || plain === null) return null;
    if (typeof typed === "number" && Math.abs(typed) > Number.MAX_SAFE_INTEGER) {
      throw refuse(`YAML would round ${show(plain)}. Put it in quotes`);
    }
    if (typeof plain !== "object") return plain;
    const inner = (key: string | number, value: unknown) =>
      settle(value, Reflect.get(Object(typed), key), depth + 1);
    if (Array.isArray(plain)) return plain.map((value, index) => inner(index, value));
    return Object.fromEntries(
      Object.entries(plain).map(([key, value]) => [key, inner(key, value)]),
    );
  }

  return settle(load(text, source, "failsafe"), load(text, source, "core"), 0);
}

function load(text: string, source: string, schema: string): unknown {
  try {
    return parse(text, { schema });
  } catch (error) {
    // The parser recurses, and has no limit of its own.
    if (error instanceof RangeError) {
      throw new InputError({ source }, `it is nested deeper than the limit of ${MAX_DEPTH}`);
    }
    const { line, column, message } = error as Error & { line?: number; column?: number };
    const [reason] = message.split(/ at line \d+, column \d+/);
    throw new InputError({ source, line, column }, messageOf(reason.slice(0, 200)));
  }
}
