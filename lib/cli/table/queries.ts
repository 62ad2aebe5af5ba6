/** A command for each row of the table of queries. */

import type { Option, Row } from "../../device/query.ts";
import { QUERIES } from "../../device/table.ts";
import type { Command, Flag } from "../command.ts";
import { INPUT_FORMAT, TIMEOUT, VIEWS } from "../flags.ts";

const GROUPS = { scsi: "SCSI", nvme: "NVMe", ata: "SATA" };
const VALUES = { integer: "N", bigint: "N", text: "TEXT", layout: "FILE" };

/** `logId` is `--log-id`. */
export function flagName(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function flagOf([name, { type, help, choices }]: [string, Option]): Flag {
  return {
    name: flagName(name),
    help,
    value: type === "flag" ? undefined : type === "page" ? name.toUpperCase() : VALUES[type],
    ...(type === "page" ? { hints: choices } : { choices }),
  };
}

function commandOf(row: Row): Command {
  return {
    name: row.command,
    group: row.protocols.map((protocol) => GROUPS[protocol]).join(" and "),
    summary: row.summary,
    operands: [{ name: "target", repeatable: true }],
    flags: [...Object.entries(row.options ?? {}).map(flagOf), ...VIEWS, INPUT_FORMAT, TIMEOUT],
    examples: row.examples,
    async load() {
      const { run } = await import("../commands/query.ts");
      return { run: (invocation) => run(row, invocation) };
    },
  };
}

export const QUERY_COMMANDS: readonly Command[] = Object.values(QUERIES).map(commandOf);
