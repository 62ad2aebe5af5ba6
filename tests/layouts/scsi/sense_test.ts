import { assert, assertEquals, assertObjectMatch, assertThrows } from "@std/assert";
import { Sense } from "../../../layouts/scsi/sense.ts";
import { ADDITIONAL_SENSE_NAMES } from "../../../layouts/scsi/sense/additional_sense_names.ts";
import { decode } from "../../../lib/codec/api.ts";
import { toJson } from "../../../lib/codec/json/form.ts";
import { DecodeError } from "../../../lib/io/errors.ts";
import { fromHex } from "../../../lib/io/hex.ts";
import { corpusFiles, lacks, noCorpus, peer } from "../../support/corpus.ts";
import { readCorpusDump } from "../../support/corpus_dump.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";

const hex = (text: string) => fromHex(text.replace(/\s/g, ""));

// deno-lint-ignore no-explicit-any
const jsonOf = (bytes: Uint8Array): any => toJson(Sense, decode(Sense, bytes));

function withDescriptor(senseKey: number, descriptor: string): Uint8Array {
  const bytes = hex(descriptor);
  return Uint8Array.of(0x72, senseKey, 0, 0, 0, 0, 0, bytes.length, ...bytes);
}

async function peerText(bytes: Uint8Array): Promise<string> {
  return (await peer("sg_decode_sense", [...bytes].map((byte) => byte.toString(16)))).stdout;
}

const FILES = [...corpusFiles("devices", /^scsi-sense/), ...corpusFiles("sg3_utils", /_sense/)];

for (const file of FILES) {
  Deno.test(`${file} encodes back`, () => void assertRoundTrip(Sense, readCorpusDump(file)));

  Deno.test(`${file} has the names of sg_decode_sense`, {
    ignore: lacks("sg_decode_sense"),
  }, async () => {
    const ours = jsonOf(readCorpusDump(file));
    const text = (await peerText(readCorpusDump(file))).toLowerCase();
    assertEquals(
      [ours.kind, ours.senseKeyName.toLowerCase(), ours.additionalSenseName.toLowerCase()],
      text.match(/^(\w+) format.*sense key: (.*)\n[^]*?additional sense: (.*)/)!.slice(1),
    );
  });
}

Deno.test("the corpus has the values that its sources state", { ignore: noCorpus }, () => {
  const of = (file: string) => jsonOf(readCorpusDump(file));
  assertObjectMatch(of("devices/scsi-sense-fixed-dell-perc5i.bin"), {
    senseKey: 5,
    asc: 0x20,
    ascq: 0,
  });
  assertObjectMatch(of("devices/scsi-sense-ata-return-sas3008.bin"), {
    descriptors: [{ kind: "ataStatusReturn", count: 0xff, status: 0x50 }],
  });
  // Its upper LBA byte is 57h, which does not count without EXTEND.
  assertObjectMatch(of("devices/scsi-sense-ata-return-usb-bridge.bin"), {
    senseKey: 1,
    asc: 0x04,
    ascq: 0x1d,
    descriptors: [{ extend: false, lba: 0, status: 0x50 }],
  });
  assertObjectMatch(of("sg3_utils/fixed_sense.hex"), {
    valid: true,
    information: 4660,
    fieldReplaceableUnitCode: 119,
    actualRetryCount: 0x198,
  });
  assertObjectMatch(of("sg3_utils/descriptor_sense.hex"), {
    sdatOvfl: true,
    descriptors: [
      { valid: true, information: 0x11223344556677bbn },
      { commandSpecificInformation: 0x3344556677bbccffn },
      { actualRetryCount: 257 },
      { fieldReplaceableUnitCode: 0x45 },
      { anotherSenseKey: 2, asc: 1, ascq: 2, progressIndication: 0x3201 },
      { kind: "blockCommands", ili: true },
      {
        notAllR: true,
        segments: [{
          firstLba: 0x102030405060708n,
          lastLba: 0x102030455060708n,
          targetPortGroups: [{ targetPortGroup: 4660, asymmetricAccessStateName: "Standby" }],
        }],
      },
    ],
  });
});

