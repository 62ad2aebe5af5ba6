/** From the text of an expression to its typed tree. */

import { type Fail, quote } from "../../io/errors.ts";
import { LIMITS } from "../limits.ts";
import { suggest } from "../suggest.ts";
import { evaluate } from "./evaluate.ts";
import { applied, elementOf, listExpr } from "./functions.ts";
import { binary, choice, flagExpr, LEVELS, UNARY, unary } from "./operators.ts";
import { call, type Expr, integerExpr, type Path, pathsOf } from "./tree.ts";
import { TYPES } from "./types.ts";
import { type Binding, describe, expect, loaded, namePath, stored, textExpr } from "./values.ts";

/** Where an expression stands. */
export interface Resolver<R> {
  /** Binds the first name of a path. `hasSteps` says that a part or an index follows. */
  resolve(name: string, hasSteps: boolean): Binding<R>;
  /** Whether a field has this name. One that is called `true` or `false` hides that literal. */
  declares?(name: string): boolean;
  fail: Fail;
}

/**
 * What an expression must give. A `selector` is an integer, or text without its padding. `any` is a
 * value in its stored form, with booleans for flags and names for enums.
 */
export type Want = "integer" | "float" | "text" | "bytes" | "selector" | "any";

// All that is not ASCII counts as a letter. Unicode's own classes take milliseconds to compile.
const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|"[^"]*"|'[^']*'|\d[\d.]*e[-+]\d+|\d[\w.]*|[\w$\u00a1-\uffff]+|\|\||&&|[=!]==|[=!<>]=|<<|>>|\S/gs;
const INTEGER = /^(?:0x[\da-f]+|0b[01]+|0|[1-9]\d*)$/i;
const FLOAT = /^(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/;
const NAME = /^(?!\d)[\w$\u00a1-\uffff]+$/;
const ESCAPE =
  /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}|([nrt0\\"']))/g;
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

/** A backslash that starts no escape stands for itself. */
function unescaped(text: string): string {
  return text.replace(ESCAPE, (_, byte, unit, point, letter) => {
    if (letter) return CONTROLS[letter] ?? letter;
    return String.fromCodePoint(parseInt(byte ?? unit ?? point, 16));
  });
}

function mayFail<R>(expr: Expr<R>): boolean {
  if (expr.op === "choice") return [expr.test, expr.yes, expr.no].some(mayFail);
  return expr.op === "call" && (expr.helper === "failWith" || expr.args.some(mayFail));
}

/** A number or a text that depends on no name, as its value. */
function folded<R>(expr: Expr<R>, fail: Fail): Expr<R> {
  const { type } = expr;
  const isScalar = type.kind === "integer" || type.kind === "float" || type.kind === "text";
  if (expr.op === "constant" || !isScalar || pathsOf(expr).length > 0 || mayFail(expr)) return expr;
  const value = evaluate(expr, { lookUp: () => undefined, fail });
  const isPlain = type.kind === "integer" && !type.flag && !type.enum;
  return isPlain ? integerExpr(value as number) : { op: "constant", type, value };
}

function withPart<R>(path: Path<R>, name: string, fail: Fail): Path<R> {
  const { type: outer } = path;
  const type = outer.kind === "any" ? outer : outer.kind === "struct" && outer.part(name);
  if (!type) {
    const names = outer.kind === "struct" ? outer.names() : [];
    const advice = suggest(name, names, "Name an earlier field");
    fail(`it refers to ${quote(name)} inside a field that has no such part. ${advice}`);
  }
  const label = [...path.label, `.${name}`];
  // Only a struct is known not to be an array, whose `length` is no field.
  if (outer.kind === "struct" && !(name in Uint8Array.prototype)) {
    return { ...path, type, steps: [...path.steps, name], label, required: true };
  }
  const start = call("partOf", [{ ...path, required: false }, textExpr(name)], type);
  return { op: "path", type, start, steps: [], label, required: true };
}

function withIndex<R>(path: Path<R>, index: Expr<R>, source: string, fail: Fail): Path<R> {
  const type = elementOf(path.type) ??
    fail(`it has an index after ${describe(path).split(", which")[0]}, which is no array`);
  // The label repeats the index, so one inside another would double the code at each level.
  const isFlat = !source.includes("[");
  const label = [...path.label, "[", isFlat ? index : source, "]"];
  return { ...path, type, steps: [...path.steps, index], label, required: true };
}

class Parser<R> {
  readonly #tokens: readonly string[];
  #next = 0;
  #depth = 0;
  #operators = 0;

  constructor(readonly source: string, readonly names: Resolver<R>) {
    this.#tokens = source.match(TOKEN) ?? [];
  }

  whole(): Expr<R> {
    const expr = this.#choice();
    return this.#next < this.#tokens.length ? this.#unexpected("an operator") : expr;
  }

  get #token(): string {
    return this.#tokens[this.#next] ?? "";
  }

  #unexpected(wanted: string): never {
    const found = this.#token ? `has ${quote(this.#token)}` : "ends";
    const reason = `the expression ${quote(this.source)} ${found} where it needs ${wanted}`;
    return this.names.fail(reason);
  }

  #accept<T extends string>(...options: readonly T[]): T | undefined {
    const token = options.find((option) => option === this.#token);
    if (token !== undefined) this.#next++;
    return token;
  }

  #need(token: string): void {
    if (!this.#accept(token)) this.#unexpected(quote(token));
  }

  #name(): string {
    if (!NAME.test(this.#token)) {
      this.#unexpected("a name or an integer such as 10, 0x0a or 0b1010");
    }
    return this.#tokens[this.#next++];
  }

  /** Each operator is one more level of the tree, and so of the stack that runs it. */
  #operator<T extends string>(options: readonly T[]): T | undefined {
    const operator = this.#accept(...options);
    if (operator && ++this.#operators > LIMITS.operators) {
      this.names.fail(
        `the expression has over ${LIMITS.operators} operators. Split it with "computed"`,
      );
    }
    return operator;
  }

  #choice(): Expr<R> {
    const { fail } = this.names;
    if (++this.#depth > LIMITS.layoutDepth) {
      fail(`the expression nests over ${LIMITS.layoutDepth} deep`);
    }
    let expr = this.#binary(0);
    if (this.#accept("?")) {
      const yes = this.#choice();
      this.#need(":");
      expr = choice(expr, yes, this.#choice(), fail);
    }
    this.#depth--;
    return expr;
  }

  #binary(level: number): Expr<R> {
    if (level === LEVELS.length) return this.#unary();
    let left = this.#binary(level + 1);
    for (let operator; (operator = this.#operator(LEVELS[level]));) {
      left = binary(operator, left, this.#binary(level + 1), this.names.fail);
    }
    return left;
  }

  #unary(): Expr<R> {
    const { fail } = this.names;
    const operator = this.#operator(UNARY);
    if (!operator) return this.#path();
    const term = this.#unary();
    const expr = unary(operator, term, fail);
    return term.op === "constant" ? folded(expr, fail) : expr;
  }

  #hasSteps(): boolean {
    return this.#token === "." || this.#token === "[";
  }

  #path(): Expr<R> {
    const { fail } = this.names;
    const first = this.#next;
    const term = this.#term();
    const isName = term.op === "path" && this.#tokens[first] !== "(" && "ref" in term.start &&
      term.steps.length === 0;
    if (!isName && !this.#hasSteps()) return term;
    const label = [this.#sourceFrom(first)];
    let path: Path<R> = isName
      ? term
      : { op: "path", type: term.type, start: term, steps: [], label, required: true };
    while (this.#hasSteps()) {
      if (this.#operator([".", "["]) === ".") {
        path = withPart(path, this.#name(), fail);
        continue;
      }
      const start = this.#next;
      const index = expect(this.#choice(), "integer", fail);
      path = withIndex(path, index, this.#sourceFrom(start), fail);
      this.#need("]");
    }
    return loaded(path);
  }

  #sourceFrom(first: number): string {
    return this.#tokens.slice(first, this.#next).join("");
  }

  #list(closer: string): Expr<R>[] {
    const terms: Expr<R>[] = [];
    while (!this.#accept(closer)) {
      if (terms.length > 0 && !this.#accept(",")) this.#unexpected(`"," or ${quote(closer)}`);
      terms.push(this.#choice());
    }
    return terms;
  }

  #literal(token: string): Expr<R> | undefined {
    if (INTEGER.test(token)) return integerExpr(BigInt(token));
    if (FLOAT.test(token)) return { op: "constant", type: TYPES.float, value: Number(token) };
    if (/^["']./s.test(token)) return textExpr(unescaped(token.slice(1, -1)));
    const isFlag = (token === "true" || token === "false") && !this.names.declares?.(token);
    return isFlag ? flagExpr(token === "true") : undefined;
  }

  #term(): Expr<R> {
    const literal = this.#literal(this.#token);
    if (literal) {
      this.#next++;
      return literal;
    }
    if (this.#accept("[")) return listExpr(this.#list("]"));
    if (this.#accept("(")) {
      const inner = this.#choice();
      this.#need(")");
      return inner;
    }
    let name = this.#name();
    // An object has no key for its parent, so a climb is one name.
    while (
      name.endsWith("$parent") && this.#token === "." && this.#tokens[this.#next + 1] === "$parent"
    ) {
      name += ".$parent";
      this.#next += 2;
    }
    if (this.#accept("(")) return applied(name, this.#list(")"), this.names.fail);
    return namePath(this.names.resolve(name, this.#hasSteps()), name);
  }
}

/** Parses an expression and checks its types. A number or a text without names becomes a constant. */
export function parseExpression<R>(source: string, names: Resolver<R>, want: Want): Expr<R> {
  const { fail } = names;
  if (source.length > LIMITS.expressionLength) {
    fail(`the expression is over ${LIMITS.expressionLength} characters. Split it with "computed"`);
  }
  const expr = folded(new Parser(source, names).whole(), fail);
  if (want === "any") return stored(expr);
  if (want !== "selector") return folded(expect(expr, want, fail), fail);
  const { type } = expr;
  if (type.kind !== "text" && type.kind !== "any") return expect(expr, "integer", fail);
  return call("asSelector", [expr], type, { refuses: type.kind === "any" });
}
