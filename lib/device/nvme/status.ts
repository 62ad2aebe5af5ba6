/** The status of a completion, in fields and in words. */

import { NvmeStatusField, STATUS_CODES } from "../../../layouts/nvme/status.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { NvmeStatus } from "../errors.ts";
import { decoded } from "../result.ts";

/**
 * Splits a status as the ioctl returns it. The name is that of the specification, if it has one.
 */
export function describeStatus(status: number): NvmeStatus & { name: string | undefined } {
  const { data } = decoded(NvmeStatusField, encodeOnce("u32le", status));
  return {
    status,
    sct: data.statusCodeType,
    sc: data.statusCode,
    dnr: data.doNotRetry,
    name: STATUS_CODES[data.status],
  };
}
