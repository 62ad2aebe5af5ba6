import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { formatCapture } from "../../../lib/device/capture/format.ts";
import { parseCapture } from "../../../lib/device/capture/parse.ts";
import { allPages } from "../../../lib/device/catalogue.ts";
import { LEAST_LIMIT } from "../../../lib/device/core/capture.ts";
import { CaptureError, ResponseError } from "../../../lib/device/core/errors.ts";
import { LOGS } from "../../../lib/device/nvme/catalogue.ts";
import { logPage } from "../../../lib/device/nvme/log_page.ts";
import { openDrive } from "../../../lib/device/target.ts";
import { DecodeError } from "../../../lib/io/errors.ts";
import { scratch } from "../../support/cli.ts";
import { dwords, fieldsOf, idCtrl, nsList, page, withNvme } from "../../support/nvme.ts";
import { decodeDump, QUERIES } from "../../support/queries.ts";
import type { Command } from "../../support/scripted.ts";

const LIMITS = [
  ["errorLog", {}, 16384],
  ["getLog", { page: "error" }, 16384],
  ["getLog", { page: 0xca }, 8 << 20],
  ["getFeature", { feature: 0x80 }, 4100],
  ["idCtrl", {}, 8 << 20],
  ["listNs", {}, 262144],
  ["nsDescs", {}, 4096],
] as const;

for (const [method, options, most] of LIMITS) {
  Deno.test(`${method} ${JSON.stringify(options)} takes a dump of ${most} bytes`, async () => {
    const decode = (length: number) => decodeDump(QUERIES[method], page(length), options);
    assertEquals((await decode(most)).bytes.length, most);
    await assertRejects(() => decode(most + 1), DecodeError, `the limit of ${most}`);
  });
}

Deno.test("a capture is held to the same limits, although its zeros cost it nothing", async () => {
  const responses = new Map([["nvme.ns-descs nsid=0x01", { bytes: page(4097) }]]);
  const text = formatCapture({ protocol: "nvme", responses });
  assertThrows(() => parseCapture(text), CaptureError, "the limit of 4096");
  using files = scratch({ "drive.json": text });
  await assertRejects(() => openDrive(files.path("drive.json")), CaptureError, "the limit of 4096");
});

Deno.test("no page has a limit so low that opening a capture would not look at it", () => {
  const pages = [...allPages(), ...LOGS.rows.map((row) => logPage(row))];
  assertEquals(pages.filter(({ limit }) => limit < LEAST_LIMIT), []);
});

Deno.test("a controller cannot list namespaces for ever", async () => {
  function endless(command: Command) {
    const { nsid, cdw } = fieldsOf(command);
    if (cdw(10) === 1) return idCtrl();
    return nsList(Array.from({ length: 1024 }, (_, index) => nsid + index + 1), nsid);
  }
  await withNvme(endless, (disk) => assertRejects(() => disk.listNs(), ResponseError, "65536"));
});

Deno.test("a long zone report comes whole, or in parts if asked", async () => {
  const report = page(64 + 32_770 * 64);
  report.set(dwords([32_770]));
  for (let zone = 0; zone < 32_770; zone++) report.set(dwords([8 * zone]), 64 + 64 * zone + 16);
  assertEquals((await decodeDump(QUERIES.zones, report)).data.zones.length, 32_770);
  const first = await decodeDump(QUERIES.zones, report, { limit: 32_768 });
  assertEquals(first.bytes.length, 64 + 32_768 * 64);
  assertEquals(first.warnings, ["there are more zones. Go on with start 262144"]);
  const rest = await decodeDump(QUERIES.zones, report, { start: 262_144 });
  assertEquals([rest.bytes.subarray(64), rest.warnings], [report.subarray(-128), []]);
});
