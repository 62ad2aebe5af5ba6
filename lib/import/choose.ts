/** Picks the type that `#name` means, or says which there are. */

import { count, printable, quote } from "../io/errors.ts";
import { InputError } from "../io/text_file.ts";
import { suggest } from "../layout/suggest.ts";
import type { ImportSource } from "./translation.ts";

/** A kernel has tens of thousands. */
const MAX_LISTED = 1000;

/** The name that was given, or else the only one that the source has. */
export function wantedName(source: ImportSource, names: () => readonly string[]): string {
  if (source.name !== undefined) return source.name;
  const all = names();
  if (all.length === 1) return all[0];
  const several = `it has ${count(all.length, "type")}. ${adviceOn(source, all)}`;
  throw new InputError({ source: source.path }, all.length === 0 ? "it has no struct" : several);
}

/** The error for a name that the source lacks. */
export function unknownName(source: ImportSource, names: readonly string[]): InputError {
  const advice = names.length === 0
    ? "It has no struct at all"
    : suggest(source.name ?? "", names, adviceOn(source, names));
  return new InputError(
    { source: source.path },
    `it has no type ${quote(source.name!)}. ${advice}`,
  );
}

/** The error for a name that fits several types. */
export function ambiguousName(source: ImportSource, names: readonly string[]): InputError {
  const reason = `${count(names.length, "type")} are called ${quote(source.name!)}`;
  return new InputError({ source: source.path }, `${reason}. ${adviceOn(source, names)}`);
}

function adviceOn({ path }: ImportSource, names: readonly string[]): string {
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : "";
  const list = printable(names.slice(0, MAX_LISTED).join(", ")) + more;
  return `Name one, as in ${quote(`${path}#${names[0]}`)}: ${list}`;
}
