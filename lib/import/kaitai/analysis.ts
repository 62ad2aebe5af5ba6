/** What expressions may know of an attribute: its type, its size, and whether it is always there. */

import { quote } from "../../io/errors.ts";
import { Bits } from "./bits.ts";
import { Expressions } from "./expressions.ts";
import type { Graph } from "./graph.ts";
import type { Node } from "./nodes.ts";
import { builtInOf, isSized, type PossibleType, readingsOf, switchOf } from "./readings.ts";
import { type Meanings, Needs } from "./scope.ts";
import type { Attribute, File, Type } from "./spec.ts";
import { integerOf, parseTypeName, type TypeName } from "./syntax.ts";
import {
  ANY,
  BOOLEAN,
  BYTES,
  combined,
  described,
  FLOAT,
  INTEGER,
  STRING,
  type Term,
  UNSIGNED,
  type ValueType,
} from "./terms.ts";

/** Terms inside one another, through all the instances that they name. */
const MAX_NESTING = 400;

const NAMED_TYPES = new Map<string, ValueType>([
  ["bool", BOOLEAN],
  ["bytes", BYTES],
  ["struct", { is: "struct", types: [] }],
  ["io", { is: "io" }],
  ["any", ANY],
]);

/** A value instance, translated. */
export interface Value {
  readonly term: Term;
  readonly condition: Term | undefined;
  readonly needs: Needs;
}

export class Analysis implements Meanings {
  readonly bits: Bits;
  readonly rooted = new Set<File>();
  readonly keepsParent = new Set<Type>();
  /** Of value instances. Both have `null` while one is being worked out. */
  readonly #types = new Map<Attribute, ValueType | null>();
  readonly #values = new Map<Attribute, Value | null>();
  readonly #sizes = new Map<Type, bigint | undefined>();
  readonly #adopting = new Set<Attribute>();
  #nesting = 0;

  constructor(readonly graph: Graph) {
    this.bits = new Bits(graph);
  }

  nested<T>(at: Node, step: () => T): T {
    if (++this.#nesting > MAX_NESTING) {
      at.fail(`expressions need one another over ${MAX_NESTING} deep`);
    }
    const result = step();
    this.#nesting--;
    return result;
  }

  valueOf(attribute: Attribute): Value {
    const { node, owner } = attribute;
    const known = this.#values.get(attribute);
    if (known) return known;
    this.#values.set(attribute, null);
    const needs = new Needs();
    const scope = { owner, attribute, needs };
    const test = node.get("if");
    const condition = test && new Expressions(this, scope, test).parsed("boolean");
    const guards = condition && [condition.code];
    const term = new Expressions(this, { ...scope, guards }, node.need("value")).parsed();
    const value = { term, condition, needs };
    this.#values.set(attribute, value);
    return value;
  }

  typeOf(attribute: Attribute): ValueType {
    const { role, node, owner } = attribute;
    if (role === "value") return this.#typeOfValue(attribute);
    if (role !== "param") {
      const of = this.elementOf(attribute);
      return node.get("repeat") ? { is: "list", of } : of;
    }
    const stated = node.get("type");
    if (!stated) return BYTES;
    const name = parseTypeName(stated.text(), (reason) => stated.fail(reason));
    const type = this.namedType({ ...name, isList: false }, owner, stated);
    const of = this.#withEnum(attribute, { type });
    return name.isList ? { is: "list", of } : of;
  }

