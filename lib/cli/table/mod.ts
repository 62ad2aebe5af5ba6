/** The command table. Every run loads these files, so they hold rows and no code that runs them. */

import { quote } from "../../io/errors.ts";
import { suggest } from "../../layout/suggest.ts";
import type { Command } from "../command.ts";
import { UsageError } from "../exit.ts";
import { HOST_COMMANDS } from "./host.ts";
import { QUERY_COMMANDS } from "./queries.ts";
import { REPORT_COMMANDS } from "./reports.ts";
import { TOOL_COMMANDS } from "./tools.ts";

/** Every command, in the order of the help. */
export const COMMANDS: readonly Command[] = [
  ...QUERY_COMMANDS,
  ...HOST_COMMANDS,
  ...REPORT_COMMANDS,
  ...TOOL_COMMANDS,
];

/** The row of a command, or an error that suggests one. */
export function findCommand(name: string): Command {
  const command = COMMANDS.find((command) => command.name === name);
  if (command) return command;
  const advice = suggest(name, COMMANDS.map(({ name }) => name), 'See "bitframe --help"');
  throw new UsageError(`Unknown command ${quote(name)}. ${advice}`);
}
