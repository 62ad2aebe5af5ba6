/** The query `ready`. */

import { TestUnitReadyCommand } from "../../../layouts/scsi/commands/test_unit_ready.ts";
import { Ready } from "../../../layouts/scsi/ready.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Value } from "../../layout/infer.ts";
import { type DriveRequest, keyOf } from "../drive.ts";
import type { NoOptions, Query } from "../query.ts";
import { decoded } from "../result.ts";

const READY: DriveRequest = {
  key: keyOf(Ready.name),
  what: "the ready state",
  async fetch(link) {
    await link.scsi({ cdb: encodeOnce(TestUnitReadyCommand, {}) });
    // A device that is not ready has refused. One that mentions a recovered error is ready.
    return encodeOnce(Ready, { status: 0 });
  },
};

/** Asks whether the medium can be accessed. */
export const query: Query<NoOptions, Value<typeof Ready>> = {
  run: async (drive) => decoded(Ready, await drive.read(READY)),
  sweep: () => [READY],
};
