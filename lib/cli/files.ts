/** Reads the user's files, never past a limit. `-` is standard input. */

import { quote } from "../io/errors.ts";
import { byNumbers } from "../io/text.ts";
import { AccessError, FileError } from "./exit.ts";

/** The largest file. The zone report of a 30 TB drive is 7 MB, or 15 MB inside a capture. */
export const MAX_FILE_BYTES: number = 32 * 1024 * 1024;

/** What a path leads to. A pipe counts as a file. */
export type FileType = "file" | "block device" | "character device";

interface ByteSource {
  read(into: Uint8Array): Promise<number | null>;
}

/** Whether a path means standard input. Deno would want --allow-all to open `/dev/stdin`. */
export function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

/** Looks without opening, because even that acts on some devices: closing a tape rewinds it. */
export function fileType(path: string): FileType {
  if (isStandardInput(path)) return "file";
  try {
    const { isBlockDevice, isCharDevice } = Deno.statSync(path);
    return isBlockDevice ? "block device" : isCharDevice ? "character device" : "file";
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** All the bytes of a file or a pipe. */
export async function readInput(path: string): Promise<Uint8Array> {
  const type = fileType(path);
  if (type !== "file") {
    throw new FileError(`Cannot read ${quote(path)}: it is a ${type}, not a file`);
  }
  const bytes = await readStart(path, MAX_FILE_BYTES + 1);
  if (bytes.length <= MAX_FILE_BYTES) return bytes;
  throw new FileError(
    `Cannot read ${quote(path)}: it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB. ` +
      "Cut out the part that you need, with head -c or dd",
  );
}

/** The first `limit` bytes, or all if there are fewer. */
export async function readStart(path: string, limit: number): Promise<Uint8Array> {
  try {
    if (isStandardInput(path)) return await readUpTo(Deno.stdin, limit);
    using file = await Deno.open(path);
    return await readUpTo(file, limit, file.statSync().size);
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Opens a file or a block device, to seek in it. */
export function openFile(path: string): Deno.FsFile {
  try {
    return Deno.openSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** The stated size is only a first guess: pipes and the files of sysfs have none. */
async function readUpTo(source: ByteSource, limit: number, size = 0): Promise<Uint8Array> {
  let buffer = new Uint8Array(Math.min(Math.max(size + 1, 4096), limit));
  let length = 0;
  while (length < limit) {
    if (length === buffer.length) {
      buffer = new Uint8Array(buffer.buffer.transfer(Math.min(4 * length, limit)));
    }
    // An asynchronous read allocates as much again as it is offered.
    const count = await source.read(buffer.subarray(length, length + 1024 * 1024));
    if (count === null) break;
    length += count;
  }
  return buffer.subarray(0, length);
}

/** The text of a file, whatever its encoding and line ends. */
export async function readText(path: string): Promise<string> {
  const { decodeText } = await import("../io/text_file.ts");
  return decodeText(await readInput(path), path);
}

/** The value in a JSON file, with every digit. */
export async function readJson(path: string): Promise<unknown> {
  const { parseJson } = await import("../io/json_text.ts");
  return parseJson(await readText(path), path);
}

/** Whether a path leads to anything. */
export function exists(path: string): boolean {
  try {
    return Deno.statSync(path) !== undefined;
  } catch {
    return false;
  }
}

/** Whether a path leads to a folder. */
export function isFolder(path: string): boolean {
  try {
    return !isStandardInput(path) && Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

/** The paths in a folder, `sg2` before `sg10`. */
export function pathsIn(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder)]
      .map(({ name }) => `${folder.replace(/\/+$/, "")}/${name}`).sort(byNumbers);
  } catch (error) {
    throw unreadable(folder, error);
  }
}

function unreadable(path: string, error: unknown): Error {
  const cannot = `Cannot read ${quote(path)}`;
  if (error instanceof Deno.errors.NotCapable) {
    return new AccessError(
      error.message.includes("--allow-all")
        ? `${cannot}: Deno guards /dev, /proc and /sys. Give "-" and redirect the input, or run Deno with --allow-all`
        : `${cannot}: Deno has no permission. Run it with --allow-read`,
    );
  }
  if (error instanceof Deno.errors.PermissionDenied) {
    return new AccessError(`${cannot}: permission denied. Run as a user who may read it`);
  }
  if (error instanceof Deno.errors.NotFound) return new FileError(`${cannot}: no such file`);
  if (error instanceof Deno.errors.IsADirectory) {
    return new FileError(`${cannot}: it is a folder, not a file`);
  }
  return new FileError(`${cannot}: ${(error as Error).message}`);
}
