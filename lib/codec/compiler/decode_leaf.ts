/** The generated decoding of fields that have nothing inside them. */

import { unitOf } from "../../io/text.ts";
import { LIMITS } from "../../layout/limits.ts";
import type { Amount, ComputedNode, Leaf, Member, TextNode } from "../../layout/plan.ts";
import { emitLength, type Resolver, testCode, valueCode } from "./expressions.ts";
import { readInt } from "./integers.ts";
import { type Code, offsetFrom, type Program, Uncompilable } from "./program.ts";
import type { ReadHead } from "./read_head.ts";

/** Up to this many bytes, one call of `String.fromCharCode` beats any loop. */
const SHORT_TEXT = 64;

/** Declares the value of a computed field. */
export function emitComputed(
  program: Program,
  { value, as, bits, signed }: ComputedNode,
  resolve: Resolver,
): Code {
  if (as === "boolean") return program.variable(testCode(value, resolve));
  const exact = program.variable(valueCode(value, resolve));
  program.line(`if (!fits(${exact}, ${bits}, ${signed})) giveUp();`);
  return program.variable(`${as === "number" ? "Number" : "BigInt"}(${exact})`);
}

function emitSize(head: ReadHead, length: Amount, resolve: Resolver, partial = false): Code {
  if (length !== "rest") return emitLength(head.program, length, resolve);
  head.settle();
  return head.program.variable(`${partial ? head.bounds.limit : head.bounds.end} - p`, "n");
}

function emitText(head: ReadHead, member: Member, node: TextNode, resolve: Resolver): Code {
  const { program } = head;
  const { length, encoding, terminated } = node;
  if (typeof length === "number" && length <= SHORT_TEXT && !terminated) {
    if (encoding === "latin1" || encoding === "ata") {
      const first = Math.floor(head.offset / 8);
      const bytes = Array.from({ length }, (_, index) => {
        return `b[${offsetFrom("p", first + (encoding === "ata" ? index ^ 1 : index))}]`;
      });
      const text = `unpadded(String.fromCharCode(${bytes.join(", ")}))`;
      return head.take(`${length}`, () => program.variable(text));
    }
  }
  let size = emitSize(head, length, resolve, member.truncate);
  if (terminated && length === "rest" && !member.sizedBy) {
    const before = `beforeNul(b, p, ${head.bounds.limit} - p, "${encoding}")`;
    size = program.variable(`${before} + ${unitOf(encoding)}`, "n");
  }
  return head.take(size, (at) => {
    program.giveUpIf(`${size} > ${LIMITS.recordBytes}`);
    const ending = terminated ? "nul" : "padding";
    const text = program.variable(`readText(b, ${at}, ${size}, "${encoding}", "${ending}")`);
    program.giveUpIf(`${text} === undefined`);
    return text;
  });
}

/** Reads a leaf, and gives the variable that has its value. A hidden one has none. */
export function emitLeaf(head: ReadHead, member: Member, node: Leaf, resolve: Resolver): Code {
  const { program } = head;
  const declare = (value: Code) => member.hidden ? "undefined" : program.variable(value);
  switch (node.type) {
    case "int": {
      head.need(node.bits);
      const value = member.hidden ? "" : readInt(head, node);
      head.offset += node.bits;
      return declare(value);
    }
    case "float":
    case "complex": {
      const float = (at: Code) => `readFloat(b, ${at}, ${node.bytes}, ${node.big})`;
      if (node.type === "float") return head.take(`${node.bytes}`, (at) => declare(float(at)));
      return head.take(`${2 * node.bytes}`, (at) => {
        return declare(`{ re: ${float(at)}, im: ${float(offsetFrom(at, node.bytes))} }`);
      });
    }
    case "varint": {
      const size = program.variable(`varintLength(b, ${head.position}, ${head.bounds.limit})`, "n");
      const value = head.take(
        size,
        (at) => declare(`readVarint(b, ${at}, ${size}, ${node.signed})`),
      );
      program.giveUpIf(`${value} === undefined`);
      return value;
    }
    case "integer": {
      const size = emitSize(head, node.length, resolve);
      return head.take(size, (at) => {
        program.giveUpIf(`${size} > ${LIMITS.integerBytes}`);
        return declare(`readBigInt(b, ${at}, 0, 8 * ${size}, ${node.big}, ${node.signed})`);
      });
    }
    case "text":
      return emitText(head, member, node, resolve);
    case "bytes": {
      const size = emitSize(head, node.length, resolve, member.truncate);
      return head.take(size, (at) => {
        const copy = `copyOf(b, ${at}, ${size})`;
        return declare(node.swapped ? `swapPairs(${copy}, 0, ${size})` : copy);
      });
    }
    case "computed":
      return emitComputed(program, node, resolve);
    case "custom":
      throw new Uncompilable();
  }
}
