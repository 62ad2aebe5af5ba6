/** What stands in for a value that could not be had. */

import {
  DeviceError,
  NotRecordedError,
  OpenError,
  OptionError,
  TransportError,
  UnavailableError,
  WrongProtocolError,
} from "../device/errors.ts";
import { DecodeError, quote } from "../io/errors.ts";

/**
 * Why something is not known.
 *
 * - `unsupported`: the drive does not report it.
 * - `unrecorded`: the capture or the dump does not hold it.
 * - `inapplicable`: the question is for another kind of drive.
 * - `usage`: the question is incomplete for this drive.
 * - `access`: a permission is missing.
 * - `transport`: the drive did not answer.
 * - `undecodable`: the answer is garbled.
 */
export type Cause =
  | "unsupported"
  | "unrecorded"
  | "inapplicable"
  | "usage"
  | "access"
  | "transport"
  | "undecodable";

/** Whether something went wrong, as opposed to there being nothing to read. */
export function isFault(cause: Cause): boolean {
  return cause !== "unsupported" && cause !== "unrecorded" && cause !== "inapplicable";
}

/** A value, or why there is none. */
export type Reading<T> = T | Gap;

/** No value, for a reason. Nothing passes on one. */
export class Gap {
  readonly cause: Cause;
  readonly reason: string;
  /** What the drive said, where that is worth showing although it proves nothing. */
  readonly claimed: string | bigint | undefined;

  constructor(cause: Cause, reason: string, claimed?: string | bigint) {
    this.cause = cause;
    this.reason = reason;
    this.claimed = claimed;
  }
}

/** The gap for a value that the drive has no field for, or leaves empty. */
export const UNREPORTED: Gap = new Gap("unsupported", "the drive does not report it");

/** The gap that an error leaves. One that says nothing about a drive is thrown again. */
export function gapOf(error: unknown): Gap {
  if (error instanceof OptionError) return new Gap("usage", error.message);
  if (error instanceof DecodeError) return new Gap("undecodable", error.message);
  if (!(error instanceof DeviceError)) throw error;
  // A report names its drive once.
  const reason = error.message.replace(` from ${quote(error.target)}`, "");
  return new Gap(causeOf(error), reason);
}

function causeOf(error: DeviceError): Cause {
  if (error instanceof NotRecordedError) return "unrecorded";
  if (error instanceof WrongProtocolError) return "inapplicable";
  if (error instanceof UnavailableError) return "unsupported";
  if (error instanceof OpenError) return "access";
  return error instanceof TransportError ? "transport" : "undecodable";
}

/** A part of a reading. A gap stays one, and `undefined` becomes one. */
export function from<T, Part>(
  reading: Reading<T>,
  pick: (value: T) => Reading<Part> | undefined,
): Reading<Part> {
  return reading instanceof Gap ? reading : pick(reading) ?? UNREPORTED;
}

/** The value of a reading, if it has one. */
export function valueOf<T>(reading: Reading<T>): T | undefined {
  return reading instanceof Gap ? undefined : reading;
}

/** The first reading that has a value. Failing that, the gap that may hide the most. */
export function firstOf<T>(...readings: Reading<T>[]): Reading<T> {
  const gaps = readings.filter((reading) => reading instanceof Gap);
  return readings.find((reading) => !(reading instanceof Gap)) ??
    gaps.find(({ cause }) => isFault(cause)) ?? gaps.find(({ cause }) => cause === "unrecorded") ??
    gaps[0];
}
