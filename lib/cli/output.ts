/** The two output streams. Writes are synchronous, so that exiting never cuts one short. */

import { BitframeError, printable } from "../io/errors.ts";

interface Stream {
  writeSync(bytes: Uint8Array): number;
}

/** How often progress is drawn, and so how long a run must last to show any. */
const PROGRESS_MS = 250;

const encoder = new TextEncoder();
const closed = new Set<Stream>();
let status = "";

/** Writes to standard output. */
export function write(data: string | Uint8Array): void {
  withoutStatus(() => writeAll(Deno.stdout, data));
}

/** Writes a line to standard output. */
export function print(line: string): void {
  write(`${line}\n`);
}

/** Writes one line, safe for a terminal, to standard error. */
export function warn(message: string): void {
  withoutStatus(() => writeAll(Deno.stderr, `${printable(message)}\n`));
}

/** Until disposed, keeps a line of progress below the output, if standard error is a terminal. */
export function showProgress(line: () => string): Disposable {
  if (!Deno.stderr.isTerminal()) return { [Symbol.dispose]() {} };
  const timer = setInterval(() => drawStatus(status = line()), PROGRESS_MS);
  return {
    [Symbol.dispose]() {
      clearInterval(timer);
      if (status) drawStatus(status = "");
    },
  };
}

function drawStatus(line: string): void {
  // Wrapping is off while the line is drawn, because only one row can be erased.
  writeAll(Deno.stderr, `\r\x1b[K\x1b[?7l${printable(line)}\x1b[?7h\r`);
}

function withoutStatus(action: () => void): void {
  if (status) drawStatus("");
  action();
  if (status) drawStatus(status);
}

/**
 * Once the reader has gone, output is dropped but the command goes on: in `check … | head` the
 * exit code must still be the verdict.
 */
export function writeAll(stream: Stream, data: string | Uint8Array): void {
  let rest = typeof data === "string" ? encoder.encode(data) : data;
  while (rest.length > 0 && !closed.has(stream)) {
    try {
      rest = rest.subarray(stream.writeSync(rest));
    } catch (error) {
      closed.add(stream);
      if (error instanceof Deno.errors.BrokenPipe || stream === Deno.stderr) return;
      throw new BitframeError(`Cannot write the output: ${(error as Error).message}`);
    }
  }
}
