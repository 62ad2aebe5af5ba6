/** The query `inquiry`. */

import { InquiryCommand } from "../../../layouts/scsi/commands/inquiry.ts";
import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import type { Value } from "../../layout/infer.ts";
import { type DriveRequest, keyOf } from "../drive.ts";
import type { NoOptions, Query } from "../query.ts";
import { decoded } from "../result.ts";
import { declaredBy, readSized } from "./sized.ts";

/** What every device sends, even one that declares less. */
const REQUIRED = 36;

const declared = declaredBy(Inquiry, "additionalLength");

/** The standard INQUIRY data. */
export const INQUIRY: DriveRequest = {
  key: keyOf(Inquiry.name),
  what: "the INQUIRY data",
  async fetch(link) {
    // Decoding a dump should start as quickly as can be, and needs no encoder.
    const { encodeOnce } = await import("../../codec/walker/encoder.ts");
    return await readSized(link, {
      cdb: (allocationLength) => encodeOnce(InquiryCommand, { allocationLength }),
      // Fragile USB bridges and RAID firmware hang when asked for more than they declare.
      first: REQUIRED,
      // Before SPC-3 the allocation length was one byte.
      max: 0xff,
      declared: (bytes) => Math.max(declared(bytes) ?? 0, REQUIRED),
    });
  },
};

/** Reads the standard INQUIRY data. */
export const query: Query<NoOptions, Value<typeof Inquiry>> = {
  run: async (drive) => decoded(Inquiry, await drive.read(INQUIRY)),
  decode: (bytes) => decoded(Inquiry, bytes),
  sweep: () => [INQUIRY],
  dumps: { [Inquiry.name]: (bytes) => [[INQUIRY.key, bytes]] },
};
