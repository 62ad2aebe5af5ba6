import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { cli, scratch } from "../support/cli.ts";
import { INQUIRY, VPD_PAGES } from "../support/cli_samples.ts";

const FILES = { inquiry: INQUIRY, vpd: VPD_PAGES };
const BUILD = "capture --from scsi.inquiry=inquiry --from scsi.vpd=vpd";

function runIn(cwd: string, line: string, stdin?: string) {
  const permissions = line.includes(" -o ") ? ["--allow-read", "--allow-write"] : undefined;
  return cli(line.split(" "), { cwd, stdin, permissions });
}

Deno.test("a capture built from dumps answers as they do", async () => {
  using files = scratch(FILES);
  const built = await runIn(files.folder, `${BUILD} -o drive.json`);
  assertEquals([built.code, built.stdout, built.stderr], [0, "", ""]);
  for (const line of ["inquiry drive.json inquiry", "vpd drive.json vpd --all"]) {
    const [replayed, dumped] = (await runIn(files.folder, line)).documents;
    assertEquals(replayed, { ...dumped, target: "drive.json" });
  }
  const { code, documents } = await runIn(files.folder, "capacity drive.json");
  assertEquals([code, documents[0].error.type], [4, "NotRecordedError"]);
});

Deno.test("a file is replaced only with --force", async () => {
  using files = scratch({ ...FILES, taken: "precious" });
  const refused = await runIn(files.folder, `${BUILD} -o taken`);
  assertEquals([refused.code, Deno.readTextFileSync(files.path("taken"))], [2, "precious"]);
  assertStringIncludes(refused.stderr, "--force");
  assertEquals((await runIn(files.folder, `${BUILD} -o taken --force`)).code, 0);
  assertStringIncludes(Deno.readTextFileSync(files.path("taken")), '"bitframe-capture"');
});

Deno.test("captures go through pipes, and --redact replaces the serial number", async () => {
  using files = scratch(FILES);
  const serialIn = async (capture: string) =>
    (await runIn(files.folder, "vpd - --page sn", capture)).documents[0].data.productSerialNumber;
  const { stdout: plain } = await runIn(files.folder, BUILD);
  const { stdout: redacted } = await runIn(files.folder, "capture - --redact", plain);
  assertEquals(await serialIn(plain), "SN12345678");
  const standIn = await serialIn(redacted);
  assert(standIn.length === 10 && !standIn.includes("12345678"), standIn);
});

Deno.test("writing needs its permission, and says so", async () => {
  using files = scratch(FILES);
  const { code, stderr } = await cli(`${BUILD} -o drive.json`.split(" "), { cwd: files.folder });
  assertEquals(code, 3);
  assertMatch(stderr, /^Cannot .*--allow-write for its folder\n$/);
});

Deno.test("a dump that does not decode is refused, and one that is cut short is reported", async () => {
  using files = scratch({ short: new Uint8Array(100), half: new Uint8Array(512) });
  const refused = await runIn(files.folder, "capture --from nvme.id-ctrl=short");
  assertEquals([refused.code, refused.stdout], [6, ""]);
  assertStringIncludes(refused.stderr, 'Cannot decode "nvme.id-ctrl"');
  const { code, stderr } = await runIn(files.folder, "capture --from nvme.id-ctrl=half");
  assertEquals([code, stderr], [0, "warning: nvme.id-ctrl: sqes: the input ends before it\n"]);
});

const REFUSED = {
  "capture": "either a target, or dumps",
  "capture vpd --from scsi.vpd=vpd": "either a target, or dumps",
  "capture vpd": '"vpd" is a dump. Say what it holds',
  "capture --from vpd": '--from cannot be "vpd". It is LAYOUT=FILE',
  "capture --from scsi.vdp=vpd": 'Did you mean "scsi.vpd"?',
  "capture --from scsi.vpd=vpd --force": "--force is for the file of --output",
  "capture vpd --input-format raw": "--input-format is for the dumps of --from",
};

for (const [line, message] of Object.entries(REFUSED)) {
  Deno.test(`refused: ${line}`, async () => {
    using files = scratch(FILES);
    const { code, stdout, stderr } = await runIn(files.folder, line);
    assertEquals([code, stdout], [2, ""]);
    assertStringIncludes(stderr, message);
  });
}
