/** Where a writer's bytes go: memory or a file. */

import { BitframeError, EncodeError, shortfall, show } from "./errors.ts";
import { positionOf } from "./input.ts";

/** A file to write, such as a `Deno.FsFile`. */
export interface WritableFile {
  /** Writes some of the bytes and says how many. */
  writeSync(bytes: Uint8Array): number;
  /** Moves from the start (0), from here (1) or from the end (2), and says where to. */
  seekSync?(offset: number, whence: number): number;
}

export interface Sink {
  readonly position: number;
  /** Fails now if `size` more bytes will not fit. */
  claim(size: number): void;
  write(bytes: Uint8Array): void;
  seek(position: number): void;
  rewind(): void;
  end(): number;
  written(): Uint8Array;
}

class MemorySink implements Sink {
  position = 0;
  #length = 0;
  #bytes: Uint8Array;
  readonly #grows: boolean;

  constructor(bytes: Uint8Array | undefined) {
    this.#bytes = bytes ?? new Uint8Array(64);
    this.#grows = bytes === undefined;
  }

  claim(size: number): void {
    const room = Math.max(0, this.#bytes.length - this.position);
    if (size <= room) return;
    if (!this.#grows) throw new EncodeError({ offset: this.position }, shortfall(size, room));
    const length = Math.max(this.position + size, 2 * this.#bytes.length);
    try {
      const grown = new Uint8Array(length);
      grown.set(this.#bytes);
      this.#bytes = grown;
    } catch (cause) {
      const reason = `there is no memory for ${length} bytes`;
      throw new EncodeError({ offset: this.position }, reason, { cause });
    }
  }

  write(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.claim(bytes.length);
    this.#bytes.set(bytes, this.position);
    this.position += bytes.length;
    this.#length = Math.max(this.#length, this.position);
  }

  seek(position: number): void {
    this.position = position;
  }

  rewind(): void {
    // Views that `written` gave out stay as they are.
    if (this.#grows) this.#bytes = new Uint8Array(64);
    this.position = this.#length = 0;
  }

  end(): number {
    return this.#grows ? this.#length : this.#bytes.length;
  }

  written(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }
}

class FileSink implements Sink {
  position: number;
  readonly #file: WritableFile;
  readonly #start: number | undefined;

  constructor(file: WritableFile) {
    this.#file = file;
    this.#start = positionOf(file);
    this.position = this.#start ?? 0;
  }

  claim(): void {}

  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const written = this.#file.writeSync(done === 0 ? bytes : bytes.subarray(done));
      if (!(written > 0)) throw this.#refuse("the file takes no more bytes");
      done += written;
      this.position += written;
    }
  }

  seek(position: number): void {
    this.position = this.#seek(position, 0);
  }

  rewind(): void {
    this.seek(this.#start ?? 0);
  }

  end(): number {
    const end = this.#seek(0, 2);
    this.#seek(this.position, 0);
    return end;
  }

  written(): Uint8Array {
    throw this.#refuse("the bytes went to a file. Read them from there");
  }

  #seek(offset: number, whence: number): number {
    if (this.#start === undefined) throw this.#refuse("the file cannot seek");
    return this.#file.seekSync!(offset, whence);
  }

  #refuse(reason: string): EncodeError {
    return new EncodeError({ offset: this.position }, reason);
  }
}

/** The sink for given bytes, for a file, or else for memory that grows. */
export function sinkOf(destination: Uint8Array | WritableFile | undefined): Sink {
  if (destination === undefined || destination instanceof Uint8Array) {
    return new MemorySink(destination);
  }
  if (typeof destination?.writeSync === "function") return new FileSink(destination);
  throw new BitframeError(`Cannot write to ${show(destination)}: pass a Uint8Array or a file`);
}
