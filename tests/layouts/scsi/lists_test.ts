import { assertEquals, assertFalse, assertObjectMatch } from "@std/assert";
import { LbaStatus, Luns, Opcodes, Zones } from "../../../layouts/scsi/mod.ts";
import { toJson } from "../../../lib/codec/json/form.ts";
import { decode, encode, type Layout } from "../../../mod.ts";
import { corpusPath, lacks, noCorpus, peer } from "../../support/corpus.ts";
import { readCorpusDump } from "../../support/corpus_dump.ts";
import { assertReadings, type Loose } from "../../support/peer_numbers.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";
import { bytes } from "../../support/scsi_pages.ts";

const withCorpus = { ignore: noCorpus };

/** The JSON of a sample, which must also encode back. */
function sample(layout: Layout, name: string): Loose {
  const data = readCorpusDump(`sg3_utils/${name}.hex`);
  assertRoundTrip(layout, data);
  return toJson(layout, decode(layout, data));
}

Deno.test("the sample of REPORT LUNS gives each of its lines", withCorpus, () => {
  assertEquals(sample(Luns, "luns_wlun").luns, [
    "0001000000000000",
    "0308020401020001",
    "c101000000000000",
    "5234000000000000",
    "8144000000000000",
    "0309d27788990000",
    "e2778899aabb0000",
    "ffffffffffffffff",
  ]);
});

Deno.test("an empty list of LUNs encodes and decodes", () => {
  assertEquals(encode(Luns, { luns: [] }), new Uint8Array(8));
  assertEquals(decode(Luns, new Uint8Array(8)), { lunListLength: 0, luns: [] });
});

Deno.test("the sample of supported commands names all 52", withCorpus, () => {
  const { commands } = sample(Opcodes, "opcodes");
  assertEquals(commands.filter(({ commandName }: Loose) => commandName).length, 0x1a0 / 8);
  assertObjectMatch(commands[0], { operationCode: 0x12, cdbLength: 6, commandName: "INQUIRY" });
  assertObjectMatch(commands[19], {
    operationCode: 0x9e,
    serviceAction: 0x10,
    servactv: true,
    cdbLength: 16,
    commandName: "READ CAPACITY (16)",
  });
});

Deno.test("a command with time-outs is 12 bytes longer", () => {
  const data = bytes(
    "0000001c",
    "88000000 005a0010 000a0007 0000001e 0000003c",
    "12000000 00000006",
  );
  const [read, inquiry] = decode(Opcodes, data).commands!;
  assertObjectMatch(read, {
    rwcdlp: true,
    mlu: 1,
    cdlp: 2,
    timeouts: {
      commandSpecific: 7,
      nominalCommandProcessingTimeout: 30,
      recommendedCommandTimeout: 60,
    },
  });
  assertEquals([inquiry.operationCode, inquiry.timeouts], [0x12, undefined]);
  assertRoundTrip(Opcodes, data);
});

Deno.test("a tape's REWIND is not called REZERO UNIT", () => {
  const { commands } = decode(Opcodes, bytes("00000008 01000000 00000006"), {
    context: { deviceType: 1 },
  });
  assertFalse("command" in commands![0]);
});

Deno.test("the sample of REPORT ZONES is 4 zones of 128 MiB, one conventional", withCorpus, () => {
  const { maximumLba, zones } = sample(Zones, "rep_zones");
  const blocks = 128n * 2048n;
  assertEquals(maximumLba, 4n * blocks - 1n);
  assertEquals(
    zones.map((
      zone: Loose,
    ) => [zone.zoneTypeName, zone.zoneStartLba, zone.zoneLength, zone.writePointerLba]),
    [
      ["conventional", 0n, blocks, 2n ** 64n - 1n],
      ...[1n, 2n, 3n].map((n) => ["sequential write required", n * blocks, blocks, n * blocks]),
    ],
  );
});

Deno.test("the flags of a zone have their own bits", () => {
  const flags = (byte: number) => {
    const data = bytes("00000040", new Uint8Array(60), [2, byte], new Uint8Array(62));
    const [{ zoneCondition, puep, nonSeq, reset }] = decode(Zones, data).zones!;
    return [zoneCondition, puep, nonSeq, reset];
  };
  assertEquals(flags(0xe4), [0xe, true, false, false]);
  assertEquals(flags(0x21), [0x2, false, false, true]);
});

Deno.test(
  "the sample of GET LBA STATUS agrees with sg_get_lba_status",
  { ignore: noCorpus || lacks("sg_get_lba_status") },
  async () => {
    const { extents, completionConditionName, rtp } = sample(LbaStatus, "get_lba_status");
    const file = corpusPath("sg3_utils/get_lba_status.hex");
    const { stdout } = await peer("sg_get_lba_status", [`--inhex=${file}`, "--maxlen=64"]);
    assertReadings(stdout, [
      ["RTP", rtp],
      ...extents.flatMap((extent: Loose) => [
        ["LBA:", extent.logicalBlockAddress],
        ["blocks:", extent.numberOfLogicalBlocks],
      ]),
    ]);
    assertEquals(
      extents.map((
        extent: Loose,
      ) => [extent.provisioningStatusName.split(" ")[0], extent.additionalStatus]),
      stdout.match(/blocks:.*/g)!.map((
        line,
      ) => [/\d +(\w+)/.exec(line)![1], +line.includes("unrecovered")]),
    );
    assertEquals(completionConditionName, "end of the medium reached");
  },
);
