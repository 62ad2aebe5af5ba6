/** Gives each layout of a response its entry in `PRECOMPILED`, as source code. */

import { appendFileSync, globSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { FAIL_FAST } from "../../lib/codec/doubts.ts";
import type { Code } from "../../lib/codec/emitter/emitter.ts";
import { Linker } from "../../lib/codec/standalone/link.ts";
import { responseLayouts } from "../../lib/device/layouts.ts";
import { quote } from "../../lib/io/errors.ts";
import { decodingOf } from "../../lib/layout/decoding.ts";
import type { Layout } from "../../lib/layout/descriptor.ts";
import type { Member } from "../../lib/layout/plan.ts";
import { planOf } from "../../lib/layout/planner.ts";
import { PROJECT } from "../copy.ts";

/** The functions that an outline is written with. The outline of a case is built on first use. */
const OUTLINE_HELPERS = `
  const once = (make) => { let made; return () => made ??= make(); };
  const leaf = (name, names) => ({ name, names, node: { type: "int" } });
  const array = (name, element) => ({ name, node: { type: "array", element } });
  const struct = (name, inline, members) => ({ name, node: { type: "struct", inline, members } });
  const cases = (name, kindKey, cases) => ({ name, node: { type: "switch", kindKey, cases } });
  const arm = (kind, make) => {
    const outline = once(make);
    return { kind, get member() { return outline(); } };
  };
  const hidden = { hidden: true, node: { type: "int" } };`;

/** The code that reaches each object in a descriptor, so that no table of names is written twice. */
function pathsIn(part: unknown, path: Code, paths = new Map<unknown, Code>()): Map<unknown, Code> {
  if (typeof part !== "object" || part === null || paths.has(part)) return paths;
  paths.set(part, path);
  for (const [key, inner] of Object.entries(part)) pathsIn(inner, `${path}[${quote(key)}]`, paths);
  return paths;
}

function outlineOf(member: Member, paths: ReadonlyMap<unknown, Code>): Code {
  const { node, names } = member;
  const name = quote(member.name);
  const needsPlan = member.lazy || node.type === "switch" && !node.kindKey ||
    node.type === "computed" && node.as === "any" || node.type === "struct" && node.recursive;
  if (needsPlan) throw new TypeError(`An outline cannot describe the field ${name}`);
  if (member.hidden) return "hidden";
  switch (node.type) {
    case "array":
      return `array(${name}, ${outlineOf(node.element, paths)})`;
    case "struct": {
      const members = node.members.filter(({ hidden }) => !hidden);
      return `struct(${name}, ${node.inline}, [${members.map((each) => outlineOf(each, paths))}])`;
    }
    case "switch": {
      const arms = node.cases.map(({ kind, member }) =>
        `arm(${quote(kind)}, function () { return ${outlineOf(member, paths)}; })`
      );
      return `cases(${name}, ${quote(node.kindKey!)}, [${arms}])`;
    }
    default:
      return names ? `leaf(${name}, ${paths.get(names)})` : `leaf(${name})`;
  }
}

/** A module whose `entry0`, `entry1` and so on each take their layout, and give its entry. */
export function precompiledModuleOf(layouts: readonly Layout[]): Code {
  const linker = new Linker();
  const entries = layouts.map((layout, index) => {
    const plan = planOf(layout);
    const statements = linker.statementsOf(decodingOf(plan, FAIL_FAST)).join("\n");
    const context = `{ ...${linker.literalOf(plan.contextDefaults)}, ...context }`;
    return `export function entry${index}(layout) {
      const decoder = once(function () {\n${statements}\nreturn program; });
      return {
        decode: (bytes, context, scan) => decoder()(bytes, ${context}, scan),
        outline: once(function () { return ${outlineOf(plan.root, pathsIn(layout, "layout"))}; }),
      };
    }`;
  });
  return [...linker.declarations, OUTLINE_HELPERS, ...entries].join("\n");
}

/** Rewrites a copy of the project, so that the module of each layout also makes its entry. */
export async function precompileLayouts(copy: string): Promise<void> {
  const urlOf = (file: string) => quote(pathToFileURL(join(copy, file)).href);
  const layouts = responseLayouts();
  Deno.writeTextFileSync(join(copy, "precompiled.js"), precompiledModuleOf(layouts));
  for (const file of globSync("layouts/**/*.ts", { cwd: PROJECT })) {
    const source = Deno.readTextFileSync(join(PROJECT, file));
    const exported = await import(pathToFileURL(join(PROJECT, file)).href);
    for (const [, name] of source.matchAll(/^export const (\w+)/gm)) {
      const index = layouts.indexOf(exported[name]);
      if (index < 0) continue;
      appendFileSync(
        join(copy, file),
        `import { PRECOMPILED as table${index} } from ${urlOf("lib/codec/precompiled.ts")};
        import { entry${index} } from ${urlOf("precompiled.js")};
        table${index}.set(${name}, entry${index}(${name}));`,
      );
    }
  }
}
