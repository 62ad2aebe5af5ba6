/** The query `ns-descs`. */

import { NvmeNsDescs } from "../../../layouts/nvme/ns_descs.ts";
import type { Value } from "../../layout/infer.ts";
import type { Query } from "../query.ts";
import { decoded } from "../result.ts";
import { decodedDump } from "./dump.ts";
import { controllerOf, requireSupport } from "./identify.ts";
import {
  activeNamespaces,
  chooseNamespace,
  describesNamespaces,
  DUMP_NSID,
  nsDescsRequest,
} from "./namespaces.ts";
import type { NamespaceOptions } from "./options.ts";

/** Reads the identification descriptors of a namespace. */
export const query: Query<NamespaceOptions, Value<typeof NvmeNsDescs>> = {
  async run(drive, { nsid }) {
    const request = nsDescsRequest(await chooseNamespace(drive, nsid));
    await requireSupport(drive, request.what, describesNamespaces);
    return decoded(NvmeNsDescs, await drive.read(request));
  },
  decode: (bytes) => decodedDump(NvmeNsDescs, bytes),
  async *sweep(drive) {
    if (!describesNamespaces(await controllerOf(drive))) return;
    yield* (await activeNamespaces(drive)).map(nsDescsRequest);
  },
  dumps: { [NvmeNsDescs.name]: (bytes) => [[nsDescsRequest(DUMP_NSID).key, bytes]] },
};
