/** What a JSON value can hold and what each part of it means, whether or not it is filled in. */

import type { Descriptor } from "../../layout/descriptor.ts";
import type { Meaning, Member } from "../../layout/plan.ts";
import { planOf } from "../../layout/planner.ts";
import type { JsonObject, JsonOptions } from "./form.ts";
import { type Key, keysOf, namesOf } from "./keys.ts";
import { DIALECT, SchemaWriter } from "./schema.ts";

/**
 * The forms that a value can take: several where the cases of a switch share a key. An object can
 * have the keys of all the forms, so joining two shapes adds keys.
 */
export type Shape = readonly Form[];

/** One form of a value. */
export type Form =
  | LeafShape
  | About & { readonly type: "list"; readonly element: Shape }
  | About & { readonly type: "object"; readonly keys: readonly KeyShape[] };

/** A key of an object. One that belongs to a case of a switch has the `kind` of that case. */
export type KeyShape = readonly [key: string, shape: Shape, kind?: string];

/** What any form can say about itself. */
export interface About extends Meaning {
  readonly unit?: string;
  /** The field of a layout, where the form is exactly that of the field. */
  readonly field?: Member;
}

/** The form of a value that can be compared. */
export interface LeafShape extends About {
  readonly type: "number" | "boolean" | "bytes" | "text";
  /** All the values of a text, where they are known. */
  readonly choices?: readonly string[];
  /** The most characters of a text, where no `field` tells. */
  readonly maxLength?: number;
  /** The key of the code that this text names. The text is null for a code without a name. */
  readonly nameOf?: string;
}

export const NUMBER: Shape = [{ type: "number" }];
export const BOOLEAN: Shape = [{ type: "boolean" }];
export const TEXT: Shape = [{ type: "text" }];

export function oneOf(...choices: string[]): Shape {
  return [{ type: "text", choices }];
}

export function list(element: Shape, meaning: Meaning = {}): Shape {
  return [{ type: "list", element, ...meaning }];
}

export function object(keys: { readonly [key: string]: Shape }): Shape {
  return [{ type: "object", keys: Object.entries(keys) }];
}

/** A shape with a role or a unit, as in `described(NUMBER, { role: "lifetime", unit: "hours" })`. */
export function described(shape: Shape, about: About): Shape {
  return shape.map((form) => ({ ...form, ...about }));
}

/** The keys of a code and of its name, to spread into an `object`. */
export function coded(key: string, names: { readonly [code: number]: string | undefined }): {
  readonly [key: string]: Shape;
} {
  return { [key]: NUMBER, [`${key}Name`]: nameShape(key, names) };
}

function nameShape(key: string, names: object): Shape {
  return [{ type: "text", choices: Object.values(names), nameOf: key }];
}

/** An object without some of its keys. */
export function without(shape: Shape, ...keys: string[]): Shape {
  return [{ type: "object", keys: entriesOf(shape).filter(([key]) => !keys.includes(key)) }];
}

const known = new WeakMap<Member, Shape>();

/** The shape of the JSON that a layout gives. That of a recursive layout contains itself. */
export function shapeOf(descriptor: Descriptor): Shape {
  return memberShape(planOf(descriptor).root);
}

function memberShape(member: Member): Shape {
  let shape = known.get(member);
  if (!shape) known.set(member, shape = formsOf(member));
  return shape;
}

function formsOf(field: Member): Shape {
  const { node, enum: names } = field;
  if (node.type === "switch" && !node.kindKey) {
    return node.cases.filter(({ member }) => !member.hidden).flatMap(({ member }) =>
      memberShape(member)
    );
  }
  const form = formOf(field);
  return names ? [{ ...form, type: "text", choices: [...names.numbers.keys()] }, form] : [form];
}

function formOf(field: Member): Form {
  const { node, meaning, unit } = field;
  const about: About = { ...meaning, unit, field };
  switch (node.type) {
    case "struct": {
      let keys: KeyShape[] | undefined;
      return {
        type: "object",
        ...about,
        get keys(): KeyShape[] {
          return keys ??= keysOf(field).flatMap(entriesFor);
        },
      };
    }
    case "array":
      return { type: "list", ...about, element: memberShape(node.element) };
    case "switch":
      return { type: "text", ...about, choices: node.cases.map(({ kind }) => kind) };
    case "text":
    case "bytes":
      return { type: node.type, ...about };
    case "computed": {
      const { kind } = node.value.type;
      if (node.as === "any" && (kind === "text" || kind === "bytes")) {
        return { type: kind, ...about };
      }
      const isFlag = node.as === "boolean" ||
        node.as === "any" && "flag" in node.value.type && node.value.type.flag;
      return { type: isFlag ? "boolean" : "number", ...about };
    }
    default:
      return { type: "as" in node && node.as === "boolean" ? "boolean" : "number", ...about };
  }
}

