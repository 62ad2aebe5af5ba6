import { assertEquals, assertMatch, assertNotEquals, assertStringIncludes } from "@std/assert";
import { cpSync, globSync } from "node:fs";
import { dirname } from "node:path";
import { PROJECT, scratch } from "../support/cli.ts";
import { INQUIRY } from "../support/cli_samples.ts";
import { repository, run } from "./run.ts";

/** The manual's commands, from a clone to `~/.local/bin/bitframe`. */
const WAYS = {
  "the single file": ["deno task bundle ~/.local/bin/bitframe"],
  "the tarball": ["deno task pack bitframe.tgz", "npm install -g --prefix ~/.local ./bitframe.tgz"],
};

const PATH = `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`;

for (const [way, commands] of Object.entries(WAYS)) {
  Deno.test(`${way} installs a bitframe that needs neither the clone nor Deno's cache`, async () => {
    using home = scratch();
    await run(home.folder, ["git", "clone", await repository(home), "clone"]);
    const folder = home.path("clone");
    for (const command of commands) {
      assertStringIncludes(Deno.readTextFileSync(`${PROJECT}docs/cli.md`), command);
      await run(folder, command.replace("~", home.folder).split(" "), { PATH });
    }
    Deno.removeSync(folder, { recursive: true });

    using elsewhere = scratch({
      "inquiry.bin": INQUIRY,
      // Another project's configuration must not get in the way.
      "deno.json": '{ "imports": { "@std/cli/parse-args": "./missing.ts" } }',
      "byte.ts": 'export default { fields: { first: "u8" } };',
    });
    cpSync(`${PROJECT}examples`, elsewhere.path("examples"), { recursive: true });
    const env = { PATH, DENO_DIR: home.path("empty") };
    const bitframe = (...args) =>
      run(elsewhere.folder, [home.path(".local/bin/bitframe"), ...args], env);
    const data = async (...args) => JSON.parse(await bitframe(...args)).data;

    assertEquals((await data("inquiry", "inquiry.bin")).vendor, "ACME");
    assertEquals(await data("decode", "byte.ts", "inquiry.bin"), { first: 0 });
    await bitframe("capture", "--from", "scsi.inquiry=inquiry.bin", "-o", "drive.json");
    assertEquals((await data("inquiry", "drive.json")).product, "Anvil 3000");
    assertMatch(await bitframe("profile", "used"), /pending/);

    // YAML, patterns and XML each load a dependency only when they are used.
    const rules = ["--rules", "examples/acceptance.yaml", "--expect", "health.model matches QEMU"];
    const xml = await bitframe("check", "examples/captures/nvme.json", ...rules, "--format=junit");
    assertStringIncludes(xml, 'failures="0"');

    // A standalone module is made of source text, which the single file has minified.
    const source = await bitframe("compile", "byte.ts");
    const { decode } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
    assertEquals(decode(Uint8Array.of(7)), { first: 7 });
  });
}

const DRIVES = globSync("examples/{captures,lot}/*.json", { cwd: PROJECT }).join(" ");

/** Between them they use each folder of `lib`, and every kind of precompiled decoder. */
const COMMANDS = [
  ...["health --json", "vpd --all", "log --all", "mode", "ata-smart", "get-log --all", "inquiry"],
  ...["id-ctrl", "ata-log --all", "check --profile used --conformance --json", "inquiry --explain"],
].map((command) => `${command} ${DRIVES}`).concat(
  "--help",
  "inquiry examples/inquiry.hex",
  "inquiry examples/inquiry.hex --format html",
  "decode scsi.inquiry examples/inquiry.hex",
  "diff examples/lot/DEMO0004.json examples/lot/DEMO0004.json",
  "id-ctrl sim:nvme",
  "schema scsi.inquiry",
);

Deno.test("the single file prints what the source prints", async () => {
  using home = scratch();
  await run(PROJECT, [Deno.execPath(), "task", "bundle", home.path("bitframe.js")]);
  for (const command of COMMANDS) {
    const [single, source] = await Promise.all(
      [home.path("bitframe.js"), "cli.ts"].map(async (program) => {
        const args = ["run", "--allow-read", program, ...command.split(" ")];
        const { code, stdout } = await new Deno.Command(Deno.execPath(), { args, cwd: PROJECT })
          .output();
        return { code, stdout: new TextDecoder().decode(stdout) };
      }),
    );
    assertNotEquals(source.stdout, "", command);
    assertEquals(single, source, command);
  }
});
