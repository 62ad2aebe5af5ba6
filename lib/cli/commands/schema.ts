/** The command `schema`. */

import type { JsonObject } from "../../codec/json/form.ts";
import { schemaOf } from "../../codec/json/schema.ts";
import type { Invocation } from "../command.ts";
import { jsonOptionsOf, printJson } from "../documents.ts";
import { Exit, type ExitCode } from "../exit.ts";
import { loadLayout } from "../layout_source.ts";

const STRING = { type: "string" };

const ERROR = {
  type: "object",
  properties: { type: STRING, exitCode: { type: "integer" }, message: STRING },
  required: ["type", "exitCode", "message"],
};

export async function run(invocation: Invocation): Promise<ExitCode> {
  const schema = schemaOf(await loadLayout(invocation.operands[0]), jsonOptionsOf(invocation));
  printJson(invocation.has("document") ? documentSchema(schema) : schema);
  return Exit.ok;
}

/** A result with one page or several, or an error. */
function documentSchema({ $schema, $defs, ...value }: JsonObject): JsonObject {
  const page = { $ref: "#/$defs/page" };
  const data = { anyOf: [page, exactly({ pages: { type: "array", items: page } })] };
  const warnings = { type: "array", items: STRING };
  return {
    $schema,
    oneOf: [
      exactly({ target: STRING, layout: STRING, data, warnings }),
      exactly({ target: STRING, error: ERROR }),
    ],
    $defs: { page: value, ...$defs as JsonObject },
  };
}

function exactly(properties: JsonObject): JsonObject {
  const required = Object.keys(properties);
  return { type: "object", properties, required, additionalProperties: false };
}
