/** Expressions as code: in doubles where no step can lose a digit, and in BigInts elsewhere. */

import { quote } from "../../io/errors.ts";
import type { Expr, Reference } from "../../layout/expression.ts";
import type { SwitchNode } from "../../layout/plan.ts";
import { type Code, GIVE_UP, type Program } from "./program.ts";

/** The code for the first name of a field's path, or for the element of an `until`. */
export type Resolver = (reference: Reference) => Code;

/** An integer whose magnitude is below `2 ** bits`. It is a BigInt if that is too wide. */
interface Term {
  readonly code: Code;
  readonly bits: number;
}

const SAFE_BITS = 52;
/** What JavaScript's bit operators keep of a signed number. */
const BITWISE_BITS = 31;

const isBig = ({ bits }: Term) => bits > SAFE_BITS;
const big = (term: Term): Code => isBig(term) ? term.code : `BigInt(${term.code})`;
const truth = (term: Term): Code => `${term.code} !== ${isBig(term) ? "0n" : "0"}`;
const flag = (test: Code): Term => ({ code: `(${test} ? 1 : 0)`, bits: 1 });

function literal(value: bigint): Term {
  const bits = (value < 0n ? -value : value).toString(2).length;
  return { code: `(${value}${bits > SAFE_BITS ? "n" : ""})`, bits };
}

function lookUp(reference: Reference, resolve: Resolver): Code {
  if (reference.op === "context") return `context[${quote(reference.path[0])}]`;
  const rest = reference.path.slice(reference.op === "field" ? 1 : 0);
  return resolve(reference) + rest.map((name) => `?.[${quote(name)}]`).join("");
}

/** An operation in doubles, if they are exact for it. `+ 0` turns a negative zero into zero. */
function inDoubles(expr: Expr & { op: "binary" }, a: Term, b: Term): Term | undefined {
  const { operator, right } = expr;
  const widest = Math.max(a.bits, b.bits);
  const stated = right.op === "number" && right.value >= 0n ? Number(right.value) : undefined;
  const plain = `(${a.code} ${operator} ${b.code} + 0)`;
  switch (operator) {
    case "+":
    case "-":
      return { code: plain, bits: widest + 1 };
    case "*":
      return { code: plain, bits: a.bits + b.bits };
    case "%":
      return stated ? { code: plain, bits: a.bits } : undefined;
    case "/":
      return stated ? { code: `(Math.trunc(${a.code} / ${b.code}) + 0)`, bits: a.bits } : undefined;
    case "<<":
      if (stated === undefined) return;
      return { code: `(${a.code} * ${2 ** stated})`, bits: a.bits + stated };
    case ">>":
      if (stated === undefined || stated > SAFE_BITS) return;
      return { code: `Math.floor(${a.code} / ${2 ** stated})`, bits: a.bits };
    default:
      if (widest > BITWISE_BITS) return;
      return { code: `(${a.code} ${operator} ${b.code})`, bits: widest + 1 };
  }
}

function arithmetic(expr: Expr & { op: "binary" }, a: Term, b: Term): Term {
  const term = isBig(a) || isBig(b) ? undefined : inDoubles(expr, a, b);
  if (term && !isBig(term)) return term;
  return { code: `operate("${expr.operator}", ${big(a)}, ${big(b)}, giveUp)`, bits: Infinity };
}

function binary(expr: Expr & { op: "binary" }, resolve: Resolver): Term {
  const { operator } = expr;
  const a = termOf(expr.left, resolve);
  const b = termOf(expr.right, resolve);
  if (operator === "&&" || operator === "||") return flag(`${truth(a)} ${operator} ${truth(b)}`);
  // Loose comparison is exact between a double and a BigInt.
  if (/^([<>]=?|[=!]=)$/.test(operator)) return flag(`${a.code} ${operator} ${b.code}`);
  return arithmetic(expr, a, b);
}

function termOf(expr: Expr, resolve: Resolver): Term {
  switch (expr.op) {
    case "number":
      return literal(expr.value);
    case "unary": {
      const term = termOf(expr.operand, resolve);
      if (expr.operator === "!") return flag(`!(${truth(term)})`);
      if (expr.operator === "+") return term;
      // -x is 0 - x, and ~x is -1 - x.
      const left: Expr = { op: "number", value: expr.operator === "-" ? 0n : -1n };
      const difference = { op: "binary", operator: "-", left, right: expr.operand } as const;
      return arithmetic(difference, literal(left.value), term);
    }
    case "choice": {
      const [yes, no] = [termOf(expr.yes, resolve), termOf(expr.no, resolve)];
      const [a, b] = [yes, no].map((term) => isBig(yes) || isBig(no) ? big(term) : term.code);
      const test = truth(termOf(expr.test, resolve));
      return { code: `(${test} ? ${a} : ${b})`, bits: Math.max(yes.bits, no.bits) };
    }
    case "binary":
      return binary(expr, resolve);
    default: {
      const convert = expr.bits > SAFE_BITS ? "asBigInt" : "asNumber";
      return { code: `${convert}(${lookUp(expr, resolve)})`, bits: expr.bits };
    }
  }
}

/** Whether an expression is not zero. */
export function testCode(expr: Expr, resolve: Resolver): Code {
  return truth(termOf(expr, resolve));
}

/** The value of an expression, as a double or a BigInt. */
export function valueCode(expr: Expr, resolve: Resolver): Code {
  return termOf(expr, resolve).code;
}

/** Declares the value of a length, as a double. */
export function emitLength(program: Program, amount: number | Expr, resolve: Resolver): Code {
  if (typeof amount === "number") return `${amount}`;
  const length = program.variable(`Number(${valueCode(amount, resolve)})`, "n");
  program.giveUpIf(`${length} < 0`);
  return length;
}

/** A `switch` statement, with the body of each case from `arm`. */
export function emitSwitch(
  program: Program,
  { on, cases }: SwitchNode,
  resolve: Resolver,
  arm: (arm: SwitchNode["cases"][number]) => void,
): void {
  const term = "text" in on && on.text
    ? { code: `asText(${lookUp(on, resolve)})`, bits: 0 }
    : termOf(on, resolve);
  const label = (value: bigint | string) =>
    `case ${typeof value === "string" ? quote(value) : `${value}${isBig(term) ? "n" : ""}`}:`;
  program.block(`switch (${term.code})`, () => {
    for (const each of cases) {
      program.block(each.when?.map(label).join(" ") ?? "default:", () => {
        arm(each);
        program.line("break;");
      });
    }
    if (cases.at(-1)!.when) program.line(`default: ${GIVE_UP}`);
  });
}
