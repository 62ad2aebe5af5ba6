/** Builds a capture from dumps that other tools made. */

import { quote } from "../../io/errors.ts";
import { nearest } from "../../layout/suggest.ts";
import { CaptureError } from "../errors.ts";
import type { Filed } from "../query.ts";
import { QUERIES } from "../table.ts";
import type { Protocol } from "../transport.ts";
import type { Capture, Recorded } from "./capture.ts";

/** The bytes of one response, or of several pages. */
export interface Dump {
  /** The name of the layout, such as `nvme.smart-log`. */
  readonly layout: string;
  /** The dump. */
  readonly bytes: Uint8Array;
}

/** Files each dump where the queries will look for it. All must be of one drive. */
export async function captureFromDumps(dumps: readonly Dump[]): Promise<Capture> {
  if (dumps.length === 0) throw cannotBuild("there are no dumps");
  const protocol = protocolOf(dumps[0].layout);
  const filers = await loadFilers();
  const responses = new Map<string, Recorded>();
  for (const { layout, bytes: dump } of dumps) {
    const file = filers.get(layout);
    if (!file) throw unknownLayout(layout, [...filers.keys()]);
    if (protocolOf(layout) !== protocol) {
      throw cannotBuild(`${quote(dumps[0].layout)} and ${quote(layout)} cannot be of one drive`);
    }
    if (dump.length === 0) throw cannotBuild(`the dump of ${quote(layout)} is empty`);
    for (const [key, bytes] of file(dump)) {
      if (responses.has(key)) throw cannotBuild(`${quote(key)} is given twice`);
      responses.set(key, { bytes });
    }
  }
  return { protocol, responses };
}

async function loadFilers(): Promise<Map<string, (bytes: Uint8Array) => Iterable<Filed>>> {
  const modules = await Promise.all(Object.values(QUERIES).map((row) => row.load()));
  return new Map(modules.flatMap(({ query }) => Object.entries(query.dumps ?? {})));
}

function protocolOf(layout: string): Protocol {
  return layout.startsWith("nvme.") ? "nvme" : "scsi";
}

function unknownLayout(layout: string, known: string[]): CaptureError {
  const near = nearest(layout, known);
  const hint = near ? `Did you mean ${quote(near)}?` : `These can be: ${known.sort().join(", ")}`;
  return cannotBuild(`no query reads ${quote(layout)}. ${hint}`);
}

function cannotBuild(reason: string): CaptureError {
  return new CaptureError(`Cannot build a capture: ${reason}`);
}
