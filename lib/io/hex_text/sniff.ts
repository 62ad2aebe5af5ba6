/** Tells raw bytes from text. It stands alone so that reading raw bytes need not load the parser. */

import { encodingOf } from "../text_file.ts";

/** The most bytes that a dump may hold, once decoded. */
export const MAX_DUMP_BYTES: number = 16 * 1024 * 1024;

const SAMPLE = 16 * 1024;
// Not white space, Ctrl-Z or the escape that starts a colour.
// deno-lint-ignore no-control-regex
const CONTROL = /[\x00-\x08\x0e-\x19\x1c-\x1f\x7f-\x9f]/;
/** Four groups in a row, digits that end a line, or digits that start the file, after UTF-16's mark. */
const HEX_RUN =
  /(?:\b(?:0x)?[\da-f]{1,8}(?:, ?|\s)){4}|[\da-f]{8,128}\r?\n|^(?:\ufffd{2})?[\da-f]{8,}/gi;

/**
 * Whether a file is text. A hex dump that holds a few bytes of garbage counts as text, so that it
 * gets an error and is never decoded as if its digits were the device's answer.
 */
export function isText(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SAMPLE);
  const text = new TextDecoder(encodingOf(sample)).decode(sample);
  return isClean(text) || isDamagedHex(text) ||
    // UTF-16 that has lost a byte or gained a header still shows its digits between the zeros.
    hasHexRuns(new TextDecoder().decode(sample.filter((byte) => byte !== 0)));
}

/** A longer text may have a title in some legacy code page. */
function isClean(text: string): boolean {
  if (text === "" || CONTROL.test(text)) return false;
  const invalid = text.split("\ufffd").length - 1;
  return invalid === 0 || (text.length >= 32 && invalid <= text.length / 4);
}

/** Hex but for one character. A serial number page, which comes closest, has two that are not. */
function isDamagedHex(text: string): boolean {
  return text.length >= 4 && text.replace(/[\da-fx\s,:]+/gi, "").length <= 1;
}

function hasHexRuns(text: string): boolean {
  const inRuns = text.length - text.replace(HEX_RUN, "").length;
  return inRuns > text.length / 4;
}
