/** The values in a file given to `encode` or `size`. */

import { isJsonObject, type JsonObject } from "../codec/json/form.ts";
import { keysOf } from "../codec/json/keys.ts";
import { fromJson } from "../codec/json/value.ts";
import { quote, show } from "../io/errors.ts";
import type { Context, Descriptor } from "../layout/descriptor.ts";
import { planOf } from "../layout/planner.ts";
import { FileError } from "./exit.ts";
import { readJson } from "./files.ts";

/** The file holds a value, `{ pages }` with several, or a whole document with either as its data. */
export async function readValues(
  path: string,
  layout: Descriptor,
  context: Context,
): Promise<unknown[]> {
  const { name, root } = planOf(layout);

  /** Whether the JSON has all these keys, and they cannot all be the layout's own. */
  function wraps(json: unknown, ...keys: string[]): json is JsonObject {
    return isJsonObject(json) && keys.every((key) => Object.hasOwn(json, key)) &&
      !keys.every((key) => keysOf(root).some(({ name }) => name === key));
  }

  let json: unknown = await readJson(path);
  if (wraps(json, "target", "error")) {
    throw new FileError(`${quote(path)} holds an error, not a value`);
  }
  if (wraps(json, "target", "layout", "data", "warnings")) {
    if (name !== undefined && json.layout !== name) {
      throw new FileError(
        `${quote(path)} holds a value of ${show(json.layout)}, not of ${quote(name)}`,
      );
    }
    json = json.data;
  }
  const pages = wraps(json, "pages") && Object.keys(json).length === 1 && json.pages;
  return (Array.isArray(pages) ? pages : [json]).map((page) => fromJson(layout, page, context));
}
