/**
 * A program as JavaScript.
 *
 * Descriptors may come from files. Their text reaches the source only through `quote`, and any
 * object or function only by a name that the caller gives it.
 */

import { quote } from "../../io/errors.ts";
import type {
  Block,
  Primitive,
  Routine,
  Statement,
  Term,
  Variable,
} from "../../layout/program/operations.ts";
import { loadTerm, storeStatements } from "./integers.ts";

/** A piece of JavaScript. */
export type Code = string;

const IDENTIFIER = /^[a-z_$][\w$]*$/i;

export function primitiveCode(value: Primitive | null): Code {
  if (typeof value === "string") return quote(value);
  const code = Object.is(value, -0) ? "-0" : typeof value === "bigint" ? `${value}n` : `${value}`;
  return code.startsWith("-") ? `(${code})` : code;
}

/** The key of an object literal. Without brackets, `__proto__` would set the prototype. */
export function keyCode(key: string): Code {
  return key === "__proto__" ? `[${quote(key)}]` : IDENTIFIER.test(key) ? key : quote(key);
}

/** The routine that is being printed. Variables are named `v0`, `v1` and so on. */
interface Frame {
  /** The number of its first variable. Lower ones belong to the routines around it. */
  readonly first: number;
  readonly captured: Set<Variable>;
}

class Emitter {
  readonly #numbers = new Map<Variable, number>();
  /** A block's numbers are used again after it, since V8 gives each name a place on the stack. */
  #next = 0;
  #frame: Frame = { first: 0, captured: new Set() };

  constructor(readonly nameOf: (value: unknown) => Code) {}

  term(term: Term): Code {
    if (typeof term !== "object") return primitiveCode(term);
    switch (term.op) {
      case "variable": {
        const number = this.#numbers.get(term)!;
        if (number < this.#frame.first) this.#frame.captured.add(term);
        return `v${number}`;
      }
      case "constant":
        return this.nameOf(term.value);
      case "unary":
        return `(${term.operator}${term.operator === "typeof" ? " " : ""}${
          this.term(term.operand)
        })`;
      case "binary":
        return `(${this.term(term.left)} ${term.operator} ${this.term(term.right)})`;
      case "choice":
        return `(${this.term(term.test)} ? ${this.term(term.yes)} : ${this.term(term.no)})`;
      case "get":
        return this.#property(term.object, term.key, term.optional);
      case "call":
        return `${this.term(term.callee)}(${this.#terms(term.args)})`;
      case "object": {
        const entries = term.entries.map(([key, value]) => `${keyCode(key)}: ${this.term(value)}`);
        return `({ ${entries.join(", ")} })`;
      }
      case "list":
        return `[${this.#terms(term.items)}]`;
      case "load":
        return this.term(loadTerm(term));
      case "routine":
        return this.#routine(term);
    }
  }

  /** A term in a place where it needs no brackets. */
  #bare(term: Term): Code {
    const code = this.term(term);
    const isBracketed = typeof term === "object" && ["unary", "binary", "choice"].includes(term.op);
    return isBracketed ? code.slice(1, -1) : code;
  }

  #terms(terms: readonly Term[]): Code {
    return terms.map((term) => this.#bare(term)).join(", ");
  }

  #property(object: Term, key: Term, optional: boolean): Code {
    const owner = typeof object === "object" ? this.term(object) : `(${this.term(object)})`;
    if (typeof key === "string" && IDENTIFIER.test(key)) {
      return `${owner}${optional ? "?." : "."}${key}`;
    }
    return `${owner}${optional ? "?." : ""}[${this.#bare(key)}]`;
  }

  #declare(variable: Variable): Code {
    this.#numbers.set(variable, this.#next++);
    return this.term(variable);
  }

  /** It takes copies of the variables around it, which also lets V8 keep those in registers. */
  #routine({ self, parameters, body }: Routine): Code {
    const outer = this.#frame;
    const frame: Frame = this.#frame = { first: this.#next, captured: new Set() };
    const [name, ...names] = [self, ...parameters].map((variable) => this.#declare(variable));
    const code = `function ${name}(${names}) ${this.#block(body)}`;
    this.#frame = outer;
    this.#next = frame.first;
    const captured = this.#terms([...frame.captured]);
    // Behind `0,` and outside an arrow function, V8 skips the source until it is called.
    if (!captured) return `(0, ${code})`;
    return `(0, function (${captured}) { return ${code}; })(${captured})`;
  }

  #block({ statements }: Block): Code {
    const next = this.#next;
    const lines = statements.map((statement) => `${this.#statement(statement)}\n`);
    this.#next = next;
    return `{\n${lines.join("")}}`;
  }

  #statement(statement: Statement): Code {
    switch (statement.op) {
      case "let": {
        const value = this.#bare(statement.value);
        return `var ${this.#declare(statement.variable)} = ${value};`;
      }
      case "assign":
        return `${this.term(statement.variable)} = ${this.#bare(statement.value)};`;
      case "set":
        return `${this.#property(statement.object, statement.key, false)} = ${
          this.term(statement.value)
        };`;
      case "store":
        return storeStatements(statement).map((each) => this.#statement(each)).join("\n");
      case "do":
        return `${this.term(statement.value)};`;
      case "return":
        return `return ${this.term(statement.value)};`;
      case "if": {
        const { test, yes, no } = statement;
        const [first, second] = yes.statements;
        if (["do", "assign", "leave"].includes(first?.op) && !second && !no) {
          return `if (${this.#bare(test)}) ${this.#statement(first)}`;
        }
        return `if (${this.#bare(test)}) ${this.#block(yes)}${
          no ? ` else ${this.#block(no)}` : ""
        }`;
      }
      case "switch": {
        const on = this.term(statement.on);
        const branches = statement.branches.map(({ values, body }) => {
          const labels = values?.map((value) => `case ${primitiveCode(value)}:`).join(" ");
          return `${labels ?? "default:"} ${this.#block(body)} break;\n`;
        });
        return `switch (${on}) {\n${branches.join("")}}`;
      }
      case "block":
        return `l${statement.label}: ${this.#block(statement.body)}`;
      case "loop":
        return `l${statement.label}: for (;;) ${this.#block(statement.body)}`;
      case "leave":
        return `break l${statement.label};`;
      case "try": {
        const handler = `if (!${this.nameOf(statement.ignores)}(error)) throw error;`;
        return `try ${this.#block(statement.body)} catch (error) { ${handler} }`;
      }
    }
  }
}

/** An expression that has the value of a program. `nameOf` gives the code of each constant. */
export function emit(program: Term, nameOf: (value: unknown) => Code): Code {
  return new Emitter(nameOf).term(program);
}
