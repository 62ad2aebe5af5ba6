/** Dumps that hold several pages, one after another. */

import { DecodeError } from "../../io/errors.ts";
import type { Context, Descriptor } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Pages, Result } from "../query.ts";
import { decoded, paged } from "../result.ts";
import { limited, MAX_PAGES, pastLimit } from "./limits.ts";
import type { Sized } from "./sized.ts";

/**
 * Cuts a dump at the lengths that its pages declare. The last page may be cut short. Zeros after a
 * page are the rest of somebody's buffer, not more pages.
 */
export function splitPages(bytes: Uint8Array, declared: Sized["declared"]): Uint8Array[] {
  const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const pages = [];
  let offset = 0;
  do {
    if (pages.length === MAX_PAGES) {
      throw pastLimit(`the dump has more than the limit of ${MAX_PAGES} pages`);
    }
    const rest = bytes.subarray(offset);
    const page = rest.subarray(0, declared(rest));
    pages.push(page);
    offset += page.length;
    limited(bytes, offset);
  } while (offset < end);
  return pages;
}

/** Decodes the pages of a dump. After the first, one that does not decode is only a warning. */
export function decodePages<const D extends Descriptor>(
  descriptor: D,
  [first, ...rest]: readonly Uint8Array[],
  context?: Context | ((page: Uint8Array) => Context),
): Result<Pages<Value<D>>> {
  const decode = (page: Uint8Array) =>
    decoded(descriptor, page, typeof context === "function" ? context(page) : context);
  const results = [decode(first)];
  const warnings = [];
  let offset = first.length;
  for (const page of rest) {
    try {
      results.push(decode(page));
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      warnings.push(`the page at byte ${offset} is left out: ${error.message}`);
    }
    offset += page.length;
  }
  return paged(results[0].layout, results, warnings);
}

/** The error for a dump that is some other response. */
export function notOfLayout(layout: string, sign: string): DecodeError {
  return new DecodeError("invalid", { layout }, `${sign}. Is it the response to another command?`);
}

/** The error for a dump without the page that was asked for. `held` names those that it has. */
export function notInDump(layout: string, wanted: string, held: readonly string[]): DecodeError {
  const listed = held.length > 20 ? [...held.slice(0, 20), "…"] : held;
  const reason = `the dump has no page ${wanted}` +
    (held.length > 0 ? `, only ${listed.join(", ")}` : "");
  return new DecodeError("invalid", { layout }, reason);
}
