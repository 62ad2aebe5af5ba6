/** The NVMe queries. Import only types here: every command loads this file. */

import type { Rows } from "../query.ts";

/** The NVMe queries, as methods. */
export interface NvmeQueries {}

/** The NVMe rows of the table. */
export const NVME_QUERIES: Rows<NvmeQueries> = {};
