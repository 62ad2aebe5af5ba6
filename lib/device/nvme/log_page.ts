/** Makes a page of a row of the logs: how it is read, and which of them a drive has. */

import { NvmeGetLogPageCommand } from "../../../layouts/nvme/commands/get_log_page.ts";
import { NvmeLog } from "../../../layouts/nvme/log.ts";
import { NvmeOcpSmartLog } from "../../../layouts/nvme/ocp_smart_log.ts";
import { NvmeSupportedLogs } from "../../../layouts/nvme/supported_logs.ts";
import { encode } from "../../codec/api.ts";
import { inspect } from "../../codec/inspect.ts";
import { toHex } from "../../io/hex.ts";
import { planOf } from "../../layout/planner.ts";
import type { Drive, Link, Recaller } from "../core/drive.ts";
import { NvmeError } from "../core/errors.ts";
import { attempt, derive, known, NOT_THERE, UNUSABLE } from "../core/missing.ts";
import { hexCode } from "../core/options.ts";
import {
  isBlank,
  type NamedLayout,
  type Page,
  pageOption,
  recallPage,
  requestFor,
} from "../core/page.ts";
import { lengthInHeader } from "../core/page_table.ts";
import { concat, decoded } from "../core/result.ts";
import { keyOfLog, type LogRow, LOGS, supportOf } from "./catalogue.ts";
import {
  controllerOf,
  denial,
  dumpOf,
  DWORD,
  MAX_BYTES,
  PAGE_SIZE,
  since,
  UUID_LIST,
  ZONED,
} from "./controller.ts";
import { ALL_NAMESPACES, eachNamespace, enduranceGroups, zonedNamespaces } from "./namespaces.ts";
import { OCP_UUID } from "./ocp.ts";

/** The fields of Get Log Page that choose among the logs of one identifier. None is 0. */
export type LogChoice = { readonly [name in "nsid" | "csi" | "lsi" | "uidx"]?: number };

/** How much is read of a log whose length nobody gave. */
export const DEFAULT_LENGTH = 512;

/** The endurance group that a dump stands for, since it does not say which it is of. */
export const DUMP_GROUP = 1;

const SMART = 0x02;

/** From here on, each vendor has its own log under one number. */
const FIRST_VENDOR_LOG = 0xc0;

/** The actions of a log that has a context, as its log specific parameter. */
const ESTABLISH = 1;
const RELEASE = 2;
const COMMAND_SEQUENCE_ERROR = 0x0c;

/** The page that a row describes. */
export function logPage(row: LogRow): Page<NamedLayout, LogChoice> {
  const { id, layout, command } = row;
  return {
    layout: layout ?? NvmeLog,
    key: keyOfLog(row),
    what: () => titleOf(row),
    fetch: (link, choice) => fetchLog(link, row, choice),
    // A controller that cannot identify itself may still say what ails it.
    unsupported: async (drive) =>
      !row.mandatory && (row.present ?? row.claimedBy) && await denial(drive, supportOf(row)),
    list: (drive) => listCaptured(drive, row),
    shownBy: ({ uidx: uuidIndex, ...options }) =>
      command
        ? { command, options }
        : { command: "get-log", options: { page: pageOption(id), ...options, uuidIndex } },
    optional: !row.keyedByName,
    limit: row.limit ?? MAX_BYTES,
    fits: (bytes) =>
      !layout || id < FIRST_VENDOR_LOG || !inspect(layout, bytes, { fields: false }).error,
    flaw: row.flaw,
    dump: layout &&
      dumpOf<LogChoice>(layout, row.per === "endurance group" ? { lsi: DUMP_GROUP } : {}),
  };
}

function titleOf({ id, title }: LogRow): string {
  return title ?? `log ${hexCode(id)}`;
}

/** The length that a row states, or else the size of its layout. */
export function statedLength(
  { length, layout }: Pick<LogRow, "length" | "layout">,
): LogRow["length"] {
  return length ?? (layout && (layout.size ?? planOf(layout).fixedSize));
}

/** How long a log is, unless only its header tells. */
export async function lengthOf(drive: Recaller, row: LogRow): Promise<number | undefined> {
  const length = statedLength(row) ?? DEFAULT_LENGTH;
  if (typeof length === "function") return length(await controllerOf(drive));
  return typeof length === "number" ? length : undefined;
}

type LogFields = { readonly lsp?: number; readonly rae?: boolean };
type Read = (offset: number, length: number, fields?: LogFields) => Promise<Uint8Array>;

async function fetchLog(link: Link, row: LogRow, choice: LogChoice): Promise<Uint8Array> {
  const nsid = choice.nsid ?? (row.per === "endurance group" ? 0 : ALL_NAMESPACES);
  const uidx = choice.uidx ?? (row.ocp ? await ocpIndex(link) : 0);
  const read: Read = async (offset, length, fields) => {
    const numd = Math.ceil(length / DWORD) - 1;
    const command = { ...choice, ...fields, nsid, uidx, lid: row.id, numd, lpo: BigInt(offset) };
    const entry = encode(NvmeGetLogPageCommand, command);
    return (await link.nvme({ entry, length: (numd + 1) * DWORD })).data.subarray(0, length);
  };
  if (row.hasContext) return await inContext(read, () => readWhole(link, row, read));
  const bytes = await readWhole(link, row, read);
  // Some drives answer with zeros for as long as they are asked to retain the event.
  return row.id === SMART && isBlank(bytes) ? await read(0, bytes.length, { rae: false }) : bytes;
}

