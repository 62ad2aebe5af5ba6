/** The query `effects-log`. */

import { NvmeEffectsLog } from "../../../layouts/nvme/effects_log.ts";
import { type Log, type LogQuery, logQuery } from "./log.ts";

/** Commands Supported and Effects. */
export const EFFECTS_LOG: Log<typeof NvmeEffectsLog> = {
  lid: 0x05,
  what: "the effects log",
  layout: NvmeEffectsLog,
  length: NvmeEffectsLog.size,
  support: ({ lpa }) => lpa.cses,
};

/** Reads the effects log. */
export const query: LogQuery<typeof NvmeEffectsLog> = logQuery(EFFECTS_LOG);
