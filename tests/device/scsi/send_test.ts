import { assertEquals, assertRejects } from "@std/assert";
import { diskOf, ScsiError } from "../../../lib/device/mod.ts";
import { scriptedDrive, sense, type Step } from "../../support/scripted.ts";

const RESET = { sense: sense(6, 0x29) };

Deno.test("TEST UNIT READY is six zeros, and is sent again after unit attentions", async () => {
  const drive = scriptedDrive("scsi", [RESET, RESET, { expect: "00 00 00 00 00 00", length: 0 }]);
  assertEquals((await diskOf(drive).ready()).data.ready, true);
  drive.done();
});

Deno.test("endless unit attentions end in an error", async () => {
  const drive = scriptedDrive("scsi", () => RESET);
  await assertRejects(() => diskOf(drive).ready(), ScsiError, "Unit attention: Power on");
  assertEquals(drive.sent.length, 8);
});

Deno.test("a recovered error is a success, unless it is an earlier command's", async () => {
  const deferred = { sense: sense(1, 0x0c, 1).with(0, 0x71) };
  const drive = scriptedDrive("scsi", [deferred, { sense: sense(1, 0x17, 1) }]);
  assertEquals((await diskOf(drive).ready()).data.ready, true);
  drive.done();
});

const REFUSALS: [string, Step, string][] = [
  ["fixed sense", { sense: sense(2, 0x3a) }, "Not ready: Medium not present (ASC 3Ah, ASCQ 00h)"],
  [
    "descriptor sense",
    { sense: "72 05 24 00 00 00 00 00" },
    "Illegal request: Invalid field in CDB (ASC 24h, ASCQ 00h)",
  ],
  ["a vendor's code", { sense: sense(4, 0xf1, 2) }, "Hardware error (ASC F1h, ASCQ 02h)"],
  ["sense that ends early", { sense: "70 00 03" }, "Medium error"],
  ["no sense", { status: 2 }, "Check condition (status 02h)"],
  ["sense of zeros", { sense: new Uint8Array(18) }, "Check condition (status 02h)"],
  ["stale sense", { status: 0x18, sense: sense(1, 0) }, "Reservation conflict (status 18h)"],
];

for (const [name, step, reason] of REFUSALS) {
  Deno.test(`a refusal with ${name} is readable`, async () => {
    const error = await assertRejects(
      () => diskOf(scriptedDrive("scsi", [step])).ready(),
      ScsiError,
    );
    assertEquals(error.message, `Cannot read the ready state from "/dev/scripted": ${reason}`);
  });
}

Deno.test("a refusal carries the status and the sense", async () => {
  const bytes = sense(2, 0x04, 0x01);
  const disk = diskOf(scriptedDrive("scsi", [{ sense: bytes }]));
  const { scsi } = await assertRejects(() => disk.ready(), ScsiError);
  assertEquals(scsi, { status: 2, sense: bytes, senseKey: 2, asc: 4, ascq: 1 });
});
