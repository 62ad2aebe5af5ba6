/** Runs a row of the table of queries as a command. */

import { parseInteger } from "../../device/options.ts";
import type { Option, Row } from "../../device/query.ts";
import { decodeDump, runQuery } from "../../device/run.ts";
import { quote } from "../../io/errors.ts";
import type { Invocation } from "../command.ts";
import { type ExitCode, UsageError } from "../exit.ts";
import { flagName } from "../table/queries.ts";
import { openTarget } from "../targets.ts";
import { showResults } from "../views.ts";

export async function run(row: Row, invocation: Invocation): Promise<ExitCode> {
  const options = await optionsOf(row, invocation);
  return await showResults(invocation, invocation.operands, async (path) => {
    using target = await openTarget(path, invocation);
    return target.type === "dump"
      ? await decodeDump(row, target.bytes, options)
      : await runQuery(row, target.drive, options);
  });
}

async function optionsOf(row: Row, invocation: Invocation): Promise<object> {
  const options: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(row.options ?? {})) {
    const flag = flagName(name);
    if (invocation.has(flag)) options[name] = await valueOf(option, flag, invocation.value(flag)!);
  }
  return options;
}

async function valueOf({ type, max }: Option, flag: string, text: string): Promise<unknown> {
  switch (type) {
    case "flag":
      return true;
    case "integer":
      return Number(integerOf(flag, text, BigInt(max ?? Number.MAX_SAFE_INTEGER)));
    case "bigint":
      return integerOf(flag, text, 2n ** 64n - 1n);
    case "layout":
      return await (await import("../layout_source.ts")).loadLayout(text);
    case "page":
    case "text":
      return text;
  }
}

function integerOf(flag: string, text: string, max: bigint): bigint {
  const value = parseInteger(text);
  if (value !== undefined && value <= max) return value;
  const form = `an integer from 0 to ${max}, written as 13, 0x0d or 0Dh`;
  throw new UsageError(`--${flag} cannot be ${quote(text)}. It is ${form}`);
}
