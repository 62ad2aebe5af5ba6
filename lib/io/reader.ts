/** Reading primitives by hand. */

import { charsetOf, checkCount, type OrderOptions, seekTarget, type Whence } from "./arguments.ts";
import { BitframeError, DecodeError, shortfall, show } from "./errors.ts";
import { type Bytes, copyOf, type Input, inputOf, type ReadableFile } from "./input.ts";
import { NUMBER_BITS, readBigInt, readFloat, readNumber } from "./numbers.ts";
import { type BitOrder, checkBitOrder, checkEndian, defaultEndian, type Endian } from "./order.ts";
import { type Encoding, readText } from "./text.ts";
import { readVarint, VARINT_BYTES, VARINT_OVERFLOW } from "./varint.ts";

/** How a {@linkcode Reader} starts. */
export interface ReaderOptions extends OrderOptions {
  /** Is told of each read, with a copy of its bytes. */
  readonly trace?: (read: { offset: number; bytes: Uint8Array }) => void;
}

/** A place in an input. The codec and a Reader take turns through it. */
export interface Cursor {
  readonly input: Input;
  position: number;
  /** The bits that are read of the byte at `position`. */
  bit: number;
  /** The end of a window. */
  readonly limit: number;
  /** Whether a pipe must keep what was read, because a record around it is still being decoded. */
  readonly nested: boolean;
  readonly trace?: ReaderOptions["trace"];
}

/** The cursor of a reader, which must stand at the start of a byte. Not public. */
export let cursorOf: (reader: Reader) => Cursor;

/** A reader that moves a given cursor. Not public. */
export let readerAt: (cursor: Cursor, options: OrderOptions) => Reader;

const NOTHING = new Uint8Array(0);

/**
 * Reads numbers, text and bytes from memory or a file. `decode(layout, reader)` reads a layout from
 * its position. A read that fails throws a {@linkcode DecodeError} and does not move.
 *
 * A file is read ahead in blocks, so its own position means nothing while a reader uses it.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Reader } from "@bitframe/bitframe";
 *
 * const reader = new Reader(Uint8Array.of(1, 2, 3, 4), { endian: "big" });
 * assertEquals(reader.readUint16(), 0x0102);
 * reader.endian = "little";
 * assertEquals(reader.readUint16(), 0x0403);
 * ```
 */
export class Reader {
  #cursor: Cursor;
  #big: boolean;
  #msb: boolean;

  static {
    cursorOf = (reader) => reader.#aligned();
    readerAt = (cursor, options) => {
      const reader = new Reader(NOTHING, options);
      reader.#cursor = cursor;
      return reader;
    };
  }

  /** Starts at the first of the bytes, or where the file stands. */
  constructor(source: Bytes | ReadableFile, options: ReaderOptions = {}) {
    this.#cursor = cursorAtStart(inputOf(source), options.trace);
    this.#big = checkEndian(options.endian ?? defaultEndian()) === "big";
    this.#msb = checkBitOrder(options.bitOrder ?? "lsb") === "msb";
  }

  /** The byte order of the reads to come. */
  get endian(): Endian {
    return this.#big ? "big" : "little";
  }
  set endian(endian: Endian) {
    this.#big = checkEndian(endian) === "big";
  }

  /** The order in which {@linkcode Reader.readBits} takes the bits of a byte. */
  get bitOrder(): BitOrder {
    return this.#msb ? "msb" : "lsb";
  }
  set bitOrder(order: BitOrder) {
    this.#msb = checkBitOrder(order) === "msb";
  }

  /** The offset of the next byte. */
  get position(): number {
    return this.#cursor.position;
  }

  /** Whether no byte is left. */
  get done(): boolean {
    return this.#available(1) === 0;
  }

