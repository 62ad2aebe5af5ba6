import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import fc from "fast-check";
import * as device from "../../../lib/device/mod.ts";
import { BitframeError } from "../../../lib/io/errors.ts";
import { fuzzing } from "../../support/fuzz.ts";
import { sense } from "../../support/scripted.ts";

const { CaptureError, formatCapture, open, parseCapture } = device;

// Format version 1, as docs/formats.md gives it. Every later release must read this text.
const TEXT = `{
  "format": "bitframe-capture",
  "version": 1,
  "protocol": "scsi",
  "source": "/dev/sg0",
  "created": "2026-01-02T03:04:05.000Z",
  "responses": {
    "scsi.inquiry": { "length": 36, "hex": "000006021f00000041434d45" },
    "scsi.ready": { "error": "scsi", "status": 2, "sense": "700002000000000a000000003a0000000000" },
    "scsi.vpd page=0x80": { "error": "timeout", "reason": "no answer within 30 s" }
  }
}
`;

Deno.test("a capture is read and written back as it was", () => {
  const capture = parseCapture(TEXT);
  assertEquals(capture.responses.get("scsi.ready"), {
    error: "scsi",
    status: 2,
    sense: sense(2, 0x3a),
  });
  assertEquals(formatCapture(capture), TEXT);
});

Deno.test("a capture replays responses and failures, and says what it lacks", async () => {
  using disk = open(parseCapture(TEXT));
  (await disk.inquiry()).bytes.fill(0);
  const { data, bytes } = await disk.inquiry();
  assertEquals([data.vendor, bytes.length], ["ACME", 36]);
  await assertRejects(() => disk.ready(), device.ScsiError, "Not ready: Medium not present");
  await assertRejects(() => disk.vpd({ page: 0x80 }), device.TimeoutError, "within 30 s");
  await assertRejects(() => disk.vpd({ page: 0x83 }), device.NotRecordedError, "VPD page 83h");
});

const FAULTS = [
  ['"version": 1', '"version": 2', "it has format version 2, and this release reads up to 1"],
  ['"version": 1', '"version": "1"', '"version" must be an integer'],
  ["bitframe-capture", "other", "it is not a capture"],
  [
    '"protocol": "scsi"',
    '"protocol": "ide"',
    '"protocol" must be one of "scsi", "nvme", not "ide"',
  ],
  ['"responses"', '"answers"', '"responses" must be an object, but is missing'],
  ["4d45", "4d4", '"hex" of "scsi.inquiry" must be pairs of hex digits'],
  ['"length": 36', '"length": 11', '"length" of "scsi.inquiry" must be an integer from 12'],
  ['"length": 36', '"length": 9e9', '"length" of "scsi.inquiry" must be an integer from 12'],
  ['"status": 2', '"status": 0', '"status" of "scsi.ready" must be an integer from 1 to 255'],
  ['"timeout"', '"late"', '"error" of "scsi.vpd page=0x80" must be one of'],
];

for (const [good, bad, message] of FAULTS) {
  Deno.test(`a capture with ${bad} for ${good} is refused`, () => {
    const parse = () => parseCapture(TEXT.replace(good, bad), "c.json");
    assertThrows(parse, CaptureError, `Cannot read "c.json": ${message}`);
  });
}

Deno.test("a small file cannot ask for unbounded memory", () => {
  const huge = `{ "length": ${2 ** 26}, "hex": "" }`;
  const text = TEXT.replace('"scsi.inquiry"', `"a": ${huge}, "b": ${huge}, "scsi.inquiry"`);
  assertThrows(() => parseCapture(text), CaptureError, "limit of 64 MiB");
});

Deno.test("a recorded reason cannot act on a terminal", async () => {
  using disk = open(parseCapture(TEXT.replace("no answer", "\\u001b[2J")));
  await assertRejects(() => disk.vpd({ page: 0x80 }), device.TimeoutError, "\\u001b[2J");
});

Deno.test("fuzz: a damaged capture gives only our own errors", () => {
  const tokens = [...TEXT.matchAll(/"[^"]*"|\d+/g)];
  const edit = fc.tuple(fc.constantFrom(...tokens), fc.oneof(fc.json(), fc.string()));
  fc.assert(
    fc.property(edit, ([{ 0: token, index }, junk]) => {
      try {
        formatCapture(parseCapture(TEXT.slice(0, index) + junk + TEXT.slice(index + token.length)));
      } catch (error) {
        if (!(error instanceof BitframeError)) throw error;
      }
    }),
    fuzzing(),
  );
});
