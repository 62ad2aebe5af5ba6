/** Which namespaces a controller has, and which one a query means. */

import { NvmeIdNs } from "../../../layouts/nvme/id_ns.ts";
import { NvmeNsDescs } from "../../../layouts/nvme/ns_descs.ts";
import { NvmeNsList } from "../../../layouts/nvme/ns_list.ts";
import { quote } from "../../io/errors.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { OptionError, ResponseError, UnsupportedError } from "../errors.ts";
import { concat, decoded } from "../result.ts";
import { type Controller, controllerOf, identify, ifRecorded, since, ZONED } from "./identify.ts";
import { MAX_NAMESPACES } from "./limits.ts";

/** The NSID that stands for the controller as a whole. */
export const ALL_NAMESPACES = 0xffffffff;

/** The namespace that a dump is filed under, since it does not say which it is of. */
export const DUMP_NSID = 1;

/** How many namespaces one Identify command lists. */
const LIST_LENGTH = 1024;

/** NVMe 1.0 reads one bit of CNS, and would answer with another structure. */
export function listsNamespaces(controller: Controller): boolean {
  return since(controller, 1, 1);
}

/** Descriptors came with NVMe 1.3. */
export function describesNamespaces(controller: Controller): boolean {
  return since(controller, 1, 3);
}

/** Every active namespace. A full list is followed by the next one. */
export const NS_LIST: DriveRequest = {
  key: keyOf(NvmeNsList.name),
  what: "the list of namespaces",
  async fetch(link) {
    const lists = [];
    for (let after = 0;;) {
      const list = await identify(link, { cns: 0x02, nsid: after });
      lists.push(list);
      const last = decoded(NvmeNsList, list).data.namespaces.at(LIST_LENGTH - 1);
      if (last === undefined || last >= ALL_NAMESPACES - 1) return concat(lists);
      if (last <= after) throw new ResponseError(link, NS_LIST.what, "it does not ascend");
      if (lists.length * LIST_LENGTH >= MAX_NAMESPACES) {
        throw new ResponseError(link, NS_LIST.what, `it reaches the limit of ${MAX_NAMESPACES}`);
      }
      after = last;
    }
  },
};

/** Identify Namespace. */
export function idNsRequest(nsid: number): DriveRequest {
  return {
    key: keyOf(NvmeIdNs.name, { nsid }),
    what: `Identify Namespace ${nsid}`,
    fetch: (link) => identify(link, { cns: 0x00, nsid }),
  };
}

/** The identification descriptors of a namespace. */
export function nsDescsRequest(nsid: number): DriveRequest {
  return {
    key: keyOf(NvmeNsDescs.name, { nsid }),
    what: `the descriptors of namespace ${nsid}`,
    fetch: (link) => identify(link, { cns: 0x03, nsid }),
  };
}

/**
 * The NSIDs that can be asked about; of a controller that lists none, all that are valid. The list
 * is read afresh, as namespaces come and go while a script has the controller open.
 */
export async function activeNamespaces(drive: Drive): Promise<number[]> {
  const controller = await controllerOf(drive);
  if (listsNamespaces(controller)) {
    return decoded(NvmeNsList, await drive.read(NS_LIST)).data.namespaces;
  }
  const length = Math.min(controller.nn ?? 1, LIST_LENGTH);
  return Array.from({ length }, (_, index) => index + 1);
}

/**
 * The namespace that a query is about: the one asked for, else the node's own, else the only one.
 * It must be active, because a controller describes an inactive one with zeros and no error.
 */
export async function chooseNamespace(drive: Drive, asked?: number): Promise<number> {
  const nsid = asked ?? drive.nsid;
  if (nsid !== undefined && nsid === drive.nsid) return nsid;
  const active = await ifRecorded(activeNamespaces(drive));
  if (!active) return nsid ?? DUMP_NSID;
  if (nsid === undefined && active.length > 1) {
    throw new OptionError(
      `${quote(drive.target)} has the namespaces ${listed(active)}. ` +
        'Choose one with the option "nsid", or use its own node, such as /dev/nvme0n1',
    );
  }
  const chosen = nsid ?? active[0];
  if (active.includes(chosen)) return chosen;
  const what = nsid === undefined ? "a namespace" : `namespace ${nsid}`;
  const reason = active.length > 0
    ? `the active namespaces are: ${listed(active)}`
    : "no namespace is active";
  throw new UnsupportedError(drive, what, reason);
}

/** Whether a namespace belongs to the Zoned Namespace Command Set. */
export async function isZoned(drive: Drive, nsid: number): Promise<boolean> {
  if (!describesNamespaces(await controllerOf(drive))) return false;
  const { descriptors } = decoded(NvmeNsDescs, await drive.recall(nsDescsRequest(nsid))).data;
  return descriptors.some((descriptor) => descriptor.kind === "csi" && descriptor.csi === ZONED);
}

/** Throws for a namespace that is known not to be zoned. */
export async function requireZoned(drive: Drive, what: string, nsid: number): Promise<void> {
  if (await ifRecorded(isZoned(drive, nsid)) === false) {
    throw new UnsupportedError(drive, what, "the namespace is not zoned");
  }
}

/** The active namespaces that are zoned. */
export async function zonedNamespaces(drive: Drive): Promise<number[]> {
  const zoned = [];
  for (const nsid of await activeNamespaces(drive)) {
    if (await isZoned(drive, nsid)) zoned.push(nsid);
  }
  return zoned;
}

/** The endurance groups that hold the active namespaces, or just one of them. */
export async function enduranceGroups(drive: Drive, only?: number): Promise<number[]> {
  const groups = new Set<number>();
  for (const nsid of only ? [only] : await activeNamespaces(drive)) {
    const { endgid } = decoded(NvmeIdNs, await drive.recall(idNsRequest(nsid))).data;
    if (endgid) groups.add(endgid);
  }
  return [...groups];
}

function listed(namespaces: readonly number[]): string {
  const shown = namespaces.slice(0, 8).join(", ");
  return namespaces.length > 8 ? `${shown} and ${namespaces.length - 8} more` : shown;
}
