/** Asks a drive many things, without letting one failure cost the answers to the others. */

import type { Capture } from "../device/capture/capture.ts";
import { type Disk, diskOf } from "../device/disk.ts";
import type { Drive, DriveRequest } from "../device/drive.ts";
import { OptionError } from "../device/errors.ts";
import type { Result } from "../device/query.ts";
import { show } from "../io/errors.ts";
import { from, type Gap, gapOf, type Reading } from "./gap.ts";
import { distrust } from "./trust.ts";

/** A drive for the time of one report. */
export class Source {
  readonly drive: Drive;
  /** What was odd about the responses so far. */
  readonly warnings: Set<string> = new Set();
  /** The first failure to reach the drive, if there was one. */
  outage: Gap | undefined;
  readonly #disk: Disk;

  constructor(drive: Drive) {
    this.drive = drive;
    this.#disk = diskOf(drive);
  }

  /** What `ask` gives, or the gap that its failure leaves. */
  async attempt<T>(ask: (disk: Disk) => Promise<T>): Promise<Reading<T>> {
    // Each further question to a hung drive would cost a time-out of its own.
    if (this.outage?.cause === "transport" && !this.drive.capture) return this.outage;
    try {
      return await ask(this.#disk);
    } catch (error) {
      return this.#noted(error);
    }
  }

  /** All that the drive answers. A capture keeps no trace of a missing permission, but this does. */
  async capture(): Promise<Capture> {
    const { sweep } = await import("../device/capture/sweep.ts");
    const { target, protocol, nsid, capture } = this.drive;
    const read = (request: DriveRequest) =>
      this.drive.read(request).catch((error) => {
        this.#noted(error);
        throw error;
      });
    const swept = await sweep({ target, protocol, nsid, capture, read, recall: read, close() {} });
    for (const warning of swept.warnings) this.warnings.add(warning);
    return swept.capture;
  }

  /** The result of a query, whether or not it can be believed. Its warnings are kept. */
  async result<Data>(ask: (disk: Disk) => Promise<Result<Data>>): Promise<Reading<Result<Data>>> {
    return from(await this.attempt(ask), (result) => {
      for (const warning of result.warnings) this.warnings.add(`${result.layout}: ${warning}`);
      return result;
    });
  }

  /** The data of a query, if it can be believed. */
  async data<Data>(ask: (disk: Disk) => Promise<Result<Data>>): Promise<Reading<Data>> {
    return from(await this.result(ask), ({ parts, data }) => distrust(parts) ?? data);
  }

  #noted(error: unknown): Gap {
    const gap = gapOf(error);
    if (gap.cause === "transport" || gap.cause === "access") this.outage ??= gap;
    return gap;
  }
}

/** The source for an argument of the public functions. It rejects if the disk cannot be opened. */
export async function sourceOf(disk: Disk): Promise<Source> {
  if (typeof disk?.drive === "function") return new Source(await disk.drive());
  throw new OptionError(`Cannot use ${show(disk)} as a disk. Give what "open" returns`);
}
