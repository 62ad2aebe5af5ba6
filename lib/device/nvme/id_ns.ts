/** The query `id-ns`. */

import { NvmeIdNs } from "../../../layouts/nvme/id_ns.ts";
import { NvmeZonedIdNs } from "../../../layouts/nvme/zoned_id.ts";
import type { Value } from "../../layout/infer.ts";
import { type DriveRequest, keyOf } from "../drive.ts";
import type { Query } from "../query.ts";
import { decoded } from "../result.ts";
import { decodedDump } from "./dump.ts";
import { identify, ZONED } from "./identify.ts";
import {
  activeNamespaces,
  chooseNamespace,
  DUMP_NSID,
  idNsRequest,
  requireZoned,
  zonedNamespaces,
} from "./namespaces.ts";
import type { NamespaceOptions, ZonedOptions } from "./options.ts";

function zonedRequest(nsid: number): DriveRequest {
  return {
    key: keyOf(NvmeZonedIdNs.name, { nsid }),
    what: `the zoned Identify Namespace ${nsid}`,
    fetch: (link) => identify(link, { cns: 0x05, csi: ZONED, nsid }),
  };
}

/** Reads Identify Namespace. */
export const query: Query<
  NamespaceOptions & ZonedOptions,
  Value<typeof NvmeIdNs> | Value<typeof NvmeZonedIdNs>
> = {
  async run(drive, options) {
    const nsid = await chooseNamespace(drive, options.nsid);
    if (!options.zoned) return decoded(NvmeIdNs, await drive.read(idNsRequest(nsid)));
    const request = zonedRequest(nsid);
    await requireZoned(drive, request.what, nsid);
    return decoded(NvmeZonedIdNs, await drive.read(request));
  },
  decode: (bytes, { zoned }) =>
    zoned ? decodedDump(NvmeZonedIdNs, bytes) : decodedDump(NvmeIdNs, bytes),
  async *sweep(drive) {
    yield* (await activeNamespaces(drive)).map(idNsRequest);
    yield* (await zonedNamespaces(drive)).map(zonedRequest);
  },
  dumps: {
    [NvmeIdNs.name]: (bytes) => [[idNsRequest(DUMP_NSID).key, bytes]],
    [NvmeZonedIdNs.name]: (bytes) => [[zonedRequest(DUMP_NSID).key, bytes]],
  },
};
