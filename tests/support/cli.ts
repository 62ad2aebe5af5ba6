/** Runs the real `cli.ts` in a process of its own. */

import { fileURLToPath } from "node:url";

/** The root of the project, with a trailing slash. */
export const PROJECT = fileURLToPath(new URL("../../", import.meta.url));

export interface CliOptions {
  stdin?: string | Uint8Array;
  /** Deno's flags. The default is `--allow-read`. */
  permissions?: string[];
  env?: Record<string, string>;
  /** The default is the root of the project. */
  cwd?: string;
}

export interface CliRun {
  code: number;
  stdout: string;
  stderr: string;
  /** Standard output as it came. */
  bytes: Uint8Array;
  /** Each line of standard output as JSON. Integers past 2^53 are `bigint`s. */
  // deno-lint-ignore no-explicit-any
  readonly documents: any[];
}

/** The arguments with which Deno runs a command line. */
export function denoArgs(args: string[], permissions = ["--allow-read"]): string[] {
  return ["run", "--quiet", "--no-prompt", ...permissions, `${PROJECT}cli.ts`, ...args];
}

export async function cli(args: string[], options: CliOptions = {}): Promise<CliRun> {
  const { stdin = "", permissions, env, cwd = PROJECT } = options;
  const child = new Deno.Command(Deno.execPath(), {
    args: denoArgs(args, permissions),
    env,
    cwd,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // The CLI may refuse its input before it has read it all.
  const fed = new Blob([stdin as BlobPart]).stream().pipeTo(child.stdin).catch(() => {});
  const [output] = await Promise.all([child.output(), fed]);
  const stdout = new TextDecoder().decode(output.stdout);
  return {
    code: output.code,
    stdout,
    stderr: new TextDecoder().decode(output.stderr),
    bytes: output.stdout,
    get documents() {
      return stdout.split("\n").filter(Boolean).map(parseExactly);
    },
  };
}

/** `JSON.parse`, but an integer that a `number` would round is a `bigint`. */
// deno-lint-ignore no-explicit-any
export function parseExactly(text: string): any {
  return JSON.parse(text, (_, value, context?: { source?: string }) => {
    const rounded = typeof value === "number" && !Number.isSafeInteger(value);
    return rounded && /^-?\d+$/.test(context!.source!) ? BigInt(context!.source!) : value;
  });
}

/** A new folder with these files, which goes when the test ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = Deno.makeTempDirSync({ prefix: "bitframe-" });
  const path = (name: string) => `${folder}/${name}`;
  for (const [name, data] of Object.entries(files)) {
    Deno.writeFileSync(
      path(name),
      typeof data === "string" ? new TextEncoder().encode(data) : data,
    );
  }
  return { folder, path, [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }) };
}
