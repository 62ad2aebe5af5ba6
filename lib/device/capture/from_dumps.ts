/** Builds a capture from dumps that other tools made. */

import { quote } from "../../io/errors.ts";
import type { Layout } from "../../layout/descriptor.ts";
import { nearest } from "../../layout/suggest.ts";
import { CaptureError } from "../errors.ts";
import { responseLayouts } from "../layouts.ts";
import { doubtsAbout } from "../nvme/dump.ts";
import { excessOf } from "../nvme/limits.ts";
import type { Filed } from "../query.ts";
import { decoded } from "../result.ts";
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

/** Only a list is longer, and a list decodes wherever it is cut. */
const CHECKED_BYTES = 128 * 1024;

/**
 * Files each dump where the queries will look for it. All must be of one drive, and each must
 * decode as its layout.
 */
export async function captureFromDumps(dumps: readonly Dump[]): Promise<Capture> {
  return (await fileDumps(dumps)).capture;
}

/** The same as {@linkcode captureFromDumps}, and what is odd about the dumps. */
export async function fileDumps(
  dumps: readonly Dump[],
): Promise<{ capture: Capture; warnings: string[] }> {
  if (dumps.length === 0) throw cannotBuild("there are no dumps");
  const protocol = protocolOf(dumps[0].layout);
  const [filers, layouts] = await Promise.all([loadFilers(), responseLayouts()]);
  const responses = new Map<string, Recorded>();
  const warnings: string[] = [];
  for (const { layout, bytes: dump } of dumps) {
    const file = filers.get(layout);
    if (!file) throw unknownLayout(layout, [...filers.keys()]);
    if (protocolOf(layout) !== protocol) {
      throw cannotBuild(`${quote(dumps[0].layout)} and ${quote(layout)} cannot be of one drive`);
    }
    const filed = dump.length === 0 ? [] : [...file(dump)];
    if (filed.length === 0) throw cannotBuild(`the dump of ${quote(layout)} is empty`);
    for (const [key, bytes] of filed) {
      if (responses.has(key)) throw cannotBuild(`${quote(key)} is given twice`);
      warnings.push(...check(layouts.get(layout)!, bytes).map((text) => `${key}: ${text}`));
      responses.set(key, { bytes });
    }
  }
  return { capture: { protocol, responses }, warnings };
}

/** Throws unless a response decodes as its layout, and gives the warnings. */
function check(layout: Layout, bytes: Uint8Array): string[] {
  const name = layout.name!;
  // Only a SCSI response may be followed by the rest of its buffer.
  const surplus = !name.startsWith("scsi.") && bytes.length > (layout.size ?? Infinity);
  const excess = surplus
    ? `has ${bytes.length} bytes, not ${layout.size}`
    : excessOf(name, bytes.length);
  if (excess) throw cannotBuild(`the dump of ${quote(name)} ${excess}`);
  const { warnings } = decoded(layout, bytes.subarray(0, CHECKED_BYTES));
  if (bytes.length > CHECKED_BYTES) return [];
  return [...warnings, ...protocolOf(name) === "nvme" ? doubtsAbout(layout, bytes) : []];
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
