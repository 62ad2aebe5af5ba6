/** The SCSI queries. Import only types here: every command loads this file. */

import type { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import type { Value } from "../../layout/infer.ts";
import type { Result, Rows } from "../query.ts";

/** The SCSI queries, as methods. */
export interface ScsiQueries {
  /** Reads the standard INQUIRY data. */
  inquiry(): Promise<Result<Value<typeof Inquiry>>>;
}

/** The SCSI rows of the table. */
export const SCSI_QUERIES: Rows<ScsiQueries> = {
  inquiry: {
    command: "inquiry",
    protocols: ["scsi"],
    summary: "Standard INQUIRY data: device type, vendor, product and revision",
    examples: ["inquiry /dev/sg0", "inquiry examples/inquiry.hex --explain"],
    counterpart: "id-ctrl",
    load: () => import("./inquiry.ts"),
  },
};
