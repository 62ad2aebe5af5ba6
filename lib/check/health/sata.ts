/** The health of a SATA drive. */

import type { IdentifyData } from "../../device/ata/identify.ts";
import type {
  AtaAttribute,
  AtaSelfTest,
  AtaSmart,
  AtaSmartPart,
} from "../../device/ata/smart_types.ts";
import type { Result } from "../../device/query.ts";
import { firstOf, from, Gap, type Reading, UNREPORTED, valueOf } from "../gap.ts";
import type { Source } from "../source.ts";
import { distrust } from "../trust.ts";
import { type Examination, label, lastOf, type SelfTests } from "./examination.ts";
import type { SelfTest } from "./summary.ts";

const POWER_ON_TIME = 9;
const POWER_CYCLES = 12;
const UNCORRECTABLE = 187;
const TEMPERATURES = [194, 190];

/** Old families in which attribute 9 may count minutes, half minutes or seconds. */
const OTHER_TIME_UNITS =
  /^(Maxtor (?!STM)|FUJITSU M|HITACHI_DK|H(E[JN]|T[AC])42|SAMSUNG (S[PV]|MP|HM)|TOSHIBA MK|Adtron )/i;

/** More than fifty years. Some drives start counting far from zero. */
const MAX_HOURS = 500_000n;

/** By the subcommand that started it, less the bit for captive mode. */
const TYPES: { readonly [code: number]: SelfTest["type"] } = { 1: "short", 2: "extended" };

/** What the parts of `ata-smart` call the responses that they are made of. */
const RESPONSES = {
  status: "returnStatus",
  attributes: "smartData",
  thresholds: "thresholds",
  selfTests: "selfTestLog",
  statistics: "deviceStatistics",
} as const satisfies Partial<Record<AtaSmartPart, string>>;

export async function examineSata(
  source: Source,
  identified: Reading<Result<IdentifyData>>,
): Promise<Examination> {
  const identify = from(identified, ({ parts, data }) => distrust(parts) ?? data);
  const smart = await source.result((disk) => disk.ataSmart());
  const attributes = partOf(smart, "attributes", (data) => data.attributes);
  const statistics = partOf(smart, "statistics", (data) => data.statistics);
  const statistic = (name: string) => from(statistics, (all) => all[name]);
  const count = (name: string) => from(statistic(name), BigInt);
  const raw = (id: number, bits: number) =>
    from(attributeOf(attributes, id), ({ raw }) => BigInt.asUintN(bits, BigInt(raw)));
  const bytes = (name: string) =>
    from(
      count(name),
      (sectors) =>
        from(identify, ({ logicalSectorSize: size }) => size ? sectors * BigInt(size) : undefined),
    );
  const selfTests = selfTestsIn(smart);
  return {
    protocol: "sata",
    readings: {
      vendor: UNREPORTED,
      model: labelIn(identified, "modelNumber"),
      serial: labelIn(identified, "serialNumber"),
      firmware: labelIn(identified, "firmwareRevision"),
      capacity: from(identified, ({ parts, data }) => doubted(distrust(parts), data.capacity)),
      temperature: firstOf(
        from(statistic("currentTemperature"), Number),
        ...TEMPERATURES.map((id) => from(attributeOf(attributes, id), (each) => each.temperature)),
      ),
      powerOnHours: valueOf(count("powerOnHours")) ??
        hoursIn(source, raw(POWER_ON_TIME, 24), valueOf(identified)?.data),
      powerCycles: firstOf(raw(POWER_CYCLES, 32), count("lifetimePowerOnResets")),
      wear: from(statistic("percentageUsedEndurance"), Number),
      spare: UNREPORTED,
      bytesRead: bytes("logicalSectorsRead"),
      bytesWritten: bytes("logicalSectorsWritten"),
      mediaErrors: firstOf(count("reportedUncorrectableErrors"), raw(UNCORRECTABLE, 32)),
      lastSelfTest: lastOf(selfTests),
      verdict: partOf(smart, "status", ({ status }) => status === "unknown" ? undefined : status),
    },
    maxTemperature: from(
      statistic("maximumOperatingTemperature"),
      (max) => Number(max) || undefined,
    ),
    selfTests,
    attributes: from(attributes, (all) => partOf(smart, "thresholds", () => all)),
  };
}

/** A drive with a bad checksum is still to be told from its neighbours. */
function labelIn(
  identified: Reading<Result<IdentifyData>>,
  key: "modelNumber" | "serialNumber" | "firmwareRevision",
): Reading<string> {
  return from(identified, ({ parts, data }) => doubted(distrust(parts), valueOf(label(data[key]))));
}

function doubted<T extends string | bigint>(
  doubt: Gap | undefined,
  value: T | undefined,
): Reading<T> | undefined {
  return doubt && value !== undefined ? new Gap(doubt.cause, doubt.reason, value) : value;
}

/** One part of `ata-smart`, unless it is absent or cannot be believed. */
function partOf<T>(
  smart: Reading<Result<AtaSmart>>,
  part: keyof typeof RESPONSES,
  pick: (data: AtaSmart) => T | undefined,
): Reading<T> {
  return from(smart, ({ data, parts, warnings }) => {
    const reason = data.absent[part];
    if (reason === undefined) {
      return distrust(parts.filter(({ path }) => path[0] === RESPONSES[part])) ?? pick(data);
    }
    const text = `no SMART ${part.replace("selfTests", "self-test log")}: ${reason}`;
    if (warnings.includes(`${part}: ${reason}`)) return new Gap("undecodable", text);
    return new Gap(reason === "not recorded" ? "unrecorded" : "unsupported", text);
  });
}

function attributeOf(all: Reading<readonly AtaAttribute[]>, id: number): Reading<AtaAttribute> {
  return from(all, (attributes) => attributes.find((attribute) => attribute.id === id));
}

function hoursIn(source: Source, raw: Reading<bigint>, identify?: IdentifyData): Reading<bigint> {
  return from(raw, (hours) => {
    if (hours > MAX_HOURS || OTHER_TIME_UNITS.test(identify?.modelNumber.trim() ?? "")) {
      return new Gap("unsupported", "attribute 9 of this drive may not count hours");
    }
    if (!identify) {
      source.warnings.add("attribute 9 is taken for hours, but some old models count minutes");
    }
    return hours;
  });
}

/** Without a log, the SMART data still tells if the last test failed. */
function selfTestsIn(smart: Reading<Result<AtaSmart>>): Reading<SelfTests> {
  const log = partOf(smart, "selfTests", (data) => data.selfTests?.map(selfTestOf));
  if (!(log instanceof Gap) && log.length > 0) return { tests: log };
  const status = valueOf(partOf(smart, "attributes", (data) => data.smartData?.selfTestStatus));
  return isFailure(status)
    ? { tests: [{ type: "other", result: "failed", powerOnHours: null }] }
    : from(log, (tests) => ({ tests }));
}

/** Whether the execution status of a self-test is a failure. */
export function isFailure(status: unknown): boolean {
  return typeof status === "number" && status >= 3 && status <= 8;
}

function selfTestOf({ type, outcome, lifeTimestamp }: AtaSelfTest): SelfTest {
  return { type: TYPES[type & 0x7f] ?? "other", result: outcome, powerOnHours: lifeTimestamp };
}
