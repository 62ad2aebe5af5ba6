/** Finds the layout that an argument means: a bundled name, or a descriptor in a file. */

import { quote } from "../io/errors.ts";
import type { Descriptor, Layout } from "../layout/descriptor.ts";
import { planOf } from "../layout/planner.ts";
import { find, register } from "../layout/registry.ts";
import { isScalar } from "../layout/scalars.ts";
import { suggest } from "../layout/suggest.ts";
import { bundledLayout, bundledLayouts, isLayout } from "./bundled.ts";
import { FileError, UsageError } from "./exit.ts";
import { readInput, readJson } from "./files.ts";

const MODULE = /^(.+\.m?[jt]s)(?:#(\w+))?$/i;

/** What the documents of some queries name as their layout, and the response behind each. */
const DERIVED: ReadonlyMap<string, string> = new Map([
  ["ata.smart", "ata.smart-data"],
  ["nvme.effects", "nvme.effects-log"],
]);

/** A validated descriptor. `file.ts#Name` picks one export of a module. */
export async function loadLayout(source: string): Promise<Descriptor> {
  if (isScalar(source)) return source;
  const [, module, exported] = MODULE.exec(source) ?? [];
  if (!module && !/\.json$|[/\\]|^-$/i.test(source)) return await fromName(source);
  const { descriptor, companions } = module
    ? await fromModule(module, exported)
    : { descriptor: await readJson(source), companions: [] };
  await registerReferences(descriptor, companions);
  planOf(descriptor as Descriptor);
  return descriptor as Descriptor;
}

async function fromName(name: string): Promise<Layout> {
  const layout = await bundledLayout(name);
  if (layout) return layout;
  if (DERIVED.has(name)) {
    const from = quote(DERIVED.get(name)!);
    throw new UsageError(
      `${quote(name)} has no bytes of its own: a query gives it in place of ${from}`,
    );
  }
  const names = (await bundledLayouts()).map((layout) => layout.name);
  const short = names.find((full) => full.endsWith(`.${name}`));
  const advice = 'Give a .json or .ts file, or a name from "bitframe layouts"';
  throw new UsageError(`Unknown layout ${quote(name)}. ${suggest(short ?? name, names, advice)}`);
}

async function fromModule(path: string, exported: string | undefined) {
  const module = await importFile(path);
  const names = Object.keys(module).filter((name) => isLayout(module[name]));
  const companions = names.map((name) => module[name]);
  const name = exported ?? ("default" in module || names.length !== 1 ? "default" : names[0]);
  if (name in module) return { descriptor: module[name], companions };
  const advice = names.length === 0
    ? "It exports no layout"
    : `Name one of ${names.join(", ")}, as in ${quote(`${path}#${names[0]}`)}`;
  throw new FileError(`${quote(path)} has no export ${quote(name)}. ${advice}`);
}

async function importFile(path: string): Promise<Record<string, unknown>> {
  // The same limit and the same messages as for any other file.
  await readInput(path);
  const { pathToFileURL } = await import("node:url");
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    const [reason] = String(error instanceof Error ? error.message : error).split("\n");
    throw new FileError(`Cannot import ${quote(path)}: ${reason}`);
  }
}

/** Registers what the descriptor nests by name: the file's own layouts, or else bundled ones. */
async function registerReferences(
  descriptor: unknown,
  companions: readonly unknown[],
): Promise<void> {
  const parts = objectsIn([descriptor, ...companions]);
  const own = parts.filter(isLayout);
  for (const part of parts) {
    if (!("struct" in part) || typeof part.struct !== "string" || find(part.struct)) continue;
    register(own.find(({ name }) => name === part.struct) ?? await fromName(part.struct));
  }
}

function objectsIn(root: object): object[] {
  // A set also visits what is added while it is walked, and each thing once.
  const objects = new Set([root]);
  for (const object of objects) {
    for (const inner of Object.values(object)) {
      if (typeof inner === "object" && inner !== null) objects.add(inner);
    }
  }
  return [...objects];
}
