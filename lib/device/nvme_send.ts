/** Sends an NVMe command and judges its status. */

import { type ErrorSource, NvmeError, TransportError } from "./errors.ts";
import { hexCode } from "./options.ts";
import type { NvmeCommand, NvmeReply, NvmeTransport } from "./transport.ts";

/** The status code type of faults between host and controller. The kernel makes some up itself. */
const PATH_RELATED = 3;

/** Sends a command, and throws unless it succeeds. */
export async function sendNvme(
  transport: NvmeTransport,
  command: NvmeCommand,
  source: ErrorSource,
  what: string,
): Promise<NvmeReply> {
  const reply = await transport.send(command);
  if (reply.status === 0) return reply;
  const error = await nvmeError(source, what, reply.status);
  throw error.nvme.sct === PATH_RELATED ? new TransportError(source, error.reason) : error;
}

/** The error for a status other than success. */
export async function nvmeError(
  source: ErrorSource,
  what: string,
  status: number,
): Promise<NvmeError> {
  const { describeStatus } = await import("./nvme/status.ts");
  const { name = "Unknown status", ...nvme } = describeStatus(status);
  const reason = `${name} (SCT ${nvme.sct}, SC ${hexCode(nvme.sc)})`;
  return new NvmeError(source, what, reason, nvme);
}
