/** The regular expressions of rules. */

import { messageOf, show } from "../../io/errors.ts";
import { RuleError } from "./rule_error.ts";

/** Whether a pattern occurs in a text. */
export type Pattern = { readonly source: string; test(text: string): boolean };

/** Compiles with RE2, because JavaScript's own engine may backtrack for ever, as on `(a+)+$`. */
export async function patternOf(source: string): Promise<Pattern> {
  if (/^\/.*\/[a-z]*$/s.test(source)) {
    throw new RuleError(`write the pattern ${show(source)} without slashes. (?i) ignores case`);
  }
  const { RE2JS } = await import("re2js");
  try {
    const compiled = RE2JS.compile(source);
    return { source, test: (text) => compiled.test(text) };
  } catch (error) {
    throw new RuleError(`the pattern ${show(source)} is wrong: ${messageOf(error)}`);
  }
}
