/** The generated decoding of arrays. */

import { LIMITS } from "../../layout/limits.ts";
import type { ArrayNode, Member } from "../../layout/plan.ts";
import { hasInt64, isPacked, isPlain, isUnrolled } from "./analysis.ts";
import { emitLength, type Resolver, testCode } from "./expressions.ts";
import { type Code, Uncompilable } from "./program.ts";
import type { ReadHead } from "./read_head.ts";

/** What an array needs from the decoder around it. */
export interface ArraySetting {
  /** The variable with what a `countOf` says. */
  readonly count: Code | undefined;
  /** Whether the array is the target of a size, and inside its window. */
  readonly sized: boolean;
  readonly resolve: Resolver;
  /** Reads one element, and hands over the code of its value. */
  read(put: (value: Code) => void): void;
}

/** The elements to read. Undefined for as many as there are. */
function lengthOf(head: ReadHead, node: ArrayNode, setting: ArraySetting): Code | undefined {
  const { length } = node;
  const { count, resolve } = setting;
  if (!count) return length === "rest" ? undefined : emitLength(head.program, length, resolve);
  if (typeof length !== "number") return count;
  return head.program.variable(`Math.min(${count} || ${length}, ${length})`, "n");
}

/** An empty array, with room for the elements where the input bounds their number closely. */
function allocate(head: ReadHead, node: ArrayNode, length: Code | undefined): Code {
  const { element: { extent: { bits } }, until, terminator } = node;
  if (!bits || until || terminator) return "[]";
  const most = `Math.floor((${head.bounds.limit} - p) / ${bits / 8})`;
  return `new Array(${length ? `Math.min(${length}, ${most})` : most})`;
}

function emitLoop(head: ReadHead, member: Member, node: ArrayNode, setting: ArraySetting): Code {
  const { program, hasView, bounds: { end, limit, windowed } } = head;
  const { element, until, terminator } = node;
  head.settle();
  const length = lengthOf(head, node, setting);
  const items = program.variable(allocate(head, node, length), "a");
  const index = program.variable("0", "i");
  const read = () => setting.read((value) => program.line(`${items}[${index}++] = ${value};`));
  const resolve: Resolver = (name) =>
    name.op === "element" ? `${items}[${index} - 1]` : setting.resolve(name);
  const limited = length === undefined
    ? !until && (!terminator || member.truncate || windowed)
    : setting.sized && typeof node.length === "number";
  const tests = [length && `${index} < ${length}`, limited && `p < ${end}`].filter(Boolean);

  head.hasView ||= hasInt64(element);
  if (head.hasView && !hasView) program.line("view ??= new DataView(b.buffer, b.byteOffset);");
  head.block(`while (${tests.join(" && ") || "true"})`, () => {
    if (terminator) {
      const found = `p + ${terminator} <= ${limit} && isZero(b, p, ${terminator})`;
      program.line(`if (${found}) { p += ${terminator}; break; }`);
    }
    const start = element.extent.least === 0 && program.variable("p", "start");
    if (member.truncate && element.truncate) {
      program.line(`if (p >= ${limit}) { cut = true; break; }`);
    }
    if (member.truncate) head.attempt(read);
    else read();
    head.settle();
    if (member.truncate || length === undefined) program.line("if (cut) break;");
    if (start) program.giveUpIf(`p === ${start} && ++empties > ${LIMITS.emptyElements}`);
    if (until) program.line(`if (${testCode(until, resolve)}) break;`);
  });
  head.hasView = hasView;
  program.line(`if (${items}.length > ${index}) ${items}.length = ${index};`);
  return items;
}

/** Reads an array, and gives the variable that has it. */
export function emitArray(head: ReadHead, member: Member, setting: ArraySetting): Code {
  const { program } = head;
  const node = member.node as ArrayNode;
  if (isUnrolled(node) && isPlain(member)) {
    const values: Code[] = [];
    for (let i = 0; i < node.length; i++) setting.read((value) => values.push(value));
    return program.variable(`[${values.join(", ")}]`, "a");
  }
  if (!isPacked(node)) return emitLoop(head, member, node, setting);
  if (!isUnrolled(node)) throw new Uncompilable();
  const items = program.variable("[]", "a");
  const readAll = () => {
    const push = (value: Code) => program.line(`${items}.push(${value});`);
    for (let i = 0; i < node.length; i++) setting.read(push);
  };
  if (member.truncate) head.attempt(readAll);
  else readAll();
  return items;
}
