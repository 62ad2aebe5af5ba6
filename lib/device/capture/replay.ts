/** A drive that answers from a capture. */

import type { Drive, DriveRequest } from "../drive.ts";
import { NotRecordedError } from "../errors.ts";
import type { Capture } from "./capture.ts";
import { errorOf } from "./failure.ts";

/** A drive that answers from a capture, in any order and any number of times. */
export function replay(capture: Capture, target: string): Drive {
  async function read({ key, what }: DriveRequest): Promise<Uint8Array> {
    const recorded = capture.responses.get(key);
    if (!recorded) {
      throw new NotRecordedError({ target }, what, "it is not recorded in this capture");
    }
    if ("bytes" in recorded) return recorded.bytes.slice();
    throw await errorOf(recorded, { target }, what);
  }
  const { protocol, nsid } = capture;
  return { target, protocol, nsid, capture, read, recall: read, close() {} };
}
