/**
 * The `bitframe` command. `docs/cli.md` is its manual.
 *
 * @module
 */

import { runAndExit } from "./lib/cli/main.ts";

export { main } from "./lib/cli/main.ts";

if (import.meta.main) await runAndExit(Deno.args);
