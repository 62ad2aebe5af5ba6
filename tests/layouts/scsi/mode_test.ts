import { assertEquals, assertObjectMatch } from "@std/assert";
import { Mode10, Mode6 } from "../../../layouts/scsi/mode.ts";
import { decode } from "../../../lib/codec/api.ts";
import { inspect } from "../../../lib/codec/inspect.ts";
import { lacks, noCorpus, peer, readCorpus } from "../../support/corpus.ts";
import { readCorpusDump } from "../../support/corpus_dump.ts";
import { bitPatterns, inhex, type Loose } from "../../support/peer_numbers.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";
import { bytes, mode10, mode6, modePage } from "../../support/scsi_pages.ts";
import { assertAgreesWithSdparm } from "../../support/sdparm.ts";

const noPeer = lacks("sdparm");

async function sdparm(response: Uint8Array, ...args: string[]): Promise<string> {
  return (await peer("sdparm", ["--inhex=-", "--all", ...args], inhex(response))).stdout;
}

interface Shape {
  readonly page: [page: number, subpage: number];
  /** The page length of the standard. */
  readonly length: number;
  readonly deviceType?: number;
  /** Bytes that must be as they are for the page to be one of SAS, by their place after the length. */
  readonly sas?: Record<number, number>;
  /** What the peer prints for every device type, although only disks have it. */
  readonly foreign?: string[];
}

const SHAPES: [kind: string, shape: Shape][] = [
  ["readWriteErrorRecovery", { page: [0x01, 0], length: 10 }],
  ["tapeErrorRecovery", {
    page: [0x01, 0],
    length: 10,
    deviceType: 1,
    foreign: ["AWRE", "ARRE", "RC"],
  }],
  ["opticalErrorRecovery", { page: [0x01, 0], length: 10, deviceType: 5 }],
  ["disconnectReconnect", { page: [0x02, 0], length: 14 }],
  ["disconnectReconnect", { page: [0x02, 0], length: 14, sas: {} }],
  ["caching", { page: [0x08, 0], length: 18 }],
  ["control", { page: [0x0a, 0], length: 10 }],
  ["controlExtension", { page: [0x0a, 1], length: 28 }],
  ["protocolSpecificPort", { page: [0x19, 0], length: 14, sas: { 0: 0x56 } }],
  ["protocolSpecificPort", { page: [0x19, 0], length: 14, sas: { 0: 0x36 } }],
  ["phyControlAndDiscover", { page: [0x19, 1], length: 100, sas: { 1: 6, 3: 2 } }],
  ["sharedPortControl", { page: [0x19, 2], length: 12, sas: { 1: 6 } }],
  ["enhancedPhyControl", { page: [0x19, 3], length: 24, sas: { 1: 6, 3: 1, 6: 0, 7: 16 } }],
  ["powerCondition", { page: [0x1a, 0], length: 38 }],
  ["powerConsumption", { page: [0x1a, 1], length: 12 }],
  ["informationalExceptionsControl", { page: [0x1c, 0], length: 10 }],
  ["backgroundControl", { page: [0x1c, 1], length: 12 }],
];

for (const [kind, { page, length, deviceType = 0, sas, foreign }] of SHAPES) {
  const options = { context: { deviceType } };
  const pages = bitPatterns(length).map((body) => modePage(...page, Object.assign(body, sas)));

  Deno.test(`mode page ${kind} has the length of the standard, and encodes back`, () => {
    const blank = mode10(modePage(...page, Object.assign(new Uint8Array(length), sas)));
    assertEquals(decode(Mode10, blank, options).pages?.[0].kind, kind);
    assertEquals(inspect(Mode10, blank, options).findings, []);
    for (const each of pages) {
      assertRoundTrip(Mode10, mode10(each), options);
      assertRoundTrip(Mode6, mode6(each), options);
    }
  });

  Deno.test(`mode page ${kind} agrees with sdparm on every bit`, { ignore: noPeer }, async () => {
    for (const response of pages.map((each) => mode10(each))) {
      const text = await sdparm(response, sas ? "--transport=sas" : `--pdt=${deviceType}`);
      assertAgreesWithSdparm(decode(Mode10, response, options).pages?.[0], text, foreign);
    }
  });
}

