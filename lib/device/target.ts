/** Tells a device from a capture or a dump, and opens it. */

import { uncompressed } from "../io/compressed.ts";
import { quote } from "../io/errors.ts";
import { decodeText, decodeTextLossily, InputError } from "../io/text_file.ts";
import { type Capture, LEAST_LIMIT } from "./core/capture.ts";
import type { Drive } from "./core/drive.ts";
import { OpenError } from "./core/errors.ts";
import { once } from "./core/once.ts";
import type { OpenOptions } from "./core/options.ts";
import type { DriveReader } from "./report/parse.ts";
import { looksLikeReport } from "./report/sniff.ts";

/** The names of devices. Windows's are here too, so that they get the message about Linux. */
const DEVICE = /^\/+dev\/|^(megaraid|cciss):|^\\\\\.\\/;

/** What lives in `/dev` and is read like a file. */
const STREAM = /^\/+dev\/+(?:fd\/|shm\/|(?:stdin|zero|full|u?random)$)/;

/** One drive of a report that has several, as in `drives.txt#2`. */
const NUMBERED = /^(.+)#([1-9]\d*)$/s;

const MAX_UNPACKED = 32 * 2 ** 20;

const loadFormat = once(() => import("./capture/format.ts"));
const loadLimits = once(() => import("./capture/parse.ts"));
const loadReplay = once(() => import("./capture/replay.ts"));
const loadReports = once(() => import("./report/parse.ts"));

/** How the caller reads files. The CLI also takes pipes and standard input. */
export interface FileSource {
  /** Whether the path is known to be no device, which spares loading libc to find out. */
  isFile(path: string): boolean;
  read(path: string): Promise<Uint8Array>;
  /** A file that starts like a compressed one is still a dump. */
  readonly raw?: boolean;
  /** A report stands for its drive. Otherwise it is a dump, for it may hold hex. */
  readonly reports?: boolean;
}

/**
 * Opens a path as what it is. A device, a simulated drive, a capture or a report gives a drive, and
 * any other file its bytes. Only the code that this takes is loaded.
 */
export async function openTarget(
  path: string,
  files: FileSource,
  options?: OpenOptions,
): Promise<Drive | Uint8Array> {
  if (path.startsWith("sim:")) {
    return await (await import("../testing/target.ts")).openSimulated(path, files.read, options);
  }
  if (DEVICE.test(path) ? !STREAM.test(path) : !files.isFile(path) && await isNode(path)) {
    return await (await import("./transport/linux/open.ts")).openDevice(path, options);
  }
  const { bytes, file, number } = await readNumbered(path, files);
  const kind = kindOf(bytes);
  if (number === undefined) {
    if (kind === "capture") return await replayText(bytes, path);
    if (kind === "dump" || !files.reports) return bytes;
  }
  const readers = kind === "report" ? await readersOf(bytes, file) : [];
  const read = number ? readers[number - 1] : readers.length === 1 && readers[0];
  if (read) return await openReport(read, path);
  const reason = number
    ? `${quote(file)} has ${readers.length === 1 ? "one report" : `${readers.length} reports`}`
    : `it has ${readers.length} reports. Name one of them, as in ${quote(`${path}#2`)}`;
  throw new InputError({ source: path }, reason);
}

/** The bytes of a file, unpacked. A number after its name chooses a drive, unless a file has that name. */
async function readNumbered(
  path: string,
  files: FileSource,
): Promise<{ bytes: Uint8Array; file: string; number?: number }> {
  try {
    return { bytes: await unpacked(path, files), file: path };
  } catch (error) {
    const [, file, number] = NUMBERED.exec(path) ?? [];
    if (!file) throw error;
    const bytes = await unpacked(file, files).catch(() => Promise.reject(error));
    return { bytes, file, number: Number(number) };
  }
}

/** The bytes of a file, which may be compressed. */
export async function unpacked(path: string, files: FileSource): Promise<Uint8Array> {
  const bytes = await files.read(path);
  return files.raw ? bytes : await uncompressed(bytes, path, MAX_UNPACKED);
}

/** A reader for each drive of a report. */
export async function readersOf(bytes: Uint8Array, path: string): Promise<DriveReader[]> {
  return (await loadReports()).parseReport(decodeTextLossily(bytes), path);
}

/** One drive of a report. */
export async function openReport(read: DriveReader, target: string): Promise<Drive> {
  return (await loadReplay()).replay(read(target), target);
}

/** Whether a path can be told from its name alone to be no file. */
export function namesDevice(path: string): boolean {
  return path.startsWith("sim:") || DEVICE.test(path) && !STREAM.test(path);
}

/** Opens a device, the file of a capture or a report, or a capture. */
export async function openDrive(target: string | Capture, options?: OpenOptions): Promise<Drive> {
  if (typeof target !== "string") {
    return (await loadReplay()).replay(target, target.source ?? "capture");
  }
  if (typeof Deno === "undefined" && !/^sim:(sata|sas|nvme)$/.test(target)) {
    const reason = "a path needs Deno. Here, give open() what parseCapture() returns";
    throw new OpenError({ target }, reason);
  }
  const read = async (path: string) => await (await import("./capture/file.ts")).readFile(path);
  const opened = await openTarget(target, { isFile: () => false, read, reports: true }, options);
  // Parsing says best why a file is not a capture.
  return opened instanceof Uint8Array ? await replayText(opened, target) : opened;
}

async function replayText(bytes: Uint8Array, path: string): Promise<Drive> {
  const capture = (await loadFormat()).captureIn(decodeText(bytes, path), path);
  const mayExceed = capture.responses.values()
    .some((recorded) => "bytes" in recorded && recorded.bytes.length > LEAST_LIMIT);
  if (mayExceed) (await loadLimits()).checkResponseLengths(capture, path);
  return (await loadReplay()).replay(capture, path);
}

/** What a file holds, by its start. */
export function kindOf(bytes: Uint8Array): "capture" | "report" | "dump" {
  const start = decodeTextLossily(bytes.subarray(0, 16384));
  if (!start.includes('"bitframe-capture"') && looksLikeReport(start)) return "report";
  return isJson(bytes) ? "capture" : "dump";
}

/**
 * A C array also starts with a brace, and so may raw bytes, but neither goes on with a key. A capture
 * below a comment counts too, so that the error is about the comment.
 */
export function isJson(bytes: Uint8Array): boolean {
  const start = decodeTextLossily(bytes.subarray(0, 4096));
  return /^\s*\{\s*"[\w$]+"\s*:|"bitframe-capture"/.test(start);
}

/** A node elsewhere, or a link to one, is recognised where libc may be asked without a prompt. */
async function isNode(path: string): Promise<boolean> {
  if (Deno.build.os !== "linux") return false;
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return false;
  return (await import("./transport/linux/locate.ts")).isNode(path);
}
