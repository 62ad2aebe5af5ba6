/** A descriptor of our own in YAML or JSON, which needs no translation. */

import { parseJson } from "../io/json_text.ts";
import { InputError } from "../io/text_file.ts";
import { parseYaml } from "../io/yaml_text.ts";
import type { Layout } from "../layout/descriptor.ts";
import { LIMITS } from "../layout/limits.ts";
import { licenceIn } from "./comments.ts";
import { readText } from "./files.ts";
import type { ImportSource, Translation } from "./translation.ts";

/** A nested layout is a field, its `struct` and its `fields`. */
const MAX_DEPTH = 3 * LIMITS.layoutDepth + 8;

/** It is validated at its first use, because it may name layouts that are registered later. */
export function translate({ path, name }: ImportSource): Translation {
  const refuse = (reason: string) => new InputError({ source: path }, reason);
  if (name !== undefined) throw refuse('it holds one layout. Drop the "#" and the name');
  const text = readText(path);
  const layout = /\.json$/i.test(path)
    ? parseJson(text, path)
    : parseYaml(text, path, { typed: true, maxDepth: MAX_DEPTH });
  if (typeof layout !== "object" || layout === null || Array.isArray(layout)) {
    throw refuse('it holds no descriptor, which is an object with "fields"');
  }
  const heading = text.slice(0, text.search(/^(?!#)|$(?!\n)/m)).replace(/^#+ ?/gm, "").trim();
  return { layout: layout as Layout, licence: licenceIn([heading]) };
}
