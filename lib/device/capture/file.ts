/** Captures in files. */

import { uncompressed } from "../../io/compressed.ts";
import { quote } from "../../io/errors.ts";
import { decodeText } from "../../io/text_file.ts";
import type { Capture } from "../core/capture.ts";
import { CaptureError, OpenError } from "../core/errors.ts";
import { formatCapture } from "./format.ts";
import { parseCapture } from "./parse.ts";

/** The largest file. The zone report of a 30 TB drive is 15 MB inside a capture. */
export const MAX_FILE_BYTES: number = 32 * 2 ** 20;

/** How to write a capture. */
export interface WriteCaptureOptions {
  /** Replaces the file if it exists. */
  readonly force?: boolean;
}

/** Reads a capture. It needs `--allow-read`. */
export async function readCapture(path: string): Promise<Capture> {
  return parseCapture(await readText(path), path);
}

/** The text of a capture or a recording, which may be compressed. */
export async function readText(path: string): Promise<string> {
  return decodeText(await uncompressed(await readFile(path), path, MAX_FILE_BYTES), path);
}

/** The bytes of a file that is small enough to be a capture. */
export async function readFile(path: string): Promise<Uint8Array> {
  try {
    const { isFile, size } = await Deno.stat(path);
    if (!isFile) throw refusal("read", path, "it is not a file");
    if (size > MAX_FILE_BYTES) throw tooLarge("read", path);
    return await Deno.readFile(path);
  } catch (error) {
    throw inWords(error, "read", path);
  }
}

/**
 * Writes a capture whole or not at all, and without `force` never over another file. It needs
 * `--allow-read` and `--allow-write` for the folder.
 */
export async function writeCapture(
  path: string,
  capture: Capture,
  options: WriteCaptureOptions = {},
): Promise<void> {
  await writeText(path, formatCapture(capture), options);
}

/** Writes a capture or a recording, unless {@linkcode readText} would find it too large. */
export async function writeText(
  path: string,
  text: string,
  { force = false }: WriteCaptureOptions,
): Promise<void> {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_FILE_BYTES) throw tooLarge("write", path);
  await writeWhole(path, bytes, { force });
}

/** What is left of a write that was killed. */
export const DRAFT: RegExp = /\.[\da-f]{8}\.tmp$/;

/** Writes any file as {@linkcode writeCapture} does. One that is replaced keeps its mode. */
export async function writeWhole(
  path: string,
  bytes: Uint8Array,
  { force }: WriteCaptureOptions,
): Promise<void> {
  await checkDestination(path, { force });
  const draft = `${path}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    const mode = await Deno.stat(path).then(({ mode }) => mode, () => null);
    await writeDurably(draft, bytes, mode);
    await (force ? Deno.rename(draft, path) : publish(draft, path));
  } catch (error) {
    throw inWords(error, "write", path);
  } finally {
    await Deno.remove(draft).catch(() => {});
  }
}

/** Throws if {@linkcode writeCapture} would refuse the path: worth knowing before a long sweep. */
export async function checkDestination(
  path: string,
  { force }: WriteCaptureOptions = {},
): Promise<void> {
  try {
    const { isFile } = await Deno.lstat(path);
    // Even by force, a rename must not take the place of a device node, or a link like /dev/stdout.
    if (!isFile) throw refusal("write", path, "it is not a plain file");
    if (!force) throw new Deno.errors.AlreadyExists();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw inWords(error, "write", path);
  }
}

/**
 * Gives a function that makes a file name of a serial number, whatever a drive has put there. No two
 * names are the same, even where case is ignored.
 */
export function fileNamer(existing: Iterable<string> = []): (serial: string | null) => string {
  const taken = new Set([...existing].map((name) => name.toLowerCase()));
  return (serial) => {
    const stem = (serial ?? "unknown").replace(/^-|[^\w-]/g, "_").slice(0, 64);
    let name = stem;
    for (let twin = 2; taken.has(name.toLowerCase()); twin++) name = `${stem}.${twin}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/** Makes a folder unless it is there, and gives the names in it. */
export async function makeFolder(folder: string): Promise<string[]> {
  try {
    await Deno.mkdir(folder, { recursive: true });
    return (await Array.fromAsync(Deno.readDir(folder))).map(({ name }) => name).sort();
  } catch (error) {
    throw inWords(error, "write", folder);
  }
}

async function writeDurably(path: string, bytes: Uint8Array, mode: number | null): Promise<void> {
  // Not `using`: the npm tarball keeps that syntax, and Node 22 could not load this module.
  const file = await Deno.open(path, { write: true, createNew: true });
  try {
    // FAT refuses to change a mode.
    if (mode !== null) await Deno.chmod(path, mode & 0o777).catch(() => {});
    for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
    await file.sync();
  } finally {
    file.close();
  }
}

/** Unlike a rename, a link fails if the name has been taken in the meantime. */
async function publish(draft: string, path: string): Promise<void> {
  try {
    await Deno.link(draft, path);
  } catch (error) {
    if (error instanceof Deno.errors.AlreadyExists) throw error;
    // FAT and some network file systems have no links: claim the name, then fill it.
    (await Deno.open(path, { write: true, createNew: true })).close();
    await Deno.rename(draft, path);
  }
}

/** An error of the file system, as one that names the fix. */
export function inWords(error: unknown, verb: "read" | "write", target: string): unknown {
  const { AlreadyExists, NotCapable, NotFound, PermissionDenied } = Deno.errors;
  if (error instanceof NotCapable) {
    const flags = verb === "read"
      ? "--allow-read"
      : "--allow-read and --allow-write for its folder";
    return new OpenError({ target }, `Deno may not ${verb} there. Run again with ${flags}`);
  }
  if (error instanceof PermissionDenied) return new OpenError({ target }, "permission denied");
  if (error instanceof AlreadyExists) {
    return refusal(verb, target, "it exists. Choose another name, or replace it with --force");
  }
  if (error instanceof NotFound) {
    return refusal(verb, target, verb === "read" ? "no such file" : "no such folder");
  }
  const isSystemError = error instanceof Error && /\(os error \d+\)/.test(error.message);
  return isSystemError ? refusal(verb, target, error.message.split(" (os error")[0]) : error;
}

function tooLarge(verb: string, path: string): CaptureError {
  return refusal(verb, path, `it is larger than the limit of ${MAX_FILE_BYTES >> 20} MiB`);
}

function refusal(verb: string, path: string, reason: string): CaptureError {
  return new CaptureError(`Cannot ${verb} ${quote(path)}: ${reason}`);
}
