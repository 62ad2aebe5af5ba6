/**
 * Builds one file that runs with nothing but Deno: `deno task bundle [file]`. Each step in
 * `single_file/` takes some work out of the start of a command.
 */

import { globSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { copyOfProject } from "./copy.ts";
import { run, RUN_SINGLE_FILE } from "./run.ts";
import { calledBy, withEager } from "./single_file/eager.ts";
import { precompileLayouts } from "./single_file/precompile.ts";
import { linked } from "./single_file/link.ts";

const SHEBANG = `#!/usr/bin/env -S deno ${RUN_SINGLE_FILE.join(" ")}\n`;

/** Gives the file that `cli.ts` becomes. As every module is an entry point, each is a chunk. */
function bundleInChunks(copy: string): string {
  const modules = globSync("{lib,layouts}/**/*.ts", { cwd: copy });
  const flags = ["--quiet", "--minify", "--code-splitting", "--outdir=chunks"];
  run(copy, Deno.execPath(), "bundle", ...flags, "cli.ts", ...modules);
  return join(copy, "chunks/cli.js");
}

/**
 * A single character outside ASCII doubles the time that Deno takes to load the file. The minifier
 * leaves them in regular expressions and raw templates. An escape changes the text of a raw template,
 * so the source must have none there.
 */
function inAscii(code: string): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/[\x80-\uffff]/g, escape);
}

const output = resolve(Deno.args[0] ?? "bitframe.js");
using copy = copyOfProject();
await precompileLayouts(copy.folder);
const code = inAscii(linked(bundleInChunks(copy.folder)));

// Compiled in advance: what a query calls, and what `check` calls whatever the protocol.
const [query, sas, nvme] = [
  "inquiry examples/inquiry.hex",
  "check --profile used examples/lot/DEMO0004.json",
  "check --profile used examples/lot/DEMO0007.json",
].map((command) => calledBy(code, command, copy.folder));
const eager = query.union(sas.intersection(nvme));

Deno.mkdirSync(dirname(output), { recursive: true });
Deno.writeTextFileSync(output, SHEBANG + withEager(code, eager), { mode: 0o755 });
console.log(output);
