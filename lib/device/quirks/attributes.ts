/** Decodes SMART attributes and device statistics, and refuses the values that cannot be true. */

import { Impossible, known, type Maybe, Missing, NOT_REPORTED } from "../core/missing.ts";
import type { Family, Nameplate } from "./family.ts";
import { type AttributeName, type Meaning, scalesOf } from "./meaning.ts";
import type { StatisticName } from "./quirk.ts";

/** What a drive says of itself, as `ata-identify` and `ata-smart` decode it. */
export interface Evidence {
  readonly identify?: Nameplate & { readonly logicalSectorSize?: number };
  readonly attributes?: readonly Attribute[];
  readonly statistics?: { readonly [name: string]: number | bigint | undefined };
  /** The statistics that carry the flag NORMALIZED. */
  readonly normalizedStatistics?: readonly string[];
  /** Newest first. */
  readonly selfTests?: readonly { readonly lifeTimestamp: number }[];
}

interface Attribute {
  readonly id: number;
  readonly value: number;
  readonly worst: number;
  readonly raw?: number;
}

/** A value in hours, bytes, °C or percent, or a count. */
export interface AttributeAmount {
  readonly value: number;
  /** Such as `attribute 241` or `statistic powerOnHours`. */
  readonly source: string;
  /** What one count was found to be worth. */
  readonly scale: number;
}

/** An attribute that has a meaning. */
export interface Decoded {
  readonly id: number;
  readonly meaning: Meaning;
  readonly reading: Maybe<AttributeAmount>;
}

// "The sample" below is the 9,303 SATA drives of `docs/accuracy.md`, typical and by model.

/** Twenty years. The oldest drive of the sample has 127,515 hours, and three claim far more. */
const OLDEST_HOURS = 175_000;

/** Where a 32-bit count of sectors starts again, in bytes. */
export const WRAP = 2 ** 32 * 512;

/** In bytes an hour: what a link of 6 Gbit/s carries after its 8b/10b coding. */
const LINK_RATE = 600e6 * 3600;

/** In bytes an hour: 99.5 % of the sample have written less than this on average over their lives. */
const BUSY_RATE = 100e6 * 3600;

/** In hours: 30 s. All but two drives of the sample average more than a minute for a power cycle. */
const SHORTEST_CYCLE = 1 / 120;
const MAX_CYCLES = OLDEST_HOURS / SHORTEST_CYCLE;

/** A drive's hours may lag its last self-test's by this share. bitframe's own margin. */
const SELF_TEST_LAG = 0.1;

/** In percent. bitframe's own limit: the most worn drive of the sample shows 432. */
const MOST_LIFE_USED = 10_000;

/** In °C. The hottest drive of the sample has 86, and one without a sensor says 0, 1 or 128. */
const HOTTEST = 110;

/** How far an attribute may be from its statistic: a little more than GiB is from GB, at 7.4 %. */
const SLACK = 0.08;

/** In bytes: two counts of 32 MiB, for the two may be saved a count apart in either direction. */
const WRAP_SLACK = 2 ** 26;

const TRAFFIC: { readonly [Name in AttributeName]?: StatisticName } = {
  "host writes": "logicalSectorsWritten",
  "host reads": "logicalSectorsRead",
};

/** Each attribute that has a meaning, in the drive's order and the unit that the evidence allows. */
export function decodeAttributes(evidence: Evidence, family: Family): Decoded[] {
  const counted = (evidence.attributes ?? []).flatMap((attribute) => {
    const meaning = family.meanings.get(attribute.id);
    if (!meaning || meaning.name === "unknown") return [];
    const count = countOf(attribute, meaning);
    return count === undefined ? [] : [{ id: attribute.id, meaning, count }];
  });
  const named = (name: AttributeName) => counted.find(({ meaning }) => meaning.name === name);
  const statistic = (name?: StatisticName) =>
    name && known(statisticOf(evidence, family, name))?.value;

  const leastHours = Math.max(
    (named("power cycles")?.count ?? 0) * SHORTEST_CYCLE,
    (evidence.selfTests?.[0]?.lifeTimestamp ?? 0) * (1 - SELF_TEST_LAG),
  );
  const timer = named("power-on time");
  const timeScale = timer && scaleOfTime(timer.meaning, timer.count, leastHours);
  const hours = Math.max(timeScale ? timer.count * timeScale : 0, statistic("powerOnHours") ?? 0);

  const scaleOf = (meaning: Meaning, count: number) => {
    switch (meaning.unit) {
      case "h":
        return scaleOfTime(meaning, count, leastHours);
      case "°C":
        return meaning.scales.find((scale) => isTemperature(count * scale));
      case "bytes":
        return scaleOfBytes(meaning, count, statistic(TRAFFIC[meaning.name]), hours);
      case "%":
        return count <= (meaning.name === "life used" ? MOST_LIFE_USED : 100) ? 1 : undefined;
      default:
        return count < (meaning.name === "power cycles" ? MAX_CYCLES : 2 ** 32 - 1) ? 1 : undefined;
    }
  };
  const past32Bits = counted.some(({ meaning, count }) => meaning.wraps && count >= 2 ** 32);

  const readingOf = (source: string, meaning: Meaning, count: number): Maybe<AttributeAmount> => {
    if (meaning.wraps && !past32Bits) return doubt(`${source} may have wrapped at 2^32 sectors`);
    const scale = scaleOf(meaning, count);
    if (scale !== undefined) return { value: Math.floor(count * scale), source, scale };
    if (meaning.scales.length === 0) return doubt(`${source} has an unknown unit`);
    return new Impossible(`${source} is impossible: ${count}`);
  };
  return counted.map(({ id, meaning, count }) => ({
    id,
    meaning,
    reading: readingOf(`attribute ${id}`, meaning, count),
  }));
}

