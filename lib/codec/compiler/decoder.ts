/** Generates a decoder. Each step mirrors the walker's step of the same name. */

import { quote } from "../../io/errors.ts";
import type { Context } from "../../layout/descriptor.ts";
import type {
  ArrayNode,
  Leaf,
  Link,
  Member,
  Plan,
  StructNode,
  SwitchNode,
} from "../../layout/plan.ts";
import { isPlain, linksOf } from "./analysis.ts";
import { emitArray } from "./decode_array.ts";
import { emitLeaf } from "./decode_leaf.ts";
import { emitSwitch, type Resolver, testCode } from "./expressions.ts";
import { type Code, GIVE_UP, Program, property } from "./program.ts";
import { ReadHead } from "./read_head.ts";

/** Decodes the bytes from `start` to at most `end`. Undefined where it leaves the success path. */
export type CompiledDecoder = (b: Uint8Array, start: number, end: number, c: Context) => unknown;

/** An object under construction. It is one literal for as long as its fields are certain. */
class Shape {
  readonly #program: Program;
  readonly #pending = new Map<string, Code>();
  #object: Code | undefined;

  constructor(
    program: Program,
    readonly node: StructNode | undefined,
    readonly parent: Shape | undefined,
    readonly start: Code,
  ) {
    this.#program = program;
  }

  set(name: string, value: Code): void {
    if (this.#object) this.#program.line(`${property(this.#object, name)} = ${value};`);
    else this.#pending.set(name, value);
  }

  /** Creates the object now, as code that may not run is about to add to it. */
  create(): Code {
    const entries = [...this.#pending].map(([name, value]) => `${quote(name)}: ${value}`);
    return this.#object ??= this.#program.variable(`{ ${entries.join(", ")} }`, "o");
  }

  readonly resolve: Resolver = (reference) => {
    if (reference.op === "field" && reference.owner !== this.node) {
      return this.parent!.resolve(reference);
    }
    const [name] = reference.path;
    return this.#pending.get(name) ?? property(this.#object!, name);
  };
}

/** Where a value goes, once it is whole. */
interface Slot {
  put(value: Code): void;
  /** Is called before code that may not run. */
  prepare(): void;
}

class DecoderSource {
  readonly #program = new Program();
  readonly #head = new ReadHead(this.#program);
  /** The variables for the value and the end of each holder. */
  readonly #links = new Map<Link, { value: Code; end: Code }>();

  build({ root }: Plan, atZero: boolean): CompiledDecoder {
    const program = this.#program;
    if (atZero) program.line("start = 0;");
    program.line("let p = start, cut = false, empties = 0, view, result;");
    const slot = { put: (value: Code) => program.line(`result = ${value};`), prepare() {} };
    this.#member(root, new Shape(program, undefined, undefined, "start"), slot);
    program.line(`last.end = ${this.#head.position}; return result;`);
    return program.build("b, start, end, context");
  }

  #member(member: Member, shape: Shape, slot: Slot): void {
    const head = this.#head;
    const { node, condition, truncate, align } = member;
    if (condition || truncate) slot.prepare();
    const pad = () => {
      const size = `(${align} - (${head.position} - start) % ${align}) % ${align}`;
      head.take(this.#program.variable(size, "n"), () => {});
    };
    const content = () => {
      if (member.at !== undefined) {
        this.#program.giveUpIf(`${head.position} - ${shape.start} !== ${member.at}`);
      }
      if (node.type === "switch") this.#case(node, shape, slot);
      else if (member.sizedBy) this.#windowed(member, member.sizedBy, shape, slot);
      else this.#content(member, shape, slot);
    };
    const placed = () => {
      if (!truncate) {
        if (align) pad();
        return content();
      }
      if (align) head.block("if (!cut)", () => head.attempt(pad));
      const empty = node.type === "array" ? "[]" : node.type === "struct" && !node.inline && "{}";
      if (empty) head.block("if (cut)", () => slot.put(empty));
      head.block("if (!cut)", content);
    };
    if (!condition) return placed();
    head.block(`if (${truncate ? "!cut && " : ""}${testCode(condition, shape.resolve)})`, placed);
  }

  #case(node: SwitchNode, shape: Shape, slot: Slot): void {
    const head = this.#head;
    slot.prepare();
    head.settle();
    const { offset } = head;
    emitSwitch(this.#program, node, shape.resolve, ({ kind, member }) => {
      head.offset = offset;
      shape.set("kind", quote(kind));
      this.#member(member, shape, slot);
      head.settle();
    });
  }

