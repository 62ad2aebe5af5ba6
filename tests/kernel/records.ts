/** What a scenario recorded in the guest, for the tests on the host. */

import { existsSync, globSync } from "node:fs";
import { join } from "node:path";
import { parseExactly } from "../support/cli.ts";
import type { Outcome } from "../support/corpus.ts";
import { BOOTS } from "./rig/paths.ts";

/** The folder of the boot that `run.ts` names, or else of the last one that tried the scenario. */
function folderOf(scenario: string): string {
  const boot = Deno.env.get("KERNEL_RECORDS");
  const folder = boot ? join(boot, scenario) : globSync(join(BOOTS, "*", scenario)).sort().at(-1);
  if (folder === undefined || !existsSync(join(folder, "status"))) {
    throw new Error(
      `Scenario "${scenario}" has no records. Run: deno task test:kernel ${scenario}`,
    );
  }
  return folder;
}

/** The records of one scenario. Whatever is missing throws. */
export class Records {
  readonly #scenario: string;

  constructor(scenario: string) {
    this.#scenario = scenario;
  }

  /** Throws, with the script's own output, unless the script ran to its end. */
  assertComplete(): void {
    const status = Number(this.#text("status"));
    if (status === 0) return;
    throw new Error(`Scenario "${this.#scenario}" ended with ${status}:\n${this.#text("log")}`);
  }

  /** The sorted names that match: at least one. */
  names(pattern: RegExp): string[] {
    const names = globSync("*.code", { cwd: folderOf(this.#scenario) })
      .map((file) => file.replace(/\.code$/, ""))
      .filter((name) => pattern.test(name));
    if (names.length === 0) throw new Error(`No record of "${this.#scenario}" matches ${pattern}`);
    return names.sort();
  }

  /** What a command printed, however it ended. */
  get(name: string): Outcome {
    return {
      code: Number(this.#text(`${name}.code`)),
      stdout: this.#text(`${name}.stdout`),
      stderr: this.#text(`${name}.stderr`),
    };
  }

  /** The stdout of a command that must have exited with `code`. */
  bytes(name: string, code = 0): Uint8Array {
    const { code: actual, stdout, stderr } = this.get(name);
    if (actual === code) return this.#read(`${name}.stdout`);
    throw new Error(`"${name}" exited with ${actual}, not ${code}:\n${stderr || stdout}`);
  }

  /** The same, as text. */
  text(name: string, code = 0): string {
    return new TextDecoder().decode(this.bytes(name, code));
  }

  /** The same, as one JSON document. Integers past 2^53 are bigints. */
  // deno-lint-ignore no-explicit-any
  json(name: string, code = 0): any {
    return parseExactly(this.text(name, code));
  }

  /** The same, as a JSON document on each line: the CLI's output for several targets. */
  // deno-lint-ignore no-explicit-any
  jsonLines(name: string, code = 0): any[] {
    return this.text(name, code).trimEnd().split("\n").map(parseExactly);
  }

  #read(file: string): Uint8Array {
    return Deno.readFileSync(join(folderOf(this.#scenario), file));
  }

  #text(file: string): string {
    return new TextDecoder().decode(this.#read(file));
  }
}

/** The records of `scenarios/<name>.sh`. Adds the test that the script ran to its end. */
export function scenario(name: string): Records {
  const records = new Records(name);
  Deno.test(`scenario ${name} ran to its end`, () => records.assertComplete());
  return records;
}
