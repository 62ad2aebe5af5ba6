import { assertEquals, assertObjectMatch } from "@std/assert";
import fc from "fast-check";
import { AtaIdentify } from "../../../layouts/ata/identify.ts";
import { decode } from "../../../lib/codec/api.ts";
import { inspect } from "../../../lib/codec/inspect.ts";
import { toJson } from "../../../lib/codec/json/form.ts";
import { toHex } from "../../../lib/io/hex.ts";
import { identify } from "../../support/ata.ts";
import { corpusFiles, lacks, noCorpus, peer, readCorpus } from "../../support/corpus.ts";
import { fuzzing } from "../../support/fuzz.ts";
import { assertRoundTrip } from "../../support/round_trip.ts";
import { assertSameIdentity, replay } from "../../support/smartctl.ts";

// deno-lint-ignore no-explicit-any
const jsonOf = (bytes: Uint8Array): any => toJson(AtaIdentify, decode(AtaIdentify, bytes));

const hasBadChecksum = (bytes: Uint8Array) =>
  inspect(AtaIdentify, bytes).findings.some(({ kind }) => kind === "checksum");

async function hdparm(bytes: Uint8Array): Promise<string> {
  const words = toHex(bytes).replace(/(..)(..)/g, "$2$1 ").replace(/(.{39}) /g, "$1\n");
  return (await peer("hdparm", ["--Istdin"], words)).stdout;
}

/** Our flags, by the line that hdparm prints for them. */
const FEATURES = {
  "SMART feature set": "smart",
  "Security Mode feature set": "security",
  "Power Management feature set": "powerManagement",
  "Write cache": "volatileWriteCache",
  "Look-ahead": "readLookAhead",
  "Host Protected Area feature set": "hpa",
  "WRITE_BUFFER command": "writeBuffer",
  "READ_BUFFER command": "readBuffer",
  "NOP cmd": "nop",
  "DOWNLOAD_MICROCODE": "downloadMicrocode",
  "Advanced Power Management feature set": "apm",
  "Power-Up In Standby feature set": "puis",
  "Automatic Acoustic Management feature set": "aam",
  "48-bit Address feature set": "lba48",
  "Device Configuration Overlay feature set": "dco",
  "Mandatory FLUSH_CACHE": "flushCache",
  "FLUSH_CACHE_EXT": "flushCacheExt",
  "SMART error logging": "smartErrorLogging",
  "SMART self-test": "smartSelfTest",
  "General Purpose Logging feature set": "gpl",
  "WRITE_{DMA|MULTIPLE}_FUA_EXT": "writeFuaExt",
  "64-bit World wide name": "wwn",
  "IDLE_IMMEDIATE with UNLOAD": "idleImmediateUnload",
  "Write-Read-Verify feature set": "writeReadVerify",
  "WRITE_UNCORRECTABLE_EXT command": "writeUncorrectableExt",
  "{READ,WRITE}_DMA_EXT_GPL commands": "logDmaExt",
  "Segmented DOWNLOAD_MICROCODE": "downloadMicrocodeMode3",
  "Gen3 signaling speed (6.0Gb/s)": "gen3",
  "Native Command Queueing (NCQ)": "ncq",
  "Phy event counters": "phyEventCounters",
  "NCQ priority information": "ncqPriority",
  "READ_LOG_DMA_EXT equivalent to READ_LOG_EXT": "readLogDmaExt",
  "DMA Setup Auto-Activate optimization": "dmaSetupAutoActivate",
  "Device-initiated interface power management": "deviceInitiatedPowerManagement",
  "Software settings preservation": "softwareSettingsPreservation",
  "Device Sleep (DEVSLP)": "deviceSleep",
};

