/** The processor time and the memory of the CLI, each beside a smaller run. It needs GNU time. */

import { cpSync, globSync } from "node:fs";
import { scratch } from "../support/cli.ts";
import { zoneReport } from "../support/cli_samples.ts";
import { median, verdict } from "./timing.ts";

const ROOT = new URL("../../", import.meta.url);
const CLI = ["run", "--allow-read", "cli.ts"];
/** With its header, their report is the largest dump that is read. */
const ZONES = 262_143;

/** Processor seconds from bash, which counts in milliseconds, and peak megabytes from GNU time. */
function cost(args) {
  const script = 'TIMEFORMAT="%3U %3S"; time /usr/bin/time -f %M "$@" >/dev/null';
  const { code, stderr } = new Deno.Command("bash", {
    args: ["-c", script, "bash", Deno.execPath(), ...args],
    cwd: ROOT,
  })
    .outputSync();
  const text = new TextDecoder().decode(stderr);
  if (code > 1) throw new Error(`deno ${args.join(" ")} failed: ${text}`);
  const [kilobytes, user, system] = text.trim().split(/\s+/).slice(-3).map(Number);
  return { milliseconds: 1000 * (user + system), megabytes: kilobytes * 1024 / 1e6 };
}

function compare(title, base, ours, most, rounds) {
  const runs = Array.from({ length: rounds + 1 }, () => [base, ours].map(cost)).slice(1);
  const [a, b] = [0, 1].map((index) => median(runs.map((run) => run[index].milliseconds)));
  console.log(`\n${title}\n  ${b.toFixed(0)} ms beside ${a.toFixed(0)} ms`);
  const ratio = `${(b / a).toFixed(2)} ×`;
  console.log(`  ${most ? verdict(ratio, b <= most * a, `≤ ${most}`) : ratio}`);
}

/** Deno's arguments for a script that imports the modules that a command loads, and does nothing. */
function loadingAlone(command, folder) {
  cost(["run", "--allow-read", `--coverage=${folder}`, "cli.ts", ...command]);
  const imports = globSync(`${folder}/*.json`)
    .map((report) => JSON.parse(Deno.readTextFileSync(report)).url)
    .filter((url) => url.startsWith(ROOT.href))
    .map((url) => `import ${JSON.stringify(url)};`);
  Deno.writeTextFileSync(`${folder}/load.ts`, imports.join("\n"));
  return ["run", "--allow-read", "--config=deno.json", `${folder}/load.ts`];
}

export function cli() {
  using files = scratch({ "empty.ts": "", "zones.bin": zoneReport(ZONES) });
  // Reading the module graph takes up to twice as long from a cache that the tests have filled.
  Deno.env.set("DENO_DIR", files.path("deno"));
  const bundle = files.path("bitframe.js");
  cost(["task", "bundle", bundle]);
  const empty = ["run", "--allow-read", files.path("empty.ts")];
  const inquiry = ["inquiry", "examples/inquiry.hex"];
  const check = ["check", "--profile", "used", "examples/lot/DEMO0004.json"];
  const single = ["run", "--allow-read", bundle];
  compare("inquiry on a dump, from the single file", empty, [...single, ...inquiry], 2.2, 41);
  compare("check on a SAS capture, from the single file", empty, [...single, ...check], 4.5, 41);
  compare("inquiry on a dump, from source", empty, [...CLI, ...inquiry], 4, 41);
  compare("check on a SAS capture, from source", empty, [...CLI, ...check], 7, 41);
  for (const command of [inquiry, check]) {
    const loading = loadingAlone(command, files.path(command[0]));
    compare(`loading the modules of ${command[0]}, from source`, empty, loading, undefined, 41);
  }

  const kinds = ["captures/nvme", "captures/sata-disk", "lot/DEMO0004"];
  const lot = Array.from({ length: 1000 }, (_, index) => files.path(`${index}.json`));
  lot.forEach((path, index) => cpSync(new URL(`examples/${kinds[index % 3]}.json`, ROOT), path));
  compare(
    "check on 1,000 captures beside one",
    [...CLI, "check", "--json", lot[1]],
    [...CLI, "check", "--json", ...lot],
    6,
    7,
  );

  const { megabytes } = cost([...CLI, "zones", files.path("zones.bin")]);
  console.log(
    `\nprint ${ZONES} zones\n  ${verdict(`${megabytes.toFixed(0)} MB`, megabytes <= 200, "≤ 200")}`,
  );
}
