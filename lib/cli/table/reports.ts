/** The rows of the commands that judge drives. */

import type { Command } from "../command.ts";

export const REPORT_COMMANDS: readonly Command[] = [];
