/** The query `id-ctrl`. */

import { NvmeIdCtrl } from "../../../layouts/nvme/id_ctrl.ts";
import { NvmeZonedIdCtrl } from "../../../layouts/nvme/zoned_id.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { UnsupportedError } from "../errors.ts";
import type { Query } from "../query.ts";
import { decoded } from "../result.ts";
import { decodedDump } from "./dump.ts";
import { ID_CTRL, identify, ifRecorded, ZONED } from "./identify.ts";
import { zonedNamespaces } from "./namespaces.ts";
import type { ZonedOptions } from "./options.ts";

const ZONED_ID_CTRL: DriveRequest = {
  key: keyOf(NvmeZonedIdCtrl.name),
  what: "the zoned Identify Controller",
  fetch: (link) => identify(link, { cns: 0x06, csi: ZONED }),
};

async function readZoned(drive: Drive): Promise<Uint8Array> {
  if ((await ifRecorded(zonedNamespaces(drive)))?.length === 0) {
    throw new UnsupportedError(drive, ZONED_ID_CTRL.what, "no namespace is zoned");
  }
  return await drive.read(ZONED_ID_CTRL);
}

/** Reads Identify Controller. */
export const query: Query<ZonedOptions, Value<typeof NvmeIdCtrl> | Value<typeof NvmeZonedIdCtrl>> =
  {
    run: async (drive, { zoned }) =>
      zoned
        ? decoded(NvmeZonedIdCtrl, await readZoned(drive))
        : decoded(NvmeIdCtrl, await drive.read(ID_CTRL)),
    decode: (bytes, { zoned }) =>
      zoned ? decodedDump(NvmeZonedIdCtrl, bytes) : decodedDump(NvmeIdCtrl, bytes),
    async *sweep(drive) {
      yield ID_CTRL;
      if ((await zonedNamespaces(drive)).length > 0) yield ZONED_ID_CTRL;
    },
    dumps: {
      [NvmeIdCtrl.name]: (bytes) => [[ID_CTRL.key, bytes]],
      [NvmeZonedIdCtrl.name]: (bytes) => [[ZONED_ID_CTRL.key, bytes]],
    },
  };
