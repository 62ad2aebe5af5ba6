/** Translates one attribute into a field. */

import { quote } from "../../io/errors.ts";
import { unitOf } from "../../io/text.ts";
import type { Field, Layout, Names } from "../../layout/descriptor.ts";
import { withKeys } from "../fields.ts";
import { type Analysis, contentsOf } from "./analysis.ts";
import { charsetOf } from "./encodings.ts";
import { Expressions } from "./expressions.ts";
import { parentName } from "./members.ts";
import type { Node } from "./nodes.ts";
import {
  endianOf,
  hasSubstream,
  isSized,
  type PossibleType,
  readingsOf,
  switchOf,
} from "./readings.ts";
import { Needs, type Scope } from "./scope.ts";
import type { Attribute, Enum, Type } from "./spec.ts";
import { REMAINING } from "./streams.ts";
import { switchField } from "./switches.ts";
import { integerOf, parseCall } from "./syntax.ts";
import {
  atom,
  described,
  failure,
  isNumeric,
  named,
  numbered,
  operand,
  STRING,
  type Term,
  unary,
  type ValueType,
} from "./terms.ts";
import { validOf } from "./valid.ts";

/** The parts of the descriptor that several fields share. */
export interface Shared {
  layoutOf(type: Type, user: Attribute): Layout | string;
  namesOf(of: Enum): Names;
}

/** What a computed field states, for the sake of its type in TypeScript. */
const COMPUTED_TYPES: { readonly [is in ValueType["is"]]?: string } = {
  boolean: "bool",
  float: "f64",
  string: "text",
  bytes: "bytes",
};

/** Nothing, at a place that may be inside a byte. */
const NO_BITS: Field = { struct: { fields: {} }, inline: true };

/** A number where the term is one. A field called `rest` must not be taken for that length. */
function lengthOf({ constant, code }: Term): number | string {
  const number = typeof constant === "bigint" ? Number(constant) : NaN;
  if (Number.isSafeInteger(number) && number >= 0) return number;
  return code === "rest" ? "(rest)" : code;
}

function byteOf(node: Node): number {
  const value = integerOf(node.text());
  if (value !== undefined && value >= 0n && value <= 255n) return Number(value);
  return node.fail(`${quote(node.key)} must be a byte, from 0 to 255`);
}

export class FieldBuilder {
  readonly needs: Needs;
  readonly #node: Node;
  /** Where the expressions of the whole attribute stand, and those of each of its elements. */
  readonly #whole: Scope;
  readonly #each: Scope;

