import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Ajv2020 } from "ajv/2020";
import {
  check,
  diff,
  diffReport,
  health,
  toJUnit,
  toOcp,
  toPrometheus,
} from "../../lib/check/mod.ts";
import { printable } from "../../lib/io/errors.ts";
import { parseExactly } from "../support/cli.ts";
import { corpusFiles, corpusPath, lacks, noCorpus, peer } from "../support/corpus.ts";
import { drive, SHIPPED, TIMED_OUT } from "../support/drives.ts";

/** The serial number `A`, LF, `"\<&'`, ESC, FFh, `]]>`, and media errors beyond 64 bits. */
const hostile = () =>
  drive("nvme", {
    "nvme.id-ctrl": { 4: "41 0a 22 5c 3c 26 27 1b ff 5d 5d 3e" },
    "nvme.smart-log": { 160: "0c", 172: "01" },
  });
const SERIAL = "A\n\"\\<&'\x1b\xff]]>";

async function reports() {
  const expect = ["health.serial in [a, b]", "health.model matches QEMU", "health.mediaErrors < 1"];
  return [
    await check(hostile(), { expect, defaults: true, conformance: true }),
    ...await Promise.all(SHIPPED.map((name) => check(drive(name)))),
    diffReport(await diff(drive("nvme-failing"), hostile())),
  ];
}

Deno.test("JUnit parses with a real XML parser", { ignore: lacks("xmllint") }, async () => {
  const all = await reports();
  const xml = toJUnit([...all, { ...all[1], target: "\ud800\uffff\0" }]);
  const ask = async (path: string) => {
    const { code, stdout, stderr } = await peer("xmllint", ["--xpath", path, "-"], xml);
    assertEquals([code, stderr], [0, ""]);
    return stdout.trimEnd();
  };
  assertEquals(await ask('string(//property[@name="serial"]/@value)'), printable(SERIAL));
  for (
    const [total, element] of [
      ["tests", "testcase"],
      ["failures", "failure"],
      ["errors", "error"],
      ["skipped", "skipped"],
    ]
  ) {
    assertEquals(await ask(`string(/testsuites/@${total})`), await ask(`count(//${element})`));
  }
  assertEquals(
    await ask('string(//testcase[@name="health.mediaErrors"]/failure/@message)'),
    "79228162514264337593543950348, expected < 1",
  );
  // The disk without health data must not look green.
  assertEquals(await ask("string(//testsuite[6]/@errors)"), "1");
});

Deno.test("OCP lines validate against the published schema", { ignore: noCorpus }, async () => {
  const schemas = corpusFiles("ocp-schema").map((file) =>
    JSON.parse(Deno.readTextFileSync(corpusPath(file)))
  );
  const formats = { "date-time": /^\d{4}-\d\d-\d\dT[\d:.]+Z$/, uri: true } as const;
  const validate = new Ajv2020({ schemas, strict: false, formats })
    .getSchema("https://github.com/opencomputeproject/ocp-diag-core/output")!;
  assert(!validate({ sequenceNumber: 0, timestamp: "2026-01-01T00:00:00Z", testRunArtifact: {} }));
  for (const line of toOcp(await reports()).trimEnd().split("\n")) {
    assert(validate(JSON.parse(line)), line);
  }
});

Deno.test("an OCP run is numbered, keeps text and digits, and ends with the verdict", async () => {
  const [failing, passing, , , , mute] = await reports();
  const parse = (text: string) => text.trimEnd().split("\n").map(parseExactly);
  const lines = parse(toOcp([failing]));
  assertEquals(lines.map(({ sequenceNumber }) => sequenceNumber), [...lines.keys()]);
  assertEquals(lines[0].schemaVersion, { major: 2, minor: 0 });
  assertEquals(lines[1].testRunArtifact.testRunStart.dutInfo.hardwareInfos[0].serialNumber, SERIAL);
  const { value, validators } = lines.map((line) => line.testStepArtifact?.measurement)
    .find((each) => each?.name === "health.mediaErrors");
  assertEquals([value, validators], [79228162514264337593543950348n, [{
    type: "LESS_THAN",
    value: 1,
  }]]);

  const ends = [[passing], [passing, mute], [mute, failing], []]
    .map((some) => Object.values(parse(toOcp(some)).at(-1).testRunArtifact.testRunEnd).join(" "));
  assertEquals(ends, [
    "COMPLETE PASS",
    "ERROR NOT_APPLICABLE",
    "COMPLETE FAIL",
    "ERROR NOT_APPLICABLE",
  ]);
});

async function metrics(): Promise<string> {
  const late = drive("nvme", { "nvme.smart-log": TIMED_OUT });
  const disks = [...SHIPPED.map((name) => [name, drive(name)] as const), ["late", late], [
    '"\\\n',
    hostile(),
  ]] as const;
  const all = await Promise.all(
    disks.map(async ([target, disk]) => ({ ...await health(disk), target })),
  );
  const tested = { type: "short", result: "passed", powerOnHours: 1 } as const;
  return toPrometheus([...all, { ...all[0], lastSelfTest: tested }], ["gone"]);
}

Deno.test("Prometheus text passes promtool", { ignore: lacks("promtool") }, async () => {
  const { code, stdout, stderr } = await peer("promtool", ["check", "metrics"], await metrics());
  assertEquals([code, stdout + stderr], [0, ""]);
});

Deno.test("Prometheus has each series once, and none for what is not reported", async () => {
  const text = await metrics();
  const series = text.match(/^\w+\{.*\}/gm)!;
  assertEquals(new Set(series).size, series.length);
  for (
    const sample of [
      'healthy{device="nvme-failing"} 0',
      'temperature_celsius{device="sata-disk"} 31',
      'power_on_seconds_total{device="sata-disk"} 3600',
      'up{device="scsi-disk"} 1',
      'up{device="late"} 0',
      'up{device="gone"} 0',
    ]
  ) assertStringIncludes(text, `\nbitframe_drive_${sample}\n`);
  assertMatch(text, /media_errors_total\{.*\} 79228162514264337593543950348\n/);
  assertEquals(text.match(/(healthy|temperature_celsius)\{device="(scsi-disk|late)"/), null);
});