/** A controller that takes no offset gives only as much of a log as any command can carry. */
async function readWhole(link: Link, row: LogRow, read: Read): Promise<Uint8Array> {
  const { layout = NvmeLog, length, limit = MAX_BYTES } = row;
  const wanted = typeof length === "object"
    ? Math.min(
      lengthInHeader(link, titleOf(row), layout, length, await read(0, length.header)),
      limit,
    )
    : (await lengthOf(link, row))!;
  const total = wanted <= PAGE_SIZE || (await controllerOf(link)).lpa.lpeds ? wanted : PAGE_SIZE;
  const pieces = [];
  for (let offset = 0; offset < total; offset += PAGE_SIZE) {
    link.signal?.throwIfAborted();
    pieces.push(await read(offset, Math.min(PAGE_SIZE, total - offset)));
  }
  return concat(pieces);
}

/** A context that a reader left behind would hide every later event, so it is replaced. */
async function inContext(read: Read, work: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const act = (lsp: number) => read(0, DEFAULT_LENGTH, { lsp });
  try {
    await act(ESTABLISH).catch(async (error) => {
      if (
        !(error instanceof NvmeError && error.nvme.sct === 0 &&
          error.nvme.sc === COMMAND_SEQUENCE_ERROR)
      ) throw error;
      await act(RELEASE);
      await act(ESTABLISH);
    });
    return await work();
  } finally {
    await attempt(() => act(RELEASE), UNUSABLE);
  }
}

/** The index under which a controller with several vendors' logs has OCP's. The default is 0. */
export async function ocpIndex(link: Recaller): Promise<number> {
  if (!(await controllerOf(link)).ctratt.ulist) return 0;
  const list = known(await attempt(() => recallPage(link, UUID_LIST), UNUSABLE));
  return (list?.data.uuids ?? []).findIndex(({ uuid }) => toHex(uuid) === OCP_UUID) + 1;
}

/** OCP's specification began with NVMe 1.4, whose drives list no logs. Only asking tells. */
async function hidesOcpLog(drive: Drive, row: LogRow): Promise<boolean> {
  if (!row.ocp || !since(1, 4)(await controllerOf(drive))) return false;
  if ((await listedLogs(drive)).length > 0) return false;
  return row.id === FIRST_VENDOR_LOG || await ocpLogVersion(drive) !== undefined;
}

/** The version of OCP's log C0h, if the drive has that log. It tells the drive's revision. */
export async function ocpLogVersion(drive: Drive): Promise<number | undefined> {
  const smart = logPage(LOGS.rowOf(FIRST_VENDOR_LOG));
  const bytes = known(await attempt(() => drive.recall(requestFor(smart)), UNUSABLE));
  if (bytes && smart.fits!(bytes)) return decoded(NvmeOcpSmartLog, bytes).data.logPageVersion;
}

/** The identifiers of the logs that a drive lists. Those before NVMe 2.0 list none. */
export async function listedLogs(drive: Drive): Promise<number[]> {
  const row = LOGS.rowOf(0x00);
  if (!supportOf(row)(await controllerOf(drive))) return [];
  // Without the list, Identify still vouches for the standard logs.
  const bytes = await attempt(() => drive.recall(requestFor(logPage(row))), NOT_THERE);
  const logs = known(derive(bytes, (bytes) => decoded(NvmeSupportedLogs, bytes).data.logs)) ?? [];
  return [...logs.keys()].filter((id) => logs[id].supported);
}

/** The logs of a row that are read without being named: none, one, or one for each group. */
export async function listUnasked(drive: Drive, row: LogRow): Promise<LogChoice[]> {
  if (!row.layout || row.effect) return [];
  const has = supportOf(row)(await controllerOf(drive)) ??
    (await listedLogs(drive)).includes(row.id);
  if (!has) return [];
  return row.per === "endurance group"
    ? (await enduranceGroups(drive)).map((lsi) => ({ lsi }))
    : [{}];
}

/** A capture also has those of each namespace and of each command set. */
async function listCaptured(drive: Drive, row: LogRow): Promise<LogChoice[]> {
  const choices = await listUnasked(drive, row);
  if (choices.length === 0) return await hidesOcpLog(drive, row) ? [{}] : [];
  // The controller's own log is worth having even if its namespaces cannot be listed.
  const more = await attempt(async (): Promise<LogChoice[]> => {
    if (row.perNamespace?.(await controllerOf(drive))) return await eachNamespace(drive);
    return row.per === "command set" && (await zonedNamespaces(drive)).length > 0
      ? [{ csi: ZONED }]
      : [];
  });
  return [...choices, ...known(more) ?? []];
}