async function assertAgreesWithHdparm(bytes: Uint8Array): Promise<void> {
  const ours = jsonOf(bytes);
  const text = await hdparm(bytes);
  const number = (pattern: RegExp) => Number(text.match(pattern)?.[1]) || undefined;
  const supported = { ...ours.supported, ...ours.sata?.supported };
  const enabled = { ...ours.enabled, ...ours.sata?.enabled };
  for (const [line, key] of Object.entries(FEATURES)) {
    assertEquals(supported[key] ?? false, text.includes(`\t${line}\n`), line);
    if (key in enabled) assertEquals(enabled[key], text.includes(`*\t${line}\n`), line);
  }
  const { security, sanitize, sct } = ours;
  assertEquals({
    queueDepth: ours.sata?.queueDepth,
    udma: ours.ultraDma.selectedMode,
    apm: ours.apmLevel,
    erase: [security.eraseMinutes, security.enhancedEraseMinutes],
    security: [security.supported, security.enabled, security.locked, security.frozen],
    sanitize: [
      sanitize.supported,
      sanitize.cryptoScramble,
      sanitize.overwrite,
      sanitize.blockErase,
    ].map((flag) => flag && sanitize.supported),
    sct: [sct.supported, sct.writeSame, sct.errorRecoveryControl, sct.dataTables],
    others: [ours.encryptsAllUserData, ours.readZeroesAfterTrim, hasBadChecksum(bytes)],
  }, {
    queueDepth: number(/Queue depth: (\d+)/),
    udma: number(/\*udma(\d)/),
    apm: number(/power management level: (\d+)/),
    erase: [number(/(\d+)min for SECURITY/), number(/(\d+)min for ENHANCED/)],
    security: ["supported", "enabled", "locked", "frozen"].map((s) =>
      text.includes(`\n\t\t${s}\n`)
    ),
    sanitize: ["SANITIZE feature", "CRYPTO_SCRAMBLE", "OVERWRITE_EXT", "BLOCK_ERASE"].map((s) =>
      text.includes(s)
    ),
    sct: ["(SCT)", "(AC2)", "(AC3)", "(AC5)"].map((s) => text.includes(s)),
    others: ["encrypts all", "ZEROs after TRIM", "Checksum: incorrect"].map((s) =>
      text.includes(s)
    ),
  });
}

for (const file of corpusFiles("devices", /^ata-identify/)) {
  Deno.test(`${file} encodes back`, () => {
    const encoded = assertRoundTrip(AtaIdentify, readCorpus(file), { checksums: ["checksum"] });
    assertEquals(hasBadChecksum(encoded), false);
  });

  Deno.test(
    `${file} agrees with hdparm`,
    { ignore: lacks("hdparm") },
    () => assertAgreesWithHdparm(readCorpus(file)),
  );

  Deno.test(`${file} agrees with smartctl`, { ignore: lacks("smartctl") }, async () => {
    const ours = jsonOf(readCorpus(file));
    ours.firmwareRevision = ours.firmwareRevision.trimStart();
    assertSameIdentity(ours, await replay({ identify: readCorpus(file) }, "-i"));
  });
}

Deno.test("the corpus has the values that its sources state", { ignore: noCorpus }, () => {
  const of = (name: string) => jsonOf(readCorpus(`devices/ata-identify-${name}.bin`));
  const ssd = { solidState: true, formFactorName: "2.5 inch" };
  assertObjectMatch(of("crucial-mx200"), {
    modelNumber: "Crucial_CT250MX200SSD1",
    serialNumber: "\xff".repeat(20),
    firmwareRevision: "MU01",
    logicalSectors: 488397168,
    majorVersionName: "ACS-3",
    solidState: true,
    sata: { queueDepth: 32 },
  });
  assertObjectMatch(of("maxtor-96147h8-failing"), {
    modelNumber: "Maxtor 96147H8",
    firmwareRevision: "BAC51KJ0",
  });
  assertObjectMatch(of("micron-5200"), {
    ...ssd,
    modelNumber: "Micron_5200_MTFDDAK7T6TDC",
    serialNumber: "19342374BAF1".padStart(20),
    firmwareRevision: " D1MU820",
    sataVersionName: "SATA 3.2",
    sata: { maxSpeedName: "6.0 Gb/s" },
  });
  assertObjectMatch(of("samsung-pm863"), {
    ...ssd,
    serialNumber: "S2TWNX0K200947",
    firmwareRevision: "GXT5204Q",
    sataVersionName: "SATA 3.1",
    sata: { maxSpeedName: "6.0 Gb/s" },
  });
});

