/**
 * The length of a mode page, in its two formats (SPC). It counts the page's `parameters`, which
 * truncate: older devices have shorter pages, whose last fields are then absent.
 */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** The length in the page_0 format. */
export const PageLength = {
  fields: { pageLength: { type: "u8", at: 1, sizeOf: "parameters", unit: "bytes" } },
} as const satisfies Layout;

/** The length in the sub_page format. */
export const SubpageLength = {
  endian: "big",
  fields: { pageLength: { type: "u16", at: 2, sizeOf: "parameters", unit: "bytes" } },
} as const satisfies Layout;
