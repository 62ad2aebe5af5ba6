/** The query `error-log`. */

import { ErrorEntry, NvmeErrorLog } from "../../../layouts/nvme/error_log.ts";
import { type Log, type LogQuery, logQuery } from "./log.ts";

/** Error Information. */
export const ERROR_LOG: Log<typeof NvmeErrorLog> = {
  lid: 0x01,
  what: "the error log",
  layout: NvmeErrorLog,
  length: ({ elpe }) => (elpe + 1) * ErrorEntry.size,
};

/** Reads the error log. */
export const query: LogQuery<typeof NvmeErrorLog> = logQuery(ERROR_LOG);
