/** Runs a row of the table on a drive or on a dump. */

import { DecodeError, quote } from "../io/errors.ts";
import type { Drive } from "./drive.ts";
import { OptionError, WrongProtocolError } from "./errors.ts";
import { checkOptions } from "./options.ts";
import type { Result, Row } from "./query.ts";
import type { Protocol } from "./transport.ts";

const LABELS = { scsi: "SCSI", ata: "SATA", nvme: "NVMe" };

/** Whether a query can be sent to a device of this protocol. */
export function serves(row: Row, protocol: Protocol): boolean {
  return row.protocols.some((served) => (served === "ata" ? "scsi" : served) === protocol);
}

/** Runs a query on a live drive or a capture. */
export async function runQuery(row: Row, drive: Drive, options: object = {}): Promise<Result> {
  checkOptions(row, options);
  for (const [name, { required }] of Object.entries(row.options ?? {})) {
    if (required && Reflect.get(options, name) === undefined) {
      throw new OptionError(`${row.command} needs the option ${quote(name)}`);
    }
  }
  if (!serves(row, drive.protocol)) {
    const advice = row.counterpart ? `. Use ${quote(row.counterpart)}` : "";
    const reason = `that is for ${LABELS[row.protocols[0]]} devices, and this one speaks ` +
      LABELS[drive.protocol] + advice;
    throw new WrongProtocolError(drive, quote(row.command), reason);
  }
  const { query } = await row.load();
  return await query.run(drive, options as never);
}

/** Decodes a dump as the response to a query. */
export async function decodeDump(
  row: Row,
  bytes: Uint8Array,
  options: object = {},
): Promise<Result> {
  checkOptions(row, options);
  const { query } = await row.load();
  if (!query.decode) {
    throw new OptionError(`${row.command} needs a device or a capture, not a dump`);
  }
  // A list would decode from nothing, and an empty error log would pass for a clean one.
  if (bytes.length === 0) throw new DecodeError("no-input", {}, "the dump is empty");
  return query.decode(bytes, options as never);
}
