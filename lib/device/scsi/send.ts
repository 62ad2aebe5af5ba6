/** Sends a SCSI command and judges its status. */

import type { ErrorSource } from "../errors.ts";
import type { ScsiCommand, ScsiReply, ScsiTransport } from "../transport.ts";

const GOOD = 0;

/** Each try clears one unit attention, and a reset can leave several. A faulty device never stops. */
const MAX_TRIES = 8;

/** Sends a command, again after UNIT ATTENTION, and throws unless it succeeds. */
export async function sendScsi(
  transport: ScsiTransport,
  command: ScsiCommand,
  source: ErrorSource,
  what: string,
): Promise<ScsiReply> {
  for (let tries = 1;; tries++) {
    const reply = await transport.send(command);
    if (reply.status === GOOD) return reply;
    // Most runs never see sense data, and need not load its names.
    const { scsiError, verdictOn } = await import("./status.ts");
    const verdict = verdictOn(reply);
    if (verdict === "done") return reply;
    if (verdict === "refused" || tries === MAX_TRIES) throw scsiError(source, what, reply);
  }
}