  /** Goes back to the start, or on to another source. */
  reset(source?: Bytes | ReadableFile): void {
    if (source === undefined) this.seek(this.#cursor.input.start);
    else this.#cursor = cursorAtStart(inputOf(source), this.#cursor.trace);
  }

  /** Moves to a byte of the input, or to its end, and gives the new position. */
  seek(offset: number, from: Whence = "start"): number {
    const cursor = this.#cursor;
    const { input, limit, position } = cursor;
    const target = seekTarget(offset, from, position, () => input.reach(limit));
    if (target < input.first) {
      const why = target < 0 ? "it is before the start" : "the source cannot seek back";
      throw new DecodeError("invalid", { offset: position }, `cannot go to byte ${target}: ${why}`);
    }
    // A pipe drops what it passes, so that a long way takes no memory.
    if (!cursor.nested) input.keep = target;
    const reached = input.reach(Math.min(target, limit));
    if (reached < target) {
      if (input.first > position) cursor.position = input.keep = reached;
      const reason = shortfall(target - position, reached - position);
      throw new DecodeError("short-input", { offset: position }, reason);
    }
    cursor.bit = 0;
    return cursor.position = target;
  }

  /** Passes over `size` bytes. */
  discard(size: number): void {
    this.seek(this.#aligned().position + checkCount(size));
  }

  /** Passes over what is left of a byte, and on to a multiple of `size` bytes. */
  align(size: number = 1): void {
    const { position, bit } = this.#cursor;
    this.seek(Math.ceil((position + bit / 8) / (checkCount(size) || 1)) * (size || 1));
  }

  /** A copy of the next `size` bytes. The position stays. */
  peek(size: number): Uint8Array<ArrayBuffer> {
    const at = this.#load(checkCount(size), this.#aligned());
    return copyOf(this.#cursor.input.bytes, at, size);
  }

  /** Reads a copy of exactly `size` bytes. */
  readBytes(size: number): Uint8Array<ArrayBuffer> {
    const at = this.#take(checkCount(size));
    return copyOf(this.#cursor.input.bytes, at, size);
  }

  /** Fills `into`, all of it. */
  readInto(into: Uint8Array): void {
    if (!(into instanceof Uint8Array)) {
      throw new BitframeError(`Cannot read into ${show(into)}: pass a Uint8Array`);
    }
    const at = this.#take(into.length);
    into.set(this.#cursor.input.bytes.subarray(at, at + into.length));
  }

  /** Reads all that is left. */
  readAll(): Uint8Array<ArrayBuffer> {
    return this.readBytes(this.#available(Infinity));
  }

  /** Reads `size` bytes as text, padding included. */
  readText(size: number, encoding: Encoding = "latin1"): string {
    const charset = charsetOf(encoding, this.endian);
    const at = this.#load(checkCount(size), this.#aligned());
    const text = readText(this.#cursor.input.bytes, at, size, charset, "none");
    if (text === undefined) throw this.#invalid(`the bytes are not valid ${charset}`);
    this.#take(size);
    return text;
  }

  /** Reads one bit. */
  readBit(): boolean {
    return this.readBits(1) === 1;
  }

  /** Reads an unsigned integer of up to 53 bits, from any bit on. */
  readBits(bits: number): number {
    const cursor = this.#cursor;
    const end = cursor.bit + checkCount(bits, NUMBER_BITS);
    const at = this.#load(Math.ceil(end / 8), cursor);
    const value = readNumber(cursor.input.bytes, at, cursor.bit, bits, this.#msb, false);
    this.#pass(at, Math.ceil(end / 8), end >> 3);
    cursor.bit = end & 7;
    return value;
  }

  /** Reads a byte. Any but zero is true. */
  readBool(): boolean {
    return this.#number(1, false) !== 0;
  }

  /** Reads a byte. */
  readByte(): number {
    return this.#number(1, false);
  }

  /** Reads an unsigned 8-bit integer. */
  readUint8(): number {
    return this.#number(1, false);
  }

  /** Reads a signed 8-bit integer. */
  readInt8(): number {
    return this.#number(1, true);
  }

  /** Reads an unsigned 16-bit integer. */
  readUint16(): number {
    return this.#number(2, false);
  }

  /** Reads a signed 16-bit integer. */
  readInt16(): number {
    return this.#number(2, true);
  }

  /** Reads an unsigned 32-bit integer. */
  readUint32(): number {
    return this.#number(4, false);
  }

  /** Reads a signed 32-bit integer. */
  readInt32(): number {
    return this.#number(4, true);
  }

  /** Reads an unsigned 64-bit integer. */
  readUint64(): bigint {
    return this.#bigint(8, false);
  }

  /** Reads a signed 64-bit integer. */
  readInt64(): bigint {
    return this.#bigint(8, true);
  }

  /** Reads an unsigned integer of up to 6 bytes. */
  readUint(size: number): number {
    return this.#number(checkCount(size, 6), false);
  }

  /** Reads a signed integer of up to 6 bytes. */
  readInt(size: number): number {
    return this.#number(checkCount(size, 6), true);
  }

  /** Reads an unsigned integer of up to 16 bytes. */
  readBigUint(size: number): bigint {
    return this.#bigint(checkCount(size, 16), false);
  }

  /** Reads a signed integer of up to 16 bytes. */
  readBigInt(size: number): bigint {
    return this.#bigint(checkCount(size, 16), true);
  }

  /** Reads an IEEE 754 single. */
  readFloat32(): number {
    const at = this.#take(4);
    return readFloat(this.#cursor.input.bytes, at, 4, this.#big);
  }

  /** Reads an IEEE 754 double. */
  readFloat64(): number {
    const at = this.#take(8);
    return readFloat(this.#cursor.input.bytes, at, 8, this.#big);
  }

  /** Reads a base-128 integer. */
  readUvarint(): bigint {
    return this.#varint(false);
  }

  /** Reads a zigzag-coded base-128 integer. */
  readVarint(): bigint {
    return this.#varint(true);
  }

  #number(size: number, signed: boolean): number {
    const at = this.#take(size);
    return readNumber(this.#cursor.input.bytes, at, 0, 8 * size, this.#big, signed);
  }

  #bigint(size: number, signed: boolean): bigint {
    const at = this.#take(size);
    return readBigInt(this.#cursor.input.bytes, at, 0, 8 * size, this.#big, signed);
  }

  #varint(signed: boolean): bigint {
    const cursor = this.#aligned();
    // Byte by byte, so that a pipe is not asked for more than the number has.
    let size = 0;
    let at: number;
    do at = this.#load(++size, cursor); while (
      size < VARINT_BYTES && cursor.input.bytes[at + size - 1] >= 0x80
    );
    const value = readVarint(cursor.input.bytes, at, size, signed);
    if (value === undefined) throw this.#invalid(VARINT_OVERFLOW);
    this.#pass(at, size, size);
    return value;
  }

  #aligned(): Cursor {
    if (this.#cursor.bit === 0) return this.#cursor;
    throw this.#invalid(`${8 - this.#cursor.bit} bits of this byte are unread. Call align() first`);
  }

  #available(size: number): number {
    const { input, position, limit, nested } = this.#cursor;
    if (!nested) input.keep = position;
    return input.reach(Math.min(position + size, limit)) - position;
  }

  #load(size: number, { input, position }: Cursor): number {
    const available = this.#available(size);
    if (available >= size) return input.load(position, size);
    const code = available === 0 ? "no-input" : "short-input";
    throw new DecodeError(code, { offset: position }, shortfall(size, available));
  }

  /** Loads and passes `size` bytes. Call it before naming `input.bytes`, which it may replace. */
  #take(size: number): number {
    const at = this.#load(size, this.#aligned());
    this.#pass(at, size, size);
    return at;
  }

  #pass(at: number, touched: number, finished: number): void {
    const cursor = this.#cursor;
    cursor.trace?.({ offset: cursor.position, bytes: copyOf(cursor.input.bytes, at, touched) });
    cursor.position += finished;
  }

  #invalid(reason: string): DecodeError {
    return new DecodeError("invalid", { offset: this.position }, reason);
  }
}

function cursorAtStart(input: Input, trace: ReaderOptions["trace"]): Cursor {
  return { input, position: input.start, bit: 0, limit: Infinity, nested: false, trace };
}
