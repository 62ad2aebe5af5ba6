/** What a capture holds. `capture/format.ts` turns it into text and back. */

import type { Protocol } from "./transport.ts";

/** Why a request gave no response. */
export type RecordedFailure =
  | { readonly error: "scsi"; readonly status: number; readonly sense: Uint8Array }
  | { readonly error: "nvme"; readonly status: number }
  | {
    readonly error: "refused" | "unsupported" | "response" | "transport" | "timeout";
    readonly reason: string;
    /** For a refusal of which a report has only words: what they say of the drive. */
    readonly fault?: "unready" | "broken";
  };

/** What came of one request. */
export type Recorded =
  | {
    readonly bytes: Uint8Array;
    /** @deprecated It is never set: what a report prints is a {@linkcode RecordedValue}. */
    readonly printed?: Printed;
  }
  | RecordedValue
  | RecordedFailure;

/**
 * A response of which another tool printed some fields, and not the bytes. It has the form of a
 * failure too, so a program that knows only bytes and failures gets an error and its reason.
 */
export interface RecordedValue {
  /** There are no bytes. */
  readonly error: "response";
  /** Says so. */
  readonly reason: string;
  /** The fields. */
  readonly printed: Printed;
  /** Why a list in it may have further entries. */
  readonly cut?: string;
  /** The tool warned of its checksum. */
  readonly wrongChecksum?: boolean;
}

/** Some fields of a response, as its layout would decode them. */
export type Printed = { readonly [field: string]: unknown };

/** All that a drive answered. */
export interface Capture {
  /** The command set. */
  readonly protocol: Protocol;
  /** The namespace that the NVMe node stood for. */
  readonly nsid?: number;
  /** The path of the device. */
  readonly source?: string;
  /** When the device was read, in ISO 8601. */
  readonly created?: string;
  /** Serial numbers and world-wide names have been replaced. */
  readonly redacted?: boolean;
  /** It was taken from a simulated drive. */
  readonly simulated?: boolean;
  /** It was read from a report. The same as having `printedBy`. */
  readonly isReport?: boolean;
  /** The tool whose report it was read from, such as `smartctl`. */
  readonly printedBy?: string;
  /** Why that report is known to have lost a part, which may be the one that shows a fault. */
  readonly incomplete?: string;
  /** What that tool warns of in this model or firmware. */
  readonly advisories?: readonly string[];
  /** By key, such as `scsi.vpd page=0x83`. */
  readonly responses: ReadonlyMap<string, Recorded>;
}

/** Whether a response is known only by the fields that a report printed. */
export function isValue(recorded: Recorded | undefined): recorded is RecordedValue {
  return recorded !== undefined && "printed" in recorded && !("bytes" in recorded);
}

/** Whether a capture has values in the place of some bytes, as one that was read from a report has. */
export function isPartial({ responses }: Capture): boolean {
  return responses.values().some(isValue);
}

/** Why nothing that needs the bytes can be done with a partial capture or result. */
export const NO_BYTES = "a report does not hold the bytes that the drive sent";

/** Whether a capture was put together from dumps, of which nobody knows how they were read. */
export function isOfDumps(capture: Capture): boolean {
  return capture.created === undefined;
}

/** No page's `limit` is lower, so a capture of responses this short is opened without the pages. */
export const LEAST_LIMIT = 4096;
