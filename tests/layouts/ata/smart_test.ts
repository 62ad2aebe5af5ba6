import { assertEquals, assertObjectMatch } from "@std/assert";
import {
  AtaDeviceStatistics,
  AtaExtendedSelfTestLog,
  AtaLogDirectory,
  AtaSelfTestLog,
  AtaSmartData,
  AtaSmartThresholds,
} from "../../../layouts/ata/mod.ts";
import { decode } from "../../../lib/codec/api.ts";
import { inspect } from "../../../lib/codec/inspect.ts";
import {
  block,
  extendedSelfTestPage,
  selfTestLog,
  smartData,
  statisticsPage,
} from "../../support/ata.ts";
import { corpusFiles, noCorpus, readCorpus } from "../../support/corpus.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";

const read = (name: string) => readCorpus(`devices/ata-${name}.bin`);

function attributeOf(drive: string, wanted: number) {
  const { attributes } = decode(AtaSmartData, read(`smart-data-${drive}`));
  return attributes.find(({ id }) => id === wanted)!;
}

for (const file of corpusFiles("devices", /^ata-smart-/)) {
  Deno.test(`${file} has a good checksum and encodes back`, () => {
    const layout = file.includes("thresholds") ? AtaSmartThresholds : AtaSmartData;
    assertEquals(inspect(layout, readCorpus(file)).findings, []);
    assertRoundTrip(layout, readCorpus(file), { checksums: ["checksum"] });
  });
}

Deno.test("the attributes are those that the sources state", { ignore: noCorpus }, () => {
  const raws = (drive: string, ids: number[]) => ids.map((id) => attributeOf(drive, id).raw);
  assertEquals(raws("micron-5200", [9, 12]), [8059, 27]);
  assertObjectMatch(attributeOf("micron-5200", 194), {
    value: 71,
    worst: 67,
    raw: 141735165981,
    temperature: 29,
  });
  assertEquals(raws("samsung-pm863", [9, 12, 194, 241]), [16589, 119, 176095297568, 9729230491]);
  assertEquals(attributeOf("samsung-pm863", 194).value, 68);
  assertEquals(attributeOf("crucial-mx200", 194).temperature, 44);
});

Deno.test("the Crucial's table is the one in SOURCES.tsv", { ignore: noCorpus }, () => {
  const sources = new TextDecoder().decode(readCorpus("devices/SOURCES.tsv"));
  const [, table] = sources.match(/^ata-smart-data-crucial.*rawhex\): ([^\t]*)/m)!;
  const { attributes } = decode(AtaSmartData, read("smart-data-crucial-mx200"));
  assertEquals(
    attributes.filter(({ id }) => id).map(({ id, value, worst, raw }) => [id, value, worst, raw]),
    table.split(", ").map((row) => row.split(" "))
      .map(([id, value, worst, , raw]) => [`0x${id}`, value, worst, `0x${raw}`].map(Number)),
  );
});

Deno.test("the Micron's thresholds are those that its source states", { ignore: noCorpus }, () => {
  const { thresholds } = decode(AtaSmartThresholds, read("smart-thresholds-micron-5200"));
  const of = (wanted: number) => thresholds.find(({ id }) => id === wanted)!.threshold;
  assertEquals([9, 12, 194].map(of), [0, 1, 0]);
});

Deno.test("the Micron's statistics are those that its source states", { ignore: noCorpus }, () => {
  const bytes = read("devstat-page1-micron-5200");
  assertObjectMatch(decode(AtaDeviceStatistics, bytes), {
    kind: "general",
    lifetimePowerOnResets: { value: 0x1b },
    powerOnHours: { value: 0x1f7b },
    logicalSectorsWritten: { value: 0x1c70a80 },
    logicalSectorsRead: { value: 0x5af29 },
    pendingErrorCount: { supported: false },
  });
  assertRoundTrip(AtaDeviceStatistics, bytes);
});

Deno.test("a raw value keeps all 48 bits", () => {
  const { attributes } = decode(AtaSmartData, smartData([[1, 0, 1, 1, 2 ** 48 - 1]]));
  assertEquals(attributes[0].raw, 2 ** 48 - 1);
});

Deno.test("a long extended self-test takes its time from the word", () => {
  const minutes = (byte: number) =>
    decode(AtaSmartData, block({ 373: [byte], 375: [0x10, 0x04] })).extendedSelfTestMinutes;
  assertEquals([minutes(90), minutes(0xff)], [90, 1040]);
});

Deno.test("the logs encode back", () => {
  assertRoundTrip(AtaSelfTestLog, selfTestLog(2, [[1, 0, 7], [2, 0x79, 8, 12345]]));
  assertRoundTrip(AtaExtendedSelfTestLog, extendedSelfTestPage(1, [[2, 0x79, 8, 2 ** 40]]));
  assertRoundTrip(AtaLogDirectory, block({ 0: [1], 8: [8], 510: [1, 2] }));
  assertRoundTrip(AtaDeviceStatistics, block({ 0: [1], 8: [3, 0, 1, 5] }));
  for (const page of [1, 2, 3, 4, 5, 6, 7, 0xff]) {
    assertRoundTrip(AtaDeviceStatistics, statisticsPage(page, [[8, 0xfb, 0xe0]]));
  }
});
