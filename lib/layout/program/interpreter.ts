/** Runs a program without generating code: for what runs once, and where that is forbidden. */

import { readBigInt, readNumber, writeBigInt, writeNumber } from "../../io/numbers.ts";
import type { Binary, Block, Label, Routine, Statement, Term, Unary } from "./operations.ts";

/** The builder has given each operation operands of the right types. */
// deno-lint-ignore no-explicit-any
type Any = any;

/** The variables of one call of a routine, by their slots. */
type Slots = Any[];

/** How a statement ends: as usual, by leaving a block, or by returning. */
type Completion = undefined | Label | { readonly result: unknown };

/** The value of a term. That of a routine is a function. */
export function interpret(term: Term, slots: Slots = []): Any {
  if (typeof term !== "object") return term;
  switch (term.op) {
    case "variable":
      return slots[term.slot];
    case "constant":
      return term.value;
    case "binary": {
      const { operator } = term;
      const left = interpret(term.left, slots);
      if (operator === "&&") return left && interpret(term.right, slots);
      if (operator === "||") return left || interpret(term.right, slots);
      if (operator === "??") return left ?? interpret(term.right, slots);
      return operate(operator, left, interpret(term.right, slots));
    }
    case "load": {
      const { bits, big, signed, as } = term.format;
      const read = as === "bigint" ? readBigInt : readNumber;
      const bytes = interpret(term.bytes, slots);
      const at = interpret(term.at, slots);
      const value = read(bytes, at, interpret(term.bit, slots), bits, big, signed);
      return as === "boolean" ? value !== 0 : value;
    }
    case "get": {
      const object = interpret(term.object, slots);
      return term.optional
        ? object?.[interpret(term.key, slots)]
        : object[interpret(term.key, slots)];
    }
    case "call": {
      const { callee } = term;
      if (typeof callee !== "object" || callee.op !== "get") {
        return interpret(callee, slots)(...interpretAll(term.args, slots));
      }
      const object = interpret(callee.object, slots);
      return object[interpret(callee.key, slots)](...interpretAll(term.args, slots));
    }
    case "unary":
      return operateOn(term.operator, interpret(term.operand, slots));
    case "choice":
      return interpret(interpret(term.test, slots) ? term.yes : term.no, slots);
    case "object": {
      const object: Record<string, unknown> = {};
      for (const [key, value] of term.entries) object[key] = interpret(value, slots);
      return object;
    }
    case "list":
      return interpretAll(term.items, slots);
    case "routine":
      return functionOf(term, slots.slice());
  }
}

function interpretAll(terms: readonly Term[], slots: Slots): unknown[] {
  const values = new Array(terms.length);
  for (let i = 0; i < terms.length; i++) values[i] = interpret(terms[i], slots);
  return values;
}

function functionOf({ self, parameters, body }: Routine, outer: Slots): unknown {
  return outer[self.slot] = (...args: unknown[]) => {
    const slots = outer.slice();
    for (let i = 0; i < parameters.length; i++) slots[parameters[i].slot] = args[i];
    return (run(body, slots) as { result: unknown } | undefined)?.result;
  };
}

function run({ statements }: Block, slots: Slots): Completion {
  for (let i = 0; i < statements.length; i++) {
    const outcome = execute(statements[i], slots);
    if (outcome !== undefined) return outcome;
  }
}

function execute(statement: Statement, slots: Slots): Completion {
  switch (statement.op) {
    case "let":
    case "assign":
      slots[statement.variable.slot] = interpret(statement.value, slots);
      return;
    case "if":
      if (interpret(statement.test, slots)) return run(statement.yes, slots);
      return statement.no && run(statement.no, slots);
    case "set": {
      const object = interpret(statement.object, slots);
      object[interpret(statement.key, slots)] = interpret(statement.value, slots);
      return;
    }
    case "do":
      interpret(statement.value, slots);
      return;
    case "store": {
      const { bits, big, as } = statement.format;
      const write = as === "bigint" ? writeBigInt : writeNumber;
      const bytes = interpret(statement.bytes, slots);
      const at = interpret(statement.at, slots);
      const value = interpret(statement.value, slots) as never;
      write(bytes, at, interpret(statement.bit, slots), bits, big, value);
      return;
    }
    case "switch": {
      const value = interpret(statement.on, slots);
      const branch = statement.branches.find(({ values }) => values?.includes(value) ?? true);
      return branch && run(branch.body, slots);
    }
    case "block":
    case "loop": {
      let outcome: Completion;
      do outcome = run(statement.body, slots); while (
        outcome === undefined && statement.op === "loop"
      );
      return outcome === statement.label ? undefined : outcome;
    }
    case "leave":
      return statement.label;
    case "return":
      return { result: interpret(statement.value, slots) };
    case "try":
      try {
        return run(statement.body, slots);
      } catch (error) {
        if (!statement.ignores(error)) throw error;
      }
  }
}

function operateOn(operator: Unary, a: Any): unknown {
  return operator === "!" ? !a : operator === "-" ? -a : operator === "~" ? ~a : typeof a;
}

// deno-fmt-ignore
function operate(operator: Exclude<Binary, "&&" | "||" | "??">, a: Any, b: Any): unknown {
  switch (operator) {
    case "+": return a + b;
    case ">": return a > b;
    case "-": return a - b;
    case "===": return a === b;
    case "!==": return a !== b;
    case "<": return a < b;
    case "<=": return a <= b;
    case ">=": return a >= b;
    case "==": return a == b;
    case "!=": return a != b;
    case "*": return a * b;
    case "/": return a / b;
    case "%": return a % b;
    case "&": return a & b;
    case "|": return a | b;
    case "^": return a ^ b;
    case "<<": return a << b;
    case ">>": return a >> b;
    case ">>>": return a >>> b;
  }
}
