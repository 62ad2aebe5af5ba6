import config from "../../deno.json" with { type: "json" };
import { PROJECT } from "../support/cli.ts";
import { run } from "./run.ts";

Deno.test("JSR would take the package, with no slow types", async () => {
  await run(PROJECT, [Deno.execPath(), "publish", "--dry-run", "--allow-dirty"]);
});

Deno.test("all that is public is documented, and refers only to what is public", async () => {
  await run(PROJECT, [Deno.execPath(), "doc", "--lint", ...Object.values(config.exports)]);
});
