import { assertEquals, assertObjectMatch } from "@std/assert";
import { Capacity10, Capacity16 } from "../../../layouts/scsi/capacity.ts";
import { decode } from "../../../mod.ts";
import { noCorpus, readCorpus } from "../../support/corpus.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";
import { bytes } from "../../support/scsi_pages.ts";

Deno.test("a thin provisioned disk gives what its source states", { ignore: noCorpus }, () => {
  const data = readCorpus("devices/scsi-readcap16-thin-4k.bin");
  assertObjectMatch(decode(Capacity16, data), {
    lbpme: true,
    blocks: 2n ** 24n,
    bytes: 2n ** 36n,
    physicalBlockLengthInBytes: 8192,
  });
  assertRoundTrip(Capacity16, data);
});

Deno.test("each field of the long form has its own bits", () => {
  const data = bytes("00000001 d1c0beaf 00000208 15 23 6abc", new Uint8Array(16));
  assertEquals(decode(Capacity16, data), {
    returnedLogicalBlockAddress: 7814037167n,
    logicalBlockLengthInBytes: 520,
    rcBasis: 1,
    pType: 2,
    protEn: true,
    piExponent: 2,
    logicalBlocksPerPhysicalBlockExponent: 3,
    lbpme: false,
    lbprz: true,
    lowestAlignedLogicalBlockAddress: 0x2abc,
    blocks: 7814037168n,
    bytes: 7814037168n * 520n,
    physicalBlockLengthInBytes: 8 * 520,
  });
  assertRoundTrip(Capacity16, data);
});

Deno.test("the largest sizes are exact", () => {
  assertObjectMatch(decode(Capacity16, new Uint8Array(32).fill(0xff)), {
    blocks: 2n ** 64n,
    bytes: 2n ** 64n * 0xffff_ffffn,
  });
  assertObjectMatch(decode(Capacity10, bytes("fffffffe ffffffff")), {
    blocks: 0xffff_ffffn,
    bytes: 0xffff_ffffn ** 2n,
  });
});

Deno.test("the short form gives no size for a medium that is too large for it", () => {
  const data = bytes("ffffffff 00000200");
  assertEquals(decode(Capacity10, data), {
    returnedLogicalBlockAddress: 0xffff_ffff,
    logicalBlockLengthInBytes: 512,
  });
  assertRoundTrip(Capacity10, data);
});
