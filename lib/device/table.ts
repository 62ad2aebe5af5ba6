/** The table of queries, which gives both the methods of a disk and the commands of the CLI. */

import { ATA_QUERIES, type AtaQueries } from "./ata/table.ts";
import { NVME_QUERIES, type NvmeQueries } from "./nvme/table.ts";
import type { Rows } from "./query.ts";
import { SCSI_QUERIES, type ScsiQueries } from "./scsi/table.ts";

/** Every query, as a method. */
export interface Queries extends ScsiQueries, NvmeQueries, AtaQueries {}

/** Every query, by the name of its method. */
export const QUERIES: Rows<Queries> = { ...SCSI_QUERIES, ...NVME_QUERIES, ...ATA_QUERIES };
