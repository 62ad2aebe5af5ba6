import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { cli } from "../support/cli.ts";

const ignore = Deno.build.os !== "linux";
const permissions = ["--allow-ffi"];

Deno.test("without --allow-ffi, one line asks for it", { ignore }, async () => {
  for (const args of [["list"], ["disk", "io"], ["disk", "partitions"], ["disk", "usage", "."]]) {
    const { code, stderr } = await cli(args);
    assertEquals([code, stderr.split("\n").length], [3, 2]);
    assertStringIncludes(stderr, "--allow-ffi");
  }
});

Deno.test("disk partitions --all gives a document for each mount", { ignore }, async () => {
  const { code, documents } = await cli(["disk", "partitions", "--all"], { permissions });
  assertEquals(code, 0);
  assert(documents.some(({ target, data }) => target === "/proc" && data.fstype === "proc"));
});

Deno.test("disk usage quotes its wide numbers on request", { ignore }, async () => {
  const { documents } = await cli(["disk", "usage", "/proc", "--bigint=string"], { permissions });
  assertEquals([documents[0].data.total, documents[0].data.usedPercent], ["0", null]);
});

Deno.test("disk io refuses a name that is no block device", { ignore }, async () => {
  const { code, stderr } = await cli(["disk", "io", "README.md"], { permissions });
  assertEquals(code, 3);
  assertStringIncludes(stderr, "no such block device");
});

Deno.test("disk refuses arguments that it would ignore", async () => {
  for (const args of [["io", "--all"], ["usage", "/", "--all"], ["partitions", "/"]]) {
    assertEquals((await cli(["disk", ...args])).code, 2);
  }
});