Deno.test("block descriptors have three forms", () => {
  const rows: [Uint8Array, number, object][] = [
    [bytes("000e 00 90 00 00 0008", "81020304 00 001000"), 0, {
      wp: true,
      dpofua: true,
      blockDescriptors: [{
        kind: "short",
        numberOfLogicalBlocks: 0x81020304,
        logicalBlockLength: 4096,
      }],
    }],
    [bytes("0016 00 00 01 00 0010", "0000000200000001 00000000 00000208"), 0, {
      wp: false,
      longlba: true,
      blockDescriptors: [{
        kind: "long",
        numberOfLogicalBlocks: 0x200000001n,
        logicalBlockLength: 520,
      }],
    }],
    [bytes("000e 00 12 00 00 0008", "58 010203 00 040000"), 1, {
      bufferedMode: 1,
      speed: 2,
      blockDescriptors: [{
        kind: "general",
        densityCode: 0x58,
        numberOfBlocks: 0x10203,
        blockLength: 0x40000,
      }],
    }],
  ];
  for (const [response, deviceType, expected] of rows) {
    assertObjectMatch(decode(Mode10, response, { context: { deviceType } }), expected);
    assertRoundTrip(Mode10, response, { context: { deviceType } });
  }
});

Deno.test("a short page of an old device lacks its last fields, and the next page follows", () => {
  const response = mode6(
    modePage(0x08, 0, "04 00 0001 0002 0003 0004"),
    modePage(0x0a, 0, "04 00 00 00 00 00"),
  );
  const [caching, control]: Loose = decode(Mode6, response).pages;
  assertEquals([caching.wce, caching.maximumPrefetchCeiling, caching.dra], [true, 4, undefined]);
  assertEquals([control.dSense, control.busyTimeoutPeriod], [true, undefined]);
  assertEquals(inspect(Mode6, response).findings, []);
  assertRoundTrip(Mode6, response);
});

Deno.test("a page without a layout, or of another transport, gives its bytes", () => {
  const response = mode10(
    modePage(0x21, 0, "aabb"),
    modePage(0x08, 7, "cc"),
    "48 00 0001 dd",
    modePage(0x19, 0, "00 ee"),
  );
  assertObjectMatch(decode(Mode10, response), {
    pages: [
      { pageCode: 0x21, kind: "other", parameters: bytes("aabb") },
      { subpageCode: 7, kind: "other", parameters: bytes("cc") },
      { subpageCode: 0, kind: "other", parameters: bytes("dd") },
      { protocolIdentifier: 0, protocolSpecific: bytes("ee") },
    ],
  });
  assertRoundTrip(Mode10, response);
});

Deno.test("a response cut at any byte after its header invents nothing", () => {
  const response = mode10(
    modePage(0x1c, 0, bitPatterns(10)[0]),
    modePage(0x0a, 1, new Uint8Array(28)),
  );
  const whole = decode(Mode10, response);
  for (let length = 8; length < response.length; length++) {
    assertObjectMatch(whole, decode(Mode10, response.subarray(0, length)));
  }
});

Deno.test("a Toshiba drive has SMART off and blocks of 512", { ignore: noCorpus }, async () => {
  const response = readCorpus("devices/scsi-modesense6-1c-toshiba-sas1064.bin");
  const value = decode(Mode6, response);
  assertObjectMatch(value, {
    blockDescriptors: [{ logicalBlockLength: 512 }],
    pages: [{ dexcpt: true }],
  });
  assertRoundTrip(Mode6, response);
  if (!noPeer) assertAgreesWithSdparm(value.pages?.[0], await sdparm(response, "--six"));
});

Deno.test("the pages of scsi_debug agree with sdparm", { ignore: noCorpus || noPeer }, async () => {
  const response = readCorpusDump("sg3_utils/modes_sdeb.hex");
  const { pages = [] } = decode(Mode10, response);
  assertEquals(pages.map((page) => page.pageCode), [1, 2, 3, 8, 0x0a, 0x19, 0x19, 0x19, 0x1c]);
  const [disk, sas] = [
    await sdparm(response, "--pdt=0"),
    await sdparm(response, "--transport=sas"),
  ];
  for (const page of pages.filter(({ kind }) => kind !== "other")) {
    assertAgreesWithSdparm(page, page.pageCode === 0x19 ? sas : disk);
  }
  assertRoundTrip(Mode10, response);
});
