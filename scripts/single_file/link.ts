/**
 * Joins the chunks of a minified bundle into one module, in which a chunk runs when it is first used.
 *
 * A chunk becomes a function that gives its exports, and each use of an import becomes a call such as
 * `load(3).a`. So a module must do nothing but define what it exports, and must not assign an export
 * afterwards.
 */

import { dirname, join } from "node:path";
import { childrenOf, type Edit, edited, type Node, parseModule } from "./syntax.ts";

/** Gives the code that loads a chunk, from the literal that an import has. */
type Loader = (specifier: Node) => string;

function isChunk(specifier: Node): boolean {
  return /^\.\.?\//.test(specifier.value ?? "");
}

/** The code that stands for each imported name. */
function importsOf(program: Node, load: Loader): Map<string, string> {
  const imports = new Map<string, string>();
  for (const { type, source, specifiers } of program.body) {
    if (type !== "ImportDeclaration") continue;
    if (!isChunk(source)) throw new Error(`Every command would load ${source.raw}. Use import()`);
    for (const { local, imported } of specifiers) {
      imports.set(local.name, `${load(source)}.${imported.name}`);
    }
  }
  return imports;
}

/** Whether an identifier is a variable, and not a property or a label. */
function isVariable(node: Node, parent: Node): boolean {
  const isKey = (parent.key === node || parent.property === node) && !parent.computed;
  return !isKey && parent.label !== node;
}

/** The statements of a chunk. All but the entry point end by returning their exports. */
function bodyOf(source: string, load: Loader, isEntry: boolean): string {
  const program = parseModule(source);
  const imports = importsOf(program, load);
  const exports: string[] = [];

  function editsIn(node: Node, parent: Node): Edit[] {
    const { type, start, end } = node;
    const becomes = (text: string) => [{ start, end, text }];
    if (type === "ImportDeclaration") return becomes("");
    if (type === "ExportNamedDeclaration") {
      for (const { exported, local } of node.specifiers) {
        exports.push(`${exported.name}:${imports.get(local.name) ?? local.name}`);
      }
      return isEntry ? [] : becomes("");
    }
    if (type === "ImportExpression" && isChunk(node.source)) {
      return becomes(`(async()=>${load(node.source)})()`);
    }
    if (node.shorthand && imports.has(node.key.name)) {
      return becomes(`${node.key.name}:${imports.get(node.key.name)}`);
    }
    // Scopes need no tracking, as the minifier gives no local variable the name of an import. If it
    // did, a declaration would become `let load(3).a`, and the build would fail to parse it.
    if (type === "Identifier" && imports.has(node.name) && isVariable(node, parent)) {
      const use = imports.get(node.name)!;
      return becomes(source.endsWith("new ", start) ? `(${use})` : use);
    }
    return childrenOf(node).flatMap((child) => editsIn(child, node));
  }

  const body = edited(source, editsIn(program, undefined));
  return isEntry ? body : `${body};return{${exports}}`;
}

/** The module that does what the chunk in the file `entry` does. */
export function linked(entry: string): string {
  const files: string[] = [];
  function bodyOfFile(file: string): string {
    const load: Loader = (specifier) => {
      const other = join(dirname(file), specifier.value);
      if (!files.includes(other)) files.push(other);
      return `load(${files.indexOf(other)})`;
    };
    return bodyOf(Deno.readTextFileSync(file), load, file === entry);
  }

  const main = bodyOfFile(entry);
  const functions: string[] = [];
  // Each may add more files.
  for (const file of files) functions.push(`function(){${bodyOfFile(file)}}`);
  return [
    `const chunks=[${functions.join(",\n")}];`,
    "const loaded=new Array(chunks.length),load=(n)=>loaded[n]??=chunks[n]();",
    main,
  ].join("\n");
}
