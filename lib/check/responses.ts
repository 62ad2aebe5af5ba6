/** The responses of a capture, one by one. */

import type { Capture, Recorded } from "../device/capture/capture.ts";

/** What a capture holds under one key. */
export interface Response {
  /** Such as `scsi.log page=0x0d subpage=0x00`. */
  readonly key: string;
  /** The first word of the key. */
  readonly layout: string;
  /** The rest of it. */
  readonly selectors: { readonly [name: string]: number | undefined };
  readonly recorded: Recorded;
}

/** The responses in the order of their keys. */
export function responsesOf({ responses }: Capture): Response[] {
  return [...responses.keys()].sort().map((key) => {
    const [layout, ...pairs] = key.split(" ");
    const selectors = pairs.map((pair) => pair.split("=")).map((
      [name, hex],
    ) => [name, Number(hex)]);
    return { key, layout, selectors: Object.fromEntries(selectors), recorded: responses.get(key)! };
  });
}

/** Whether a capture was put together from dumps, of which nobody knows how they were read. */
export function isOfDumps(capture: Capture): boolean {
  return capture.created === undefined;
}
