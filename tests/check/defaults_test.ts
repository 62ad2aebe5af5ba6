import { assertEquals, assertObjectMatch, assertRejects } from "@std/assert";
import { check, openDump } from "../../lib/check/mod.ts";
import { diskOf, OptionError } from "../../lib/device/mod.ts";
import { DecodeError } from "../../lib/io/errors.ts";
import {
  registers,
  type Sata,
  sataDrive,
  selfTestLog,
  smartData,
  thresholds,
} from "../support/ata.ts";
import { corpusFiles, noCorpus, readCorpus } from "../support/corpus.ts";
import {
  drive,
  named,
  NO_EXCEPTION,
  ofCorpus,
  ofDumps,
  ofLogs,
  outcomes,
  scsiSelfTests,
  shipped,
  TIMED_OUT,
  withSelfTests,
} from "../support/drives.ts";
import { logPage, parameter } from "../support/scsi_pages.ts";

const real = async (name: string) =>
  await check(await ofCorpus(corpusFiles("devices", new RegExp(`${name}.*\\.bin$`))));

Deno.test(
  "the Maxtor fails on attribute 10, and on nothing else",
  { ignore: noCorpus },
  async () => {
    const { verdict, checks } = await real("maxtor");
    const failed = checks.filter(({ status }) => status === "fail");
    assertEquals([verdict, failed.length], ["fail", 1]);
    assertObjectMatch({ ...failed[0] }, {
      name: "attribute 10 (Spin retry count)",
      value: 212,
      limit: { above: 223 },
    });
  },
);

Deno.test("the Micron, the WD and the ADATA pass", { ignore: noCorpus }, async () => {
  for (const name of ["micron", "wd-sn550", "adata"]) {
    assertEquals((await real(name)).verdict, "pass");
  }
  assertObjectMatch({ ...named(await real("micron"), "attribute 180") }, {
    status: "pass",
    value: 0,
  });
  // Its warning threshold is 80 °C, which is already too hot.
  assertEquals(named(await real("wd-sn550"), "temperature").limit, { max: 79 });
});

Deno.test("attributes without their thresholds test nothing", { ignore: noCorpus }, async () => {
  for (const name of ["samsung", "crucial"]) {
    assertEquals(outcomes(await real(name)), ["verdict: error unrecorded"]);
  }
});

Deno.test("no other response passes or fails as a SMART dump", { ignore: noCorpus }, async () => {
  for (const layout of ["nvme.smart-log", "ata.smart-data"]) {
    for (const file of corpusFiles("devices", /\.bin$/)) {
      if (file.includes(layout.replace(".", "-"))) continue;
      const verdict = await openDump(layout, readCorpus(file)).then(
        async (disk) => (await check(disk)).verdict,
        (error) => error instanceof DecodeError ? "error" : error,
      );
      assertEquals(verdict, "error", `${file} as ${layout}`);
    }
  }
});

const NVME: [what: string, patch: Record<number, string>, failed: string[]][] = [
  ["a warning that a later revision defines", { 0: "80" }, ["verdict", "critical warning"]],
  ["a warning of an endurance group", { 6: "04" }, ["endurance group warning"]],
  ["spare below its threshold", { 3: "09 0a" }, ["spare"]],
  ["spare at its threshold", { 3: "0a 0a" }, []],
  ["343 K, the warning threshold", { 1: "57 01" }, ["temperature"]],
  ["342 K", { 1: "56 01" }, []],
  ["0 K", { 1: "00 00" }, []],
  ["wear beyond 100 %", { 5: "ff" }, []],
  ["fields of a newer revision", { 3: "64 0a", 20: "01", 300: "ff" }, []],
];

for (const [what, patch, failed] of NVME) {
  Deno.test(`NVMe with ${what} ${failed.length > 0 ? "fails" : "passes"}`, async () => {
    const { verdict, checks } = await check(drive("nvme", { "nvme.smart-log": patch }));
    assertEquals(checks.filter(({ status }) => status === "fail").map(({ name }) => name), failed);
    assertEquals(verdict, failed.length > 0 ? "fail" : "pass");
  });
}

Deno.test("a temperature threshold of 0 K is none", async () => {
  const report = await check(drive("nvme", { "nvme.id-ctrl": { 266: "00 00 00 00" } }));
  assertEquals([report.verdict, named(report, "temperature").status], ["pass", "skipped"]);
});

Deno.test("a SMART log that is missing, cut, blank or late is an error", async () => {
  const { bytes } = shipped("nvme").responses.get("nvme.smart-log") as { bytes: Uint8Array };
  const cases = [
    [null, "unrecorded"],
    [{ error: "nvme", status: 0x4002 }, "unsupported"],
    [TIMED_OUT, "transport"],
    [bytes.slice(0, 200), "undecodable"],
    [new Uint8Array(512), "undecodable"],
  ] as const;
  for (const [edit, cause] of cases) {
    const report = await check(drive("nvme", { "nvme.smart-log": edit }));
    assertEquals([report.verdict, named(report, "verdict").cause], ["error", cause]);
  }
});

