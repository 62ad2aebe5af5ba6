/** Reads a log: only if it is supported, and in pieces that the controller can transfer. */

import { NvmeGetLogPageCommand } from "../../../layouts/nvme/commands/get_log_page.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf, type Link } from "../drive.ts";
import type { Query, Result } from "../query.ts";
import { concat, decoded, warned } from "../result.ts";
import { decodedDump } from "./dump.ts";
import {
  type Controller,
  controllerOf,
  DWORD,
  ifRecorded,
  PAGE_SIZE,
  requireSupport,
  type Support,
  transferSize,
} from "./identify.ts";
import { ALL_NAMESPACES, chooseNamespace } from "./namespaces.ts";
import type { LogSelectors } from "./options.ts";

/** What it takes to read one log. */
export interface Log<L extends Layout | undefined = Layout | undefined> {
  /** The log page identifier. */
  readonly lid: number;
  /** What messages call it. */
  readonly what: string;
  /** The layout that is sure to fit it, if there is one. */
  readonly layout: L;
  /** Its length in bytes. */
  readonly length: number | ((controller: Controller) => number);
  /** Absent for a mandatory log. */
  readonly support?: Support;
  /** Whether it can be read for one namespace. */
  readonly supportForNamespace?: Support;
}

/** The query for a log of this layout. */
export type LogQuery<L extends Layout> = Query<LogSelectors, Value<L>>;

/** Without extended data, the count of dwords has 12 bits. */
const LEGACY_LIMIT = 16384;

/** The request for a log. Selectors that have their default value stay out of its key. */
export function logRequest(log: Log, selectors: LogSelectors = {}): DriveRequest {
  const { nsid = ALL_NAMESPACES, csi, lsi, uuidIndex: uidx } = selectors;
  const key = keyOf(log.layout?.name ?? "nvme.log", {
    lid: log.layout ? undefined : log.lid,
    nsid: nsid === ALL_NAMESPACES ? undefined : nsid,
    csi: csi || undefined,
    lsi: lsi || undefined,
    uidx: uidx || undefined,
  });
  async function fetch(link: Link): Promise<Uint8Array> {
    const pieces = [];
    for (const { offset, length } of await piecesOf(log, link)) {
      const numd = Math.ceil(length / DWORD) - 1;
      const command = { nsid, lid: log.lid, numd, lsi, lpo: BigInt(offset), uidx, csi };
      const entry = encodeOnce(NvmeGetLogPageCommand, command);
      const { data } = await link.nvme({ entry, length: (numd + 1) * DWORD });
      pieces.push(data.subarray(0, length));
    }
    return concat(pieces);
  }
  return { key, what: log.what, fetch };
}

/** A controller that takes no offset gives only as much of a log as one command can carry. */
async function piecesOf(log: Log, link: Link): Promise<{ offset: number; length: number }[]> {
  const total = await lengthOf(log, link);
  if (total <= PAGE_SIZE) return [{ offset: 0, length: total }];
  const controller = await controllerOf(link);
  if (!controller.lpa.lpeds) {
    return [{ offset: 0, length: Math.min(total, transferSize(controller, LEGACY_LIMIT)) }];
  }
  return Array.from({ length: Math.ceil(total / PAGE_SIZE) }, (_, index) => {
    const offset = index * PAGE_SIZE;
    return { offset, length: Math.min(PAGE_SIZE, total - offset) };
  });
}

async function lengthOf({ length }: Log, source: Drive | Link): Promise<number> {
  return typeof length === "number" ? length : length(await controllerOf(source));
}

/** Reads a log and decodes it with `decode`. The result warns if its end is missing. */
export async function readLog<Data>(
  drive: Drive,
  log: Log,
  selectors: LogSelectors,
  decode: (bytes: Uint8Array) => Result<Data>,
): Promise<Result<Data>> {
  if (log.support) await requireSupport(drive, log.what, log.support);
  if (log.supportForNamespace && (selectors.nsid ?? ALL_NAMESPACES) !== ALL_NAMESPACES) {
    await requireSupport(drive, `${log.what} of a namespace`, log.supportForNamespace);
    await chooseNamespace(drive, selectors.nsid);
  }
  const bytes = await drive.read(logRequest(log, selectors));
  const length = await ifRecorded(lengthOf(log, drive)) ?? bytes.length;
  const result = decode(bytes.subarray(0, length));
  if (bytes.length >= length) return result;
  return warned(result, `only ${bytes.length} of the log's ${length} bytes could be read`);
}

/** The query for a log that has a command of its own. `get-log` sweeps for them all. */
export function logQuery<L extends Layout>(log: Log<L>): LogQuery<L> {
  return {
    run: (drive, selectors) =>
      readLog(drive, log, selectors, (bytes) => decoded(log.layout, bytes)),
    decode: (bytes) => decodedDump(log.layout, bytes),
    sweep: () => [],
  };
}
