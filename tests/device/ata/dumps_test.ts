import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { ataIdentify as identifyQuery } from "../../../lib/device/ata/identify.ts";
import { formatCapture } from "../../../lib/device/capture/format.ts";
import { parseCapture } from "../../../lib/device/capture/parse.ts";
import { captureFromDumps } from "../../../lib/device/capture/from_dumps.ts";
import { replay } from "../../../lib/device/capture/replay.ts";
import { sweep } from "../../../lib/device/capture/sweep.ts";
import { NotRecordedError } from "../../../lib/device/core/errors.ts";
import { DecodeError } from "../../../lib/io/errors.ts";
import * as ata from "../../support/ata.ts";
import { corpusFiles, lacks, noCorpus, readCorpus } from "../../support/corpus.ts";
import { QUERIES } from "../../support/queries.ts";
import * as smartctl from "../../support/smartctl.ts";

const DATA = ata.smartData([[5, 0x33, 9, 9, 0]]);
const THRESHOLDS = ata.thresholds([[5, 10]]);

const read = (name: string) => readCorpus(`devices/ata-${name}.bin`);

async function smartFrom(dumps: Record<string, Uint8Array>) {
  const list = Object.entries(dumps).map(([name, bytes]) => ({ layout: `ata.${name}`, bytes }));
  return (await QUERIES.ataSmart.run(replay(await captureFromDumps(list), "capture.json"), {}))
    .data;
}

function corpusDumps(drive: string) {
  const thresholds = /maxtor|micron/.test(drive) ? read(`smart-thresholds-${drive}`) : undefined;
  const dumps = { identify: read(`identify-${drive}`), "smart-data": read(`smart-data-${drive}`) };
  return { ...dumps, ...(thresholds && { "smart-thresholds": thresholds }) };
}

for (const file of corpusFiles("devices", /^ata-smart-data/)) {
  Deno.test(`${file} agrees with smartctl`, { ignore: lacks("smartctl") }, async () => {
    const dumps = corpusDumps(file.match(/smart-data-(.*)\.bin/)![1]);
    const { identify, "smart-data": data, "smart-thresholds": thresholds } = dumps;
    const theirs = await smartctl.replay({ identify, data, thresholds }, "-A", "-c");
    smartctl.assertSameAttributes(await smartFrom(dumps), theirs);
  });
}

Deno.test(
  "the Maxtor fails on attribute 10, the Micron on none",
  { ignore: noCorpus },
  async () => {
    const failing = async (drive: string) =>
      (await smartFrom(corpusDumps(drive))).attributes!.filter(({ state }) => state !== "ok")
        .map(({ id, value, threshold, state }) => [id, value, threshold, state]);
    assertEquals(await failing("maxtor-96147h8-failing"), [[10, 212, 223, "failing"]]);
    assertEquals(await failing("micron-5200"), []);
  },
);

Deno.test("a dump of the data alone gives no verdict, and says why", () => {
  const { data } = QUERIES.ataSmart.decode!(DATA, {});
  assertEquals([data.status, data.attributes![0].state], ["unknown", "unknown"]);
  assertEquals(Object.keys(data.absent), [
    "thresholds",
    "status",
    "logs",
    "selfTests",
    "statistics",
  ]);
});

Deno.test("the bytes of a result are a dump with the same attributes", async () => {
  const live = await QUERIES.ataSmart.run(
    ata.sataDrive({ data: DATA, thresholds: THRESHOLDS }),
    {},
  );
  assertEquals(live.data.attributes![0].state, "failing");
  assertEquals(QUERIES.ataSmart.decode!(live.bytes, {}).data.attributes, live.data.attributes);
});

Deno.test("a dump of another response is refused", async () => {
  const refused = (decode: () => unknown, text: string) => assertThrows(decode, DecodeError, text);
  refused(() => QUERIES.ataSmart.decode!(THRESHOLDS, {}), 'looks like "ata.smart-thresholds"');
  refused(() => QUERIES.ataSmart.decode!(ata.identify(), {}), 'looks like "ata.identify"');
  refused(
    () => QUERIES.ataSmart.decode!(Uint8Array.of(...DATA, ...DATA), {}),
    'looks like "ata.smart-data"',
  );
  refused(() => QUERIES.ataSmart.decode!(new Uint8Array(512), {}), "blank");
  refused(() => QUERIES.ataSmart.decode!(new Uint8Array(4096), {}), "4096 bytes, not 512");
  refused(() => QUERIES.ataSmart.decode!(DATA.subarray(0, 100), {}), "remain");
  refused(() => identifyQuery.decode!(DATA, {}), 'looks like "ata.smart-data"');
  const foreign = ata.block({ 1: [0x2b, 0x01, 100, 10, 16], 64: [7, 0, 9] });
  refused(() => QUERIES.ataSmart.decode!(foreign, {}), "nor a checksum");
  refused(() => identifyQuery.decode!(foreign, {}), "nor a checksum");
  await assertRejects(() => smartFrom({ "smart-thresholds": DATA }), Error, "looks like");
  await assertRejects(() => smartFrom({ "device-statistics": DATA }), Error, "looks like");
});

Deno.test("a capture of one log gives that log", async () => {
  const page = ata.statisticsPage(7, [[8, 12, 0xe0]]);
  const statistics = await smartFrom({ "device-statistics": page });
  assertEquals(statistics.statistics, { percentageUsedEndurance: 12 });
  assertEquals([statistics.status, statistics.absent.attributes], ["unknown", "not recorded"]);

  const test: ata.SelfTest = [2, 0x70, 9, 77];
  const standard = await smartFrom({ "self-test-log": ata.selfTestLog(1, [test]) });
  assertEquals(standard.selfTests![0].failingLba, 77);
  const pages = [ata.extendedSelfTestPage(20, []), ata.extendedSelfTestPage(0, [test])];
  const extended = await smartFrom({
    "extended-self-test-log": Uint8Array.of(...pages[0], ...pages[1]),
  });
  assertEquals(extended.selfTests, standard.selfTests);
});

Deno.test("a capture with nothing about health is an error", async () => {
  await assertRejects(() => smartFrom({ identify: ata.identify() }), NotRecordedError);
});

Deno.test("a capture gives what the live drive gave, reasons included", async () => {
  const statistics = [ata.block({ 0: [1], 8: [2, 0, 1] }), ata.statisticsPage(1, [[8, 27, 0xc0]])];
  const gplLogs = { 4: statistics, 7: [ata.extendedSelfTestPage(1, [[1, 0, 5]])] };
  const drives: ata.Sata[] = [
    { data: DATA, thresholds: THRESHOLDS, gplLogs, smartLogs: {} },
    { data: DATA, status: {} },
    { identify: ata.identify({ 85: 0 }), gplLogs },
  ];
  for (const drive of drives) {
    const { capture } = await sweep(ata.sataDrive(drive));
    const replayed = replay(parseCapture(formatCapture(capture), "sata.json"), "sata.json");
    assertEquals(
      (await QUERIES.ataSmart.run(replayed, {})).data,
      (await QUERIES.ataSmart.run(ata.sataDrive(drive), {})).data,
    );
  }
});