Deno.test("a time-out on any query bars a pass, but does not hide a failure", async () => {
  const edits = { "nvme.id-ns nsid=0x01": TIMED_OUT };
  assertEquals(outcomes(await check(drive("nvme", edits))).at(-1), "queries: error transport");
  assertEquals((await check(drive("nvme-failing", edits))).verdict, "fail");
});

Deno.test("a drive that gives only its identity does not pass", async () => {
  assertEquals(outcomes(await check(drive("scsi-disk"))), ["verdict: error unsupported"]);
});

Deno.test("a failed self-test stands until an extended one passes", async () => {
  const [short, extended, failed, aborted] = [0x10, 0x20, 0x17, 0x22];
  const status = async (bytes: number[], length?: number) => {
    const disk = withSelfTests(bytes.map((byte) => [byte, 1]), length);
    return named(await check(disk), "failed self-tests").status;
  };
  assertEquals(await status([short, failed]), "fail");
  assertEquals(await status([aborted, failed]), "fail");
  assertEquals(await status([failed, extended]), "fail");
  assertEquals(await status([extended, failed]), "pass");
  assertEquals(await status([aborted, short]), "pass");
  assertEquals(await status([aborted]), "skipped");
  assertEquals(await status(Array(20).fill(0)), "skipped");
  assertEquals(await status([short], 512), "pass");
  assertEquals(await status([...Array(19).fill(short), failed], 512), "error");
});

Deno.test("SCSI fails on an exception, on heat and on a self-test", async () => {
  const heat = (now: string) => logPage(0x0d, 0, parameter(0, `00 ${now}`), parameter(1, "00 3c"));
  const sound = await ofLogs(NO_EXCEPTION, heat("3c"), scsiSelfTests([0x21, 9], [0x20, 8]));
  assertEquals(outcomes(await check(sound)), [
    "verdict: pass",
    "temperature: pass",
    "failed self-tests: pass",
  ]);
  const predicted = logPage(0x2f, 0, parameter(0, "5d 10 20"));
  const sick = await ofLogs(predicted, heat("3d"), scsiSelfTests([0x27, 9]));
  assertEquals(outcomes(await check(sick)), [
    "verdict: fail",
    "temperature: fail",
    "failed self-tests: fail",
  ]);
});

Deno.test("a SCSI drive that predicts nothing has given no verdict", async () => {
  assertEquals(outcomes(await check(drive("scsi-debug"))), [
    "verdict: error unsupported",
    "temperature: pass",
  ]);
});

Deno.test("SATA is judged by its status, its pre-fail attributes and its log", async () => {
  const verdict = async (sata: Sata) => {
    const tables = { data: smartData([[5, 1, 90, 10, 0], [9, 0, 1, 1, 0]]) };
    const disk = diskOf(
      sataDrive({ ...tables, thresholds: thresholds([[5, 36], [9, 50]]), ...sata }),
    );
    return (await check(disk)).verdict;
  };
  // Neither an attribute of old age nor a dip in the past fails.
  assertEquals(await verdict({}), "pass");
  assertEquals(await verdict({ status: { sense: registers({ mid: "f4", high: "2c" }) } }), "fail");
  assertEquals(await verdict({ thresholds: thresholds([[5, 90]]) }), "fail");
  assertEquals(await verdict({ smartLogs: { 6: [selfTestLog(1, [[1, 0x70, 5]])] } }), "fail");
  assertEquals(await verdict({ smartLogs: { 6: [selfTestLog(1, [[1, 0x10, 5]])] } }), "pass");
  assertEquals(await verdict({ smartLogs: { 6: [selfTestLog(99, [[1, 0x70, 5]])] } }), "error");
});

Deno.test("a wrong checksum is an error, though the drive says that it is well", async () => {
  for (const key of ["ata.smart-data", "ata.smart-thresholds"]) {
    const report = await check(drive("sata-disk", { [key]: { 400: "01" } }));
    assertEquals([report.verdict, named(report, "pre-fail").cause], ["error", "undecodable"]);
  }
});

Deno.test("thresholds that are all 0 cannot stand in for a verdict", async () => {
  const disk = await ofDumps(
    ["ata.smart-data", smartData([[5, 1, 1, 1, 9000]])],
    ["ata.smart-thresholds", thresholds([[5, 0]])],
  );
  assertEquals((await check(disk)).verdict, "error");
});

Deno.test("a misspelt option does not fall back on the default check", async () => {
  const options = { expects: ["health.temperature < 0"] } as object;
  await assertRejects(() => check(drive("nvme"), options), OptionError, 'Did you mean "expect"?');
  assertEquals((await check(drive("nvme"), { expect: [] })).verdict, "error");
});
