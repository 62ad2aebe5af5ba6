/** The JSON documents: one for each target, with its result or its error. */

import {
  isJsonObject,
  type Json,
  type JsonObject,
  type JsonOptions,
  plainToJson,
  toJson,
} from "../codec/json_form.ts";
import { printableJson } from "../codec/json_print.ts";
import { NvmeError, ScsiError } from "../device/errors.ts";
import type { Part, Result } from "../device/query.ts";
import { DecodeError, quote } from "../io/errors.ts";
import type { Invocation } from "./command.ts";
import { type ExitCode, exitCodeOf, messageOf } from "./exit.ts";
import { print, warn } from "./output.ts";

/** Prints JSON: indented on a terminal, and otherwise as one line. */
export function printJson(json: Json): void {
  print(printableJson(json, Deno.stdout.isTerminal() ? 2 : 0));
}

/** What `--bigint` asks for. */
export function jsonOptionsOf(invocation: Invocation): JsonOptions {
  return { bigint: invocation.value("bigint") as JsonOptions["bigint"] };
}

/** `{ target, layout, data, warnings }`. */
export function resultDocument(target: string, result: Result, options: JsonOptions): JsonObject {
  const { layout, data, parts, warnings } = result;
  return { target, layout, data: dataToJson(data, parts, 0, options), warnings };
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

/** `{ target, error }`, where the error has what a script needs to tell one cause from another. */
export function errorDocument(target: string, error: unknown): JsonObject {
  const type = error instanceof Error ? error.name : "Error";
  const facts = {
    type,
    exitCode: exitCodeOf(error),
    message: messageOf(error),
    ...detailsOf(error),
  };
  return { target, error: plainToJson(facts) };
}

function detailsOf(error: unknown): object {
  if (error instanceof DecodeError) return { path: error.path, offset: error.offset };
  if (error instanceof ScsiError) return { scsi: error.scsi };
  return error instanceof NvmeError ? { nvme: error.nvme } : {};
}

/** Says in one line on standard error what went wrong, and with which target. */
export function reportError(target: string, error: unknown): ExitCode {
  const message = messageOf(error);
  warn(message.includes(quote(target)) ? message : `${target}: ${message}`);
  return exitCodeOf(error);
}
