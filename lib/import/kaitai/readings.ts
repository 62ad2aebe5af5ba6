/** What an attribute reads: the keys `type`, `size` and `repeat`, before any expression is translated. */

import { quote } from "../../io/errors.ts";
import type { BitOrder } from "../../io/order.ts";
import type { Node } from "./nodes.ts";
import type { Attribute, Type } from "./spec.ts";
import { parseCall, type Syntax } from "./syntax.ts";

/** One type that an attribute may have. `node` is where it is named. */
export type PossibleType =
  & { readonly node: Node }
  & (
    | { readonly is: "number"; readonly letter: string; readonly bytes: number; suffix: string }
    | { readonly is: "bits"; readonly bits: number; readonly order: BitOrder }
    | { readonly is: "bytes" | "str" | "strz" }
    | { readonly is: "user"; readonly type: Type; readonly args: readonly Syntax[] }
  );

/** An attribute that reads a user-defined type. */
export interface Use {
  readonly attribute: Attribute;
  readonly type: Type;
}

const READINGS = new WeakMap<Attribute, readonly PossibleType[]>();

/** The attribute's `type`, if that is a switch. */
export function switchOf({ node }: Attribute): Node | undefined {
  return node.get("type")?.isMapping ? node.get("type") : undefined;
}

/** Whether it has a `size`, or takes the rest of its stream. */
export function isSized({ node }: Attribute): boolean {
  return node.get("size") !== undefined || node.get("size-eos")?.boolean() === true;
}

/** Whether a type that it reads gets a stream of its own. */
export function hasSubstream(attribute: Attribute): boolean {
  return isSized(attribute) || attribute.node.get("terminator") !== undefined;
}

/** Its type, or that of each case of its switch. A parameter or a value reads nothing. */
export function readingsOf(attribute: Attribute): readonly PossibleType[] {
  const { node, role, owner } = attribute;
  if (role === "param" || role === "value") return [];
  if (!READINGS.has(attribute)) {
    const type = node.get("type");
    const names = switchOf(attribute)?.need("cases").entries() ?? (type && [type]);
    const readings = names?.map((name) => readingOf(name, owner)) ?? [{ is: "bytes", node }];
    READINGS.set(attribute, readings);
  }
  return READINGS.get(attribute)!;
}

/** The user-defined types that the attributes of a type read. */
export function usesIn(owner: Type): Use[] {
  return [...owner.attributes.values()].flatMap((attribute) =>
    typesOf(attribute).map((type) => ({ attribute, type }))
  );
}

export function typesOf(attribute: Attribute): Type[] {
  return readingsOf(attribute).filter((one) => one.is === "user").map(({ type }) => type);
}

function readingOf(node: Node, owner: Type): PossibleType {
  const { path, args } = parseCall(node.text(), (reason) => node.fail(reason));
  const builtIn = args.length === 0 ? builtInOf(path.join("::"), node, owner) : undefined;
  return builtIn ?? { is: "user", type: owner.findType(path, node), args, node };
}

/** The type of that name, unless it is left to the user to define. */
export function builtInOf(name: string, node: Node, owner: Type): PossibleType | undefined {
  if (name === "str" || name === "strz") return { is: name, node };
  const number = /^(?:([us])([1248])|(f)([48]))(le|be|)$/.exec(name)?.filter((part) =>
    part !== undefined
  );
  if (number) {
    return { is: "number", letter: number[1], bytes: Number(number[2]), suffix: number[3], node };
  }
  const [, bits, suffix] = /^b([1-9]\d*)(le|be)?$/.exec(name) ?? [];
  if (bits === undefined) return undefined;
  const stated = owner.meta("bit-endian");
  const endian = suffix ?? (stated ? endianOf(stated) : "be");
  return { is: "bits", bits: Number(bits), order: endian === "le" ? "lsb" : "msb", node };
}

export function endianOf(node: Node): "le" | "be" {
  const text = node.text();
  return text === "le" || text === "be" ? text : node.fail(`${quote(text)} must be "le" or "be"`);
}
