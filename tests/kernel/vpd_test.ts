import { assert, assertEquals, assertMatch } from "@std/assert";
import { basename } from "node:path";
import { assertReadings, type Loose } from "../support/peer_numbers.ts";
import { assertAgreesWithSgInq, textsAfter } from "../support/sg_inq.ts";
import { assertAgreesWithSgVpd } from "../support/sg_vpd.ts";
import { scenario } from "./records.ts";

const records = scenario("vpd");

const UNAVAILABLE = 4;

function documentsOf(name: string): Loose[] {
  return records.jsonLines(name, records.get(name).code);
}

/**
 * Compares each answer with the peer's text. We must be refused just where the peer is, or where
 * `bogus` says that it printed no true answer. Gives the answers.
 */
function compare(
  name: string,
  check: (data: Loose, text: string) => void,
  bogus = (_text: string) => false,
): Loose[] {
  const documents = documentsOf(name);
  assertEquals(documents.length, records.names(new RegExp(`^${name}\\.s[dgr]\\w+$`)).length);
  for (const { target, data, error } of documents) {
    const { code, stdout } = records.get(`${name}.${basename(target)}`);
    const refused = code !== 0 || bogus(stdout);
    assertEquals(error?.exitCode, refused ? UNAVAILABLE : undefined, `${name} ${target}`);
    if (!refused) check(data, stdout);
  }
  return documents.filter(({ error }) => !error);
}

Deno.test("inquiry agrees with sg_inq on every sg, sd and sr node", () => {
  const answers = compare("inquiry.all", assertAgreesWithSgInq);
  assertEquals(
    answers.map(({ target }) => basename(target).slice(0, 2)).join(),
    "sg,sg,sg,sg,sd,sd,sd,sr",
  );
  assertEquals(answers.flatMap(({ warnings }) => warnings), []);
  assertEquals(compare("inquiry.zoned", assertAgreesWithSgInq)[0].data.peripheralDeviceType, 0x14);
  assertEquals(compare("inquiry.tape", assertAgreesWithSgInq)[0].data.peripheralDeviceType, 0x01);
});

for (const [name, drives] of [["vpd.all", 4], ["vpd.zoned", 1], ["vpd.tape", 1]] as const) {
  Deno.test(`${name}: each listed page agrees with sg_vpd, or is refused to both`, () => {
    const documents = records.jsonLines(name);
    assertEquals(documents.length, drives);
    for (const { target, data: { pages }, warnings } of documents) {
      const record = (code: number) => `${name}.${basename(target)}.${code}`;
      const listed: number[] = pages[0].supportedPages;
      const answered = listed.filter((code) => records.get(record(code)).code === 0);
      assertEquals(pages.map(({ pageCode }: Loose) => pageCode), answered);
      assertEquals(warnings.length, listed.length - answered.length, warnings.join());
      for (const page of pages) assertAgreesWithSgVpd(page, records.text(record(page.pageCode)));
    }
  });
}

function assertSize(data: Loose, text: string) {
  assertReadings(text, [
    ["Last LBA", BigInt(data.returnedLogicalBlockAddress)],
    ["Number of logical blocks", BigInt(data.blocks)],
    ["Logical block length", BigInt(data.logicalBlockLengthInBytes)],
    ["Device size", BigInt(data.bytes)],
  ]);
}

function assertCapacity(data: Loose, text: string) {
  assertSize(data, text);
  assertReadings(text, [
    ["prot_en", BigInt(data.protEn)],
    ["p_type", BigInt(data.pType)],
    ["p_i_exponent", BigInt(data.piExponent)],
    ["lbpme", BigInt(data.lbpme)],
    ["lbprz", BigInt(data.lbprz)],
    ["per physical block exponent", BigInt(data.logicalBlocksPerPhysicalBlockExponent)],
    ["Lowest aligned LBA", BigInt(data.lowestAlignedLogicalBlockAddress)],
  ]);
  const physical = /physical block length=(\d+)/.exec(text)?.[1] ?? data.logicalBlockLengthInBytes;
  assertEquals(data.physicalBlockLengthInBytes, Number(physical));
}

Deno.test("capacity agrees with sg_readcap, past 2^32 blocks too", () => {
  const sizes = compare("capacity.all", assertCapacity).map(({ data }) => data.bytes);
  assertEquals(sizes.sort((a, b) => a - b), [2 ** 24, 2 ** 30, 2 ** 42]);
  assertEquals(compare("capacity.zoned", assertCapacity)[0].data.bytes, 2 ** 31);
});

