import { assertEquals, assertRejects } from "@std/assert";
import { formatCapture } from "../../../lib/device/capture/format.ts";
import { parseCapture } from "../../../lib/device/capture/parse.ts";
import { captureFromDumps } from "../../../lib/device/capture/from_dumps.ts";
import { NotRecordedError } from "../../../lib/device/core/errors.ts";
import { type Disk, open } from "../../../lib/device/mod.ts";
import { controller, fieldsOf, page, withNvme } from "../../support/nvme.ts";

/** Claims every log and feature, and gives each command its own answer. */
const CAPABLE = controller(
  { 96: "10", 256: "10", 261: "07", 262: "7f", 265: "01", 328: "01", 520: "50", 525: "01" },
  [1, 2],
  (command) => {
    const { nsid, cdw } = fieldsOf(command);
    const mark = nsid % 7 + cdw(10) % 0xff + cdw(11) % 0xfb + cdw(12) / 4096 + 1;
    return { result: mark * 0x01010101 >>> 0, data: page(command.length ?? 0).fill(mark) };
  },
);

const QUERIES: ((disk: Disk) => Promise<unknown>)[] = [
  (disk) => disk.idCtrl(),
  (disk) => disk.listNs(),
  (disk) => disk.idNs(),
  (disk) => disk.idNs({ nsid: 1 }),
  (disk) => disk.nsDescs(),
  (disk) => disk.smartLog(),
  (disk) => disk.smartLog({ nsid: 1 }),
  (disk) => disk.errorLog(),
  (disk) => disk.fwLog(),
  (disk) => disk.selfTestLog(),
  (disk) => disk.effectsLog(),
  (disk) => disk.getLog({ page: "endurance" }),
  (disk) => disk.getLog({ all: true }),
  (disk) => disk.getFeature({ feature: "temp-thresh", under: true }),
  (disk) => disk.getFeature({ all: true }),
  (disk) => disk.getFeature({ all: true, select: "saved" }),
];

Deno.test("a capture file gives what the drive gave, dword 0 of features included", async () => {
  await withNvme(CAPABLE, async (live) => {
    const { capture, warnings } = await live.capture();
    assertEquals(warnings, []);
    using recorded = open(parseCapture(formatCapture(capture), "capture.json"));
    for (const query of QUERIES) {
      assertEquals(await query(recorded), await query(live), String(query));
    }
  }, 2);
});

Deno.test("a capture of dumps answers without Identify Controller", async () => {
  using disk = open(
    await captureFromDumps([
      { layout: "nvme.id-ns", bytes: page(4096, { 0: "2a" }) },
      { layout: "nvme.error-log", bytes: page(128) },
      { layout: "nvme.self-test-log", bytes: page(564, { 1: "32" }) },
      { layout: "nvme.endurance-log", bytes: page(512) },
    ]),
  );
  assertEquals((await disk.idNs()).data.nsze, 42n);
  assertEquals((await disk.errorLog()).data.entries.length, 2);
  assertEquals((await disk.selfTestLog()).data.currentCompletion, 50);
  assertEquals((await disk.getLog({ page: "endurance" })).data.kind, "endurance");
  await assertRejects(() => disk.smartLog(), NotRecordedError);
});
