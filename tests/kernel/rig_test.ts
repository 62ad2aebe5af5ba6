import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { scenario } from "./records.ts";

const records = scenario("rig");

Deno.test("each name stands for its drive", () => {
  assertMatch(records.text("disk"), /Unit serial number: SCSI0001/);
  assertMatch(records.text("cdrom"), /Peripheral device type: cd\/dvd/);
  assertMatch(records.text("sata"), /Unit serial number: SATA0001/);
  assertMatch(records.text("debug"), /Product identification: scsi_debug/);
  assertMatch(records.text("tape"), /Peripheral device type: tape/);
  assertEquals(records.json("nvme").sn.trim(), "NVME0001");
  assertEquals(records.json("sick").critical_warning, 4);
});

Deno.test("a record keeps every byte and the exit code", () => {
  assertEquals(records.bytes("failure", 7), Uint8Array.of(0xff, 0, 13, 10));
  assertEquals(records.get("failure").stderr, "oh\n");
});

Deno.test("a missing record or an unexpected exit code fails", () => {
  assertThrows(() => records.get("absent"));
  assertThrows(() => records.names(/absent/));
  assertThrows(() => records.text("failure"), Error, "exited with 7, not 0");
});

Deno.test("the guest has no network", () => {
  assertEquals(records.text("interfaces"), "lo\n");
});

Deno.test("the guest runs the host's Deno", () => {
  assertEquals(records.text("deno"), `${Deno.version.deno}\n`);
});

Deno.test("the CLI runs without transpiling or downloading anything", () => {
  assertEquals(records.json("inquiry").layout, "scsi.inquiry");
  assertEquals(records.get("inquiry").stderr, "");
  assertEquals(records.get("transpiled").code, 1);
});
