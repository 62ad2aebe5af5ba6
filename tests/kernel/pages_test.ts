import { assert, assertEquals, assertMatch, assertNotEquals } from "@std/assert";
import { Mode10, Mode6 } from "../../layouts/scsi/mode.ts";
import { decode } from "../../lib/codec/api.ts";
import { toJson } from "../../lib/codec/json/form.ts";
import { printableJson } from "../../lib/codec/json/print.ts";
import { parseExactly } from "../support/cli.ts";
import { assertReadings, type Loose } from "../support/peer_numbers.ts";
import { assertAgreesWithSdparm } from "../support/sdparm.ts";
import { logReadings } from "../support/sg_logs.ts";
import { scenario } from "./records.ts";

const records = scenario("pages");

/** In the order in which the scenario names them, with their device types. */
const DRIVES = [["debug", 0], ["disk", 0], ["cdrom", 5], ["sata", 0]] as const;

/** The response that a peer got, as our JSON. */
function asJson(form: typeof Mode6 | typeof Mode10, record: string, deviceType: number): Loose {
  const value = decode(form, records.bytes(record), { context: { deviceType } });
  return parseExactly(printableJson(toJson(form, value)));
}

function assertPagesAgree(pages: Loose[], drive: string, foreign: string[] = []): void {
  // The peer knows the Caching page only on disks.
  const known = pages.filter(({ kind }) =>
    kind !== "other" && !(kind === "caching" && drive === "cdrom")
  );
  assert(known.length > 0);
  for (const page of known) {
    // The peer also tries pages that the drive lacks, so its exit code says nothing.
    const { stdout } = records.get(page.pageCode === 0x19 ? "sdparm-sas" : `sdparm-${drive}`);
    assertAgreesWithSdparm(page, stdout, foreign);
  }
}

Deno.test("the log pages of scsi_debug agree with sg_logs", () => {
  const [{ data, warnings }] = records.jsonLines("log", 4);
  assertEquals(warnings, []);
  // The peer leaves out the lists of a single page's subpages.
  const pages = data.pages.filter((page: Loose) => !page.pageCode || page.subpageCode !== 0xff);
  assertEquals(pages.length, 5);
  assertReadings(records.text("sg_logs"), pages.flatMap(logReadings));
});

Deno.test("drives without log pages refuse us as they refuse sg_logs", () => {
  const documents = records.jsonLines("log", 4);
  for (const [index, [drive]] of DRIVES.entries()) {
    const refused = records.get(`sg_logs-${drive}`).code !== 0;
    assertEquals(documents[index].error?.exitCode, refused ? 4 : undefined, drive);
  }
  assertMatch(records.json("log-unlisted", 4).error.message, /log page 11h.*illegal request/i);
});

for (const [index, [drive, deviceType]] of DRIVES.entries()) {
  Deno.test(`the mode pages of ${drive} agree with sdparm and sg_modes`, () => {
    const { data, warnings } = records.jsonLines("mode")[index];
    assertEquals(warnings, []);
    assertPagesAgree(data.pages, drive);
    assertEquals(data, asJson(Mode10, `sg_modes-${drive}`, deviceType));
    const six = records.jsonLines("mode-six")[index];
    assertEquals(six.data, asJson(Mode6, `sg_modes-six-${drive}`, deviceType));
  });
}

Deno.test("the mode pages of a tape agree with sdparm and sg_modes", () => {
  const { data } = records.json("mode-tape");
  assertEquals([data.pages[0].kind, data.bufferedMode], ["tapeErrorRecovery", 0]);
  assertPagesAgree(data.pages, "tape", ["AWRE", "ARRE", "RC"]);
  assertEquals(data, asJson(Mode10, "sg_modes-tape", 1));
});

Deno.test("the changeable values agree with sg_modes", () => {
  assertEquals(
    records.jsonLines("mode-changeable")[0].data,
    asJson(Mode10, "sg_modes-changeable", 0),
  );
});

Deno.test("a mode page that no drive has is refused", () => {
  assertEquals(records.jsonLines("mode-unlisted", 4).map(({ error }) => error.exitCode), [4, 4, 4]);
});

Deno.test("no drive is an enclosure, for us or for sg_ses", () => {
  assertEquals(records.jsonLines("enclosure", 4).map(({ error }) => error.exitCode), [4, 4, 4, 4]);
  for (const [drive] of DRIVES) assertNotEquals(records.get(`sg_ses-${drive}`).code, 0);
});

Deno.test("a capture gives the same pages as its drive", () => {
  for (const name of ["log", "mode", "mode-six", "mode-changeable"]) {
    const documents = records.jsonLines(name, name === "log" ? 4 : 0);
    assertEquals({ ...documents.at(-1), target: "" }, { ...documents[0], target: "" }, name);
  }
});
