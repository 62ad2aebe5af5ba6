/** Writing primitives by hand. */

import { charsetOf, checkCount, type OrderOptions, seekTarget, type Whence } from "./arguments.ts";
import { EncodeError, show } from "./errors.ts";
import { floatMisfit, integerMisfit, textMisfit } from "./misfit.ts";
import { fits, fitsFloat, NUMBER_BITS, writeBigInt, writeFloat, writeNumber } from "./numbers.ts";
import { type BitOrder, checkBitOrder, checkEndian, defaultEndian, type Endian } from "./order.ts";
import { type Sink, sinkOf, type WritableFile } from "./sink.ts";
import { type Encoding, isPaired, textSize, writeText } from "./text.ts";
import { varintSize, writeVarint } from "./varint.ts";

const ZEROS = /* @__PURE__ */ new Uint8Array(4096);

/**
 * Writes numbers, text and bytes to memory or a file. `encode(layout, value, { into: writer })`
 * writes a layout at its position. A value that does not fit is an {@linkcode EncodeError}.
 * Whole bytes reach a file at once: there is nothing to flush.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Writer } from "@bitframe/bitframe";
 *
 * const writer = new Writer(undefined, { endian: "big" });
 * writer.writeUint16(0x0102);
 * writer.zeroFill(1);
 * assertEquals(writer.bytes(), Uint8Array.of(1, 2, 0));
 * ```
 */
export class Writer {
  #sink: Sink;
  #big: boolean;
  #msb: boolean;
  /** The byte that {@linkcode Writer.writeBits} has begun, and how many of its bits are written. */
  #partial = 0;
  #bit = 0;
  /** One array for each size of a number, so that writing one allocates nothing. */
  readonly #scratches: Uint8Array[] = [];

  /** Writes into given bytes, to a file from where it stands, or else to memory that grows. */
  constructor(destination?: Uint8Array | WritableFile, options: OrderOptions = {}) {
    this.#sink = sinkOf(destination);
    this.#big = checkEndian(options.endian ?? defaultEndian()) === "big";
    this.#msb = checkBitOrder(options.bitOrder ?? "lsb") === "msb";
  }

  /** The byte order of the writes to come. */
  get endian(): Endian {
    return this.#big ? "big" : "little";
  }
  set endian(endian: Endian) {
    this.#big = checkEndian(endian) === "big";
  }

  /** The order in which {@linkcode Writer.writeBits} fills a byte. */
  get bitOrder(): BitOrder {
    return this.#msb ? "msb" : "lsb";
  }
  set bitOrder(order: BitOrder) {
    this.#msb = checkBitOrder(order) === "msb";
  }

  /** The offset of the next byte. */
  get position(): number {
    return this.#sink.position;
  }

  /** A view of all that was written to memory. */
  bytes(): Uint8Array {
    return this.#aligned().written();
  }

  /** Starts again at the start, or on another destination. */
  reset(destination?: Uint8Array | WritableFile): void {
    if (destination === undefined) this.#sink.rewind();
    else this.#sink = sinkOf(destination);
    this.#partial = this.#bit = 0;
  }

  /** Moves, and gives the new position. */
  seek(offset: number, from: Whence = "start"): number {
    const sink = this.#aligned();
    const target = seekTarget(offset, from, sink.position, () => sink.end());
    if (target < 0) throw this.#refuse(`cannot go to byte ${target}: it is before the start`);
    sink.seek(target);
    return target;
  }

  /** Writes zeros in what is left of a byte, and on to a multiple of `size` bytes. */
  align(size: number = 1): void {
    const step = checkCount(size) || 1;
    if (this.#bit > 0) this.writeBits(0, 8 - this.#bit);
    this.zeroFill((step - this.position % step) % step);
  }

  /** Writes `size` zero bytes. */
  zeroFill(size: number): void {
    this.#aligned().claim(checkCount(size));
    for (let left = size; left > 0; left -= ZEROS.length) this.#sink.write(ZEROS.subarray(0, left));
  }

  /** Writes all of `bytes`. */
  writeBytes(bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) throw this.#refuse(`needs bytes, got ${show(bytes)}`);
    this.#aligned().write(bytes);
  }

  /** Writes text, without a terminator. */
  writeText(text: string, encoding: Encoding = "latin1"): void {
    const charset = charsetOf(encoding, this.endian);
    const misfit = textMisfit(text, charset);
    if (misfit !== undefined) throw this.#refuse(misfit);
    const size = textSize(text, charset);
    const bytes = new Uint8Array(isPaired(charset) ? size + size % 2 : size);
    writeText(bytes, 0, bytes.length, charset, 0x20, text);
    this.writeBytes(bytes);
  }

