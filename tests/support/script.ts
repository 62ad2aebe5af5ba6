/** Code in a Deno of its own, which has no permission but what `flags` grant. */

const MODULE = new URL("../../mod.ts", import.meta.url);

/** Runs Deno. `input`, if there is any, is its standard input. */
export async function runDeno(args, { env = {}, input = "" } = {}) {
  const child = new Deno.Command(Deno.execPath(), {
    args,
    env: { NO_COLOR: "1", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const fed = new Blob([input]).stream().pipeTo(child.stdin);
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), fed]);
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Runs JavaScript that has the module under the name `bitframe`. */
export async function runScript(source, { flags = [], ...options } = {}) {
  const path = Deno.makeTempFileSync({ suffix: ".js" });
  try {
    Deno.writeTextFileSync(path, `import * as bitframe from "${MODULE}";\n${source}`);
    return await runDeno(["run", "--no-config", ...flags, path], options);
  } finally {
    Deno.removeSync(path);
  }
}
