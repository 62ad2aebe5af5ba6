/** The error for a rule that makes no sense. */

import { BitframeError } from "../../io/errors.ts";

/** A rule or a rules file is wrong. */
export class RuleError extends BitframeError {
  /** The name of the class. */
  override name = "RuleError";
}

/** Runs `build`, and says of a {@linkcode RuleError} from it where it happened. */
export async function located<T>(place: string, build: () => T | Promise<T>): Promise<T> {
  try {
    return await build();
  } catch (error) {
    throw error instanceof RuleError ? new RuleError(`${place}: ${error.message}`) : error;
  }
}
