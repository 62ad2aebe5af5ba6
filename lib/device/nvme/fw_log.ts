/** The query `fw-log`. */

import { NvmeFwLog } from "../../../layouts/nvme/fw_log.ts";
import { type Log, type LogQuery, logQuery } from "./log.ts";

/** Firmware Slot Information. */
export const FW_LOG: Log<typeof NvmeFwLog> = {
  lid: 0x03,
  what: "the firmware log",
  layout: NvmeFwLog,
  length: NvmeFwLog.size,
};

/** Reads the firmware log. */
export const query: LogQuery<typeof NvmeFwLog> = logQuery(FW_LOG);
