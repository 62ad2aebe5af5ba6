/** The object of a struct while its program is built. */

import { childPath, type Link, type StructNode } from "../plan.ts";
import type { Builder } from "./builder.ts";
import {
  call,
  get,
  isPrimitive,
  type Statement,
  type Term,
  type Variable,
  words,
} from "./operations.ts";

/** The fields of a struct, when the program runs. */
export type Values = Record<string, unknown>;

/** A property of a value. What every object inherits, such as `constructor`, is absent. */
export function fieldOf(object: Values, name: string): unknown {
  const value = object[name];
  return typeof value === "function" && !Object.hasOwn(object, name) ? undefined : value;
}

/** As {@linkcode fieldOf}, in a program. */
export function fieldTerm(object: Term, name: string): Term {
  return name in Object.prototype ? call(fieldOf, object, name) : get(object, name);
}

/**
 * Fields stay in variables for as long as each is certain to be there, so that one object literal
 * can take them all. The object is made sooner only for a field that may be absent.
 */
export class FieldTerms {
  /** The variables of the sizes and counts whose targets are fields of this object. */
  readonly links = new Map<Link, Variable[]>();
  readonly #code: Builder;
  /** The block in which the struct starts. */
  readonly #home: Statement[];
  readonly #certain = new Map<string, Term>();
  #object: Variable | undefined;
  #isLive = false;

  constructor(
    code: Builder,
    /** Undefined outside any struct. */
    readonly node: StructNode | undefined,
    readonly parent: FieldTerms | undefined,
    /** The position of its first byte. */
    readonly start: Term,
    readonly path: Term,
  ) {
    this.#code = code;
    this.#home = code.statements;
  }

  /** An object that the program is given. */
  static of(code: Builder, object: Variable): FieldTerms {
    const fields = new FieldTerms(code, undefined, undefined, 0, "");
    fields.#object = object;
    return fields;
  }

  /** The path of a field of this object. */
  pathTo(name: string): Term {
    const { path } = this;
    if (typeof path === "string") return childPath(path, name);
    // Only a routine's parameter can be the empty path of the record itself.
    const mayBeEmpty = !isPrimitive(path) && path.op === "variable";
    return mayBeEmpty ? call(childPath, path, name) : words`${path}.${name}`;
  }

  /** Adds a field. The term must keep its value. */
  set(name: string, value: Term): void {
    const isCertain = this.#code.statements === this.#home && !this.#isLive;
    if (!isCertain || this.#object) this.#code.set(this.object(), name, value);
    if (isCertain) this.#certain.set(name, value);
    else this.#certain.delete(name);
  }

  /** The value of a field, which is undefined if it is absent. */
  get(name: string): Term {
    return this.#certain.get(name) ?? (this.#object && fieldTerm(this.#object, name));
  }

  isCertain(name: string): boolean {
    return this.#certain.has(name);
  }

  /** The object. It is made now, if it has not been: call this before any block that is built later. */
  object(): Variable {
    if (this.#object === undefined) {
      this.#object = this.#code.variable();
      const value = { op: "object", entries: [...this.#certain] } as const;
      // A statement is added after the blocks inside it are built, so this comes before them.
      this.#home.push({ op: "let", variable: this.#object, value });
    }
    return this.#object;
  }

  /** Makes the object now, and keeps no later field in a variable, so that expressions see changes. */
  live(): Variable {
    this.#isLive = true;
    return this.object();
  }

  /** The object, for code that will change one field in it. */
  changing(name: string): Variable {
    const object = this.object();
    this.#certain.delete(name);
    return object;
  }

  /** In a recursive layout several objects have one node, and the nearest is meant. */
  nearest(node: object | undefined): FieldTerms {
    return this.node === node ? this : this.parent!.nearest(node);
  }
}
