/** A C header, as the user's own compiler lays it out. */

import { InputError } from "../../io/text_file.ts";
import { sizeOf, statOf } from "../files.ts";
import { paths } from "../host.ts";
import type { ImportSource, Translation } from "../translation.ts";
import { compile, preprocess } from "./compiler.ts";
import { HeaderComments } from "./header_comments.ts";
import { Program } from "./program.ts";

export function translate(source: ImportSource): Translation {
  return programOf(source).translate(source);
}

/** A relative path that leads nowhere is left to the compiler, as `#include <path>` is. */
export function programOf(source: ImportSource): Program {
  const { path, include } = source;
  // After a slip in a folder's name, the compiler could find the system's header of that name.
  const absent = include.find((folder) => !statOf(folder)?.isDirectory());
  if (absent !== undefined) throw new InputError({ source: absent }, "no such folder to include");
  const isHere = paths.isAbsolute(path) || statOf(path) !== undefined;
  // This refuses a folder, and a device that the compiler would read without end.
  if (isHere) sizeOf(path);
  const header = isHere ? paths.resolve(path) : path;
  const isOwn = (file: string) => isHere ? file === header : file.endsWith(`/${header}`);
  const comments = new HeaderComments();
  let preprocessed: string | undefined;
  const text = () => preprocessed ??= preprocess(header, source);
  return new Program(compile(header, source), path, { comments, isOwn, text });
}
