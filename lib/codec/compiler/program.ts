/**
 * The source of one generated function.
 *
 * Descriptors may come from files. Their names reach the source only through `quote`, their numbers
 * only after validation, and all else only by reference, through {@linkcode Program.constant}.
 */

import { quote } from "../../io/errors.ts";
import * as runtime from "./runtime.ts";

/** A piece of JavaScript. */
export type Code = string;

/** The statement that leaves the success path. The walker then finds the result or the error. */
export const GIVE_UP: Code = "return;";

/** Thrown for a plan that the compiler leaves to the walker. */
export class Uncompilable extends Error {}

/** Past this, a function's frame could overflow the stack, and V8 would not optimise it anyway. */
const MOST_LINES = 40_000;

/** V8 shares the code of equal sources, and then no longer takes what they close over for constants. */
let serial = 0;

export class Program {
  readonly #lines: Code[] = [];
  readonly #constants = new Map<unknown, Code>();
  #names = 0;

  line(code: Code): void {
    if (this.#lines.push(code) > MOST_LINES) throw new Uncompilable();
  }

  block(head: Code, body: () => void): void {
    this.line(`${head} {`);
    body();
    this.line("}");
  }

  giveUpIf(test: Code): void {
    this.line(`if (${test}) ${GIVE_UP}`);
  }

  /** A fresh identifier. */
  name(prefix: string): Code {
    return `${prefix}${this.#names++}`;
  }

  /** Declares a variable, and gives its name. */
  variable(value: Code, prefix = "v"): Code {
    const name = this.name(prefix);
    this.line(`let ${name} = ${value};`);
    return name;
  }

  /** The name under which the code sees any value. */
  constant(value: unknown): Code {
    if (!this.#constants.has(value)) this.#constants.set(value, this.name("k"));
    return this.#constants.get(value)!;
  }

  /** The function. It gives undefined wherever it leaves the success path. */
  build<F>(parameters: Code): F {
    const source = `"use strict"; // ${serial++}
      const { ${Object.keys(runtime)} } = runtime, [${[...this.#constants.values()]}] = constants;
      return function (${parameters}) {
        try {\n${this.#lines.join("\n")}\n} catch (error) {
          if (error !== GAVE_UP && !(error instanceof EncodeError)) throw error;
        }
      };`;
    return new Function("runtime", "constants", source)(runtime, [...this.#constants.keys()]);
  }
}

/** A property of an object. */
export function property(object: Code, name: string): Code {
  return `${object}[${quote(name)}]`;
}

/** `base + offset`, without a needless term. */
export function offsetFrom(base: Code, offset: number): Code {
  return offset === 0 ? base : `${base} + ${offset}`;
}
