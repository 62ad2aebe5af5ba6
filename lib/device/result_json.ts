/** The JSON form of what a query gives. */

import {
  isJsonObject,
  type Json,
  type JsonOptions,
  plainToJson,
  toJson,
} from "../codec/json/form.ts";
import type { Part, Result } from "./query.ts";

/** The `data` of a result, as the CLI prints it and as rules see it. */
export function resultToJson({ data, parts }: Result, options: JsonOptions = {}): Json {
  return dataToJson(data, parts, 0, options);
}

/** Converts each response with its own layout. `parts` are those inside `data`, `depth` keys down. */
function dataToJson(
  data: unknown,
  parts: readonly Part[],
  depth: number,
  options: JsonOptions,
): Json {
  if (parts.length === 0) return plainToJson(data, options);
  const byKey = Map.groupBy(parts, ({ path }) => path.at(depth));
  const convert = (key: string | number, inner: unknown) =>
    dataToJson(inner, byKey.get(key) ?? [], depth + 1, options);
  const [whole] = byKey.get(undefined) ?? [];
  const json = whole ? toJson(whole.descriptor, data, options) : {};
  if (!whole && Array.isArray(data)) return data.map((inner, index) => convert(index, inner));
  if (!isJsonObject(json)) return json;
  // A query that joins responses adds keys which no layout has, and may put parts inside them.
  const added = Object.entries(data as object)
    .filter(([key, inner]) => inner !== undefined && (byKey.has(key) || !Object.hasOwn(json, key)));
  return {
    ...json,
    ...Object.fromEntries(added.map(([key, inner]) => [key, convert(key, inner)])),
  };
}
