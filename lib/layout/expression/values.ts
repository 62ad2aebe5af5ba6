/**
 * A value has two forms. It is *stored* in a decoded object, where a flag is a boolean and an enum
 * is its name. It is *loaded* in an expression, where both are integers.
 */

import { type Fail, quote } from "../../io/errors.ts";
import { LIMITS } from "../limits.ts";
import * as program from "../program/operations.ts";
import { suggest } from "../suggest.ts";
import { call, type Constant, type Expr, integerExpr, type Path } from "./tree.ts";
import { NOUNS, SAFE_BITS, type Type, TYPES } from "./types.ts";

/** What a name means. */
export interface Binding<R> {
  readonly ref: R;
  readonly type: Type;
  /** It is never absent. */
  readonly certain?: boolean;
}

/** A text as an expression. */
export function textExpr(value: string): Constant {
  return { op: "constant", type: TYPES.text, value };
}

const asDouble = (value: program.Term) => program.call(Number, value);

function tableExpr(value: ReadonlyMap<unknown, unknown>): Constant {
  return { op: "constant", type: TYPES.any, value };
}

/** The loaded form of what gives a stored value. Encode may have a bigint for any integer. */
export function loaded<R>(source: Expr<R>): Expr<R> {
  const { type } = source;
  if (type.kind === "integer" && type.enum) {
    const args = [source, tableExpr(type.enum.numbers)];
    return call("enumNumber", args, type, { loads: true, refuses: true });
  }
  if (type.kind === "float" || type.kind === "integer" && type.bits <= SAFE_BITS) {
    return call("toNumber", [source], type, { loads: true, inline: asDouble });
  }
  return type.kind === "integer" ? call("narrow", [source], type, { loads: true }) : source;
}

/** The stored form of an expression's value. */
export function stored<R>(expr: Expr<R>): Expr<R> {
  const { type } = expr;
  // The cases of a switch may be floats and 64-bit integers, and those must keep their digits.
  if (type.kind === "float" && expr.op === "call" && expr.loads) return expr.args[0];
  if (type.kind !== "integer") return expr;
  if (type.enum) return call("enumName", [expr, tableExpr(type.enum.names)], type);
  if (type.flag) {
    return call("toBoolean", [expr], type, { inline: (a) => program.binary(a, "!==", 0) });
  }
  const isBounded = type.bits <= 8 * LIMITS.integerBytes;
  return isBounded ? expr : call("bounded", [expr], type, { refuses: true });
}

/** The path of a name alone. */
export function namePath<R>({ ref, type, certain }: Binding<R>, name: string): Path<R> {
  return { op: "path", type, start: { ref }, steps: [], label: [name], required: !certain };
}

/** A name as an expression. */
export function nameExpr<R>(binding: Binding<R>, name: string): Expr<R> {
  return loaded(namePath(binding, name));
}

/** The path that is all of an expression, if one is. */
export function pathOf<R>(expr: Expr<R>): Path<R> | undefined {
  if (expr.op === "call" && (expr.loads || expr.helper === "asSelector")) {
    return pathOf(expr.args[0]);
  }
  return expr.op === "path" ? expr : undefined;
}

/** A term as a message names it, such as `"name", which is text`. */
export function describe<R>(expr: Expr<R>): string {
  const noun = NOUNS[expr.type.kind];
  if (expr.op === "constant" && typeof expr.value === "string") {
    return `the text ${quote(expr.value)}`;
  }
  const label = pathOf(expr)?.label.map((piece) => typeof piece === "string" ? piece : "…");
  return label ? `${quote(label.join(""))}, which is ${noun}` : noun;
}

const CASTS = { integer: "asInteger", float: "asFloat", text: "asText", bytes: "asBytes" } as const;

/** A term that must be of one kind. An integer will do for a float. */
export function expect<R>(expr: Expr<R>, kind: keyof typeof CASTS, fail: Fail): Expr<R> {
  const found = expr.type.kind;
  if (found === kind) return expr;
  if (found === "any") return call(CASTS[kind], [expr], TYPES[kind], { refuses: true });
  if (found === "integer" && kind === "float") {
    return call("toNumber", [expr], TYPES.float, { inline: asDouble });
  }
  const advice = found === "float" && kind === "integer" ? ". Wrap it in int()" : "";
  return fail(`it computes with ${describe(expr)}, where it needs ${NOUNS[kind]}${advice}`);
}

/** A text literal beside an enum is one of its names. Anything else stays as it is. */
export function besideEnum<R>(expr: Expr<R>, other: Type, fail: Fail): Expr<R> {
  if (expr.op !== "constant" || typeof expr.value !== "string") return expr;
  if (other.kind !== "integer" || !other.enum) return expr;
  const number = other.enum.numbers.get(expr.value);
  if (number !== undefined) return { ...integerExpr(number), type: other };
  const advice = suggest(expr.value, other.enum.numbers.keys(), "Use one of its names");
  return fail(`the enum has no name ${quote(expr.value)}. ${advice}`);
}
