/** The query `smart-log`. */

import { NvmeSmartLog } from "../../../layouts/nvme/smart_log.ts";
import { type Log, type LogQuery, logQuery } from "./log.ts";

/** SMART / Health Information. */
export const SMART_LOG: Log<typeof NvmeSmartLog> = {
  lid: 0x02,
  what: "the SMART log",
  layout: NvmeSmartLog,
  length: NvmeSmartLog.size,
  supportForNamespace: ({ lpa }) => lpa.smarts,
};

/** Reads the SMART log. */
export const query: LogQuery<typeof NvmeSmartLog> = logQuery(SMART_LOG);
