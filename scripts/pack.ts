/**
 * Builds the npm tarball: `deno task pack [file]`.
 *
 * `deno pack` leaves the names of an import map as they are, and npm has no `@std/yaml`. So this
 * packs a copy in which each import says what `deno.json` maps it to.
 */

import { cpSync, globSync } from "node:fs";
import { join, resolve } from "node:path";
import config from "../deno.json" with { type: "json" };

const PROJECT = join(import.meta.dirname!, "..");
const IMPORTS = new Map(Object.entries(config.imports));

/** Only at the start of a line, which leaves the examples in comments alone. */
const IMPORT = /^((?:import|export|\}).* from ")([^"]+)/gm;

function copySources(folder: string): void {
  for (const name of globSync(config.publish.include, { cwd: PROJECT })) {
    cpSync(join(PROJECT, name), join(folder, name), { recursive: true });
  }
  for (const path of globSync(join(folder, "**/*.ts"))) {
    const mapped = Deno.readTextFileSync(path)
      .replace(IMPORT, (_, start, name) => start + (IMPORTS.get(name) ?? name));
    Deno.writeTextFileSync(path, mapped);
  }
}

const output = resolve(Deno.args[0] ?? `bitframe-${config.version}.tgz`);
const folder = Deno.makeTempDirSync({ prefix: "bitframe-" });
try {
  copySources(folder);
  const { code, stderr } = new Deno.Command(Deno.execPath(), {
    // Source maps would hold the path of the copy.
    args: ["pack", "--allow-dirty", "--no-source-maps", "--output", output],
    cwd: folder,
  }).outputSync();
  // Even a success warns of each module that no public type leads to.
  if (code === 0) console.log(output);
  else console.error(new TextDecoder().decode(stderr));
  Deno.exitCode = code;
} finally {
  Deno.removeSync(folder, { recursive: true });
}
