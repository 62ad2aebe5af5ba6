/** What the two directions share while a plan is lowered to a program: names and expressions. */

import { printable } from "../../io/errors.ts";
import { type Linkage, testTerm, valueTerm } from "../expression/mod.ts";
import type { Expr, Link, Member, PlaceName, Plan, Reference, StructNode } from "../plan.ts";
import type { Builder } from "./builder.ts";
import { fieldTerm, FieldTerms } from "./fields.ts";
import { add, binary, get, isAbsent, type Term, type Variable, words } from "./operations.ts";

/**
 * One feature's part in reading or in writing a member. It adds statements before and after it calls
 * `next`, which lowers the steps inside it and at last the member's own bytes.
 */
export interface Step<Site> {
  /** Whether the member has the feature. */
  applies(member: Member, site: Site): unknown;
  lower(member: Member, site: Site, next: (site: Site) => void): void;
}

/** Lowers a member through those of the steps that apply, from the outermost in. */
export function lowerSteps<Site>(
  steps: readonly Step<Site>[],
  member: Member,
  site: Site,
  last: (member: Member, site: Site) => void,
  from = 0,
): void {
  for (let index = from; index < steps.length; index++) {
    if (!steps[index].applies(member, site)) continue;
    return steps[index].lower(member, site, (inner) => {
      lowerSteps(steps, member, inner, last, index + 1);
    });
  }
  last(member, site);
}

/** A value that belongs to one struct, and those of the structs around it. */
export interface PerStruct<Value = Term> {
  readonly node: StructNode;
  readonly value: Value;
  readonly outer: PerStruct<Value> | undefined;
}

/** The value of the nearest struct with this node. */
export function valueFor<Value>(
  node: StructNode,
  values: PerStruct<Value> | undefined,
): Value | undefined {
  while (values && values.node !== node) values = values.outer;
  return values?.value;
}

/** The surroundings of a field. It never changes: a step hands a changed copy to those inside it. */
export abstract class Lowering {
  /** The object that the field belongs to. */
  readonly fields: FieldTerms;
  /** Such as `designators[2].value`. */
  readonly path: Term = "";
  /** The structs and arrays around the field. Only in a recursive layout is it not a number. */
  readonly depth: Term = 0;
  /** The index in the nearest array. */
  readonly index: Term = 0;
  /** The element that an `until` sees. */
  readonly element: Term = undefined;
  /** The routines of the recursive structs around the field. */
  readonly routines: PerStruct | undefined = undefined;
  readonly args: PerStruct<ReadonlyMap<string, Term>> | undefined = undefined;
  /**
   * For `$this`, `$parent` and `$root`: the list `[object, lineage of its parent, root]`.
   */
  readonly lineage: Term = undefined;
  /** Where the structs around the field note the bytes that checksums cover. */
  readonly spans: PerStruct | undefined = undefined;

  constructor(readonly plan: Plan, readonly code: Builder, readonly context: Term, start: Term) {
    this.fields = new FieldTerms(code, undefined, undefined, start, "");
  }

  /** A copy with some changes. */
  with(changes: Partial<this> | Partial<Lowering>): this {
    // V8 copies a spread in one piece, where `Object.assign` would add each of the keys.
    const copy = Object.setPrototypeOf({ ...this }, Object.getPrototypeOf(this));
    return Object.assign(copy, changes);
  }

  /** The byte at hand. The term holds only until the next statement: `let` keeps it. */
  abstract get position(): Term;

  /** The position after the last byte that has been begun. */
  abstract get byteEnd(): Term;

  /** A term that throws the error of this direction, for the field at hand. */
  abstract failure(reason: Term): Term;

  /** As `failure`, for what an expression cannot tell. */
  expressionFailure(reason: Term): Term {
    return this.failure(reason);
  }

  /** The value of `$offset` or `$remaining`. */
  protected abstract place(name: Exclude<PlaceName, "$index">): Term;

  /** Fails if `isWrong` holds. */
  refuse(isWrong: Term, reason: Term): void {
    this.code.when(isWrong, () => this.code.do(this.failure(reason)));
  }

  /** The depth of the parts of a struct or an array. */
  get deeper(): Term {
    return add(this.depth, 1);
  }

  /** The value of an expression. An integer is a number, or a bigint past 2^53. */
  evaluate(expr: Expr): Term {
    return valueTerm(expr, this.names);
  }

  /** Whether an expression is not zero. */
  test(expr: Expr): Term {
    return testTerm(expr, this.names);
  }

  private get names(): Linkage<Reference> {
    return {
      valueOf: (name) => this.valueOfName(name),
      isCertain: (name) =>
        name.op === "field"
          ? this.fields.nearest(name.owner).isCertain(name.name)
          : name.op === "place",
      fail: (reason) => this.expressionFailure(reason),
    };
  }

  private valueOfName(reference: Reference): Term {
    switch (reference.op) {
      case "field":
        return this.fields.nearest(reference.owner).get(reference.name);
      case "argument":
        return valueFor(reference.owner, this.args)!.get(reference.name);
      case "ancestor": {
        if (reference.levels === Infinity) return get(this.lineage, 2);
        let { lineage } = this as Lowering;
        for (let level = 0; level < reference.levels; level++) lineage = get(lineage, 1, true);
        return get(lineage, 0, true);
      }
      case "context":
        return get(this.context, reference.name);
      case "element":
        return reference.name === undefined
          ? this.element
          : fieldTerm(this.element, reference.name);
      case "place":
        return reference.name === "$index" ? this.index : this.place(reference.name);
    }
  }

  /** Works out a number of bytes or elements. */
  length(amount: number | Expr): Term {
    if (typeof amount === "number") return amount;
    const length = this.code.let(this.evaluate(amount));
    this.refuseNegative(length);
    return length;
  }

  refuseNegative(length: Term): void {
    this.refuse(binary(length, "<", 0), words`its length is ${length}, which is negative`);
  }

  /**
   * A link joins a field with `sizeOf` or `countOf`, its holder, to the field that it measures. This
   * declares the variables in which each holder leaves its value for that target.
   */
  declare(links: readonly Link[], variables: number): void {
    for (const link of links) {
      const declared = Array.from({ length: variables }, () => this.code.mutable(undefined));
      this.fields.links.set(link, declared);
    }
  }

  /** The variables of a link. The first is undefined while its holder is absent. */
  held(link: Link): Variable[] {
    return this.fields.nearest(link.owner).links.get(link)!;
  }

  /** As {@linkcode Lowering.held}, for a target that cannot do without. */
  needed(link: Link): Variable[] {
    const held = this.held(link);
    const reason = `its ${link.measure} is in ${printable(link.holder)}, which is absent`;
    this.refuse(isAbsent(held[0]), reason);
    return held;
  }
}