  #typeOfValue(attribute: Attribute): ValueType {
    const { node, owner, id } = attribute;
    const known = this.#types.get(attribute);
    if (known === null) {
      node.fail(`the type of ${quote(id)} depends on itself. Cast it with .as<…>`);
    }
    if (known) return known;
    this.#types.set(attribute, null);
    const scope = { owner, attribute, needs: new Needs(), isForType: true };
    const type = this.#withEnum(
      attribute,
      new Expressions(this, scope, node.need("value")).parsed(),
    );
    this.#types.set(attribute, type);
    return type;
  }

  /** The type of what an attribute reads, each time that it does. */
  elementOf(attribute: Attribute): ValueType {
    const types = readingsOf(attribute).map((reading) => {
      const isNumber = reading.is === "bits" && attribute.node.get("enum");
      return this.#withEnum(attribute, { type: isNumber ? UNSIGNED : typeOfReading(reading) });
    });
    return combined(types);
  }

  namedType({ path, isList }: TypeName, owner: Type, at: Node): ValueType {
    const name = path.join("::");
    const builtIn = builtInOf(name, at, owner);
    const of: ValueType = NAMED_TYPES.get(name) ??
      (builtIn ? typeOfReading(builtIn) : { is: "struct", types: [owner.findType(path, at)] });
    // An argument may be negative, whatever its parameter says.
    const signed = of.is === "integer" ? INTEGER : of;
    return isList ? { is: "list", of: signed } : signed;
  }

  parentOf(type: Type): ValueType {
    const types = [];
    for (const use of this.graph.parentsOf(type)) {
      const stated = use.node.get("parent");
      if (!stated) types.push({ is: "struct", types: [use.owner] } as const);
      // A node of a tree may hand on its own parent, which adds no type.
      if (!stated || this.#adopting.has(use) || use.owner === type && stated.text() === "_parent") {
        continue;
      }
      this.#adopting.add(use);
      const scope = { owner: use.owner, attribute: use, needs: new Needs(), isRepeated: true };
      types.push(new Expressions(this, scope, stated).parsed("struct").type);
      this.#adopting.delete(use);
    }
    return types.length > 0 ? combined(types) : { is: "struct", types: [] };
  }

  isTotal(attribute: Attribute): boolean {
    // An argument may be an object that is still being read.
    if (attribute.role === "param") return !this.#hasParts(attribute);
    if (attribute.role !== "value") return attribute.role === "seq";
    if (this.#values.get(attribute) === null) return false;
    const { term, condition } = this.valueOf(attribute);
    const isSure = !condition || condition.isTotal && condition.presence === undefined;
    return term.isTotal && isSure && !attribute.node.get("valid");
  }

  mayHoldCast(attribute: Attribute): boolean {
    const { role } = attribute;
    if (role !== "param" && role !== "value" || !this.#hasParts(attribute)) return false;
    if (role === "param" || this.#values.get(attribute) === null) return true;
    return this.valueOf(attribute).term.isCast === true;
  }

  #hasParts(attribute: Attribute): boolean {
    return ["struct", "list", "any"].includes(this.typeOf(attribute).is);
  }

  isOptional(attribute: Attribute, guards: readonly string[]): boolean {
    const { role, node, owner } = attribute;
    const test = node.get("if");
    if (test && guards.length === 0) return true;
    if (test) {
      const needs = new Needs();
      const { code } = new Expressions(this, { owner, attribute, needs }, test).parsed();
      // The same test of the stream may hold in one place and not in another.
      if (needs.position || !guards.includes(code)) return true;
    }
    if (role === "value") {
      return this.#values.get(attribute) !== null &&
        this.valueOf(attribute).term.presence !== undefined;
    }
    const cases = switchOf(attribute)?.need("cases");
    return cases !== undefined && !cases.get("_") && !isSized(attribute) && !node.get("repeat");
  }

  /** As in Kaitai, an `if` makes no difference, and the padding after a `bN` does not count. */
  bitsOfType(type: Type): bigint | undefined {
    if (!this.#sizes.has(type)) {
      this.#sizes.set(type, undefined);
      const sizes = this.nested(type.node, () => type.seq.map((one) => this.bitsOfAttribute(one)));
      if (sizes.every((size) => size !== undefined)) {
        this.#sizes.set(type, sizes.reduce((sum, size) => sum + size, 0n));
      }
    }
    return this.#sizes.get(type);
  }

  bitsOfName({ path, isList }: TypeName, owner: Type, at: Node): bigint | undefined {
    if (isList) return undefined;
    const builtIn = builtInOf(path.join("::"), at, owner);
    return builtIn ? this.#bitsOfReading(builtIn) : this.bitsOfType(owner.findType(path, at));
  }

  bitsOfAttribute(attribute: Attribute): bigint | undefined {
    const { node } = attribute;
    const count = node.get("repeat") ? this.#constant(attribute, "repeat-expr") : 1n;
    const each = this.bitsOfElement(attribute);
    return count === undefined || each === undefined ? undefined : count * each;
  }

  bitsOfElement(attribute: Attribute): bigint | undefined {
    const contents = attribute.node.get("contents");
    if (contents) return 8n * BigInt(contentsOf(contents).length);
    if (isSized(attribute) || attribute.node.get("terminator")) {
      const bytes = this.#constant(attribute, "size");
      return bytes === undefined ? undefined : 8n * bytes;
    }
    const [reading] = readingsOf(attribute);
    return !reading || switchOf(attribute) ? undefined : this.#bitsOfReading(reading);
  }

  #bitsOfReading(reading: PossibleType): bigint | undefined {
    if (reading.is === "number") return 8n * BigInt(reading.bytes);
    if (reading.is === "bits") return BigInt(reading.bits);
    return reading.is === "user" ? this.bitsOfType(reading.type) : undefined;
  }

  #constant(attribute: Attribute, key: string): bigint | undefined {
    const node = attribute.node.get(key);
    const scope = { owner: attribute.owner, attribute, needs: new Needs(), isRepeated: true };
    const constant = node && new Expressions(this, scope, node).parsed().constant;
    return typeof constant === "bigint" ? constant : undefined;
  }

  #withEnum({ node, owner }: Attribute, { type }: Pick<Term, "type">): ValueType {
    const name = node.get("enum");
    if (!name) return type;
    if (type.is !== "integer" && type.is !== "enum") {
      name.fail(`"enum" needs an integer, and has ${described({ type })}`);
    }
    return { is: "enum", of: owner.findEnum(name.text().split("::"), name) };
  }
}

function typeOfReading(reading: PossibleType): ValueType {
  switch (reading.is) {
    case "number":
      return reading.letter === "f" ? FLOAT : reading.letter === "u" ? UNSIGNED : INTEGER;
    case "bits":
      return reading.bits === 1 ? BOOLEAN : UNSIGNED;
    case "user":
      return { is: "struct", types: [reading.type] };
    default:
      return reading.is === "bytes" ? BYTES : STRING;
  }
}

/** The bytes of `contents`: a string, or a list of bytes and strings. */
export function contentsOf(node: Node): number[] {
  const utf8 = (one: Node) => [...new TextEncoder().encode(one.text())];
  if (!node.isList) {
    return /^0x[\da-f]+$/i.test(node.text())
      ? node.fail("put a byte in a list, as in [0x7f]")
      : utf8(node);
  }
  return node.items().flatMap((item) => {
    const value = integerOf(item.text());
    // In a list, Kaitai takes even "12" in quotes for a byte.
    if (value === undefined && !/^-?\d+$/.test(item.text())) return utf8(item);
    if (value === undefined || value < -128n || value > 255n) {
      item.fail(`${item.text()} is no byte such as 10 or 0x0a`);
    }
    return Number(value! & 0xffn);
  });
}
