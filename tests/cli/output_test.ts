import { assertEquals, assertMatch } from "@std/assert";
import { writeAll } from "../../lib/cli/output.ts";
import { cli, denoArgs, scratch } from "../support/cli.ts";
import { lacks, peer } from "../support/corpus.ts";

/** Many times what a pipe holds. */
const LARGE = new Uint8Array(1_000_000).map((_, i) => i % 251);
const FILES = { "all.json": '{ "bytes": "rest" }', large: LARGE };

function inShell(script: string, folder: string, args: string[]) {
  const command = [Deno.execPath(), ...denoArgs(args)];
  return peer("bash", ["-c", `cd "$0"; ${script}`, folder, ...command]);
}

Deno.test("a stream that takes a few bytes at a time gets them all", () => {
  const written: number[] = [];
  const writeSync = (bytes: Uint8Array) => {
    written.push(...bytes.subarray(0, 3));
    return Math.min(bytes.length, 3);
  };
  writeAll({ writeSync }, LARGE.subarray(0, 100));
  assertEquals(written, [...LARGE.subarray(0, 100)]);
});

Deno.test("large output is whole when the process ends", async () => {
  using files = scratch(FILES);
  const { bytes } = await cli(["decode", "all.json", "large", "--raw"], { cwd: files.folder });
  assertEquals(bytes.toHex(), LARGE.toHex());
});

Deno.test(
  "a closed pipe is quiet, and keeps the exit code",
  { ignore: lacks("bash") },
  async () => {
    using files = scratch(FILES);
    const script = 'set -o pipefail; "$@" | head -c 5';
    assertEquals(await inShell(script, files.folder, ["decode", "all.json", "large", "--hex"]), {
      code: 0,
      stdout: "00000",
      stderr: "",
    });
    const failing = await inShell(script, files.folder, ["decode", "all.json", "large", "absent"]);
    assertEquals([failing.code, failing.stderr], [2, 'Cannot read "absent": no such file\n']);
  },
);

Deno.test("a full disk is an error", { ignore: Deno.build.os !== "linux" }, async () => {
  const { code, stderr } = await inShell('"$@" >/dev/full', "/", ["--version"]);
  assertEquals(code, 2);
  assertMatch(stderr, /^Cannot write the output: No space left.*\n$/);
});
