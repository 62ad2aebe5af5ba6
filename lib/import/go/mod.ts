/** Go structs with structex's tags. */

import { quote } from "../../io/errors.ts";
import { ambiguousName, unknownName, wantedName } from "../choose.ts";
import { type ImportSource, Notes, type Translation } from "../translation.ts";
import type { Declaration, GoFile } from "./file.ts";
import { GoLayouts } from "./layout.ts";
import { Packages } from "./packages.ts";
import { Types } from "./types.ts";

export function translate(source: ImportSource): Translation {
  const packages = new Packages(source.include);
  const file = packages.file(source.path);
  const declaration = choose(source, file, packages);
  const type = new Types(packages).declared(declaration);
  const home = declaration.scope.file;
  if (type.kind !== "struct") {
    throw home.error(declaration.line, `${quote(declaration.name)} is not a struct`);
  }
  const notes = new Notes();
  return { layout: new GoLayouts(notes).layoutOf(type), licence: home.comments.licence, notes };
}

/** The names of a declaration, from the shortest: `cmd`, `Bind.cmd`, `Device.Bind.cmd`, `cmd@133`. */
function namesOf({ name, within, line }: Declaration): string[] {
  const qualified = within.map((_, index) => [...within.slice(-1 - index), name].join("."));
  return [name, ...qualified, `${name}@${line}`];
}

function choose(source: ImportSource, file: GoFile, packages: Packages): Declaration {
  const byName = new Map<string, Declaration[]>();
  const types = file.declarations.filter(({ kind }) => kind !== "constant");
  for (const declaration of types) {
    for (const name of namesOf(declaration)) {
      if (!byName.has(name)) byName.set(name, []);
      byName.get(name)!.push(declaration);
    }
  }
  // A plain name means the package's type, whatever its functions declare.
  for (const [name, global] of file.globals) {
    if (global.kind !== "constant") byName.set(name, [global]);
  }
  const shortest = (declaration: Declaration) => {
    const names = namesOf(declaration);
    const isOwn = (name: string) =>
      byName.get(name)!.length === 1 && byName.get(name)![0] === declaration;
    // The function tells more about a struct than `cmd` does.
    return names.slice(declaration.within.length > 0 ? 1 : 0).find(isOwn) ?? names.at(-1)!;
  };
  const listed = () => types.filter((declaration) => file.isStruct(declaration)).map(shortest);

  const name = wantedName(source, listed);
  const found = byName.get(name) ?? [];
  if (found.length > 1) throw ambiguousName({ ...source, name }, found.map(shortest));
  const declaration = found[0] ?? packages.beside(name, file, 0);
  if (declaration === undefined) throw unknownName(source, listed());
  return declaration;
}
