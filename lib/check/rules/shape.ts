/** What the JSON of a query can hold, whether or not a given drive fills it in. */

import { keysOf, namesOf } from "../../codec/json/keys.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Member } from "../../layout/plan.ts";
import { planOf } from "../../layout/planner.ts";

/** The forms that a value can take: several where the cases of a switch share a key. */
export type Shape = readonly Form[];

/** One form of a value. */
export type Form =
  | Leaf
  | { readonly type: "list"; readonly element: Shape }
  | { readonly type: "object"; readonly keys: readonly (readonly [string, Shape])[] };

/** The form of a value that can be compared. */
export interface Leaf {
  readonly type: "number" | "boolean" | "bytes" | "text";
  /** All the values of a text, where they are known. */
  readonly choices?: readonly string[];
}

export const NUMBER: Shape = [{ type: "number" }];
export const TEXT: Shape = [{ type: "text" }];

export function oneOf(...choices: string[]): Shape {
  return [{ type: "text", choices }];
}

export function list(element: Shape): Shape {
  return [{ type: "list", element }];
}

export function object(keys: { readonly [key: string]: Shape }): Shape {
  return [{ type: "object", keys: Object.entries(keys) }];
}

/** The shape of the JSON that a layout gives. No bundled layout contains itself. */
export function shapeOf(layout: Layout): Shape {
  return memberShape(planOf(layout).root);
}

function memberShape(member: Member): Shape {
  const { node } = member;
  switch (node.type) {
    case "struct":
      return [{
        type: "object",
        keys: keysOf(member).flatMap(({ name, member }) => keyed(name, member)),
      }];
    case "array":
      return list(memberShape(node.element));
    case "switch":
      return oneOf(...node.cases.map(({ kind }) => kind));
    case "text":
    case "bytes":
      return [{ type: node.type }];
    default:
      return "as" in node && node.as === "boolean" ? [{ type: "boolean" }] : NUMBER;
  }
}

function keyed(name: string, member: Member): [string, Shape][] {
  const names = namesOf(member);
  if (!names) return [[name, memberShape(member)]];
  const meaning = oneOf(...Object.values(names) as string[]);
  const sibling = member.node.type === "array" ? list(meaning) : meaning;
  return [[name, memberShape(member)], [`${name}Name`, sibling]];
}

/** The keys of all the forms that are objects, with their shapes. */
export function entriesOf(shape: Shape): (readonly [string, Shape])[] {
  return shape.flatMap((form) => form.type === "object" ? form.keys : []);
}

/** The shape under a key. It has no forms if there is no such key. */
export function shapeAt(shape: Shape, key: string): Shape {
  return entriesOf(shape).flatMap(([name, inner]) => name === key ? inner : []);
}

/** The shape of the elements. It has no forms if this is no list. */
export function elementOf(shape: Shape): Shape {
  return shape.flatMap((form) => form.type === "list" ? form.element : []);
}

/** The forms that can be compared. */
export function leavesOf(shape: Shape): Leaf[] {
  return shape.filter((form): form is Leaf => form.type !== "list" && form.type !== "object");
}
