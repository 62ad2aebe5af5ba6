/** The query `zones`, which both protocols have. */

import { Zones } from "../../layouts/scsi/zones.ts";
import { inspect } from "../codec/inspect.ts";
import { offsetOf } from "../layout/offset_of.ts";
import { OptionError } from "./errors.ts";
import type { NamespaceOptions } from "./nvme/options.ts";
import { query as nvme } from "./nvme/zones.ts";
import type { Query } from "./query.ts";
import type { RangeOptions } from "./scsi/block_runs.ts";
import { query as scsi } from "./scsi/zones.ts";

/** Where SCSI has the last block of the disk, NVMe's header is reserved. */
function isNvme(dump: Uint8Array): boolean {
  return inspect(Zones, dump.subarray(0, offsetOf(Zones, "zones"))).value?.maximumLba === 0n;
}

/** Lists the zones of a disk or of a namespace. */
export const query: Query<RangeOptions & NamespaceOptions> = {
  run(drive, options) {
    if (drive.protocol === "nvme") return nvme.run(drive, options);
    if (options.nsid === undefined) return scsi.run(drive, options);
    throw new OptionError('The option "nsid" is for NVMe devices, and this one speaks SCSI');
  },
  decode: (dump, options) => (isNvme(dump) ? nvme : scsi).decode!(dump, options),
  sweep: (drive) => (drive.protocol === "nvme" ? nvme : scsi).sweep(drive),
  dumps: { ...scsi.dumps, ...nvme.dumps },
};
