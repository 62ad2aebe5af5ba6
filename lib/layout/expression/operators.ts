/** The operators: the types that each takes and gives, and its helper for them. */

import type { Fail } from "../../io/errors.ts";
import * as program from "../program/operations.ts";
import { call, type Expr, type HelperName, type Inline, integerExpr } from "./tree.ts";
import { type BoundedInteger, mergeTypes, SAFE_BITS, type Type, TYPES } from "./types.ts";
import { besideEnum, describe, expect, stored } from "./values.ts";

/** What JavaScript's bit operators keep of a signed number. */
const INT32_BITS = 31;

/** What is known of an integer operand: its width, and its value if that is a constant from 0 up. */
interface Operand {
  readonly bits: number;
  readonly value: number | undefined;
}

interface Arithmetic {
  readonly integers: HelperName;
  readonly floats?: HelperName;
  readonly refuses?: boolean;
  /** The width of the result. */
  bits(a: Operand, b: Operand): number;
  /** The same in doubles, if they are exact for operands and a result that fit them. */
  inline(a: Operand, b: Operand): Inline | false;
}

const widest = (a: Operand, b: Operand) => Math.max(a.bits, b.bits);
const isShort = ({ value }: Operand) => value !== undefined && value < SAFE_BITS;
const isMask = ({ value, bits }: Operand) => value !== undefined && bits <= INT32_BITS;

function plain(operator: program.Binary): Inline {
  return (a, b) => program.binary(a, operator, b);
}

function rounded(round: (value: number) => number, divisor: number): Inline {
  return (a) => program.call(round, program.binary(a, "/", divisor));
}

/** Adding zero turns a negative zero into zero. */
function unsignedZero(inline: Inline): Inline {
  return (a, b) => program.binary(inline(a, b), "+", 0);
}

const ARITHMETIC = {
  "+": {
    integers: "add",
    floats: "addFloats",
    bits: (a, b) => widest(a, b) + 1,
    inline: () => plain("+"),
  },
  "-": {
    integers: "subtract",
    floats: "subtractFloats",
    bits: (a, b) => widest(a, b) + 1,
    inline: () => plain("-"),
  },
  "*": {
    integers: "multiply",
    floats: "multiplyFloats",
    bits: (a, b) => a.bits + b.bits,
    inline: () => unsignedZero(plain("*")),
  },
  "/": {
    integers: "divide",
    floats: "divideFloats",
    refuses: true,
    bits: (a) => a.bits,
    inline: (_, b) => Boolean(b.value) && unsignedZero(rounded(Math.trunc, b.value!)),
  },
  "%": {
    integers: "remainder",
    refuses: true,
    bits: (a, b) => Math.min(a.bits, b.bits),
    inline: (_, b) => Boolean(b.value) && unsignedZero(plain("%")),
  },
  "<<": {
    integers: "shiftLeft",
    refuses: true,
    bits: (a, b) => a.bits + (b.value ?? 2 ** b.bits),
    inline: (_, b) => isShort(b) && ((term) => program.binary(term, "*", 2 ** b.value!)),
  },
  ">>": {
    integers: "shiftRight",
    refuses: true,
    bits: (a) => a.bits,
    inline: (a, b) =>
      isShort(b) &&
      (a.bits <= INT32_BITS && b.value! < 32 ? plain(">>") : rounded(Math.floor, 2 ** b.value!)),
  },
  "&": {
    integers: "and",
    bits: (a, b) => isMask(b) ? b.bits : widest(a, b) + 1,
    inline: (a, b) => (isMask(b) || widest(a, b) <= INT32_BITS) && plain("&"),
  },
  "|": {
    integers: "or",
    bits: (a, b) => widest(a, b) + 1,
    inline: (a, b) => widest(a, b) <= INT32_BITS && plain("|"),
  },
  "^": {
    integers: "xor",
    bits: (a, b) => widest(a, b) + 1,
    inline: (a, b) => widest(a, b) <= INT32_BITS && plain("^"),
  },
} satisfies Record<string, Arithmetic>;

const COMPARISONS = {
  "==": "isEqual",
  "!=": "isUnequal",
  "===": "isEqual",
  "!==": "isUnequal",
  "<": "isBelow",
  "<=": "isAtMost",
  ">": "isAbove",
  ">=": "isAtLeast",
} as const;

export type BinaryOperator = keyof typeof ARITHMETIC | keyof typeof COMPARISONS | "&&" | "||";

/** From the loosest to the tightest, as in C. */
export const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!=", "===", "!=="],
  ["<", "<=", ">", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];

export const UNARY = ["-", "+", "~", "!"] as const;

const isNumeric = ({ kind }: Type) => kind === "integer" || kind === "float";
const isListed = ({ kind }: Type) => kind === "bytes" || kind === "list";

function operandOf<R>(expr: Expr<R>): Operand {
  const isStated = expr.op === "constant" && typeof expr.value === "number" && expr.value >= 0;
  return {
    bits: (expr.type as BoundedInteger).bits,
    value: isStated ? expr.value as number : undefined,
  };
}

