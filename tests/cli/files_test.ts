import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { FileError } from "../../lib/cli/exit.ts";
import { MAX_FILE_BYTES, readInput } from "../../lib/cli/files.ts";
import { cli, denoArgs, scratch } from "../support/cli.ts";
import { INQUIRY } from "../support/cli_samples.ts";
import { peer } from "../support/corpus.ts";

const LINUX = { ignore: Deno.build.os !== "linux" };

Deno.test("a file is read whole up to the limit, and refused one byte past it", async () => {
  const bytes = new Uint8Array(300_000).map((_, i) => i % 251);
  using files = scratch({ bytes, large: "" });
  assertEquals(await readInput(files.path("bytes")), bytes);
  Deno.truncateSync(files.path("large"), MAX_FILE_BYTES);
  assertEquals((await readInput(files.path("large"))).length, MAX_FILE_BYTES);
  Deno.truncateSync(files.path("large"), MAX_FILE_BYTES + 1);
  await assertRejects(() => readInput(files.path("large")), FileError, "limit of 32 MiB");
});

Deno.test("input without an end is refused", LINUX, async () => {
  const command = [Deno.execPath(), ...denoArgs(["inquiry", "-", "--hex"])];
  const piped = await peer("sh", ["-c", '"$@" </dev/zero', "sh", ...command]);
  assertEquals(piped.code, 2);
  assertMatch(piped.stderr, /^Cannot read "-": it is larger than the limit of 32 MiB/);
  for (const args of [["inquiry"], ["decode", "scsi.inquiry"], ["encode", "scsi.inquiry"]]) {
    const { code, stderr } = await cli([...args, "/dev/zero"]);
    assertEquals([code, stderr], [
      2,
      'Cannot read "/dev/zero": it is a character device, not a file\n',
    ]);
  }
});

Deno.test("a missing permission is one line that names the flag", LINUX, async () => {
  using files = scratch({ dump: INQUIRY });
  const cases: [target: string, granted: string, needed: string][] = [
    [files.path("dump"), "--allow-ffi", "--allow-read"],
    ["/dev/no-such-drive", "--allow-read", "--allow-ffi"],
    ["/proc/version", "--allow-read", "--allow-all"],
  ];
  for (const [target, granted, needed] of cases) {
    const { code, stderr, documents } = await cli(["inquiry", target], { permissions: [granted] });
    assertEquals([code, documents[0].error.exitCode], [3, 3]);
    assertMatch(stderr, new RegExp(`^Cannot .* ${needed}\n$`));
  }
});

Deno.test("permission for the one file is enough", async () => {
  using files = scratch({ dump: INQUIRY });
  const permissions = [`--allow-read=${files.path("dump")}`];
  const { documents } = await cli(["inquiry", files.path("dump")], { permissions });
  assertEquals(documents[0].data.vendor, "ACME");
});

Deno.test("what is no dump says what it is", async () => {
  using files = scratch({
    "value.json": '{ "a": 1 }',
    noted: '// rack 4\n{ "format": "bitframe-capture" }',
  });
  const cases: [args: string[], message: RegExp][] = [
    [["inquiry", "."], /it is a folder, not a file/],
    [["inquiry", "value.json"], /it is not a capture/],
    [["inquiry", "noted"], /line 1, column 1: .* JSON has no comments/],
    [["decode", "u8", "value.json"], /it is JSON, not a dump/],
  ];
  for (const [args, message] of cases) {
    const { code, stderr } = await cli(args, { cwd: files.folder });
    assertEquals(code, 2);
    assertMatch(stderr, message);
  }
});

Deno.test("--input-format settles what the digits are", async () => {
  const decoded = async (format: string) =>
    (await cli(["decode", "u16be", "-", "--input-format", format], { stdin: "1234 5678" }))
      .documents[0].data;
  assertEquals(await decoded("hex"), 0x1234);
  assertEquals(await decoded("words"), 0x3412);
  assertEquals(await decoded("raw"), 0x3132);
});