  /** The variables of a link, whose holder must have been there. */
  #need(link: Link): { value: Code; end: Code } {
    const held = this.#links.get(link)!;
    this.#program.giveUpIf(`!(${held.value} >= 0)`);
    return held;
  }

  #windowed(member: Member, link: Link, shape: Shape, slot: Slot): void {
    const [program, head] = [this.#program, this.#head];
    const { node, truncate } = member;
    const held = this.#need(link);
    const window = () => {
      head.settle();
      const outer = head.bounds;
      const end = program.variable(`${link.relative ? held.end : "p"} + ${held.value}`, "end");
      program.line(`if (${end} < p) ${truncate ? `${end} = p;` : GIVE_UP}`);
      if (!truncate) program.line(`if (${end} > ${outer.limit}) ${outer.short}`);
      const limit = truncate ? program.variable(`Math.min(${end}, ${outer.limit})`, "limit") : end;
      const bounds = { end, limit, windowed: true, short: GIVE_UP };
      head.within(bounds, () => this.#content(member, shape, slot, true));
      program.line(`p = ${limit}; cut = ${limit} < ${end};`);
    };
    if (node.type !== "array" || typeof node.length !== "number") return window();
    slot.prepare();
    head.block(`if (${held.value} === 0)`, () => this.#content(member, shape, slot));
    head.block("else", window);
  }

  #content(member: Member, shape: Shape, slot: Slot, sized = false): void {
    const { node } = member;
    if (node.type === "array") this.#array(member, node, shape, slot, sized);
    else if (node.type === "struct") this.#struct(member, node, shape, slot);
    else if (member.truncate) this.#head.attempt(() => this.#leaf(member, shape, slot));
    else this.#leaf(member, shape, slot);
  }

  #struct({ truncate }: Member, node: StructNode, outer: Shape, slot: Slot): void {
    const [program, head] = [this.#program, this.#head];
    const start = program.variable(head.position, "start");
    const shape = node.inline ? outer : new Shape(program, node, outer, start);
    for (const link of node.inline ? [] : linksOf(node.members)) {
      this.#links.set(link, { value: program.variable("NaN"), end: program.variable("0") });
    }
    const field = (member: Member) =>
      this.#member(member, shape, {
        put: (value) => shape.set(member.name, value),
        prepare: () => shape.create(),
      });

    const plain = node.members.map(isPlain);
    if (truncate) {
      shape.create();
      head.attempt((leave) =>
        node.members.forEach((member, index) => {
          field(member);
          if (plain[index]) return;
          head.settle();
          program.line(`if (cut) ${leave}`);
        })
      );
    } else {
      node.members.forEach((member, index) => {
        if (plain[index] && !plain[index - 1]) {
          const run = node.members.slice(index, (plain.indexOf(false, index) + 1 || Infinity) - 1);
          head.need(run.reduce((bits, { extent }) => bits + extent.bits!, 0));
        }
        field(member);
      });
    }
    if (node.size !== undefined) {
      program.giveUpIf(`!cut && ${head.position} - ${start} !== ${node.size}`);
    }
    if (node.layout.validate) {
      program.giveUpIf(`!isValid(${program.constant(node.layout)}, ${shape.create()})`);
    }
    if (!node.inline) slot.put(shape.create());
  }

  #array(member: Member, node: ArrayNode, shape: Shape, slot: Slot, sized: boolean): void {
    const count = member.countedBy && this.#need(member.countedBy).value;
    const read = (put: Slot["put"]) => this.#member(node.element, shape, { put, prepare() {} });
    slot.put(emitArray(this.#head, member, { count, sized, resolve: shape.resolve, read }));
  }

  #leaf(member: Member, shape: Shape, slot: Slot): void {
    const [program, head] = [this.#program, this.#head];
    const value = emitLeaf(head, member, member.node as Leaf, shape.resolve);
    if (member.constant !== undefined) {
      program.giveUpIf(`!isConstant(${value}, ${program.constant(member.constant)})`);
    }
    if (!member.hidden) slot.put(value);
    if (member.holds) {
      const held = this.#links.get(member.holds)!;
      const end = `p + ${Math.ceil(head.offset / 8)}`;
      program.line(`${held.value} = Number(${value}); ${held.end} = ${end};`);
    }
    // Only `inspect` verifies a checksum, but its expression can still fail.
    if (member.checksum) program.line(`${testCode(member.checksum, shape.resolve)};`);
  }
}

/**
 * Generates the decoder of a plan. With `atZero` it ignores `start`, so that V8 knows each offset
 * and need not check any sum for overflow.
 */
export function compileDecoder(plan: Plan, atZero: boolean): CompiledDecoder {
  return new DecoderSource().build(plan, atZero);
}
