/** The query of a rule, and its options. */

import { OptionError } from "../../device/errors.ts";
import { checkOptions, parseInteger } from "../../device/options.ts";
import type { Option } from "../../device/query.ts";
import { quote, show } from "../../io/errors.ts";
import { type Ask, type AskOptions, ROWS } from "../ask.ts";
import { advice, booleanOf, choiceOf, numberOf } from "./literal.ts";
import { RULE_QUERIES } from "./query_shapes.ts";
import { RuleError } from "./rule_error.ts";

/** Holds a query and its options against the table, so that no drive is needed to find a slip. */
export function askOf(command: string, given: Record<string, unknown>): Ask {
  if (!RULE_QUERIES.includes(command)) {
    throw new RuleError(`there is no query ${show(command)}. ${advice(command, RULE_QUERIES)}`);
  }
  const row = ROWS.get(command);
  const known = new Map(Object.entries(row?.options ?? {}).filter(([name]) => name !== "layout"));
  const options: AskOptions = Object.fromEntries(
    Object.entries(given).map(([flag, value]) => {
      const name = flag.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());
      const option = known.get(name);
      if (option) return [name, valueOf(option, value)];
      const hint = known.size > 0 ? `. ${advice(name, [...known.keys()])}` : "";
      throw new RuleError(`in a rule, ${quote(command)} has no option ${show(flag)}${hint}`);
    }),
  );
  try {
    if (row) checkOptions(row, options);
  } catch (error) {
    throw error instanceof OptionError ? new RuleError(error.message) : error;
  }
  return { command, options };
}

function valueOf({ type, choices }: Option, value: unknown): AskOptions[string] {
  if (type === "flag") return booleanOf(value);
  if (type === "bigint") return numberOf(value);
  if (type === "integer" || typeof value !== "string") return Number(numberOf(value));
  // A page is a number, a short name, or either with a subpage after a comma.
  const [page] = value.split(",");
  if (type !== "page" || parseInteger(page) === undefined) choiceOf(page, choices);
  return value;
}
