/** The query `list-ns`. */

import { NvmeNsList } from "../../../layouts/nvme/ns_list.ts";
import type { Value } from "../../layout/infer.ts";
import type { NoOptions, Query } from "../query.ts";
import { decoded } from "../result.ts";
import { decodedDump } from "./dump.ts";
import { controllerOf, requireSupport } from "./identify.ts";
import { listsNamespaces, NS_LIST } from "./namespaces.ts";

/** Lists the active namespaces. */
export const query: Query<NoOptions, Value<typeof NvmeNsList>> = {
  async run(drive) {
    await requireSupport(drive, NS_LIST.what, listsNamespaces);
    return decoded(NvmeNsList, await drive.read(NS_LIST));
  },
  decode: (bytes) => decodedDump(NvmeNsList, bytes),
  async *sweep(drive) {
    if (listsNamespaces(await controllerOf(drive))) yield NS_LIST;
  },
  dumps: { [NvmeNsList.name]: (bytes) => [[NS_LIST.key, bytes]] },
};
