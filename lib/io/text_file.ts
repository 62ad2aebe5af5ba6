/** The bytes of a file as text, however an editor or a shell saved it. */

import { BitframeError, quote } from "./errors.ts";

/** A place in a file. Lines and columns count from 1. */
export interface TextPlace {
  /** What messages call the file. */
  readonly source: string;
  /** The line, unless the fault is with the whole file. */
  readonly line?: number;
  /** The column, in UTF-16 code units. */
  readonly column?: number;
}

/** A file is not in the form that it should have, or is past a limit. */
export class InputError extends BitframeError {
  /** The name of the class. */
  override name = "InputError";
  /** The line at fault, if one is. */
  readonly line?: number;

  /** Words the message from the place and the reason. */
  constructor({ source, line, column }: TextPlace, reason: string) {
    const place = (line ? ` at line ${line}` : "") + (column ? `, column ${column}` : "");
    super(`Cannot read ${quote(source)}${place}: ${reason}`);
    this.line = line;
  }
}

/** The line and column of an index into a text. */
export function placeOf(source: string, text: string, index: number): TextPlace {
  let line = 1;
  let start = 0;
  for (let end; (end = text.indexOf("\n", start)) !== -1 && end < index; line++) start = end + 1;
  return { source, line, column: index - start + 1 };
}

/**
 * The encoding that a byte-order mark states. Without one, UTF-16 shows in the zero halves of its
 * ASCII characters, which are most of any file that bitframe reads.
 */
export function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const length = Math.min(bytes.length, 1024);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 4) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Like {@linkcode decodeText}, but what is not valid in the encoding becomes U+FFFD. */
export function decodeTextLossily(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  // A second mark comes from converting a file that had one. DOS ends a file with Ctrl-Z.
  return withLineFeeds(
    text.slice(text.search(/[^\ufeff]|$/), text.endsWith("\x1a") ? -1 : Infinity),
  );
}

/** In pieces, because `replace` holds every match in memory at once. */
function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  const pieces = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + 65536;
    if (text[end - 1] === "\r" && text[end] === "\n") end++;
    pieces.push(text.slice(start, end).split(/\r\n?/).join("\n"));
  }
  return pieces.join("");
}

/**
 * UTF-8 or UTF-16, with or without a byte-order mark, as text whose lines end in LF.
 *
 * @param source What messages call the file.
 */
export function decodeText(bytes: Uint8Array, source: string): string {
  const text = decodeTextLossily(bytes);
  if (text.includes("\0")) {
    const place = placeOf(source, text, text.indexOf("\0"));
    throw new InputError(place, "a NUL character, so this is not text in UTF-8 or UTF-16");
  }
  if (text.includes("\ufffd") && !isWellEncoded(bytes)) {
    const place = placeOf(source, text, text.indexOf("\ufffd"));
    const encoding = encodingOf(bytes).toUpperCase();
    throw new InputError(place, `not valid ${encoding}. Save the file as UTF-8`);
  }
  return text;
}

function isWellEncoded(bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
