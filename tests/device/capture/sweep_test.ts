import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as device from "../../../lib/device/mod.ts";
import { inquiryData, scriptedDrive, sense, type Step } from "../../support/scripted.ts";

const { captureFromDumps, CaptureError, diskOf, open, TimeoutError } = device;

const late = (): Step => ({ error: new TimeoutError({ target: "x" }, "late") });

/** A disk with three VPD pages and two log pages, which refuses all else. */
function disk(vpd: Record<number, () => Step> = {}) {
  return scriptedDrive("scsi", ({ cdb }) => {
    const [opcode, evpd, page] = cdb!;
    if (opcode === 0x12 && !evpd) return { data: inquiryData() };
    if (opcode === 0x12 && page === 0) return { data: "00 00 0004 00 80 c0 c1" };
    if (opcode === 0x12) return vpd[page]?.() ?? { data: Uint8Array.of(0, page, 0, 1, 0x41) };
    if (opcode === 0x4d && (page & 0x3f) === 0 && !cdb![3]) return { data: "00 00 0002 00 2e" };
    return { sense: sense(5, 0x20) };
  });
}

Deno.test("a sweep records the listed pages and the refusals, and tells its progress", async () => {
  const drive = disk();
  const progress: string[] = [];
  const { capture, warnings } = await diskOf(drive)
    .capture({ onProgress: ({ what }) => progress.push(what) });
  assertEquals(warnings, []);
  assertEquals(progress.length, capture.responses.size);
  assertEquals(progress.filter((what) => what.startsWith("VPD")).length, 4);

  using copy = open(capture);
  assertEquals(await copy.vpd({ all: true }), await diskOf(disk()).vpd({ all: true }));
  await assertRejects(() => copy.ready(), device.ScsiError, "Invalid command operation code");
  assertEquals((await copy.capture()).capture, capture);
});

Deno.test("a sweep leaves TapeAlert unread, and sends no ATA command to a SCSI disk", async () => {
  const drive = disk();
  await diskOf(drive).capture();
  const risky = drive.sent.map(({ cdb }) => cdb!)
    .filter(([opcode, , page]) => opcode === 0x85 || opcode === 0x4d && (page & 0x3f) === 0x2e);
  assertEquals(risky, []);
});

Deno.test("a sweep survives single time-outs", async () => {
  const { capture, warnings } = await diskOf(disk({ 0x80: late, 0xc1: late })).capture();
  assertEquals(warnings, ["VPD page 80h: late", "VPD page C1h: late"]);
  assertEquals((await open(capture).vpd({ page: 0xc0 })).bytes.length, 5);
});

Deno.test("a sweep gives up on a drive that has stopped answering", async () => {
  const drive = disk({ 0x80: late, 0xc0: late });
  await assertRejects(() => diskOf(drive).capture(), TimeoutError);
  assertEquals(drive.sent.at(-1)!.cdb![2], 0xc0);
});

Deno.test("a sweep that got no response is an error, not an empty capture", async () => {
  const error = new device.OpenError({ target: "x" }, "Run as root");
  const drive = scriptedDrive("nvme", () => ({ error }));
  await assertRejects(() => diskOf(drive).capture(), device.OpenError);
});

Deno.test("dumps make a capture, with a response for each page", async () => {
  using copy = open(
    await captureFromDumps([
      { layout: "scsi.inquiry", bytes: inquiryData() },
      { layout: "scsi.vpd", bytes: Uint8Array.of(0, 0xc0, 0, 1, 7, 0, 0x80, 0, 1, 0x41) },
    ]),
  );
  assertEquals((await copy.inquiry()).data.vendor, "ACME");
  assertEquals((await copy.vpd({ page: "sn" })).bytes, Uint8Array.of(0, 0x80, 0, 1, 0x41));
});

Deno.test("dumps that cannot be one drive's are refused", async () => {
  const reason = async (...layouts: string[]) => {
    const dumps = layouts.map((layout) => ({ layout, bytes: inquiryData() }));
    return (await assertRejects(() => captureFromDumps(dumps), CaptureError)).message;
  };
  assertStringIncludes(await reason(), "there are no dumps");
  assertStringIncludes(await reason("scsi.inqiry"), 'Did you mean "scsi.inquiry"?');
  assertStringIncludes(await reason("scsi.inquiry", "scsi.inquiry"), "is given twice");
  assertStringIncludes(await reason("scsi.inquiry", "nvme.id-ctrl"), "cannot be of one drive");
});
