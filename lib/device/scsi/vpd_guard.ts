/** Tells a VPD page from what a device sends in its place. */

import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import { Vpd } from "../../../layouts/scsi/vpd.ts";
import { inspect } from "../../codec/inspect.ts";
import { count } from "../../io/errors.ts";
import { hexCode } from "../options.ts";
import { headerOf } from "./sized.ts";

/** The pages that standard INQUIRY data can pass for, by RMB in the place of the page code. */
const LONGEST: { readonly [pageCode: number]: number } = { 0x00: 256, 0x80: 255 };

const IGNORES_EVPD = "A device that ignores EVPD sends its standard INQUIRY data instead";

/** The page that the bytes say they are, if there are enough of them to say. */
export function pageCodeIn(bytes: Uint8Array): number | undefined {
  return headerOf(Vpd, bytes).pageCode;
}

/** Why the bytes are not that page, if they are not. */
export function whyNotPage(bytes: Uint8Array, wanted: number): string | undefined {
  const { pageCode, pageLength } = headerOf(Vpd, bytes);
  if (pageCode === undefined || pageLength === undefined) {
    return `the answer has ${count(bytes.length, "byte")}, too few for a page`;
  }
  const disguise = whyInquiry(bytes, pageCode, pageLength);
  if (pageCode !== wanted) {
    return disguise
      ? `the answer is not page ${hexCode(wanted)}. ${IGNORES_EVPD}`
      : `the answer is page ${hexCode(pageCode)}`;
  }
  return disguise && `the answer is not page ${hexCode(wanted)}: ${disguise}. ${IGNORES_EVPD}`;
}

/** Standard INQUIRY data has its version and its format where a page has its length. */
function whyInquiry(bytes: Uint8Array, pageCode: number, pageLength: number): string | undefined {
  const longest = LONGEST[pageCode];
  if (longest === undefined) return undefined;
  if (pageLength > longest) {
    return `it would declare ${pageLength} bytes, and that page has at most ${longest}`;
  }
  // A device that claims no version looks like a page of 2 bytes at most, with text after its end.
  if (pageLength > 2) return undefined;
  const { additionalLength = 0, product = "" } = inspect(Inquiry, bytes).value ?? {};
  const named = additionalLength >= 31 && /^[ -~]+$/.test(product);
  return named ? "a product name follows its end" : undefined;
}
