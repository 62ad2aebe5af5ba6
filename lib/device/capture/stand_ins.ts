/** What takes the place of a serial number or a name, in each way that a device may spell it. */

import { toHex } from "../../io/hex.ts";

/** Bytes to look for, and as many to put there. */
export interface Replacement {
  /** The secret, in one spelling. */
  readonly from: Uint8Array;
  /** Its stand-in, in the same spelling. */
  readonly to: Uint8Array;
  /** Too short or too regular to be told from other data: replace it only inside identifiers. */
  readonly ambiguous: boolean;
}

/** Vendors often repeat only this many characters of a serial number in the INQUIRY data. */
const SHORT_SERIAL = 8;

/**
 * The replacements for some secrets, the shortest first. Stand-ins are numbered and not hashed, as
 * serial numbers are few enough to try them all. Blank ones, which mean "none", get none.
 */
export function replacementsFor(secrets: readonly (string | Uint8Array)[]): Replacement[] {
  const distinct = new Map(
    secrets.filter((secret) => !isBlank(secret))
      .map((secret) => [typeof secret === "string" ? `text ${secret}` : toHex(secret), secret]),
  );
  return [...distinct.values()]
    .flatMap((secret, index) =>
      typeof secret === "string" ? forText(secret, index + 1) : forBytes(secret, index + 1)
    )
    .sort((a, b) => a.from.length - b.from.length);
}

/** Whether a field says that there is no identifier. */
export function isBlank(secret: string | Uint8Array): boolean {
  if (typeof secret === "string") return secret === "";
  return secret.every((byte) => byte === 0) || secret.every((byte) => byte === 0xff);
}

/** One byte a character. */
export function latin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function forText(serial: string, number: number): Replacement[] {
  const from = latin1(serial);
  const to = latin1(String(number).padStart(from.length, "X").slice(-from.length));
  return [from.length, Math.min(from.length, SHORT_SERIAL)].map((length) => {
    const start = from.subarray(0, length);
    return { from: start, to: to.subarray(0, length), ambiguous: isAmbiguous(start) };
  });
}

function forBytes(name: Uint8Array, number: number): Replacement[] {
  const standIn = new Uint8Array(name.length);
  // The first byte tells the format, as in an NAA name.
  standIn[0] = name[0];
  standIn[name.length - 1] = number;
  if (name.length > 2) standIn[name.length - 2] = number >> 8;
  const ambiguous = isAmbiguous(name);
  return SPELLINGS.map((spell) => ({ from: spell(name), to: spell(standIn), ambiguous }));
}

/** Where two of them give the same bytes, the later one prevails. */
const SPELLINGS: readonly ((name: Uint8Array) => Uint8Array)[] = [
  (name) => reversedIn(name, [4, 2, 2]),
  (name) => reversedIn(name, [4, 4, 4, 4]),
  (name) => reversedIn(name, [8, 8]),
  (name) => name.toReversed(),
  (name) => name,
  (name) => latin1(toHex(name)),
  (name) => latin1(toHex(name).toUpperCase()),
  (name) => latin1(asUuid(name)),
  (name) => latin1(asUuid(name).toUpperCase()),
];

/** As little-endian words of these sizes. Those of a GUID cover only its first half. */
function reversedIn(name: Uint8Array, sizes: readonly number[]): Uint8Array {
  const bytes = name.slice();
  let at = 0;
  for (const size of sizes) bytes.subarray(at, at += size).reverse();
  return bytes;
}

function asUuid(name: Uint8Array): string {
  return toHex(name).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12})$/, "$1-$2-$3-$4-$5");
}

function isAmbiguous(bytes: Uint8Array): boolean {
  return bytes.length < 6 || new Set(bytes).size < 4;
}
