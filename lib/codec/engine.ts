/** One plan, run by generated code where that succeeds and by the walker everywhere else. */

import { EncodeError, shortfall, show } from "../io/errors.ts";
import { copyOf, Input, viewOf } from "../io/input.ts";
import { type Cursor, cursorOf, Reader } from "../io/reader.ts";
import { Writer } from "../io/writer.ts";
import type { Context } from "../layout/descriptor.ts";
import { wholeSize } from "../layout/measure.ts";
import type { Plan } from "../layout/plan.ts";
import { Buffer, endsOf } from "./buffer.ts";
import { decoderOf, encoderOf } from "./compiler/compile.ts";
import type { CompiledDecoder } from "./compiler/decoder.ts";
import type { CompiledEncoder } from "./compiler/encoder.ts";
import { last } from "./compiler/runtime.ts";
import type { DecodeOptions, Destination, Source } from "./options.ts";
import type { FieldRecord } from "./walker/report.ts";
import { Scan } from "./walker/scan.ts";
import { Decoder } from "./walker/decoder.ts";
import { walkEncode } from "./walker/encoder.ts";

type Trace = DecodeOptions["trace"];

/** Stands in for generated code where there is none. */
const giveUp = (): undefined => undefined;

export class Engine {
  /** Each is compiled when it is first used. */
  #atZero: CompiledDecoder = (...rest) =>
    (this.#atZero = decoderOf(this.plan, true) ?? giveUp)(...rest);
  decoder: CompiledDecoder = (...rest) => (this.decoder = decoderOf(this.plan) ?? giveUp)(...rest);
  encoder: CompiledEncoder = (...rest) => (this.encoder = encoderOf(this.plan) ?? giveUp)(...rest);

  constructor(readonly plan: Plan) {}

  decode(source: Source, context: Context, trace?: Trace): unknown {
    if (source instanceof Uint8Array && !trace) return this.decodeBytes(source, context);
    const reader = source instanceof Buffer ? endsOf(source).reader : source;
    if (reader instanceof Reader) return this.#decodeAt(cursorOf(reader), context, trace);
    const bytes = viewOf(reader);
    return trace ? this.#walk(bytes, context, trace) : this.decodeBytes(bytes, context);
  }

  decodeBytes(bytes: Uint8Array, context: Context): unknown {
    return this.#atZero(bytes, 0, bytes.length, context) ?? this.#walk(bytes, context);
  }

  #walk(bytes: Uint8Array, context: Context, trace?: Trace): unknown {
    return new Decoder(new Scan(this.plan, new Input(bytes), 0, Infinity), context, trace).run();
  }

  #decodeAt(cursor: Cursor, context: Context, own: Trace): unknown {
    const { input, position, limit } = cursor;
    if (!cursor.nested) input.keep = position;
    const trace = cursor.trace ? tracing(cursor, own) : own;
    // Generated code needs the bytes in memory, which of a file only a fixed size can promise.
    const size = input.inMemory ? Infinity : this.plan.fixedSize;
    if (size !== undefined && trace === undefined) {
      const available = input.reach(Math.min(position + size, limit)) - position;
      const at = input.load(position, available);
      const value = this.decoder(input.bytes, at, at + available, context);
      if (value !== undefined) {
        cursor.position += last.end - at;
        return value;
      }
    }
    const scan = new Scan(this.plan, input, position, limit);
    const value = new Decoder(scan, context, trace).run();
    cursor.position = scan.position;
    return value;
  }

  encode(value: unknown, context: Context, into?: Destination): Uint8Array {
    const array = into instanceof Uint8Array ? into : undefined;
    const bytes = this.encoder(value, context, array) ?? walkEncode(this.plan, value, context);
    if (into === undefined) return bytes;
    if (bytes !== into) return this.#deliver(bytes, into);
    return bytes.length === this.plan.fixedSize ? bytes : bytes.subarray(0, this.plan.fixedSize);
  }

  #deliver(bytes: Uint8Array, into: Destination): Uint8Array {
    const place = { layout: this.plan.name };
    const writer = into instanceof Buffer ? endsOf(into).writer : into;
    if (writer instanceof Writer) {
      writer.writeBytes(bytes);
      return bytes;
    }
    if (!(writer instanceof Uint8Array)) {
      const reason = `"into" is ${show(into)}. Pass a Uint8Array, a Buffer or a Writer`;
      throw new EncodeError(place, reason);
    }
    if (writer.length < bytes.length) {
      throw new EncodeError({ ...place, offset: 0 }, shortfall(bytes.length, writer.length));
    }
    writer.set(bytes);
    return writer.subarray(0, bytes.length);
  }

  size(value: unknown, context: Context): number {
    return this.plan.fixedSize ??
      (value === undefined ? wholeSize(this.plan, context) : this.encode(value, context).length);
  }
}

/** Tells a Reader's trace of each field, as of a read of its own. */
function tracing({ input, trace }: Cursor, own: Trace): Trace {
  return (field: FieldRecord) => {
    const { offset, bit, bits } = field;
    const size = Math.ceil((bit + bits) / 8);
    const at = input.load(offset, size);
    if (bits > 0) trace!({ offset, bytes: copyOf(input.bytes, at, size) });
    own?.(field);
  };
}
