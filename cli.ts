/**
 * The `bitframe` command. `docs/cli.md` is its manual.
 *
 * @module
 */

import { main } from "./lib/cli/main.ts";

export { main };

// Exit outright: a drive that never answers leaves a call pending for ever.
if (import.meta.main) Deno.exit(await main(Deno.args));
