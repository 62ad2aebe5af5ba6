import { assertEquals, assertStringIncludes } from "@std/assert";
import { PROJECT, scratch } from "../support/cli.ts";
import { INQUIRY } from "../support/cli_samples.ts";
import { run } from "./run.ts";

const INSTALL =
  "deno install -g -n bitframe --config deno.json --allow-read --allow-write --allow-ffi cli.ts";

Deno.test("the manual's command installs bitframe from a fresh clone", async () => {
  assertStringIncludes(Deno.readTextFileSync(`${PROJECT}docs/cli.md`), INSTALL);
  using home = scratch();
  // A repository of its own holds the working tree as a commit would, whatever the checkout's state.
  const origin = home.path("origin.git");
  const git = ["git", `--git-dir=${origin}`, `--work-tree=${PROJECT}`];
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  await run(home.folder, ["git", "init", "--bare", origin]);
  await run(PROJECT, [...git, "add", "--all"]);
  await run(PROJECT, [...git, ...author, "commit", "--no-gpg-sign", "--no-verify", "-m", "Test"]);
  await run(home.folder, ["git", "clone", `file://${origin}`, "clone"]);
  const [, install, ...args] = INSTALL.split(" ");
  await run(home.path("clone"), [Deno.execPath(), install, "--root", home.folder, ...args]);

  using elsewhere = scratch({
    "inquiry.bin": INQUIRY,
    // Another project's configuration must not get in the way.
    "deno.json": '{ "imports": { "@std/cli/parse-args": "./missing.ts" } }',
    "byte.ts": 'export default { fields: { first: "u8" } };',
  });
  const bitframe = (...args) => run(elsewhere.folder, [home.path("bin/bitframe"), ...args]);
  const data = async (...args) => JSON.parse(await bitframe(...args)).data;

  assertEquals((await data("inquiry", "inquiry.bin")).vendor, "ACME");
  assertEquals(await data("decode", "byte.ts", "inquiry.bin"), { first: 0 });
  await bitframe("capture", "--from", "scsi.inquiry=inquiry.bin", "-o", "drive.json");
  assertEquals((await data("inquiry", "drive.json")).product, "Anvil 3000");

  // YAML, patterns and XML each load a dependency only when they are used.
  const examples = home.path("clone/examples");
  const rules = ["--rules", `${examples}/acceptance.yaml`, "--expect", "health.model matches QEMU"];
  const xml = await bitframe("check", `${examples}/captures/nvme.json`, ...rules, "--format=junit");
  assertStringIncludes(xml, 'failures="0"');
});
