/** The tree of an expression. Every operator and function is a call of one of `helpers.ts`. */

import type { Term } from "../program/operations.ts";
import type * as helpers from "./helpers.ts";
import { narrow } from "./helpers.ts";
import type { Type } from "./types.ts";

/** The name of a function in `helpers.ts`. */
export type HelperName = keyof typeof helpers;

/** A number, a text, or the table of an enum. */
export interface Constant {
  readonly op: "constant";
  readonly type: Type;
  readonly value: unknown;
}

/** A name, or another term, and the parts and indices after it. It gives the stored value. */
export interface Path<R> {
  readonly op: "path";
  readonly type: Type;
  readonly start: { readonly ref: R } | Expr<R>;
  readonly steps: readonly (string | Expr<R>)[];
  /** How a message names it, with the value of each index in its place. */
  readonly label: readonly (string | Expr<R>)[];
  /** It is an error if it is absent. */
  readonly required: boolean;
}

/** A part of a program, from those of the operands. */
export type Inline = (a: Term, b: Term) => Term;

/** A call of a helper. */
export interface Call<R> {
  readonly op: "call";
  readonly type: Type;
  readonly helper: HelperName;
  readonly args: readonly Expr<R>[];
  /** It may give undefined, and leave a `refusal`. */
  readonly refuses?: boolean;
  /** Does the same without a call, for operands of these types. */
  readonly inline?: Inline;
  /** It only turns the stored value of a path into the form that expressions compute with. */
  readonly loads?: boolean;
}

/** `?:`, and so `&&` and `||`. */
export interface Choice<R> {
  readonly op: "choice";
  readonly type: Type;
  readonly test: Expr<R>;
  readonly yes: Expr<R>;
  readonly no: Expr<R>;
}

/** An expression whose names are bound to references of the type `R`. */
export type Expr<R> = Constant | Path<R> | Call<R> | Choice<R>;

/** An integer as an expression. */
export function integerExpr(value: number | bigint): Constant {
  const bits = (value < 0 ? -value : value).toString(2).length;
  return { op: "constant", type: { kind: "integer", bits }, value: narrow(value) };
}

/** A call of a helper. */
export function call<R>(
  helper: HelperName,
  args: readonly Expr<R>[],
  type: Type,
  extras?: Pick<Call<R>, "refuses" | "inline" | "loads">,
): Call<R> {
  return { op: "call", type, helper, args, ...extras };
}

/** Every path in an expression that starts at a name. */
export function pathsOf<R>(expr: Expr<R>): (Path<R> & { start: { ref: R } })[] {
  switch (expr.op) {
    case "constant":
      return [];
    case "call":
      return expr.args.flatMap(pathsOf);
    case "choice":
      return [expr.test, expr.yes, expr.no].flatMap(pathsOf);
    case "path": {
      const { start, steps } = expr;
      const indices = steps.filter((step) => typeof step !== "string").flatMap(pathsOf);
      const first = "ref" in start ? [expr as Path<R> & { start: { ref: R } }] : pathsOf(start);
      return [...first, ...indices];
    }
  }
}

/** What each name in an expression is bound to. */
export function referencesOf<R>(expr: Expr<R>): R[] {
  return pathsOf(expr).map(({ start }) => start.ref);
}
