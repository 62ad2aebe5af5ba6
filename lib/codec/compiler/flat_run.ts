/** The generated encoding of neighbouring fields that are always the same bytes. */

import { isInline, type Leaf, type Member } from "../../layout/plan.ts";
import { standIn } from "../givens.ts";
import { childrenOf, isStatic, isUnrolled } from "./analysis.ts";
import { writeInt } from "./integers.ts";
import { type Code, offsetFrom, type Program, property } from "./program.ts";

/** Whether a member can be part of a run. One that an expression needs is kept out by `needed`. */
export function isFlat(member: Member, needed: ReadonlySet<string>): boolean {
  const { node } = member;
  if (node.type === "computed") return !needed.has(member.name);
  const simple = node.type === "array"
    ? isUnrolled(node)
    : node.type !== "switch" && node.type !== "integer" && node.type !== "custom";
  const isNeededStruct = node.type === "struct" && needed.has(member.name);
  return simple && !isNeededStruct && isStatic(member) &&
    childrenOf(member).every((child) => isFlat(child, needed));
}

/** A property of the caller's object, as `fieldOf` reads it. */
export function givenField(object: Code, name: string): Code {
  return name in Object.prototype ? `fieldOf(${object}, "${name}")` : property(object, name);
}

/** Declares what is written for a member: the given value, or else its stand-in. */
export function emitValue(program: Program, member: Member, given: Code): Code {
  const value = program.variable(given);
  const other = standIn(member);
  if (other !== undefined) {
    program.line(`if (${value} === undefined) ${value} = ${program.constant(other)};`);
  }
  return value;
}

export function requireObject(program: Program, value: Code): void {
  program.giveUpIf(`typeof ${value} !== "object" || ${value} === null || Array.isArray(${value})`);
}

/** Checks values as they are added, and writes each byte once at the end. */
export class FlatRun {
  bits = 0;
  readonly #program: Program;
  /** What each byte of an integer is put together from. */
  readonly #bytes = new Map<number, Code[]>();
  /** The other writes, each with the bytes that it covers. */
  readonly #writes = new Map<number, { size: number; code: (at: Code) => Code }>();

  constructor(program: Program) {
    this.#program = program;
  }

  /** Adds a field of the caller's `object`. `keep` is told the variable of each key. */
  addField(member: Member, object: Code, keep?: (name: string, value: Code) => void): void {
    if (isInline(member)) {
      for (const inner of member.node.members) this.addField(inner, object, keep);
    } else if (member.hidden || member.node.type === "computed") this.bits += member.extent.bits!;
    else {
      const value = this.add(member, givenField(object, member.name));
      keep?.(member.name, value);
    }
  }

  /** Adds a member with a value of its own, and gives the variable that has it. */
  add(member: Member, given: Code): Code {
    const program = this.#program;
    const { node } = member;
    const value = emitValue(program, member, given);
    if (node.type === "struct") {
      requireObject(program, value);
      for (const inner of node.members) this.addField(inner, value);
    } else if (node.type === "array") {
      program.giveUpIf(`!isList(${value}) || ${value}.length !== ${node.length}`);
      for (let i = 0; i < (node.length as number); i++) this.add(node.element, `${value}[${i}]`);
    } else if (node.type !== "computed") {
      if (member.constant !== undefined) {
        const constant = program.constant(member.constant);
        program.giveUpIf(`${value} !== ${constant} && !isConstant(${value}, ${constant})`);
        program.line(`${value} = ${constant};`);
      }
      this.#leaf(node as Leaf, value, member.extent.bits! / 8);
      this.bits += member.extent.bits!;
    }
    return value;
  }

  #leaf(node: Leaf, value: Code, size: number): void {
    const program = this.#program;
    const write = (code: (at: Code) => Code) => {
      if (size > 0) this.#writes.set(this.bits / 8, { size, code });
    };
    switch (node.type) {
      case "int":
        for (const { byte, code } of writeInt(program, node, this.bits, value)) {
          this.#bytes.set(byte, [...this.#bytes.get(byte) ?? [], code]);
        }
        return;
      case "float":
      case "complex": {
        if (node.type === "complex") requireObject(program, value);
        const parts = node.type === "float"
          ? [value]
          : ["re", "im"].map((part) => program.variable(`${value}.${part}`));
        for (const part of parts) program.giveUpIf(`!fitsFloat(${part}, ${node.bytes})`);
        return write((at) =>
          parts.map((part, index) => {
            const where = offsetFrom(at, index * node.bytes);
            return `writeFloat(b, ${where}, ${node.bytes}, ${node.big}, ${part});`;
          }).join(" ")
        );
      }
      case "text": {
        const { encoding, terminated, pad } = node;
        program.giveUpIf(`!fitsText(${value}, ${size}, "${encoding}", ${terminated})`);
        return write((at) => `writeText(b, ${at}, ${size}, "${encoding}", ${pad}, ${value});`);
      }
      case "bytes":
        program.giveUpIf(`!(${value} instanceof Uint8Array) || ${value}.length !== ${size}`);
        return write((at) =>
          `b.set(${value}, ${at});${node.swapped ? ` swapPairs(b, ${at}, ${size});` : ""}`
        );
    }
  }

  /** Writes the run at `base` in `b`. Hidden bytes are zeroed only if `b` may be dirty. */
  write(base: Code, dirty: boolean): void {
    const program = this.#program;
    const at = (byte: number) => base === "0" ? `${byte}` : offsetFrom(base, byte);
    const starts = [...this.#bytes.keys(), ...this.#writes.keys()].sort((a, b) => a - b);
    let next = 0;
    for (const byte of [...starts, this.bits / 8]) {
      if (dirty && byte - next > 32) program.line(`b.fill(0, ${at(next)}, ${at(byte)});`);
      else while (dirty && next < byte) program.line(`b[${at(next++)}] = 0;`);
      const [parts, other] = [this.#bytes.get(byte), this.#writes.get(byte)];
      if (parts) program.line(`b[${at(byte)}] = ${parts.join(" | ")};`);
      if (other) program.line(other.code(at(byte)));
      next = byte + (other?.size ?? 1);
    }
  }
}
