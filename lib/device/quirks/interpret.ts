/** Settles each value of a SATA drive's health between its attributes and its statistics. */

import { derive, Impossible, known, type Maybe, Missing, NOT_REPORTED } from "../core/missing.ts";
import {
  agree,
  type AttributeAmount,
  decodeAttributes,
  type Decoded,
  doubt,
  type Evidence,
  statisticOf,
  WRAP,
  wrapped,
} from "./attributes.ts";
import { familyOf } from "./family.ts";
import type { AttributeName } from "./meaning.ts";
import type { StatisticName } from "./quirk.ts";

/** The values that are settled here. */
export type SataValue =
  | "temperature"
  | "maxTemperature"
  | "powerOnHours"
  | "powerCycles"
  | "wear"
  | "spare"
  | "bytesWritten"
  | "bytesRead"
  | "mediaErrors"
  | "reallocatedSectors"
  | "pendingSectors"
  | "uncorrectableSectors"
  | "linkErrors"
  | "unsafeShutdowns";

/** What a drive's numbers mean. */
export interface Interpretation {
  readonly family: string;
  readonly attributes: readonly Decoded[];
  readonly values: { readonly [Key in SataValue]: Maybe<AttributeAmount> };
}

/** In °C. Of 1,706 real drives that state a limit, four SSDs state less, and disks start here. */
const LOWEST_LIMIT = 55;

/** The statistic of wear stops here (ACS), which is also what a drive that has none may give. */
const SATURATED_WEAR = 255;

/** An estimate of wear below this is far from "worn out". bitframe's own choice. */
const HALF_WORN = 50;

/** The drive's own temperature. Attribute 190 is that of the air or the case. */
const TEMPERATURE = 194;

/** Names and decodes a drive's attributes, and holds them against its statistics. */
export function interpret(evidence: Evidence): Interpretation {
  const ids = evidence.attributes?.map(({ id }) => id) ?? [];
  const family = familyOf(evidence.identify, ids);
  const attributes = decodeAttributes(evidence, family);

  const named = (name: AttributeName) => attributes.filter(({ meaning }) => meaning.name === name);
  const attribute = (name: AttributeName) => largest(...named(name).map(({ reading }) => reading));
  const statistic = (name: StatisticName) => statisticOf(evidence, family, name);

  const sensors = named("temperature")
    .sort((a, b) => Number(b.id === TEMPERATURE) - Number(a.id === TEMPERATURE));
  const powerCycles = first(attribute("power cycles"), statistic("lifetimePowerOnResets"));
  const lifeUsed = derive(attribute("life left"), (left) => ({ ...left, value: 100 - left.value }));
  const writes = [attribute("host writes"), statistic("logicalSectorsWritten")] as const;
  const reads = [attribute("host reads"), statistic("logicalSectorsRead")] as const;

  const values = {
    temperature: first(statistic("currentTemperature"), ...sensors.map(({ reading }) => reading)),
    maxTemperature: unless(
      statistic("maximumOperatingTemperature"),
      (limit) => limit < LOWEST_LIMIT,
      "is lower than any drive is rated for",
    ),
    powerOnHours: largest(statistic("powerOnHours"), attribute("power-on time")),
    powerCycles,
    wear: wear(first(lifeUsed, attribute("life used")), statistic("percentageUsedEndurance")),
    spare: attribute("spare left"),
    bytesWritten: traffic(...writes, hasWrapped(...reads)),
    bytesRead: traffic(...reads, hasWrapped(...writes)),
    mediaErrors: largest(statistic("reportedUncorrectableErrors"), attribute("media errors")),
    reallocatedSectors: first(
      attribute("reallocated sectors"),
      statistic("reallocatedLogicalSectors"),
    ),
    pendingSectors: first(
      attribute("pending sectors"),
      statistic("reallocationCandidateLogicalSectors"),
    ),
    uncorrectableSectors: attribute("uncorrectable sectors"),
    linkErrors: largest(attribute("link errors"), statistic("interfaceCrcErrors")),
    unsafeShutdowns: unless(
      first(attribute("unsafe shutdowns"), statistic("highPriorityUnloadEvents")),
      (count) => count > (known(powerCycles)?.value ?? Infinity) + 1,
      "is more than the power cycles",
    ),
  };
  return { family: family.name, attributes, values };
}

/** The first that has a value, or else every reason for doubt. */
function first(...readings: Maybe<AttributeAmount>[]): Maybe<AttributeAmount> {
  const doubts = readings.filter((each) => each instanceof Missing)
    .filter((missing) => missing !== NOT_REPORTED);
  const value = readings.find(known);
  if (value || doubts.length === 0) return value ?? NOT_REPORTED;
  const reason = doubts.map(({ reason }) => reason).join("; ");
  return doubts.some((each) => each instanceof Impossible) ? new Impossible(reason) : doubt(reason);
}

/** Of two counters, the lower is the one that stalled, wrapped or was reset. */
function largest(...readings: Maybe<AttributeAmount>[]): Maybe<AttributeAmount> {
  const size = (reading: Maybe<AttributeAmount>) => known(reading)?.value ?? -1;
  return first(...readings.toSorted((a, b) => size(b) - size(a)));
}

function unless(
  reading: Maybe<AttributeAmount>,
  isWrong: (value: number) => boolean,
  why: string,
): Maybe<AttributeAmount> {
  if (reading instanceof Missing || !isWrong(reading.value)) return reading;
  return doubt(`${reading.source} ${why}: ${reading.value}`);
}

/** The worse of two estimates, unless one is at the end of its range and the other far from it. */
function wear(
  attribute: Maybe<AttributeAmount>,
  statistic: Maybe<AttributeAmount>,
): Maybe<AttributeAmount> {
  if (attribute instanceof Missing || statistic instanceof Missing) {
    return first(statistic, attribute);
  }
  if (statistic.value === SATURATED_WEAR && attribute.value < HALF_WORN) return attribute;
  if (attribute.value === 100 && statistic.value < HALF_WORN) return statistic;
  // A percentage that is left rounds down, so it shows 1 % of wear from the first day.
  return attribute.value > statistic.value + 1 ? attribute : statistic;
}

function hasWrapped(attribute: Maybe<AttributeAmount>, statistic: Maybe<AttributeAmount>): boolean {
  return !(attribute instanceof Missing || statistic instanceof Missing) &&
    wrapped(attribute.value, statistic.value, attribute.scale);
}

/** Bytes written or read. If the statistic of the other direction wraps, so does this one. */
function traffic(
  attribute: Maybe<AttributeAmount>,
  statistic: Maybe<AttributeAmount>,
  otherWraps: boolean,
): Maybe<AttributeAmount> {
  if (statistic instanceof Missing) return first(attribute, statistic);
  const has32Bits = statistic.value < WRAP;
  if (attribute instanceof Missing) {
    return otherWraps && has32Bits
      ? doubt(`${statistic.source} wraps at 2^32 sectors, and no attribute has the rest`)
      : statistic;
  }
  if (hasWrapped(attribute, statistic)) return attribute;
  // The statistic is exact, where the attribute may count whole gibibytes.
  if (agree(attribute.value, statistic.value, attribute.scale)) return statistic;
  if (!has32Bits || attribute.value === 0) return statistic;
  const isCopy = statistic.value / statistic.scale === attribute.value / attribute.scale;
  if (statistic.value === 0 || isCopy || otherWraps) return attribute;
  const both = [attribute, statistic].map(({ source, value }) => `${source} has ${value} bytes`);
  return doubt(both.join(", but "));
}
