/** The query `luns`. */

import { ReportLunsCommand } from "../../../layouts/scsi/commands/report_luns.ts";
import { Luns } from "../../../layouts/scsi/luns.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Value } from "../../layout/infer.ts";
import { offsetOf } from "../../layout/offset_of.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import type { Query, Result } from "../query.ts";
import { decoded } from "../result.ts";
import { SPC_3 } from "./codes.ts";
import { identityOf } from "./identity.ts";
import { limited, MAX_BYTES } from "./limits.ts";
import { headerOf, readSized } from "./sized.ts";

/** The options of `luns`. */
export interface LunsOptions {
  /** SELECT REPORT: 0, the default, for ordinary logical units, 1 for well known ones, 2 for both. */
  readonly select?: number;
}

function declared(bytes: Uint8Array): number | undefined {
  const length = headerOf(Luns, bytes).lunListLength;
  return length === undefined ? undefined : offsetOf(Luns, "luns") + length;
}

/** The logical units that a SELECT REPORT code chooses. */
export function lunsRequest(selectReport = 0): DriveRequest {
  return {
    key: keyOf(Luns.name, { select: selectReport }),
    what: "the list of LUNs",
    fetch: (link) =>
      readSized(link, {
        cdb: (allocationLength) =>
          encodeOnce(ReportLunsCommand, { selectReport, allocationLength }),
        first: 512,
        max: MAX_BYTES,
        declared,
      }),
  };
}

function decode(bytes: Uint8Array): Result<Value<typeof Luns>> {
  return decoded(Luns, limited(bytes, declared(bytes)));
}

/** SPC-3 made the command mandatory and brought the codes. Older devices may hang on it. */
async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  if ((await identityOf(drive)).version >= SPC_3) yield* [0, 1, 2].map(lunsRequest);
}

/** Lists the logical units of the target. */
export const query: Query<LunsOptions, Value<typeof Luns>> = {
  run: async (drive, { select }) => decode(await drive.read(lunsRequest(select))),
  decode,
  sweep,
  dumps: { [Luns.name]: (bytes) => [[lunsRequest().key, bytes]] },
};
