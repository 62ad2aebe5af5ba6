/** A capture as JSON text. `docs/formats.md` describes it. */

import { printable, quote } from "../../io/errors.ts";
import { fillFromHex, fromHex, toHex } from "../../io/hex.ts";
import { parseJson } from "../../io/json_text.ts";
import { isObject, Members } from "../../io/members.ts";
import { type Capture, isPartial, NO_BYTES, type Recorded } from "../core/capture.ts";
import { CaptureError } from "../core/errors.ts";

const FORMAT = "bitframe-capture";
const VERSION = 1;

/** The most that the responses of one capture may add up to, with their zeros put back. */
const MAX_BYTES = 64 * 2 ** 20;

/** The text of a capture: one line for each response, in the order of the keys. */
export function formatCapture(capture: Capture): string {
  if (isPartial(capture)) throw new CaptureError(`Cannot write a capture: ${NO_BYTES}`);
  const { protocol, nsid, source, created, redacted, simulated, responses } = capture;
  const about = { protocol, nsid, source, created, redacted, simulated };
  const head = { format: FORMAT, version: VERSION, ...about };
  const lines = [...responses.keys()].sort()
    .map((key) => `    ${quote(key)}: ${inline(toJson(responses.get(key)!))}`);
  const fields = [...pairs(head), `"responses": {\n${lines.join(",\n")}\n  }`];
  return `{\n  ${fields.join(",\n  ")}\n}\n`;
}

function toJson(recorded: Recorded): object {
  if ("sense" in recorded) return { ...recorded, sense: toHex(recorded.sense) };
  if (!("bytes" in recorded)) return recorded;
  return { length: recorded.bytes.length, hex: trimmedHex(recorded.bytes) };
}

/** Most of a 4 KiB NVMe response is the zeros at its end, which a file leaves out. */
export function trimmedHex(bytes: Uint8Array): string {
  return toHex(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1));
}

/** An object as JSON on one line. */
export function inline(object: object): string {
  return `{ ${pairs(object).join(", ")} }`;
}

/** The members of an object as JSON, but for those that are undefined. */
export function pairs(object: object): string[] {
  return Object.entries(object).filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${quote(name)}: ${printable(JSON.stringify(value))}`);
}

/** As `parseCapture`, without the limits of the pages. */
export function captureIn(text: string, name: string): Capture {
  const refuse = (reason: string) => new CaptureError(`Cannot read ${quote(name)}: ${reason}`);
  const json = parseJson(text, name);
  if (!isObject(json) || json.format !== FORMAT) {
    throw refuse(`it is not a capture, which has "format": "${FORMAT}"`);
  }
  const top = new Members(json, refuse);
  top.version(VERSION);

  const listed = top.object("responses");
  const responses = new Map<string, Recorded>();
  let total = 0;
  for (const key of listed.names()) {
    const recorded = recordedIn(listed.object(key));
    total += "bytes" in recorded ? recorded.bytes.length : 0;
    if (total > MAX_BYTES) throw refuse(`its responses exceed the limit of ${MAX_BYTES >> 20} MiB`);
    responses.set(key, recorded);
  }
  return {
    protocol: top.choice("protocol", ["scsi", "nvme"]),
    ...top.has("nsid") && { nsid: top.integer("nsid", 1, 0xfffffffe) },
    ...top.has("source") && { source: top.text("source") },
    ...top.has("created") && { created: top.text("created") },
    ...top.has("redacted") && { redacted: top.choice("redacted", [true, false]) },
    ...top.has("simulated") && { simulated: top.choice("simulated", [true, false]) },
    responses,
  };
}

function recordedIn(entry: Members): Recorded {
  if (!entry.has("error")) {
    const digits = entry.hex("hex");
    const length = entry.integer("length", digits.length / 2, MAX_BYTES);
    return { bytes: fillFromHex(new Uint8Array(length), digits) };
  }
  const errors = [
    "scsi",
    "nvme",
    "refused",
    "unsupported",
    "response",
    "transport",
    "timeout",
  ] as const;
  const error = entry.choice("error", errors);
  switch (error) {
    case "scsi":
      return {
        error,
        status: entry.integer("status", 1, 0xff),
        sense: fromHex(entry.hex("sense")),
      };
    case "nvme":
      return { error, status: entry.integer("status", 1, 0x7fff) };
    default:
      return { error, reason: entry.text("reason") };
  }
}