  /** Writes one bit. */
  writeBit(value: boolean): void {
    this.writeBits(this.#boolean(value), 1);
  }

  /** Writes an unsigned integer of up to 53 bits, from any bit on. */
  writeBits(value: number, bits: number): void {
    const end = this.#bit + checkCount(bits, NUMBER_BITS);
    if (!fits(value, bits, false)) throw this.#refuse(integerMisfit(value, bits, false));
    this.#sink.claim((end + 7) >> 3);
    const touched = this.#scratch((end >> 3) + 1).fill(0);
    touched[0] = this.#partial;
    writeNumber(touched, 0, this.#bit, bits, this.#msb, Number(value));
    const finished = this.#scratch(end >> 3);
    for (let i = 0; i < finished.length; i++) finished[i] = touched[i];
    this.#sink.write(finished);
    this.#partial = touched[end >> 3];
    this.#bit = end & 7;
  }

  /** Writes a byte: 1 or 0. */
  writeBool(value: boolean): void {
    this.#integer(this.#boolean(value), 1, false);
  }

  /** Writes a byte. */
  writeByte(value: number): void {
    this.#integer(value, 1, false);
  }

  /** Writes an unsigned 8-bit integer. */
  writeUint8(value: number): void {
    this.#integer(value, 1, false);
  }

  /** Writes a signed 8-bit integer. */
  writeInt8(value: number): void {
    this.#integer(value, 1, true);
  }

  /** Writes an unsigned 16-bit integer. */
  writeUint16(value: number): void {
    this.#integer(value, 2, false);
  }

  /** Writes a signed 16-bit integer. */
  writeInt16(value: number): void {
    this.#integer(value, 2, true);
  }

  /** Writes an unsigned 32-bit integer. */
  writeUint32(value: number): void {
    this.#integer(value, 4, false);
  }

  /** Writes a signed 32-bit integer. */
  writeInt32(value: number): void {
    this.#integer(value, 4, true);
  }

  /** Writes an unsigned 64-bit integer. */
  writeUint64(value: bigint | number): void {
    this.#integer(value, 8, false);
  }

  /** Writes a signed 64-bit integer. */
  writeInt64(value: bigint | number): void {
    this.#integer(value, 8, true);
  }

  /** Writes an unsigned integer of up to 16 bytes. */
  writeUint(value: bigint | number, size: number): void {
    this.#integer(value, checkCount(size, 16), false);
  }

  /** Writes a signed integer of up to 16 bytes. */
  writeInt(value: bigint | number, size: number): void {
    this.#integer(value, checkCount(size, 16), true);
  }

  /** Writes an IEEE 754 single. */
  writeFloat32(value: number): void {
    this.#float(value, 4);
  }

  /** Writes an IEEE 754 double. */
  writeFloat64(value: number): void {
    this.#float(value, 8);
  }

  /** Writes a base-128 integer. */
  writeUvarint(value: bigint | number): void {
    this.#varint(value, false);
  }

  /** Writes a zigzag-coded base-128 integer. */
  writeVarint(value: bigint | number): void {
    this.#varint(value, true);
  }

  #integer(value: bigint | number, size: number, signed: boolean): void {
    if (!fits(value, 8 * size, signed)) throw this.#refuse(integerMisfit(value, 8 * size, signed));
    const scratch = this.#scratch(size);
    if (typeof value === "number") writeNumber(scratch, 0, 0, 8 * size, this.#big, value);
    else writeBigInt(scratch, 0, 0, 8 * size, this.#big, value);
    this.#aligned().write(scratch);
  }

  #float(value: number, size: number): void {
    if (!fitsFloat(value, size)) throw this.#refuse(floatMisfit(value));
    const scratch = this.#scratch(size);
    writeFloat(scratch, 0, size, this.#big, value);
    this.#aligned().write(scratch);
  }

  #varint(value: bigint | number, signed: boolean): void {
    if (!fits(value, 64, signed)) throw this.#refuse(integerMisfit(value, 64, signed));
    const size = varintSize(BigInt(value), signed);
    const scratch = this.#scratch(size);
    writeVarint(scratch, 0, size, signed, BigInt(value));
    this.#aligned().write(scratch);
  }

  /** Not shared between writers, as a file may use another while it is written to. */
  #scratch(size: number): Uint8Array {
    return this.#scratches[size] ??= new Uint8Array(size);
  }

  #boolean(value: boolean): number {
    if (typeof value === "boolean") return Number(value);
    throw this.#refuse(`needs true or false, got ${show(value)}`);
  }

  #aligned(): Sink {
    if (this.#bit === 0) return this.#sink;
    throw this.#refuse(`${8 - this.#bit} bits of this byte are unwritten. Call align() first`);
  }

  #refuse(reason: string): EncodeError {
    return new EncodeError({ offset: this.position }, reason);
  }
}
