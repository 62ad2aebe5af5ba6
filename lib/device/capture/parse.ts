/** Reads a capture, and checks the length of each response. That loads the whole catalogue. */

import { quote, show } from "../../io/errors.ts";
import { pageOf } from "../catalogue.ts";
import type { Capture } from "../core/capture.ts";
import { CaptureError } from "../core/errors.ts";
import { excessOf } from "../core/page.ts";
import { captureIn } from "./format.ts";

/** The capture in a text. `name` is what errors call it. Unknown members are ignored. */
export function parseCapture(text: string, name = "capture"): Capture {
  const capture = captureIn(text, name);
  checkResponseLengths(capture, name);
  return capture;
}

/** Throws if a response is longer than its page allows. */
export function checkResponseLengths(capture: Capture, name: string): void {
  for (const [key, recorded] of capture.responses) {
    const page = pageOf(key);
    const excess = page && "bytes" in recorded && excessOf(page, recorded.bytes.length);
    if (excess) throw new CaptureError(`Cannot read ${quote(name)}: ${show(key)} ${excess}`);
  }
}
