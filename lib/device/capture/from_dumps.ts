/** Builds a capture from dumps that other tools made. */

import { quote } from "../../io/errors.ts";
import { nearest } from "../../layout/suggest.ts";
import { allPages, pagesOf } from "../catalogue.ts";
import type { Capture, Recorded } from "../core/capture.ts";
import { CaptureError } from "../core/errors.ts";
import { excessOf, keyFor, type Page } from "../core/page.ts";
import { decoded } from "../core/result.ts";
import type { Protocol } from "../core/transport.ts";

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
 * Puts each dump where the queries will look for it. All must be of one drive, and each must
 * decode as its layout.
 */
export function captureFromDumps(dumps: readonly Dump[]): Promise<Capture> {
  return new Promise((resolve) => resolve(assemble(dumps).capture));
}

/** The same as {@linkcode captureFromDumps}, and what is odd about the dumps. */
export function assemble(dumps: readonly Dump[]): { capture: Capture; warnings: string[] } {
  if (dumps.length === 0) throw cannotBuild("there are no dumps");
  const protocol = protocolOf(dumps[0].layout);
  const responses = new Map<string, Recorded>();
  const warnings: string[] = [];
  for (const { layout, bytes: dump } of dumps) {
    const page = pageForDump(layout);
    if (!page) throw unknownLayout(layout);
    if (protocolOf(layout) !== protocol) {
      throw cannotBuild(`${quote(dumps[0].layout)} and ${quote(layout)} cannot be of one drive`);
    }
    const pieces = dump.length === 0 ? [] : page.dump!.split?.(dump) ?? [dump];
    if (pieces.length === 0) throw cannotBuild(`the dump of ${quote(layout)} is empty`);
    for (const [index, bytes] of pieces.entries()) {
      const key = keyFor(page, page.dump!.selectors?.(bytes, index));
      if (responses.has(key)) throw cannotBuild(`${quote(key)} is given twice`);
      warnings.push(...check(page, bytes).map((text) => `${key}: ${text}`));
      responses.set(key, { bytes });
    }
  }
  return { capture: { protocol, responses }, warnings };
}

/** The page that a dump of this layout stands for, if a query reads one. */
export function pageForDump(name: string): Page | undefined {
  return allPages().find(({ layout, dump }) => dump && layout.name === name);
}

/** The protocol of the drives that send a layout. */
export function protocolOf(name: string): Protocol {
  const isNvme = name.startsWith("nvme.") ||
    pagesOf("nvme").some(({ layout }) => layout.name === name);
  return isNvme ? "nvme" : "scsi";
}

/** Throws unless a response decodes as its layout, and gives the warnings. */
function check(page: Page, bytes: Uint8Array): string[] {
  const { name, size = Infinity } = page.layout;
  // Only a SCSI response may be followed by the rest of its buffer.
  const surplus = !name.startsWith("scsi.") && !page.dump?.repeats && bytes.length > size;
  const excess = surplus ? `has ${bytes.length} bytes, not ${size}` : excessOf(page, bytes.length);
  if (excess) throw cannotBuild(`the dump of ${quote(name)} ${excess}`);
  const { warnings } = decoded(page.layout, bytes.subarray(0, CHECKED_BYTES));
  return bytes.length > CHECKED_BYTES ? [] : [...warnings, ...page.dump?.doubts?.(bytes) ?? []];
}

function unknownLayout(layout: string): CaptureError {
  const known = allPages().filter(({ dump }) => dump).map(({ layout }) => layout.name);
  const near = nearest(layout, known);
  const hint = near ? `Did you mean ${quote(near)}?` : `These can be: ${known.sort().join(", ")}`;
  return cannotBuild(`no query reads ${quote(layout)}. ${hint}`);
}

function cannotBuild(reason: string): CaptureError {
  return new CaptureError(`Cannot build a capture: ${reason}`);
}