/** A sense key, a descriptor, what it holds, and how sg_decode_sense words the same. */
const DESCRIPTORS: [number, string, Record<string, unknown>, RegExp][] = [
  [
    5,
    "02 06 0000 cb 0102 00",
    { commandData: true, fieldPointer: 258, bitPointer: 3 },
    /Command: byte 258 bit 3/,
  ],
  [2, "02 06 0000 80 8000 00", { progressIndication: 0x8000 }, /Progress indication: 50\./],
  [6, "02 06 0000 81 0000 00", { overflow: true }, /overflow flag is 1/],
  [
    10,
    "02 06 0000 a0 0009 00",
    { segmentDescriptor: true, fieldPointer: 9 },
    /segment descriptor, byte 9/,
  ],
  [0, "04 02 00 a0", { filemark: true, eom: false, ili: true }, /FILEMARKIncorrect Length/],
  [
    1,
    "09 0c 01 04 0102 0a0b 0c0d 0e0f 40 51",
    { error: 4, count: 0x102, lba: 0x0e0c0a0f0d0b, device: 0x40, status: 0x51 },
    /error=0x4\s+count=0x102 lba=0x0e0c0a0f0d0b device=0x40 status=0x51/,
  ],
  [10, "0c 0a 81 02 7205240000000000", {
    fsdt: true,
    forwardedStatus: 2,
    forwardedSenseData: "7205240000000000",
  }, /FSDT: set[^]*Check Condition/],
  [0, "0e 0e 00 02 01030008 5000c50012345678", { usageReason: 2 }, /resend this command/],
  [0, "0f 06 00000000 012c", { microcodeActivationTime: 300 }, /300 seconds/],
  [0, "80 02 beef", { kind: "other", data: "beef" }, /Vendor specific \[0x80\]\s+be ef/],
];

for (const [senseKey, descriptor, expected, wording] of DESCRIPTORS) {
  Deno.test(`the descriptor ${descriptor}`, async () => {
    const bytes = withDescriptor(senseKey, descriptor);
    assertObjectMatch(jsonOf(bytes).descriptors[0], expected);
    assertRoundTrip(Sense, bytes);
    if (!lacks("sg_decode_sense")) {
      assert(wording.test(await peerText(bytes)), await peerText(bytes));
    }
  });
}

Deno.test("the direct-access descriptor combines four others", () => {
  const bytes = withDescriptor(3, "0d 16 a0 00 800005 07 0000000000001234 0000000000005678");
  assertObjectMatch(jsonOf(bytes).descriptors[0], {
    valid: true,
    ili: true,
    actualRetryCount: 5,
    fieldReplaceableUnitCode: 7,
    information: 0x1234n,
    commandSpecificInformation: 0x5678n,
  });
});

Deno.test("sense key specific bytes mean nothing without SKSV", () => {
  const json = jsonOf(hex("70 00 05 00000000 0a 00000000 24 00 00 4b0002"));
  assertEquals([json.sksv, json.fieldPointer, json.bitPointer], [false, undefined, undefined]);
});

Deno.test("fixed sense data carries the ATA registers", () => {
  const registers = (text: string) => jsonOf(hex(text)).ataStatusReturn;
  assertEquals(registers("70 00 01 00 50 00 00 0a 00 00 00 00 00 1d 00 00 00 00").status, 0x50);
  assertEquals(
    registers("f0 00 01 04 51 40 07 0a 00 01 02 03 00 1d 00 00 00 00"),
    { extend: false, error: 4, status: 0x51, device: 0x40, count: 7, lba: 0x030201 },
  );
  assertEquals(
    registers("f0 00 01 00 50 40 07 0a e0 01 02 03 00 1d 00 00 00 00"),
    { extend: true, error: 0, status: 0x50, device: 0x40 },
  );
  assertEquals(registers("f0 00 03 00 50 40 07 0a 00 01 02 03 11 00 00 00 00 00"), undefined);
});

Deno.test("short sense data keeps what it has", () => {
  const cut = jsonOf(hex("70 00 02 00000000 0a 00000000 3a 00"));
  assertEquals([cut.additionalSenseName, cut.sksv], ["Medium not present", undefined]);
  const bare = jsonOf(hex("70 00 02 00000000 00 00000000 3a 00"));
  assertEquals([bare.senseKeyName, bare.asc], ["Not ready", undefined]);
  assertEquals(jsonOf(hex("72 03 11 00 000000 10 03020045 000a80")).descriptors.length, 1);
});

Deno.test("a qualifier that is a parameter keeps the name of its code", () => {
  const nameOf = (code: string) => jsonOf(hex(`72 04 ${code} 00000000`)).additionalSenseName;
  assertEquals(nameOf("40 9c"), "Diagnostic failure on component");
  assertEquals(nameOf("4d 07"), "Tagged overlapped commands");
  assertEquals(nameOf("80 01"), null);
});

Deno.test("every name is one line of ASCII", () => {
  for (const name of Object.values(ADDITIONAL_SENSE_NAMES)) assert(/^\w[ -~]+$/.test(name), name);
});

Deno.test("what is not sense data is refused", () => {
  assertThrows(() => decode(Sense, new Uint8Array(18)), DecodeError);
});
