/** Reads a part that a drive, its bridge or a capture may lack. */

import { DecodeError } from "../../io/errors.ts";
import { NotRecordedError, ResponseError, UnavailableError } from "../errors.ts";

/** A part, or else why there is none. */
export type Attempt<T> =
  | { readonly value: T; readonly error?: undefined; readonly reason?: undefined }
  | { readonly value?: undefined; readonly error: Error; readonly reason: string };

/** A refusal or a useless response costs only its part. A device that stops answering throws. */
export async function attempt<T>(read: () => T | Promise<T>): Promise<Attempt<T>> {
  try {
    return { value: await read() };
  } catch (error) {
    if (error instanceof NotRecordedError) return { error, reason: "not recorded" };
    if (
      error instanceof UnavailableError || error instanceof ResponseError ||
      error instanceof DecodeError
    ) return { error, reason: error.reason };
    throw error;
  }
}
