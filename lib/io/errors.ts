/** The errors of the codec, and the base class of all of bitframe's. */

/** The base class of every error that bitframe throws on purpose. */
export class BitframeError extends Error {
  /** The name of the class. */
  override name = "BitframeError";
}

/** Throws an error with this reason. Its maker knows the class of error, and the field or line. */
export type Fail = (reason: string) => never;

/** Where an error happened. */
export interface Place {
  /** The name of the layout, if it has one. */
  readonly layout?: string;
  /** The trail of fields, such as `designators[2].value`. Empty for the record as a whole. */
  readonly path?: string;
  /** The byte offset in the input or the output. */
  readonly offset?: number;
}

export function sentence(verb: string, { layout, path, offset }: Place, reason: string): string {
  const what = layout === undefined ? "" : ` ${quote(layout)}`;
  const byte = offset === undefined ? "" : path ? ` (byte ${offset})` : ` at byte ${offset}`;
  return `Cannot ${verb}${what}${path ? ` at ${printable(path)}` : ""}${byte}: ${reason}`;
}

/** A descriptor is wrong, or so is the way that it is used. */
export class LayoutError extends BitframeError {
  /** The name of the class. */
  override name = "LayoutError";
  /** The field at fault. Empty for the layout as a whole. */
  readonly path: string;

  /** Words the message from the place and the reason. */
  constructor(place: Place, reason: string) {
    super(sentence("use layout", place, reason));
    this.path = place.path ?? "";
  }
}

/**
 * Why decoding failed: there were no bytes at all, they ended midway, they break the layout, or
 * they ask for more than a limit allows.
 */
export type DecodeErrorCode = "no-input" | "short-input" | "invalid" | "limit";

/** The bytes do not hold what the layout describes. */
export class DecodeError extends BitframeError {
  /** The name of the class. */
  override name = "DecodeError";
  /** The kind of failure. */
  readonly code: DecodeErrorCode;
  /** The field that could not be read. */
  readonly path: string;
  /** The byte at which it starts. */
  readonly offset: number;
  /** The message without the place. */
  readonly reason: string;

  /** Words the message from the place and the reason. */
  constructor(code: DecodeErrorCode, place: Place, reason: string, options?: ErrorOptions) {
    super(sentence("decode", place, reason), options);
    this.code = code;
    this.path = place.path ?? "";
    this.offset = place.offset ?? 0;
    this.reason = reason;
  }
}

/** The value does not fit the layout, or the bytes do not fit the destination. */
export class EncodeError extends BitframeError {
  /** The name of the class. */
  override name = "EncodeError";
  /** The field that could not be written. */
  readonly path: string;
  /** The byte at which it starts. */
  readonly offset: number;
  /** The message without the place. */
  readonly reason: string;

  /** Words the message from the place and the reason. */
  constructor(place: Place, reason: string, options?: ErrorOptions) {
    super(sentence("encode", place, reason), options);
    this.path = place.path ?? "";
    this.offset = place.offset ?? 0;
    this.reason = reason;
  }
}

/** Replaces with `\uXXXX` each character that a terminal would obey rather than show. */
export function printable(text: string): string {
  return text.replace(
    // deno-lint-ignore no-control-regex
    /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Text as a JSON string that is safe on a terminal, and as a JavaScript literal. */
export function quote(text: string): string {
  return printable(JSON.stringify(text));
}

/** Any value, briefly, for a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value instanceof Uint8Array) return count(value.length, "byte");
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** `1 byte`, `2 bytes`. */
export function count(amount: number | bigint, noun: string): string {
  return `${amount} ${noun}${Number(amount) === 1 ? "" : "s"}`;
}

/** The reason for a read or a write that has too little room. */
export function shortfall(needed: number | bigint, remaining: number): string {
  return `needs ${count(needed, "byte")}, ${remaining} remain${remaining === 1 ? "s" : ""}`;
}

/** The message of whatever was thrown, safe on a terminal. */
export function messageOf(error: unknown): string {
  return printable(error instanceof Error ? error.message : String(error));
}
