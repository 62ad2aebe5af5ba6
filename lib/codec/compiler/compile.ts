/** The compiler's door: specialised code for a plan, where there can be any. */

import type { Plan } from "../../layout/plan.ts";
import { type CompiledDecoder, compileDecoder } from "./decoder.ts";
import { type CompiledEncoder, compileEncoder } from "./encoder.ts";
import { Uncompilable } from "./program.ts";

function attempt<F>(plan: Plan, compile: () => F): F | undefined {
  if (plan.features.has("seek") || plan.features.has("recursion")) return undefined;
  try {
    return compile();
  } catch (error) {
    // An EvalError says that the host forbids code generation.
    if (error instanceof Uncompilable || error instanceof EvalError) return undefined;
    throw error;
  }
}

/** The generated decoder of a plan. Undefined if the walker has to serve. */
export function decoderOf(plan: Plan, atZero = false): CompiledDecoder | undefined {
  return attempt(plan, () => compileDecoder(plan, atZero));
}

/** The generated encoder of a plan. Undefined if the walker has to serve. */
export function encoderOf(plan: Plan): CompiledEncoder | undefined {
  return attempt(plan, () => compileEncoder(plan));
}
