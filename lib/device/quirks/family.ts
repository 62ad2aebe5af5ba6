/** Finds the quirks that apply to a drive. */

import { checkKeys, isRecord, type Rule } from "../../layout/spec.ts";
import { OptionError } from "../core/errors.ts";
import { HARD_DISKS } from "./hard_disks.ts";
import { type Meaning, parseMeaning } from "./meaning.ts";
import { type Quirk, STATISTICS } from "./quirk.ts";
import { SSDS } from "./ssds.ts";

/** The attributes on which all makers agree, unless a family says otherwise. */
const COMMON: Quirk["attributes"] = {
  5: "reallocated sectors",
  9: "power-on time",
  12: "power cycles",
  184: "end-to-end errors",
  187: "media errors",
  188: "command time-outs, bits 15:0",
  190: "temperature",
  194: "temperature",
  196: "reallocation events, bits 15:0",
  197: "pending sectors",
  198: "uncorrectable sectors",
  199: "link errors",
};

const NON_ROTATING = 1;
const SPIN_UP_TIME = 3;

/** A built-in family. Toshiba names one of each kind, so the drive's own table is asked first. */
function familyNamed(name: unknown, table: readonly Quirk[] = []): Quirk | undefined {
  return [...table, ...HARD_DISKS, ...SSDS].find(({ family }) => family === name);
}

/** The user's own. The first that fits a drive applies. */
const own: Quirk[] = [];

const isIds = (value: unknown) =>
  Array.isArray(value) && value.every((id) => Number.isInteger(id) && id > 0 && id < 256);
const PATTERN: Rule = ["a pattern", (value) => typeof Object(value).test === "function"];
const IDS: Rule = ["a list of attribute IDs, from 1 to 255", isIds];

const KEYS: Record<string, Rule> = {
  family: ["a name", (value) => typeof value === "string" && value !== ""],
  model: PATTERN,
  firmware: PATTERN,
  has: IDS,
  lacks: IDS,
  like: ['a "family" that ata-smart prints', (value) => familyNamed(value) !== undefined],
  attributes: [
    'IDs and their meanings, such as { "241": "host writes, GiB" }',
    (value) =>
      isRecord(value) && isIds(Object.keys(value).map(Number)) &&
      Object.values(value).every((phrase) => typeof phrase === "string"),
  ],
  distrust: [
    `a list of some of ${STATISTICS.join(", ")}`,
    (value) => Array.isArray(value) && value.every((name) => STATISTICS.includes(name)),
  ],
};

/**
 * Tells this process what the attributes of a family of SATA drives mean. It is laid over what
 * bitframe knows of such a drive, so it need only say what is different.
 *
 * @example
 * ```ts
 * import { addQuirk } from "@bitframe/bitframe/device";
 *
 * addQuirk({ family: "Acme S1", model: /^ACME S1/, attributes: { 241: "host writes, GiB" } });
 * ```
 */
export function addQuirk(quirk: Quirk): void {
  const fail = (reason: string): never => {
    throw new OptionError(`Cannot add a quirk: ${reason}`);
  };
  if (!isRecord(quirk) || quirk.family === undefined) fail('it must be an object with a "family"');
  checkKeys(quirk, KEYS, "a quirk", fail);
  if (!quirk.model && !quirk.firmware && !quirk.has?.length) {
    fail('it would fit every drive. Add "model", "firmware" or "has"');
  }
  Object.values(quirk.attributes ?? {}).forEach(parseMeaning);
  own.push(quirk);
}

/** The fields of IDENTIFY DEVICE that tell a family. */
export interface Nameplate {
  readonly modelNumber: string;
  readonly firmwareRevision: string;
  /** The nominal media rotation rate. */
  readonly word217: number;
}

/** All that the quirks say of one drive. */
export interface Family {
  readonly name: string;
  /** By attribute ID. */
  readonly meanings: ReadonlyMap<number, Meaning>;
  readonly distrusted: ReadonlySet<string>;
}

/** The family of a drive with these attributes. */
export function familyOf(
  identify: Nameplate | undefined,
  ids: readonly number[],
): Family {
  const fits = ({ model, firmware, has = [], lacks = [] }: Quirk) =>
    has.every((id) => ids.includes(id)) && !lacks.some((id) => ids.includes(id)) &&
    (model?.test(identify?.modelNumber?.trim() ?? "") ?? true) &&
    (firmware?.test(identify?.firmwareRevision?.trim() ?? "") ?? true);

  // Drives from before 2008 do not say whether they rotate, and neither does a dump of SMART data.
  const listedIn = (table: readonly Quirk[]) => table.slice(0, -1).some(fits);
  const isSsd = identify?.word217
    ? identify.word217 === NON_ROTATING
    : listedIn(SSDS) || !listedIn(HARD_DISKS) && !ids.includes(SPIN_UP_TIME);
  const table = isSsd ? SSDS : HARD_DISKS;

  const theirs = own.find(fits);
  const ours = theirs?.like ? familyNamed(theirs.like, table) : table.find(fits);
  const layers = [table.at(-1)!, ...lineageOf(ours, table), ...theirs ? [theirs] : []];
  const phrases: Record<number, string> = Object.assign(
    { ...COMMON },
    ...layers.map(({ attributes }) => attributes),
  );
  return {
    name: layers.at(-1)!.family,
    meanings: new Map(
      ids.filter((id) => id in phrases).map((id) => [id, parseMeaning(phrases[id])]),
    ),
    distrusted: new Set(layers.flatMap(({ distrust = [] }) => distrust)),
  };
}

/** A row, after those that it is like. */
function lineageOf(quirk: Quirk | undefined, table: readonly Quirk[]): Quirk[] {
  if (!quirk) return [];
  return quirk.like ? [...lineageOf(familyNamed(quirk.like, table), table), quirk] : [quirk];
}
