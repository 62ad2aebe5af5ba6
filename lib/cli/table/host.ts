/** The rows of the commands that describe this machine. */

import type { Command } from "../command.ts";

export const HOST_COMMANDS: readonly Command[] = [];