function countOf({ value, worst, raw }: Attribute, { field }: Meaning): number | undefined {
  if (field === "normalized") return value;
  if (raw === undefined) return undefined;
  if (field === "64 bits") return value + worst * 2 ** 8 + raw * 2 ** 16;
  return Math.floor(raw / 2 ** field.low) % 2 ** (field.high - field.low + 1);
}

function isTemperature(celsius: number): boolean {
  return celsius > 1 && celsius <= HOTTEST;
}

/** Hours that are too few still stand if no other unit fits: they may have been reset. */
function scaleOfTime({ scales }: Meaning, count: number, leastHours: number): number | undefined {
  const possible = scales.filter((scale) => count * scale <= OLDEST_HOURS);
  return possible.find((scale) => count * scale >= leastHours) ?? possible[0];
}

/** The unit in which the attribute matches the statistic, or else the family's likeliest. */
function scaleOfBytes(
  { scales }: Meaning,
  count: number,
  statistic: number | undefined,
  hours: number,
): number | undefined {
  const within = (rate: number) => (scale: number) =>
    count * scale <= rate * (hours > 0 ? hours + 1 : OLDEST_HOURS);
  const likeliest = scales.find(within(BUSY_RATE)) ?? scales.findLast(within(LINK_RATE));
  if (!statistic || count === 0) return likeliest;
  // Some drives copy the attribute into the statistic, whatever its unit.
  if (statistic === count * 512 && likeliest) return likeliest;
  // A wrap is tried first because it must match closely, which chance seldom does.
  const matching = (candidates: readonly number[]) =>
    candidates.filter(within(LINK_RATE)).find((scale) =>
      wrapped(count * scale, statistic, scale)
    ) ??
      candidates.find((scale) => agree(count * scale, statistic, scale));
  return matching(scales) ?? matching(scalesOf("bytes")) ?? likeliest;
}

/** Whether two counts of bytes are the same, but for when each was last brought up to date. */
export function agree(attribute: number, statistic: number, scale: number): boolean {
  return Math.abs(attribute - statistic) <= scale + statistic * SLACK;
}

/** Whether a statistic is the low 32 bits of an attribute's count of sectors. */
export function wrapped(attribute: number, statistic: number, scale: number): boolean {
  const apart = Math.abs(attribute % WRAP - statistic);
  return attribute >= WRAP && statistic < WRAP && apart <= Math.max(2 * scale, WRAP_SLACK);
}

/** Of these, the flag NORMALIZED says only how the drive rounds. */
const NO_COUNTS: readonly StatisticName[] = [
  "percentageUsedEndurance",
  "currentTemperature",
  "maximumOperatingTemperature",
];

const LIMITS: { readonly [Name in StatisticName]?: number } = {
  powerOnHours: OLDEST_HOURS,
  lifetimePowerOnResets: MAX_CYCLES,
};

/** A device statistic, with sectors as bytes, unless it is known to be no reading. */
export function statisticOf(
  evidence: Evidence,
  family: Family,
  name: StatisticName,
): Maybe<AttributeAmount> {
  const stated = evidence.statistics?.[name];
  if (stated === undefined) return NOT_REPORTED;
  const source = `statistic ${name}`;
  if (family.distrusted.has(name)) return doubt(`${source} is wrong in this family of drives`);
  if (evidence.normalizedStatistics?.includes(name) && !NO_COUNTS.includes(name)) {
    return doubt(`${source} is normalized, not a count`);
  }
  const count = Number(stated);
  const inSectors = Object.values(TRAFFIC).includes(name);
  const possible = name.endsWith("Temperature")
    // A statistic has a sign, so it can tell of frost, down to the -40 °C of industrial drives.
    ? isTemperature(count) || count >= -40 && count < -1
    : count < (LIMITS[name] ?? (inSectors ? 2 ** 48 - 1 : 2 ** 32 - 1));
  if (!possible) return new Impossible(`${source} is impossible: ${count}`);
  const scale = inSectors ? evidence.identify?.logicalSectorSize : 1;
  return scale ? { value: count * scale, source, scale } : doubt("the sector size is not known");
}

/** In the place of a number that the drive gives, and that is no reading. */
export function doubt(reason: string): Missing {
  return new Missing("unsupported", reason);
}