function arithmetic<R>(rule: Arithmetic, left: Expr<R>, right: Expr<R>, fail: Fail): Expr<R> {
  if (rule.floats && (left.type.kind === "float" || right.type.kind === "float")) {
    const args = [expect(left, "float", fail), expect(right, "float", fail)];
    return call(rule.floats, args, TYPES.float);
  }
  const args = [expect(left, "integer", fail), expect(right, "integer", fail)];
  const [a, b] = args.map(operandOf);
  const bits = rule.bits(a, b);
  const inline = Math.max(a.bits, b.bits, bits) <= SAFE_BITS && rule.inline(a, b);
  const extras = inline ? { inline } : { refuses: rule.refuses };
  return call(rule.integers, args, { kind: "integer", bits }, extras);
}

function joined<R>(left: Expr<R>, right: Expr<R>, fail: Fail): Expr<R> {
  const type = mergeTypes([left.type, right.type].filter(({ kind }) => kind !== "any"));
  const differ = type.kind === "any" && left.type.kind !== "any";
  if (differ || type.kind === "struct") fail(`it adds ${describe(right)}, to ${describe(left)}`);
  return call("join", [left, right], type, { refuses: true });
}

function comparison<R>(
  operator: keyof typeof COMPARISONS,
  left: Expr<R>,
  right: Expr<R>,
  fail: Fail,
): Expr<R> {
  const [a, b] = [besideEnum(left, right.type, fail), besideEnum(right, left.type, fail)];
  // Loose comparison is exact between a double and a bigint.
  const test = plain(operator.slice(0, 2) as program.Binary);
  const inline: Inline = (a, b) => program.choice(test(a, b), 1, 0);
  const holds = (args: Expr<R>[]) => call(COMPARISONS[operator], args, TYPES.flag, { inline });
  if (isNumeric(a.type) && isNumeric(b.type)) return holds([a, b]);

  const kinds = [a.type.kind, b.type.kind];
  const isAlike = kinds[0] === kinds[1] || isListed(a.type) && isListed(b.type);
  if (kinds.includes("struct") || !isAlike && !kinds.includes("any")) {
    fail(`it compares ${describe(a)}, with ${describe(b)}`);
  }
  const order = /^[=!]/.test(operator)
    ? call("difference", [stored(a), stored(b), integerExpr(+(operator.length === 2))], TYPES.flag)
    : call("compare", [a, b], TYPES.float, { refuses: true });
  return holds([order, integerExpr(0)]);
}

/** A term as 0 or 1. */
function truthOf<R>(expr: Expr<R>, fail: Fail): Expr<R> {
  const term = expect(expr, "integer", fail);
  return (term.type as BoundedInteger).flag ? term : comparison("!=", term, integerExpr(0), fail);
}

/** `true` or `false` as an expression. */
export function flagExpr<R>(value: boolean): Expr<R> {
  return { op: "constant", type: TYPES.flag, value: Number(value) };
}

/** `condition ? first : second`. */
export function choice<R>(
  condition: Expr<R>,
  first: Expr<R>,
  second: Expr<R>,
  fail: Fail,
): Expr<R> {
  const test = expect(condition, "integer", fail);
  const arms = [besideEnum(first, second.type, fail), besideEnum(second, first.type, fail)];
  let type = mergeTypes(arms.map((arm) => arm.type));
  if (type.kind === "any" && arms.every((arm) => arm.type.kind === "integer")) {
    type = { kind: "integer", bits: Math.max(...arms.map((arm) => operandOf(arm).bits)) };
  }
  const [yes, no] = arms.map((arm) => {
    if (type.kind === "float") return expect(arm, "float", fail);
    return type.kind === "any" ? stored(arm) : arm;
  });
  return { op: "choice", type, test, yes, no };
}

/** An operator between two terms. */
export function binary<R>(operator: BinaryOperator, a: Expr<R>, b: Expr<R>, fail: Fail): Expr<R> {
  if (operator === "&&") return choice(a, truthOf(b, fail), flagExpr(false), fail);
  if (operator === "||") return choice(a, flagExpr(true), truthOf(b, fail), fail);
  if (operator in COMPARISONS) return comparison(operator as keyof typeof COMPARISONS, a, b, fail);
  if (operator === "+" && !isNumeric(a.type) && !isNumeric(b.type)) return joined(a, b, fail);
  return arithmetic(ARITHMETIC[operator as keyof typeof ARITHMETIC], a, b, fail);
}

/** An operator before a term. */
export function unary<R>(operator: typeof UNARY[number], term: Expr<R>, fail: Fail): Expr<R> {
  if (operator === "!") return binary("==", expect(term, "integer", fail), integerExpr(0), fail);
  if (operator === "~") return binary("-", integerExpr(-1), expect(term, "integer", fail), fail);
  if (term.type.kind === "float") return binary("*", integerExpr(+`${operator}1`), term, fail);
  return binary(operator, integerExpr(0), term, fail);
}

/** An operator between two terms that are known to suit it. */
export function operation<R>(operator: BinaryOperator, a: Expr<R>, b: Expr<R>): Expr<R> {
  return binary(operator, a, b, (reason) => {
    throw new TypeError(reason);
  });
}
