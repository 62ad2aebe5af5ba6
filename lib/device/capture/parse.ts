/** Reads a capture and holds it to the limits of its pages, for which this loads all of them. */

import { quote, show } from "../../io/errors.ts";
import { pageOf } from "../catalogue.ts";
import type { Capture } from "../core/capture.ts";
import { CaptureError } from "../core/errors.ts";
import { excessOf } from "../core/page.ts";
import { captureIn } from "./format.ts";

/** The capture in a text. `name` is what errors call it. Unknown members are ignored. */
export function parseCapture(text: string, name = "capture"): Capture {
  return withinLimits(captureIn(text, name), name);
}

/** Gives the capture back, unless a response is longer than its page allows. */
export function withinLimits(capture: Capture, name: string): Capture {
  for (const [key, recorded] of capture.responses) {
    const page = pageOf(key);
    const excess = page && "bytes" in recorded && excessOf(page, recorded.bytes.length);
    if (excess) throw new CaptureError(`Cannot read ${quote(name)}: ${show(key)} ${excess}`);
  }
  return capture;
}
