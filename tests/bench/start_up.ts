/** How long the CLI takes for a dump, beside a script that does nothing. */

import { median, verdict } from "./timing.ts";

const ROOT = new URL("../../", import.meta.url);

function milliseconds(args) {
  const start = performance.now();
  const { success } = new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).outputSync();
  if (!success) throw new Error(`deno ${args.join(" ")} failed`);
  return performance.now() - start;
}

export function startUp() {
  const script = Deno.makeTempFileSync({ suffix: ".ts" });
  const commands = [
    ["run", "--allow-read", script],
    ["run", "--allow-read", "cli.ts", "inquiry", "examples/inquiry.hex"],
  ];
  const rounds = Array.from({ length: 43 }, () => commands.map(milliseconds)).slice(2);
  Deno.removeSync(script);
  const [empty, cli] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
  console.log(
    `\nstart-up\n  empty script  ${empty.toFixed(1)} ms\n  inquiry DUMP  ${cli.toFixed(1)} ms`,
  );
  console.log(`  ${verdict(`${(cli / empty).toFixed(2)} × empty`, cli <= 1.5 * empty, "≤ 1.5")}`);
}
