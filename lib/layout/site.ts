/** Where a field stands while it is planned. */

import { count, type Fail, LayoutError } from "../io/errors.ts";
import type { Layout, Modifiers } from "./descriptor.ts";
import type { Type } from "./expression/mod.ts";
import type { ContentPlan, ContextUse, Feature, Link, Member, StructNode } from "./plan.ts";
import type { Orders } from "./scalars.ts";
import type { Scope, Waiting } from "./scope.ts";
import type { Placement, Spec } from "./spec.ts";

/** What a layout sets for all inside it, beside its orders. */
export interface Settings {
  /** It has `packed: false`. */
  readonly isAligned: boolean;
  readonly fill: number;
  /** It has `default: "zero"`. */
  readonly hasZeros: boolean;
  /** It has `copy: false`. */
  readonly sharesBytes: boolean;
}

/** A struct that is being planned. Inside it, the same layout in the same setting is recursion. */
export interface OpenStruct {
  readonly node: StructNode;
  readonly orders: Orders;
  readonly settings: Settings;
  readonly mayBeCut: boolean;
  readonly role: Modifiers["role"];
}

/** The `args` of a struct, and those of the structs around it. */
export interface Arguments {
  readonly node: StructNode;
  readonly scope: Scope;
  readonly types: ReadonlyMap<string, Type>;
  /** The keys that the object had before. An inline struct's arguments hide those. */
  readonly hides: ReadonlySet<string>;
  readonly outer: Arguments | undefined;
}

/** What a field with parts needs of the planner. */
export interface Planner {
  /** Checks one field, though not what is nested in it. */
  check(descriptor: unknown, placement: Placement, fail: Fail): Spec;
  /** Plans a checked field that follows the position `from`. */
  plan(spec: Spec, site: Site, from: Position, inherited: Inherited): Placed;
  /** Whether a field has no key that could move it, resize it or leave it out. */
  staysPut(spec: Spec): boolean;
}

/** What is gathered over a whole plan. */
export interface Survey {
  readonly name: string | undefined;
  readonly planner: Planner;
  /** The layout is known to be valid, so a case may be planned only when it is first used. */
  readonly defersCases: boolean;
  readonly named: Set<string>;
  readonly contextUses: Map<string, ContextUse>;
  readonly contextDefaults: Map<string, number | bigint | boolean>;
  readonly features: Set<Feature>;
  /** The links whose target has not ended. */
  openLinks: Set<Link>;
  readonly covered: Set<string>;
  /** From the outside in. */
  openStructs: OpenStruct[];
  /** The lazy fields that are not planned yet, each with what plans it unless that has begun. */
  readonly postponed: Map<Member, (() => void) | undefined>;
  fields: number;
  /** The fields of all cases but the largest of each switch. They take no more room on the stack. */
  spareFields: number;
  /** How many names such as `$parent`, and lazy fields, have been met that see unfinished objects. */
  unfinishedUses: number;
}

/** The surroundings of a field. */
export interface Site {
  readonly survey: Survey;
  readonly path: string;
  readonly depth: number;
  /** Undefined outside any struct. */
  readonly scope: Scope | undefined;
  readonly orders: Orders;
  readonly settings: Settings;
  /** The `layouts` around it, from the outside in. */
  readonly layouts?: readonly NonNullable<Layout["layouts"]>[];
  /** It is a member of a union, or a field of an inline one. */
  readonly inUnion?: boolean;
  readonly args?: Arguments;
  /** It is in a lazy field, so it may name later fields. */
  readonly isLazy?: boolean;
  /** The field that `$value` names. */
  readonly value?: Member;
  /** Whether the struct around it keeps its whole fields when the input ends. */
  readonly mayBeCut: boolean;
  /** No other field of its object follows it. */
  readonly isLast?: boolean;
  /** Its expression is its own name, and so means no field of its object. */
  readonly namesItself?: boolean;
  /** It is inside an element of an array. */
  readonly inArray?: boolean;
  /** It is inside a struct that may start at any bit. */
  readonly mayStartInByte?: boolean;
  /** The role of the nearest field around it that has one. */
  readonly role?: Modifiers["role"];
}

/** A position, in bits. */
export interface Position {
  /** From the start of its byte. It is `NaN` where the data decides, and so is any sum with it. */
  readonly bit: number;
  /** From the nearest struct that is not inline. */
  readonly inStruct: number | undefined;
  /** From the origin. */
  readonly inRecord: number | undefined;
}

/** What a field inherits from its struct, or a case from its switch. */
export interface Inherited {
  readonly name: string;
  size?: Waiting;
  readonly count?: Waiting;
  mayBeCut?: boolean;
  isLazy?: boolean;
  content?: ContentPlan;
  /** For an element of an array of bits: every bit of a byte at which one can start. */
  readonly starts?: readonly number[];
}

/** A planned field, and where the next one starts. */
export interface Placed {
  readonly member: Member;
  readonly next: Position;
  /** How many bits on that is, padding included. */
  readonly stride: number | undefined;
}

/** A position after a move that only the bytes can tell. */
export const SOMEWHERE: Position = { bit: 0, inStruct: undefined, inRecord: undefined };

/** The sum, if both terms are known. */
export function plus(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}

/** The position so many bits on. An unknown number is still a number of whole bytes. */
export function advance(from: Position, bits: number | undefined): Position {
  return {
    bit: (from.bit + (bits ?? 0)) % 8,
    inStruct: plus(from.inStruct, bits),
    inRecord: plus(from.inRecord, bits),
  };
}

/** Notes something that can see an object or an array before it is whole. */
export function noteUnfinishedUse(survey: Survey): void {
  survey.features.add("early");
  survey.unfinishedUses++;
}

/** The way to blame the field at a site. */
export function failAt({ survey, path }: Site): Fail {
  return (reason) => {
    throw new LayoutError({ layout: survey.name, path }, reason);
  };
}

/** Fails for a field that needs a whole byte to start at. */
export function leftOver(bit: number, before: string, fail: Fail): never {
  if (Number.isNaN(bit)) fail(`bits may be left over ${before}. Add { skip: 0, align: 1 }`);
  return fail(
    `${count(8 - bit, "bit")} ${bit === 7 ? "is" : "are"} left over ${before}. ` +
      `Add { bitfield: ${8 - bit}, reserved: true }`,
  );
}
