/** The options of `open`. */

import { show } from "../io/errors.ts";
import { OptionError } from "./errors.ts";

/** How to open a device. */
export interface OpenOptions {
  /** How long to wait for each command, in milliseconds. The default is 30,000. */
  readonly timeout?: number;
  /** Lets `scsi` and `nvme` send commands that are not known to be read-only. */
  readonly allowWrites?: boolean;
}

/** Long enough for a disk to spin up. */
export const DEFAULT_TIMEOUT = 30_000;

/** The most that a timer can count: 24 days. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/** The options, checked and with their defaults. */
export function settingsOf(options: OpenOptions): Required<OpenOptions> {
  const { timeout = DEFAULT_TIMEOUT, allowWrites = false } = options;
  if (typeof timeout !== "number" || !(timeout > 0 && timeout <= MAX_TIMEOUT)) {
    const range = `above 0 and at most ${MAX_TIMEOUT} milliseconds`;
    throw new OptionError(`The option "timeout" must be ${range}, not ${show(timeout)}`);
  }
  if (typeof allowWrites !== "boolean") {
    throw new OptionError(
      `The option "allowWrites" must be true or false, not ${show(allowWrites)}`,
    );
  }
  return { timeout: Math.ceil(timeout), allowWrites };
}
