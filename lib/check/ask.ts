/** Queries by the names that the command line has for them, with answers in JSON form. */

import type { Json } from "../codec/json/form.ts";
import type { Row } from "../device/query.ts";
import { resultToJson } from "../device/result_json.ts";
import { runQuery } from "../device/run.ts";
import { QUERIES } from "../device/table.ts";
import { from, type Reading } from "./gap.ts";
import type { Source } from "./source.ts";
import { distrust } from "./trust.ts";

/** The options of a query, by their names in its row. */
export type AskOptions = {
  readonly [name: string]: boolean | number | bigint | string | undefined;
};

/** A query with its options. */
export interface Ask {
  /** The name of the command, such as `smart-log`. */
  readonly command: string;
  /** What its flags would say. */
  readonly options: AskOptions;
}

/** The data that the command would print. */
export interface Answer {
  readonly json: Json;
  /** The first sign that something is missing from it. */
  readonly warning: string | undefined;
}

/** The rows by the names of their commands. */
export const ROWS: ReadonlyMap<string, Row> = new Map(
  Object.values(QUERIES).map((row) => [row.command, row]),
);

/** Such as `log(page=0x0d)`, as `--expect` takes it. */
export function askText({ command, options }: Ask): string {
  const given = Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return [value === true ? name : `${name}=${value}`];
  });
  return given.length > 0 ? `${command}(${given.join(",")})` : command;
}

/** The answer to a query, if there is one that can be believed. */
export async function answer(source: Source, { command, options }: Ask): Promise<Reading<Answer>> {
  const result = await source.result(() => runQuery(ROWS.get(command)!, source.drive, options));
  return from(
    result,
    (result) =>
      distrust(result.parts) ?? { json: resultToJson(result), warning: result.warnings[0] },
  );
}
