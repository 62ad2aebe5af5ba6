/** The query `self-test-log`. */

import { NvmeSelfTestLog } from "../../../layouts/nvme/self_test_log.ts";
import { type Log, type LogQuery, logQuery } from "./log.ts";

/** Device Self-test. */
export const SELF_TEST_LOG: Log<typeof NvmeSelfTestLog> = {
  lid: 0x06,
  what: "the self-test log",
  layout: NvmeSelfTestLog,
  length: NvmeSelfTestLog.size,
  support: ({ oacs }) => oacs.dsts,
};

/** Reads the self-test log. */
export const query: LogQuery<typeof NvmeSelfTestLog> = logQuery(SELF_TEST_LOG);