  constructor(readonly attribute: Attribute, readonly analysis: Analysis, readonly shared: Shared) {
    const { node, owner, role } = attribute;
    this.#node = node;
    this.needs = role === "value" ? analysis.valueOf(attribute).needs : new Needs();
    this.#whole = { owner, attribute, needs: this.needs };
    this.#each = {
      ...this.#whole,
      isRepeated: node.get("repeat") !== undefined,
      hasMoved: role === "instance",
    };
  }

  /** Without `lazy`, which depends on where the field is put. */
  field(): Field {
    const { role, id } = this.attribute;
    if (role === "param") return this.#computed(id);
    if (role === "value") return this.#value();
    const condition = this.#term("if", "boolean");
    const place = role === "instance" ? this.#place() : {};
    return withKeys(this.#repeated(), { ...place, if: condition?.code });
  }

  #at(node: Node, scope: Scope): Expressions {
    return new Expressions(this.analysis, scope, node);
  }

  #term(key: string, wanted: ValueType["is"], scope = this.#whole): Term | undefined {
    const node = this.#node.get(key);
    return node && this.#at(node, scope).parsed(wanted);
  }

  #computed(code: string, isNamed = false): Field {
    const type = this.analysis.typeOf(this.attribute);
    const names = type.is === "enum" && !isNamed ? this.shared.namesOf(type.of) : undefined;
    return withKeys({ computed: code }, { type: COMPUTED_TYPES[type.is], enum: names });
  }

  /** A value that is only another attribute is absent where that one is. */
  #value(): Field {
    const { term, condition } = this.analysis.valueOf(this.attribute);
    const test = condition && term.presence
      ? `${operand(condition, 2)} && ${term.presence}`
      : condition?.code ?? term.presence;
    const { code, isNamed } = numbered(term);
    const field = this.#computed(code, isNamed && !this.#node.get("enum"));
    return withKeys(field, { valid: this.#valid(this.analysis.typeOf(this.attribute)), if: test });
  }

  #place(): Record<string, unknown> {
    const stream = this.#term("io", "io");
    const start = this.#term("pos", "integer");
    const within = stream && !stream.sharesStream ? stream.code : undefined;
    // Encode cannot know the size of a record beforehand, but it can place a field from its end.
    const [, back] = /^\$offset \+ \$remaining - (\w+)$/.exec(start?.code ?? "") ?? [];
    if (Number(back) > 0 && !within && this.analysis.graph.readsRecord(this.attribute.owner)) {
      return { offsetEnd: -Number(back) };
    }
    if (start) return { within, offsetStart: lengthOf(start) };
    // A type that has only instances is the same wherever it starts.
    if (this.analysis.bitsOfElement(this.attribute) === 0n) return { within, offsetStart: 0 };
    if (within === undefined) {
      this.needs.position ??= this.#node;
      return { offsetStart: "$offset" };
    }
    return this.#node.fail(
      'an instance with "io" needs a "pos": without one, it depends on what was read last',
    );
  }

  #repeated(): Field {
    const repeat = this.#node.get("repeat");
    const kind = repeat?.text();
    for (const other of ["expr", "until"]) {
      if (kind !== other) this.#node.get(`repeat-${other}`)?.fail(`it needs "repeat: ${other}"`);
      else this.#node.need(`repeat-${other}`);
    }
    const count = this.#term("repeat-expr", "integer", { ...this.#each, isRepeated: false });
    const type = this.analysis.elementOf(this.attribute);
    const element = this.#element(this.#valid(type));
    if (!repeat) return element;
    if (kind !== "eos" && kind !== "expr" && kind !== "until") {
      repeat.fail('"repeat" must be eos, expr or until');
    }
    const sharesStream = !hasSubstream(this.attribute);
    const current = { ...atom("element", type), isNamed: true, sharesStream };
    const until = this.#term("repeat-until", "boolean", { ...this.#each, current, hasMoved: true });
    const length = count && lengthOf(count);
    // Without an `until`, a counted array of bits would be padded to a whole byte.
    const mustNotPad = typeof length === "string" && this.analysis.bits.leavesBits(this.attribute);
    return withKeys({ array: element }, { length, until: mustNotPad ? "false" : until?.code });
  }

  #valid(type: ValueType): unknown {
    const node = this.#node.get("valid");
    const current = { ...atom("$value", type), isNamed: true };
    const scope = { ...this.#each, current, hasMoved: this.attribute.role !== "value" };
    return node && validOf(node, current, (at) => this.#at(at, scope));
  }

  #element(valid: unknown): Field {
    const checked = (field: Field) => withKeys(field, { valid });
    const contents = this.#node.get("contents");
    if (contents) {
      this.#refuse(["type", "process"], '"contents"');
      const bytes = contentsOf(contents);
      return checked({ bytes: bytes.length, const: bytes });
    }
    const readings = readingsOf(this.attribute);
    const choice = switchOf(this.attribute);
    if (!choice) return checked(this.#read(readings[0]));
    // Where no case matches, Kaitai gives the bytes of a `size`, or else nothing.
    const size = this.#size();
    const otherwise = isSized(this.attribute)
      ? withKeys({ bytes: size ? lengthOf(size) : "rest" }, { transform: this.#transform() })
      : readings.some(({ is }) => is === "bits")
      ? NO_BITS
      : { skip: 0 };
    const cases = readings.map((reading) => ({
      node: reading.node,
      field: checked(this.#read(reading)),
    }));
    return switchField(choice, cases, otherwise, (at) => this.#at(at, this.#each));
  }

  #refuse(keys: readonly string[], what: string): void {
    for (const key of keys) this.#node.get(key)?.fail(`${quote(key)} does not go with ${what}`);
  }

  #read(reading: PossibleType): Field {
    if (reading.is === "user") return this.#struct(reading);
    if (reading.is === "number" || reading.is === "bits") return this.#scalar(reading);
    if (!hasSubstream(this.attribute) && reading.is !== "strz") {
      const what = reading.is === "str"
        ? "a string"
        : `${quote(this.attribute.id)}, which has no type,`;
      this.#node.fail(`${what} needs "size", "size-eos" or "terminator"`);
    }
    const size = this.#size();
    const content = this.#content(reading.is === "strz");
    // With `"rest"` alone, the field would end at its terminator.
    const window = !size && isSized(this.attribute) && content.terminated
      ? "$remaining"
      : undefined;
    const length = size ? lengthOf(size) : "rest";
    if (reading.is === "bytes") return withKeys({ bytes: length }, { window, ...content });
    return withKeys(this.#text(length, content), { window, ...content });
  }

  #scalar(reading: PossibleType & { is: "number" | "bits" }): Field {
    const { owner } = this.attribute;
    // As a case, it reads its own width whatever the size of the switch is.
    if (!switchOf(this.attribute)) {
      this.#refuse(["size", "size-eos", "process", "pad-right"], quote(reading.node.text()));
    }
    const type = this.analysis.elementOf(this.attribute);
    const names = type.is === "enum" ? this.shared.namesOf(type.of) : undefined;
    if (reading.is === "bits") {
      if (reading.bits === 1 && !names) return "flag";
      // A byte order that is inherited would move a bitfield.
      const order = reading.order === "msb" ? "big" : "little";
      const endian = this.analysis.graph.choosesEndian ? order : undefined;
      return withKeys({ bitfield: reading.bits }, { endian, enum: names });
    }
    let suffix = reading.bytes === 1 ? "" : reading.suffix;
    if (reading.bytes > 1 && suffix === "") {
      const stated = owner.meta("endian") ??
        reading.node.fail(
          `${quote(reading.node.text())} needs "le" or "be", or "endian" in "meta"`,
        );
      if (!stated.isMapping) suffix = endianOf(stated);
    }
    const letter = reading.letter === "s" ? "i" : reading.letter;
    return withKeys(`${letter}${8 * reading.bytes}${suffix}` as Field, { enum: names });
  }

  #text(length: number | string, { terminated, pad }: Record<string, unknown>): Field {
    const stated = this.#node.get("encoding") ?? this.attribute.owner.meta("encoding") ??
      this.#node.fail('a string needs "encoding", here or in "meta"');
    const charset = charsetOf(stated.text());
    if (!charset) {
      const reason = `there is no encoding ${quote(stated.text())}`;
      if (this.attribute.role === "seq") stated.fail(reason);
      return { bytes: length, valid: failure(reason, STRING).code };
    }
    if (unitOf(charset) === 2) this.#refuse(["terminator"], 'UTF-16. Use "type: strz"');
    return withKeys({ text: length }, {
      encoding: charset === "latin1" ? undefined : charset,
      trim: terminated === undefined && pad === undefined ? false : undefined,
    });
  }

  #struct({ type, args, node }: PossibleType & { is: "user" }): Field {
    const { attribute, analysis } = this;
    const size = this.#size();
    const window = size ? lengthOf(size) : isSized(attribute) ? "$remaining" : undefined;
    if (!hasSubstream(attribute)) this.#refuse(["process", "pad-right"], 'a type without "size"');
    const content = this.#content(false);
    if (args.length !== type.params.length) {
      node.fail(
        `${quote(type.name)} takes ${type.params.length} arguments, and has ${args.length}`,
      );
    }
    const scope = this.#afterBytes();
    // Such a type is planned once, so every use must pass an enum in the same form.
    const isRecursive = analysis.graph.circular.some((use) => use.type === type);
    const given = type.params.map((param, index) => {
      const term = this.#at(node, scope).term(args[index]);
      const wanted = analysis.typeOf(param);
      const fits = wanted.is === term.type.is || wanted.is === "any" || term.type.is === "any" ||
        wanted.is === "float" && isNumeric(term.type) ||
        wanted.is === "list" && term.type.is === "bytes";
      if (!fits) {
        node.fail(
          `${quote(param.id)} is ${described({ type: wanted })}, and is given ${described(term)}`,
        );
      }
      return [param.id, (isRecursive ? named(term) : numbered(term)).code];
    });
    if (analysis.graph.isAdopted(type)) {
      const isStated = (this.#node.get("parent")?.text() ?? "false") !== "false";
      given.push([
        parentName(type),
        isStated ? this.#term("parent", "struct", scope)!.code : "$this",
      ]);
    }
    return withKeys({ struct: this.shared.layoutOf(type, attribute) }, {
      args: given.length > 0 ? Object.fromEntries(given) : undefined,
      window,
      origin: window !== undefined || undefined,
      ...content,
    });
  }

  #size(): Term | undefined {
    if (this.#node.get("size-eos")?.boolean()) this.#refuse(["size"], '"size-eos"');
    return this.#term("size", "integer", this.#each);
  }

  /** Kaitai takes the bytes of a substream before it works out arguments. */
  #afterBytes(): Scope {
    if (!hasSubstream(this.attribute)) return this.#each;
    const ahead = this.#size() ?? (isSized(this.attribute) ? REMAINING : null);
    return { ...this.#each, hasMoved: true, ahead };
  }

  #content(endsAtZero: boolean): Record<string, unknown> {
    const stated = this.#node.get("terminator");
    const terminator = stated ? byteOf(stated) : endsAtZero ? 0 : undefined;
    // Kaitai strips nothing from what only a terminator ends.
    const padding = isSized(this.attribute) ? this.#node.get("pad-right") : undefined;
    const pad = padding && byteOf(padding);
    return {
      terminated: terminator === undefined ? undefined : this.#terminated(terminator),
      // Stripping it first would take the terminator too.
      [pad === terminator ? "fill" : "pad"]: pad,
      transform: this.#transform(),
    };
  }

  #terminated(byte: number): unknown {
    const is = (key: string, value: boolean) => this.#node.get(key)?.boolean() === value;
    const isOpen = !isSized(this.attribute);
    const options = {
      ...is("include", true) && { include: true },
      ...isOpen && is("consume", false) && { consume: false },
      ...isOpen && is("eos-error", false) && { optional: true },
    };
    return Object.keys(options).length > 0 ? { byte, ...options } : byte || true;
  }

  #transform(): unknown {
    const node = this.#node.get("process");
    if (!node) return undefined;
    const name = /^[\w.]*/.exec(node.text())![0];
    if (node.text() === "zlib") return "zlib";
    if (name !== "xor" && name !== "rol" && name !== "ror") {
      node.fail(
        `the process ${quote(name)} is your own code. Only xor, rol, ror and zlib are known`,
      );
    }
    const { args } = parseCall(node.text(), (reason) => node.fail(reason));
    if (args.length !== 1) node.fail(`${quote(name)} takes 1 argument, and has ${args.length}`);
    const key = this.#at(node, this.#afterBytes()).term(
      args[0],
      name === "xor" ? undefined : "integer",
    );
    const amount = lengthOf(key);
    if (name === "xor") return { xor: Array.isArray(key.constant) ? key.constant : amount };
    if (name === "rol") return { rotate: amount };
    return { rotate: typeof amount === "number" ? 0 - amount : unary("-", key, key.type).code };
  }
}