/** Words, and the fields that they must give. `undefined` is a field that must be absent. */
const CASES: [string, Record<number, number>, Record<string, unknown>][] = [
  ["48-bit sectors", { 83: 0x4400, 100: 1, 102: 1 }, { logicalSectors: 2 ** 32 + 1 }],
  ["48-bit sectors under an invalid word 83", { 83: 0xffff, 100: 1, 102: 1 }, {
    logicalSectors: 1000,
  }],
  ["extended sectors", { 69: 8, 83: 0x4400, 100: 7, 230: 9 }, { logicalSectors: 9 }],
  ["extended sectors without their bit", { 69: 4, 83: 0x4400, 100: 7, 230: 9 }, {
    logicalSectors: 7,
  }],
  ["no LBA", { 49: 0 }, { capacity: undefined }],
  ["a packet device", { 0: 0x85c0 }, { packetDevice: true, capacity: undefined }],
  ["a CompactFlash card", { 0: 0x848a }, { packetDevice: false, capacity: 512000n }],
  ["512e", { 106: 0x6003, 209: 0x4001 }, {
    logicalSectorSize: 512,
    physicalSectorSize: 4096,
    logicalSectorOffset: 1,
  }],
  ["4Kn", { 106: 0x5000, 117: 2048 }, {
    logicalSectorSize: 4096,
    physicalSectorSize: 4096,
    capacity: 4096000n,
  }],
  ["an invalid word 106", { 106: 0xffff, 117: 2048, 209: 0xffff }, {
    physicalSectorSize: 512,
    logicalSectorOffset: undefined,
  }],
  ["a long sector of no length", { 106: 0x5000 }, {
    logicalSectorSize: undefined,
    capacity: undefined,
  }],
  ["a spinning disk", { 217: 7200 }, { solidState: false, rotationRate: 7200 }],
  ["a solid state drive", { 217: 1 }, { solidState: true, rotationRate: undefined }],
  ["no rotation rate", { 217: 0 }, { solidState: undefined, rotationRate: undefined }],
  ["a reserved rotation rate", { 217: 0xffff }, { solidState: undefined, rotationRate: undefined }],
  ["no versions", { 80: 0xffff, 81: 0xffff, 222: 0xffff }, {
    majorVersion: undefined,
    minorVersion: undefined,
    sataVersion: undefined,
  }],
  ["a parallel drive", { 76: 0xffff, 222: 0x0003 }, {
    sata: undefined,
    sataVersion: undefined,
    transportTypeName: "Parallel",
  }],
  ["invalid feature words", { 83: 0, 84: 0xffff, 87: 0xffff, 119: 0x40ff }, {
    supported: {},
    enabled: {},
  }],
  ["a WWN", { 87: 0x4100, 108: 0x5000, 109: 0xc500, 110: 0x1234, 111: 0x5678 }, {
    wwn: "5000c50012345678",
  }],
  ["a WWN without its bit", { 108: 0x5000 }, { wwn: undefined }],
  ["Ultra DMA without its bit", { 88: 0x407f }, { ultraDma: undefined }],
];

for (const [name, words, expected] of CASES) {
  Deno.test(name, () => {
    const json = jsonOf(identify(words));
    assertEquals(
      Object.fromEntries(Object.keys(expected).map((key) => [key, json[key]])),
      expected,
    );
  });
}

Deno.test("an erase time is given only where it is a time", () => {
  const minutes = (word89: number) =>
    jsonOf(identify({ 128: 1, 89: word89 })).security.eraseMinutes;
  assertEquals([0, 254, 255, 0x8000 + 600, 0xffff].map(minutes), [
    undefined,
    508,
    undefined,
    1200,
    undefined,
  ]);
});

Deno.test("the checksum counts only after its signature", () => {
  const spoilt = identify().with(20, 1);
  assertEquals([identify(), spoilt, spoilt.with(510, 0)].map(hasBadChecksum), [false, true, false]);
});

Deno.test("no derived field overflows, whatever the words hold", () => {
  const word = fc.oneof(fc.constantFrom(0, 0x7fff, 0xffff), fc.nat(0xffff));
  const words = fc.array(word, { minLength: 256, maxLength: 256 });
  fc.assert(
    fc.property(words, (words) => {
      assertEquals(inspect(AtaIdentify, identify({ ...words })).error, undefined);
    }),
    fuzzing(),
  );
});
