import { assertEquals, assertRejects } from "@std/assert";
import { diskOf, UndecodedError } from "../../../lib/device/mod.ts";
import { inquiryData, scriptedDrive } from "../../support/scripted.ts";

Deno.test("INQUIRY begins with 36 bytes, and asks once more for what is declared", async () => {
  const data = inquiryData(96);
  const drive = scriptedDrive("scsi", [
    { expect: "12 00 00 00 24 00", length: 36, data },
    { expect: "12 00 00 00 60 00", length: 96, data },
  ]);
  const result = await diskOf(drive).inquiry();
  drive.done();
  assertEquals(result.layout, "scsi.inquiry");
  assertEquals([result.data.vendor, result.data.product], ["ACME", "Anvil"]);
  assertEquals([result.bytes, result.warnings], [data, []]);
});

Deno.test("a device that keeps sending less than it declares gets a warning", async () => {
  const data = inquiryData(96).subarray(0, 36);
  const drive = scriptedDrive("scsi", [{ data }, { data }]);
  const result = await diskOf(drive).inquiry();
  drive.done();
  assertEquals(result.data.versionDescriptors, undefined);
  assertEquals(result.warnings.length > 0, true);
});

Deno.test("the allocation length fits the one byte of SCSI-2", async () => {
  const data = inquiryData(260);
  const drive = scriptedDrive("scsi", [{ data }, { expect: "12 00 00 00 ff 00", data }]);
  await diskOf(drive).inquiry();
  drive.done();
});

Deno.test("the first 36 bytes count, even if fewer are declared", async () => {
  const data = inquiryData(36).with(4, 0);
  const result = await diskOf(scriptedDrive("scsi", [{ data }])).inquiry();
  assertEquals(result.data.revision, "1.0");
});

Deno.test("a response that cannot be decoded comes with the error", async () => {
  const data = inquiryData(36).subarray(0, 10);
  const disk = diskOf(scriptedDrive("scsi", () => ({ data })));
  const error = await assertRejects(
    () => disk.inquiry(),
    UndecodedError,
    '"scsi.inquiry" at vendor',
  );
  assertEquals(error.part.bytes, data);
});
