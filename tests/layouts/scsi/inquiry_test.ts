import { assertEquals, assertFalse, assertObjectMatch, assertThrows } from "@std/assert";
import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import { toJson } from "../../../lib/codec/json/form.ts";
import { decode, DecodeError, encode, inspect } from "../../../mod.ts";
import { corpusFiles, lacks, noCorpus, peer } from "../../support/corpus.ts";
import { readCorpusDump } from "../../support/corpus_dump.ts";
import { bitPatterns, inhex } from "../../support/peer_numbers.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";
import { ascii, bytes } from "../../support/scsi_pages.ts";
import { assertAgreesWithSgInq } from "../../support/sg_inq.ts";

const IDENTITY = ascii("VENDOR  PRODUCT THAT FILL001");

/** Data of `length` bytes that declares `declared`. */
function response(length: number, declared = length): Uint8Array {
  const data = new Uint8Array(length);
  data.set(bytes("00 00 06 02", [declared - 5], "00 00 00", IDENTITY));
  return data;
}

async function assertAgreesWithPeer(data: Uint8Array) {
  const { stdout } = await peer("sg_inq", ["--descriptors", "--inhex=-"], inhex(data));
  assertAgreesWithSgInq(toJson(Inquiry, decode(Inquiry, data)), stdout);
}

const real = (name: string) => readCorpusDump(`devices/scsi-inquiry-${name}.bin`);

Deno.test("real devices give the values that their sources state", { ignore: noCorpus }, () => {
  const stated = {
    "seagate-st300mm0006": { vendor: "SEAGATE", product: "ST300MM0006", revision: "B001" },
    "sandisk-usb-stick": { vendor: " USB", product: " SanDisk 3.2Gen1" },
    "sas-enclosure": {
      peripheralDeviceType: 13,
      version: 3,
      encServ: true,
      additionalLength: 36 - 5,
      revision: "000",
    },
  };
  for (const [name, values] of Object.entries(stated)) {
    assertObjectMatch(decode(Inquiry, real(name)), values);
  }
});

for (
  const name of [...corpusFiles("devices", /^scsi-inquiry/), ...corpusFiles("sg3_utils", /^inq/)]
) {
  Deno.test(`${name} agrees with sg_inq`, { ignore: lacks("sg_inq") }, async () => {
    await assertAgreesWithPeer(readCorpusDump(name));
  });
  if (name.includes("perc5i")) continue;
  Deno.test(`${name} encodes back`, () => void assertRoundTrip(Inquiry, readCorpusDump(name)));
}

Deno.test("36 bytes of a declared 96 decode, and the rest is absent", { ignore: noCorpus }, () => {
  const { value, findings } = inspect(Inquiry, real("dell-perc5i"));
  assertObjectMatch(value!, { additionalLength: 91, product: "PERC 5/i", revision: "1.00" });
  assertEquals(Object.keys(value!).at(-1), "revision");
  assertEquals(findings[0].kind, "clipped");
});

Deno.test("bytes past the declared length are ignored", { ignore: noCorpus }, () => {
  const { value, bytesUsed } = inspect(Inquiry, real("sandisk-usb-stick"));
  assertEquals(bytesUsed, 72);
  assertEquals(value!.versionDescriptors!.length, 7);
  assertFalse("vendorParameters" in value!);
});

Deno.test("every flag is where sg_inq finds it", { ignore: lacks("sg_inq") }, async () => {
  for (const pattern of bitPatterns(7)) {
    const data = response(96);
    [0, 1, 3, 5, 6, 7, 56].forEach((at, index) => data[at] = pattern[index]);
    await assertAgreesWithPeer(data);
    assertRoundTrip(Inquiry, data);
  }
});

Deno.test("version descriptors have the names of sg_inq", { ignore: lacks("sg_inq") }, async () => {
  const data = response(96);
  data.set(bytes("00a0 0077 0468 046c 04c0 0c27 0960 1ea0"), 58);
  await assertAgreesWithPeer(data);
});

Deno.test("each length from 36 to 260 bytes decodes without a finding and encodes back", () => {
  for (let length = 36; length <= 260; length++) {
    const data = response(length).fill(0x56, 36, 56).fill(0x50, 96);
    // Only half a version descriptor is wrong.
    if (length > 58 && length < 74 && length % 2 === 1) continue;
    assertEquals(inspect(Inquiry, data).findings, [], `${length} bytes`);
    assertEquals(encode(Inquiry, decode(Inquiry, data)), data);
  }
});

Deno.test("a device that declares fewer than the 36 bytes it sends still has a name", () => {
  for (const declared of [5, 31, 35]) {
    const { value, findings } = inspect(Inquiry, response(36, declared));
    assertEquals([value!.vendor, findings.map(({ kind }) => kind)], ["VENDOR", ["length"]]);
  }
});

Deno.test("the first 36 bytes are required, in the data and in the type", () => {
  const { product, revision, rmb }: { product: string; revision: string; rmb: boolean } = decode(
    Inquiry,
    response(36),
  );
  assertEquals([product, revision, rmb], ["PRODUCT THAT FIL", "L001", false]);
  assertThrows(() => decode(Inquiry, response(36).subarray(0, 35)), DecodeError, "revision");
});
