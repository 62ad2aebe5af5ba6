/**
 * Puts parentheses around the functions that most runs call, so that Deno caches their bytecode.
 *
 * The code cache holds only what V8 compiled before the module ran: its top level, and each
 * parenthesised function inside compiled code. Every run loads the whole cache, at about a quarter of
 * the cost of compiling it, so a function that few runs call is left as it is.
 */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "../copy.ts";
import { run } from "../run.ts";
import { childrenOf, type Edit, edited, type Node, parseModule } from "./syntax.ts";

/** What V8 reports of a script. The first range of a function is all of it. */
interface Coverage {
  readonly functions: { ranges: { startOffset: number; endOffset: number; count: number }[] }[];
}

/** A function, by where it starts and ends in the source. */
type Span = `${number}-${number}`;

/** The functions of a program that one command line calls. `folder` is for scratch files. */
export function calledBy(source: string, command: string, folder: string): Set<Span> {
  const scratch = Deno.makeTempDirSync({ dir: folder });
  const program = join(scratch, "program.js");
  Deno.writeTextFileSync(program, source);
  const flags = ["--no-config", "--no-code-cache", "--allow-read", `--coverage=${scratch}`];
  run(PROJECT, Deno.execPath(), "run", ...flags, program, ...command.split(" "));
  const report = readdirSync(scratch).find((name) => name.endsWith(".json"))!;
  const { functions }: Coverage = JSON.parse(Deno.readTextFileSync(join(scratch, report)));
  const called = functions.map(({ ranges }) => ranges[0]).filter(({ count }) => count > 0);
  return new Set(
    called.map(({ startOffset, endOffset }) => `${startOffset}-${endOffset}` as const),
  );
}

/** The same module, with these functions in parentheses. */
export function withEager(source: string, eager: ReadonlySet<Span>): string {
  const isEager = ({ start, end }: Node) => eager.has(`${start}-${end}`);

  /** The source of a function from its parameters on, or of the module. */
  function rewritten(outer: Node, from: number): string {
    const edits = childrenOf(outer).flatMap((child) => editsIn(child, outer, outer));
    return edited(source, edits, from, outer.end);
  }

  function parenthesised(node: Node): string {
    if (node.type === "ArrowFunctionExpression") return `(${rewritten(node, node.start)})`;
    const keyword = `${node.async ? "async " : ""}function${node.generator ? "*" : ""}`;
    const name = node.type === "FunctionExpression" && node.id ? ` ${node.id.name}` : "";
    return `(${keyword}${name}${rewritten(node, source.indexOf("(", node.start))})`;
  }

  function editsIn(node: Node, parent: Node, outer: Node): Edit[] {
    const { type, start, end } = node;
    const isMethod = type === "MethodDefinition" || type === "Property" && node.kind !== "init";
    // JavaScript has no way to put a class's method or a getter in parentheses.
    if (isMethod) return [];
    if (type === "Property" && node.method) {
      const key = source.slice(node.key.start, node.key.end);
      const isPlain = isEager(node) && !node.computed;
      return isPlain ? [{ start, end, text: `${key}:${parenthesised(node.value)}` }] : [];
    }
    if (!type.includes("Function")) {
      return childrenOf(node).flatMap((child) => editsIn(child, node, outer));
    }
    if (!isEager(node)) return [];
    if (type !== "FunctionDeclaration") return [{ start, end, text: parenthesised(node) }];
    if (parent !== outer.body) return [];
    // A declaration can be called above its place, so the variable goes to the top of the body.
    const top = parent.start + "{".length;
    const variable = `var ${node.id.name}=${parenthesised(node)};`;
    return [{ start: top, end: top, text: variable }, { start, end, text: ";" }];
  }

  return rewritten(parseModule(source), 0);
}