function entriesFor({ name, member, kind }: Key): KeyShape[] {
  const own: KeyShape = [name, memberShape(member), kind];
  const names = namesOf(member);
  if (!names) return [own];
  const sibling = ({ node }: Member): Shape =>
    node.type === "array" ? list(sibling(node.element)) : nameShape(name, names);
  return [own, [`${name}Name`, sibling(member), kind]];
}

/** Keeps only these cases of the outermost switch that has any of them. */
export function narrowed(shape: Shape, kinds: readonly string[]): Shape {
  const isWanted = (kind: string | undefined) => kind === undefined || kinds.includes(kind);
  return shape.map((form): Form => {
    if (form.type === "list") {
      return { ...form, field: undefined, element: narrowed(form.element, kinds) };
    }
    if (form.type !== "object") return form;
    const choices = leavesOf(shapeAt([form], "kind")).flatMap((leaf) => leaf.choices ?? [])
      .filter(isWanted);
    const keys = choices.length === 0
      ? form.keys.map(([key, inner, kind]): KeyShape => [key, narrowed(inner, kinds), kind])
      : form.keys.filter(([, , kind]) => isWanted(kind))
        .map((entry): KeyShape => entry[0] === "kind" ? ["kind", oneOf(...choices)] : entry);
    return { ...form, field: undefined, keys };
  });
}

/** The keys of all the forms that are objects, with their shapes. */
export function entriesOf(shape: Shape): KeyShape[] {
  return shape.flatMap((form) => form.type === "object" ? form.keys : []);
}

/** The shape under a key, in one case if `kind` is given. It has no forms if there is no such key. */
export function shapeAt(shape: Shape, key: string, kind?: unknown): Shape {
  return entriesOf(shape).flatMap(([name, inner, own]) =>
    name === key && (kind === undefined || own === undefined || own === kind) ? inner : []
  );
}

/** The shape of the elements. It has no forms if this is no list. */
export function elementOf(shape: Shape): Shape {
  return shape.flatMap((form) => form.type === "list" ? form.element : []);
}

/** The forms that can be compared. */
export function leavesOf(shape: Shape): LeafShape[] {
  return shape.filter((form): form is LeafShape => form.type !== "list" && form.type !== "object");
}

/** Whether any field of a layout, at any depth and in any case of a switch, passes a test. */
export function someField(descriptor: Descriptor, test: (field: Member) => boolean): boolean {
  // A set also visits what is added while it is walked, and a recursive layout only once.
  const forms = new Set(shapeOf(descriptor));
  for (const form of forms) {
    if (form.field && test(form.field)) return true;
    const inside = [...elementOf([form]), ...entriesOf([form]).flatMap(([, shape]) => shape)];
    for (const inner of inside) forms.add(inner);
  }
  return false;
}

/** The JSON Schema of a result that joins several layouts. What it adds to them is optional. */
export function schemaOfShape(name: string, shape: Shape, options: JsonOptions = {}): JsonObject {
  const writer = new SchemaWriter(options, false);
  const leaf = ({ type, choices, nameOf, unit, field }: LeafShape): JsonObject => {
    if (field) return writer.field(field);
    if (nameOf !== undefined) return { type: ["string", "null"] };
    if (choices) return { enum: choices };
    const description = unit && `(${unit})`;
    return { ...description && { description }, type: type.replace(/text|bytes/, "string") };
  };
  const write = (shape: Shape): JsonObject => {
    if (shape.length === 1 && shape[0].field) return writer.field(shape[0].field);
    const keys = [...new Set(entriesOf(shape).map(([key]) => key))];
    const properties = Object.fromEntries(keys.map((key) => [key, write(shapeAt(shape, key))]));
    const element = elementOf(shape);
    const forms: JsonObject[] = [
      ...leavesOf(shape).map(leaf),
      ...element.length > 0 ? [{ type: "array", items: write(element) }] : [],
      ...keys.length > 0 ? [{ type: "object", properties, additionalProperties: false }] : [],
    ];
    return forms.length === 1 ? forms[0] : { anyOf: forms };
  };
  return { $schema: DIALECT, title: name, ...write(shape) };
}
