/** The answer to TEST UNIT READY. */

import type { Layout } from "../../lib/layout/descriptor.ts";

/** The status byte, as the command has no data. */
export const Ready = {
  name: "scsi.ready",
  title: "Outcome of TEST UNIT READY",
  endian: "big",
  size: 1,
  fields: {
    status: { type: "u8", names: { 0x00: "Good", 0x02: "Check condition" } },
    ready: { computed: "status == 0", type: "flag" },
  },
} as const satisfies Layout;
