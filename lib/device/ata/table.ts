/** The ATA queries. Import only types here: every command loads this file. */

import type { Rows } from "../query.ts";

/** The ATA queries, as methods. */
export interface AtaQueries {}

/** The ATA rows of the table. */
export const ATA_QUERIES: Rows<AtaQueries> = {};
