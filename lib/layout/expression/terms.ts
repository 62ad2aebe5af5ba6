/** An expression as a part of a program. */

import {
  binary,
  call,
  choice,
  constant,
  get,
  type Helper,
  isPrimitive,
  type Term,
} from "../program/operations.ts";
import * as helpers from "./helpers.ts";
import type { Expr, Path } from "./tree.ts";

/** How a program reaches what is around an expression. */
export interface Linkage<R> {
  /** The stored value of a name. Undefined if it is absent. */
  valueOf(ref: R): Term;
  /** Whether a name is never absent. */
  isCertain(ref: R): boolean;
  /** Throws, for this reason. */
  fail(reason: Term): Term;
}

function follow<R>({ start, steps, label, required }: Path<R>, names: Linkage<R>): Term {
  const termOf = (step: string | Expr<R>) =>
    typeof step === "string" ? step : valueTerm(step, names);
  let value = "ref" in start ? names.valueOf(start.ref) : valueTerm(start, names);
  for (const step of steps) value = get(value, termOf(step), true);
  if (!required || steps.length === 0 && "ref" in start && names.isCertain(start.ref)) return value;
  return binary(value, "??", names.fail(call(helpers.absence, ...label.map(termOf))));
}

/** A term that gives what `evaluate` does. */
export function valueTerm<R>(expr: Expr<R>, names: Linkage<R>): Term {
  switch (expr.op) {
    case "constant":
      return constant(expr.value);
    case "path":
      return follow(expr, names);
    case "choice": {
      const [yes, no] = [valueTerm(expr.yes, names), valueTerm(expr.no, names)];
      return choice(testTerm(expr.test, names), yes, no);
    }
    case "call": {
      const args = expr.args.map((arg) => valueTerm(arg, names));
      if (expr.inline) return expr.inline(args[0], args[1]);
      const value = call(helpers[expr.helper] as Helper, ...args);
      return expr.refuses ? binary(value, "??", names.fail(call(helpers.refusal))) : value;
    }
  }
}

/** Whether an integer is not zero. */
export function testTerm<R>(expr: Expr<R>, names: Linkage<R>): Term {
  return isNotZero(valueTerm(expr, names));
}

/** Comparisons, `&&` and `||` are choices of 1 or 0, and here become JavaScript's own again. */
function isNotZero(value: Term): Term {
  if (isPrimitive(value)) return value !== 0;
  if (value.op !== "choice") return binary(value, "!==", 0);
  const { test, yes, no } = value;
  if (yes === 1 && no === 0) return test;
  if (no === 0) return binary(test, "&&", isNotZero(yes));
  return yes === 1 ? binary(test, "||", isNotZero(no)) : binary(value, "!==", 0);
}
