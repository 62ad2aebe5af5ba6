/** Kaitai Struct's `.ksy` files. */

import { unknownName } from "../choose.ts";
import { type ImportSource, Notes, type Translation } from "../translation.ts";
import { Graph } from "./graph.ts";
import { KaitaiLayouts } from "./layout.ts";
import { readSpec, type Type } from "./spec.ts";

export function translate(source: ImportSource): Translation {
  const graph = new Graph(choose(source, readSpec(source.path, source.include).root));
  const notes = new Notes();
  const layout = new KaitaiLayouts(graph, notes).build();
  return { layout, licence: licenceOf(graph), notes };
}

/** The whole file, or a type inside it such as `header::entry`. */
function choose(source: ImportSource, root: Type): Type {
  if (source.name === undefined || source.name === root.name) return root;
  const nameOf = ({ path }: Type) => path.slice(1).join("::") || root.name;
  const { family } = root;
  const found = family.find((type) => nameOf(type) === source.name);
  if (!found) throw unknownName(source, family.map(nameOf));
  return found;
}

/** That of the file, and that of each imported file where it differs. */
function licenceOf({ files: [main, ...imported] }: Graph): string | undefined {
  const others = imported.filter(({ licence }) => licence && licence !== main.licence)
    .map(({ root, licence }) => `From ${root.name}.ksy:\n${licence}`);
  return [main.licence, ...others].filter(Boolean).join("\n\n") || undefined;
}
