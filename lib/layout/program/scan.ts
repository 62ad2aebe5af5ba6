/** What a decoding program keeps beside its variables, and the helpers with which it fails. */

import { DecodeError, type DecodeErrorCode, shortfall } from "../../io/errors.ts";
import type { Input } from "../../io/input.ts";
import { LIMITS } from "../limits.ts";

/**
 * - `reserved`: a reserved bit is set.
 * - `unprintable`: one-byte text has a character outside printable ASCII.
 * - `checksum`: a checksum is wrong.
 * - `clipped`: a declared size or count is more than the input holds.
 * - `truncated`: the input ends inside a field that may be cut short.
 * - `length`: a declared size or count is impossible, or ends inside a field.
 * - `unread`: a window has bytes that the layout leaves.
 * - `error`: decoding stopped here.
 */
export type FindingKind =
  | "reserved"
  | "unprintable"
  | "checksum"
  | "clipped"
  | "truncated"
  | "length"
  | "unread"
  | "error";

/** Something about the bytes that the value does not show. */
export interface Finding {
  /** What kind of thing. */
  readonly kind: FindingKind;
  /** The field. */
  readonly path: string;
  /** The byte. */
  readonly offset: number;
  /** The bit, where 0 is the least significant, if one is at fault. */
  readonly bit?: number;
  /** What was found, without the place. */
  readonly message: string;
}

/** The findings that put a value in doubt. The others matter only to a check of conformance. */
export const DOUBTS: readonly FindingKind[] = ["checksum", "clipped", "truncated", "length"];

/** The decoding of one record. */
export class Scan {
  /** Where the record has ended. */
  position: number;
  /** The end of the furthest read. */
  furthest: number;
  /** The input or the window has ended inside a field that may be cut short. */
  cut = false;
  /** The value depends on where the input ends, although nothing was read there. */
  sawEnd = false;
  /** The bytes that were read, counting each time. */
  work = 0;
  emptyElements = 0;
  /** The bytes that compressed fields have given. */
  inflated = 0;
  /** While other bytes than the input's are read, the byte of the input that stands for them. */
  shownAt: number | undefined = undefined;
  /** If it is set, it gathers the lazy fields, which are then read when the record ends. */
  lazies: unknown[] | undefined = undefined;
  /** The record, or what there is of it after an error, if the program makes it early. */
  value: unknown = undefined;

  constructor(
    /** Where the record starts. */
    readonly start: number,
    /** Where the input or a custom field's reader ends. Of a paged input it may be Infinity. */
    readonly end: number,
    /** Only a program that is paged or that reports needs it. */
    public input?: Input,
  ) {
    this.position = this.furthest = start;
  }

  /** The scan of a record that starts at a cursor. */
  static at<Kind>(
    this: new (start: number, end: number, input: Input) => Kind,
    { input, position, limit }: { input: Input; position: number; limit: number },
  ): Kind {
    return new this(position, input.inMemory ? input.reach(limit) : limit, input);
  }
}

/** The decoding of one record, with what is odd about it. */
export class ReportingScan extends Scan {
  readonly findings: Finding[] = [];
  /** What is noted of each field. It is taken back, like the findings, if the field is dropped. */
  readonly fields: object[] = [];
  /** The checksums that have been passed. */
  readonly checksums: unknown[] = [];
  /** The bytes that checksums have covered. */
  summed = 0;
  /** The record's checksums have been verified. A lazy field may yet pass others. */
  isVerified = false;
}

/** Whether the input has ended inside a field that may be cut short. */
export function endsInsideField({ findings }: ReportingScan): boolean {
  return findings.some(({ kind }) => kind === "truncated");
}

export function report(
  scan: ReportingScan,
  kind: FindingKind,
  path: string,
  offset: number,
  message: string,
): void {
  scan.findings.push({ kind, path, offset: scan.shownAt ?? offset, message });
}

export function failDecoding(
  layout: string | undefined,
  path: string,
  offset: number,
  reason: string,
  code: DecodeErrorCode = "invalid",
  cause?: unknown,
): never {
  const options = cause === undefined ? undefined : { cause };
  throw new DecodeError(code, { layout, path, offset }, reason, options);
}

/** What a program whose mode is "give up" throws in place of any error or doubt. */
export const GAVE_UP: object = {};

export function giveUp(): never {
  throw GAVE_UP;
}

/** Lack of bytes in a whole window is the data's fault, not the input's. */
export function shortageCode(isEmpty: boolean, inWholeWindow = false): DecodeErrorCode {
  return inWholeWindow ? "invalid" : isEmpty ? "no-input" : "short-input";
}

/** Fails for a field of `size` bytes, where the input or the window ends at `end`. */
export function failShort(
  layout: string | undefined,
  path: string,
  offset: number,
  size: number | bigint,
  end: number,
  isEmpty: boolean,
  inWholeWindow?: boolean,
): never {
  const reason = shortfall(size, Math.max(0, end - offset));
  failDecoding(layout, path, offset, reason, shortageCode(isEmpty, inWholeWindow));
}

/** How many of the next `size` bytes a paged input has before `limit`. */
export function availableIn(
  input: Input,
  position: number,
  size: number | bigint,
  limit: number,
): number {
  return Math.max(0, input.reach(Math.min(position + Number(size), limit)) - position);
}

/** Any record may read this many bytes, however short its input. */
const FREE_WORK = 65_536;

/** Offsets let a small input be read over and over. This counts `work` bytes that end at `end`. */
export function isOverworked(scan: Scan, work: number, end: number, start: number): boolean {
  const spent = scan.work += work;
  return spent > FREE_WORK &&
    spent > LIMITS.rereads * (Math.max(scan.furthest, end) - start) + FREE_WORK;
}
