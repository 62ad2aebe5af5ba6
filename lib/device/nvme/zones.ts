/** The zones of a zoned namespace. */

import { NvmeZoneManagementReceiveCommand } from "../../../layouts/nvme/commands/zone_management_receive.ts";
import { NvmeZones, ZoneDescriptor } from "../../../layouts/nvme/zones.ts";
import { encode } from "../../codec/api.ts";
import type { Value } from "../../layout/infer.ts";
import { offsetOf } from "../../layout/offset_of.ts";
import type { Drive, Link } from "../core/drive.ts";
import { OptionError, ResponseError } from "../core/errors.ts";
import { ifRecorded } from "../core/missing.ts";
import type { RangeOptions } from "../core/options.ts";
import { type Page, recallPage, requestFor, requireSupport } from "../core/page.ts";
import { concat, decoded, type Result, warned } from "../core/result.ts";
import { controllerOf, DWORD, transferSize } from "./controller.ts";
import {
  chooseNamespace,
  DUMP_NAMESPACE,
  ID_NS,
  type Namespace,
  type NamespaceOptions,
  unlessZoned,
  zonedNamespaces,
} from "./namespaces.ts";

type NvmeZoneReport = Value<typeof NvmeZones>;

const HEADER = NvmeZones.fields.zones.at;
const ENTRY = ZoneDescriptor.size;

/** Linux can map this much for any controller. */
const TRANSFER = 0x1_0000;

/** Far more zones than a namespace has. It keeps a controller from going on for ever. */
const MOST_ZONES = 0x10_0000;

/** The descriptors of a report from index `from` up to `to`, as bytes. */
function entriesOf(report: Uint8Array, from: number, to: number): Uint8Array {
  return report.subarray(HEADER + from * ENTRY, HEADER + to * ENTRY);
}

/** A report of these descriptors under the header of another, which then declares `count`. */
function joined(report: Uint8Array, count: number | bigint, entries: Uint8Array[]): Uint8Array {
  const bytes = concat([report.subarray(0, HEADER), ...entries]);
  bytes.set(encode("u64le", BigInt(count)), offsetOf(NvmeZones, "numberOfZones"));
  return bytes;
}

/**
 * The first answer counts every zone from `start` on. Each later one begins again with the last
 * zone of the one before, so that no command can name a block past the end.
 */
async function fetchZones(
  link: Link,
  nsid: number,
  start: bigint,
  most: number,
): Promise<Uint8Array> {
  const room = transferSize(await controllerOf(link), TRANSFER);
  async function ask(slba: bigint, zones: number, partial: boolean) {
    const length = Math.min(HEADER + zones * ENTRY, room);
    const entry = encode(NvmeZoneManagementReceiveCommand, {
      nsid,
      slba,
      numd: length / DWORD - 1,
      partial,
    });
    return decoded(NvmeZones, (await link.nvme({ entry, length, queue: "io" })).data);
  }

  const first = await ask(start, Math.min(most, MOST_ZONES), false);
  const declared = first.data.numberOfZones < most ? first.data.numberOfZones : most;
  const wanted = Math.min(Number(declared), MOST_ZONES);
  let { zones = [] } = first.data;
  const entries = [entriesOf(first.bytes, 0, zones.length)];
  for (let held = zones.length; held < wanted && zones.length > 1; held += zones.length - 1) {
    link.signal?.throwIfAborted();
    const last = zones.at(-1)!.zoneStartLba;
    const answer = await ask(last, wanted - held + 1, true);
    zones = answer.data.zones ?? [];
    if (zones[0]?.zoneStartLba !== last) {
      throw new ResponseError(
        link,
        NVME_ZONES.what({ nsid }),
        `asked for the zone at block ${last}, it gave another`,
      );
    }
    entries.push(entriesOf(answer.bytes, 1, zones.length));
  }
  return joined(first.bytes, declared, entries);
}

/** It has no `limit` of bytes, because only the zones that are asked for are decoded. */
export const NVME_ZONES: Page<
  typeof NvmeZones,
  Namespace & Pick<RangeOptions, keyof RangeOptions>
> = {
  layout: NvmeZones,
  what: ({ nsid }) => `the zones of namespace ${nsid}`,
  // One zone more than the limit tells whether and where the list goes on.
  fetch: (link, { nsid, start = 0, limit = Infinity }) =>
    fetchZones(link, nsid, BigInt(start), limit + 1),
  unsupported: unlessZoned,
  list: zonedNamespaces,
  shownBy: ({ nsid }) => ({ command: "zones", options: { nsid } }),
  dump: { selectors: () => DUMP_NAMESPACE },
};

function startOf(report: Uint8Array, index: number): bigint {
  return decoded(ZoneDescriptor, entriesOf(report, index, index + 1)).data.zoneStartLba;
}

/** The index of the last of `count` zones that starts at or before a block, or else 0. */
function indexOf(report: Uint8Array, count: number, block: number | bigint): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (startOf(report, middle) <= block) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Decodes a range of a report that may hold more, and no zone outside it. */
export function decodeNvmeZones(
  bytes: Uint8Array,
  { start = 0, limit = MOST_ZONES }: RangeOptions,
): Result<NvmeZoneReport> {
  if (limit === 0) throw new OptionError('The option "limit" must be at least 1');
  const { numberOfZones } = decoded(NvmeZones, bytes.subarray(0, HEADER)).data;
  const held = Math.min(Number(numberOfZones), Math.floor((bytes.length - HEADER) / ENTRY));
  const from = start ? indexOf(bytes, held, start) : 0;
  const more = from + limit < held;
  if (from === 0 && !more) return decoded(NvmeZones, bytes);
  const count = more ? limit : numberOfZones - BigInt(from);
  const range = decoded(NvmeZones, joined(bytes, count, [entriesOf(bytes, from, from + limit)]));
  if (!more) return range;
  return warned(range, `there are more zones. Go on with start ${startOf(bytes, from + limit)}`);
}

async function requireInside(drive: Drive, nsid: number, start: number | bigint): Promise<void> {
  const blocks = (await ifRecorded(() => recallPage(drive, ID_NS, { nsid })))?.data.nsze;
  if (blocks === undefined || start < blocks) return;
  throw new OptionError(`Cannot start at block ${start}: the namespace has ${blocks} blocks`);
}

/** Reads a range of the zones. A capture holds them all, and the range is cut from that. */
export async function readNvmeZones(
  drive: Drive,
  { start, limit, ...options }: RangeOptions & NamespaceOptions,
): Promise<Result<NvmeZoneReport>> {
  const nsid = await chooseNamespace(drive, options.nsid);
  await requireSupport(drive, NVME_ZONES, { nsid });
  if (start) await requireInside(drive, nsid, start);
  const range = requestFor(NVME_ZONES, { nsid, start: start || undefined, limit });
  const bytes = await ifRecorded(() => drive.read(range)) ??
    await drive.read(requestFor(NVME_ZONES, { nsid }));
  return decodeNvmeZones(bytes, { start, limit });
}
