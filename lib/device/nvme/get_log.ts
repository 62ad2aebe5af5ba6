/** The query `get-log`. */

import { NvmeLog } from "../../../layouts/nvme/log.ts";
import { NvmeOcpSmartLog } from "../../../layouts/nvme/ocp_smart_log.ts";
import { inspect } from "../../codec/inspect.ts";
import { quote } from "../../io/errors.ts";
import type { Value } from "../../layout/infer.ts";
import { planOf } from "../../layout/planner.ts";
import type { Drive } from "../drive.ts";
import { OptionError } from "../errors.ts";
import { hexCode, pageNumber } from "../options.ts";
import type { Filed, Query, Result } from "../query.ts";
import { decoded, warned } from "../result.ts";
import { readAll, requireOneOrAll } from "./all.ts";
import { CLEARED_BY_READING } from "./cleared_logs.ts";
import { doubtsAbout, limited } from "./dump.ts";
import { EFFECTS_LOG } from "./effects_log.ts";
import { controllerOf, ifRecorded, requireSupport, ZONED } from "./identify.ts";
import { C0_LOG, ENDURANCE_LOG, KNOWN_LOGS, listedLogs, supportedLogs } from "./known_logs.ts";
import { type Log, logRequest, readLog } from "./log.ts";
import { activeNamespaces, enduranceGroups, zonedNamespaces } from "./namespaces.ts";
import { type GetLogOptions, LOG_IDS, type LogSelectors } from "./options.ts";
import { SMART_LOG } from "./smart_log.ts";

/** How much is read of a log whose length nobody gave. */
const DEFAULT_LENGTH = 512;

/** The endurance group that a dump is filed under, since it does not say which it is of. */
const DUMP_GROUP = 1;

/** What Identify says of the standard logs that have no layout. */
const SUPPORT: { readonly [lid: number]: Log["support"] } = {
  0x07: ({ lpa }) => lpa.ts,
  0x08: ({ lpa }) => lpa.ts,
  0x0a: ({ ctratt }) => ctratt.plm,
  0x0b: ({ ctratt }) => ctratt.plm,
  0x0c: ({ cmic }) => cmic.anars,
  0x0d: ({ lpa }) => lpa.pes,
  0x0e: ({ oacs }) => oacs.glss,
  0x0f: ({ ctratt }) => ctratt.egs,
  0x14: ({ oacs }) => oacs.cfls,
};

function knownLog(lid: number): Log | undefined {
  return KNOWN_LOGS.find((log) => log.lid === lid);
}

/** The length of a log, from the options, the size of their layout, or the bundled one. */
function lengthOf(lid: number, { length, layout }: GetLogOptions): Log["length"] | undefined {
  if (length === 0) throw new OptionError('The option "length" must be at least 1');
  return length || layout && planOf(layout).fixedSize || knownLog(lid)?.length;
}

function logOf(lid: number): Omit<Log, "length"> {
  const what = `log ${hexCode(lid)}`;
  if (CLEARED_BY_READING.has(lid)) {
    throw new OptionError(`Cannot read ${what}: that would clear it, and the kernel may need it`);
  }
  return knownLog(lid) ?? { lid, what, layout: undefined, support: SUPPORT[lid] };
}

function decodeLog(bytes: Uint8Array, lid: number, lsi = 0): Result<Value<typeof NvmeLog>> {
  const ocp = lid === C0_LOG.lid && !inspect(NvmeOcpSmartLog, bytes).error;
  const result = decoded(NvmeLog, bytes, { lid, lsi, ocp });
  return lid !== C0_LOG.lid || ocp
    ? result
    : warned(result, "log C0h lacks the GUID of OCP's SMART log, so it is the vendor's own");
}

function decodeAs(bytes: Uint8Array, lid: number, { layout, lsi }: GetLogOptions): Result {
  return layout ? decoded(layout, bytes) : decodeLog(bytes, lid, lsi);
}

/** The endurance group of the node's namespace, or the only one of a controller. */
async function defaultGroup(drive: Drive): Promise<number> {
  await requireSupport(drive, ENDURANCE_LOG.what, ENDURANCE_LOG.support!);
  const groups = await ifRecorded(enduranceGroups(drive, drive.nsid)) ?? [DUMP_GROUP];
  if (groups.length === 1) return groups[0];
  throw new OptionError(
    `${quote(drive.target)} has namespaces in ${groups.length} endurance groups. ` +
      'Choose one with the option "lsi"',
  );
}

async function readOne(drive: Drive, page: number | string, given: GetLogOptions): Promise<Result> {
  const lid = pageNumber(page, LOG_IDS);
  const length = lengthOf(lid, given);
  const log = { ...logOf(lid), length: length ?? DEFAULT_LENGTH };
  const lsi = given.lsi ?? (lid === ENDURANCE_LOG.lid ? await defaultGroup(drive) : undefined);
  const options = { ...given, lsi };
  const result = await readLog(drive, log, options, (bytes) => decodeAs(bytes, lid, options));
  if (length) return result;
  const guess = `${DEFAULT_LENGTH} bytes were read, as the length of this log is not known`;
  return warned(result, `${guess}. Give the option "length"`);
}

async function readEvery(drive: Drive): Promise<Result> {
  const read = ([log, selectors]: [Log, LogSelectors]) =>
    readLog(drive, log, selectors, (bytes) => decodeLog(bytes, log.lid, selectors.lsi));
  const result = await readAll(
    drive,
    NvmeLog.name,
    supportedLogs(drive),
    ([log]) => log.what,
    read,
  );
  const unread = (await listedLogs(drive)).filter((lid) => !knownLog(lid)).map(hexCode).join(", ");
  if (!unread) return result;
  return warned(result, `logs without a layout are read only by name: ${unread}`);
}

function filer(log: Log): (bytes: Uint8Array) => Filed[] {
  return (bytes) => [[logRequest(log, { lsi: log === ENDURANCE_LOG ? DUMP_GROUP : 0 }).key, bytes]];
}

/** Reads any log, or all that are supported and have a layout. */
export const query: Query<GetLogOptions> = {
  run(drive, options) {
    requireOneOrAll("get-log", "page", options);
    return options.page === undefined ? readEvery(drive) : readOne(drive, options.page, options);
  },
  decode(bytes, options) {
    const lid = options.page === undefined ? undefined : pageNumber(options.page, LOG_IDS);
    if (options.layout) return decoded(options.layout, bytes);
    if (lid === undefined) {
      throw new OptionError('get-log needs the option "page": a dump does not say which log it is');
    }
    const layout = knownLog(lid)?.layout;
    const result = decodeLog(limited(layout ?? NvmeLog, bytes), lid, options.lsi);
    return layout ? warned(result, ...doubtsAbout(layout, bytes)) : result;
  },
  async *sweep(drive) {
    for await (const [log, selectors] of supportedLogs(drive)) yield logRequest(log, selectors);
    const { lpa } = await controllerOf(drive);
    if (lpa.smarts) {
      yield* (await activeNamespaces(drive)).map((nsid) => logRequest(SMART_LOG, { nsid }));
    }
    if (lpa.cses && (await zonedNamespaces(drive)).length > 0) {
      yield logRequest(EFFECTS_LOG, { csi: ZONED });
    }
  },
  dumps: Object.fromEntries(
    KNOWN_LOGS.map((log) => [(log.layout ?? NvmeOcpSmartLog).name, filer(log)]),
  ),
};