Deno.test("the short form agrees too, and gives no size for the 4 TiB disk", () => {
  const answers = compare("short", (data, text) => {
    if (text.includes("too large")) assertEquals(data.bytes, undefined);
    else assertSize(data, text);
  });
  assertEquals(answers.map(({ warnings }) => warnings.length).sort(), [0, 0, 1]);
});

Deno.test("luns agrees with sg_luns, on a list that takes two commands too", () => {
  const check = ({ luns }: Loose, text: string) => assertEquals(luns, text.trim().split("\n"));
  assertEquals(compare("luns.all", check).length, 4);
  assertEquals(compare("luns.many", check)[0].data.luns.length, 65);
});

Deno.test("opcodes agrees with sg_opcodes, and refuses the answer without data that libata gives", () => {
  const plain = (name: string) => name.replace(/\W/g, "").toLowerCase();
  const answers = compare("opcodes", ({ commands }, text) => {
    const rows = [...text.matchAll(/^ (\w\w) +(?:(\w+) +)?(\d+) +([-\d]+) +([-\d]+) +(.*)/gm)];
    assertEquals(commands.length, rows.length);
    rows.forEach(([line, code, action, length, nominal, recommended, name], index) => {
      const { operationCode, servactv, serviceAction, cdbLength, timeouts } = commands[index];
      assertEquals(operationCode, parseInt(code, 16), line);
      assertEquals(servactv ? serviceAction : undefined, action && parseInt(action, 16), line);
      assertEquals(cdbLength, Number(length), line);
      assertEquals(timeouts.nominalCommandProcessingTimeout, Number(nominal) || 0, line);
      assertEquals(timeouts.recommendedCommandTimeout, Number(recommended) || 0, line);
      assert(plain(commands[index].commandName).startsWith(plain(name)), line);
    });
  }, (text) => !/^ 12 .*Inquiry/m.test(text));
  assertEquals(answers.length, 1);
});

Deno.test("lba-status finds both islands, as sg_get_lba_status does one extent at a time", () => {
  const answers = compare("extents", ({ extents }, first) => {
    assertEquals(extents.map((extent: Loose) => extent.logicalBlockAddress), [
      0,
      64,
      128,
      4096,
      4160,
    ]);
    for (const { logicalBlockAddress: block, numberOfLogicalBlocks, ...status } of extents) {
      const text = block === 0 ? first : records.text(`extents.from.${block}`);
      const words = status.provisioningStatusName.split(" ")[0];
      assertMatch(
        text,
        new RegExp(`LBA: 0x0*${block.toString(16)} +blocks: +${numberOfLogicalBlocks} +${words}`),
      );
    }
  });
  assertEquals(answers.map(({ warnings }) => warnings), [[]]);
});

function assertZones({ same, maximumLba, zones }: Loose, text: string) {
  assertReadings(text, [["Same", BigInt(same)], ["Maximum LBA", BigInt(maximumLba)]]);
  const printed = text.replaceAll(": -1", ": 0xffffffffffffffff").split("Zone descriptor").slice(1);
  assertEquals(zones.length, printed.length);
  zones.forEach((zone: Loose, index: number) => {
    const names = textsAfter("zone (?:type|condition)", printed[index].toLowerCase());
    assertEquals([zone.zoneTypeName, zone.zoneConditionName], names);
    assertReadings(printed[index], [
      ["PUEP", BigInt(zone.puep)],
      ["Non_seq", BigInt(zone.nonSeq)],
      ["Reset", BigInt(zone.reset)],
      ["Zone Length", BigInt(zone.zoneLength)],
      ["Zone start LBA", BigInt(zone.zoneStartLba)],
      ["Write pointer LBA", BigInt(zone.writePointerLba)],
    ]);
  });
}

Deno.test("zones agrees with sg_rep_zones on all 2048 zones, and on a range", () => {
  const [{ data: { zones }, warnings }, ...others] = compare("zones.all", assertZones);
  assertEquals([zones.length, warnings, others], [2048, [], []]);
  assertEquals([zones[4].zoneConditionName, zones[1500].zoneConditionName], [
    "explicitly opened",
    "full",
  ]);
  assertMatch(compare("zones.range", assertZones)[0].warnings.join(), /start 12288$/);
});
