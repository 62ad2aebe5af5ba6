/** One plan, run by compiled code where that succeeds and by the walker everywhere else. */

import { EncodeError, shortfall, show } from "../io/errors.ts";
import { Input, viewOf } from "../io/input.ts";
import { type Cursor, cursorOf, Reader } from "../io/reader.ts";
import { Writer } from "../io/writer.ts";
import type { Context } from "../layout/descriptor.ts";
import { wholeSize } from "../layout/measure.ts";
import type { Plan } from "../layout/plan.ts";
import { Buffer, endsOf } from "./buffer.ts";
import type { DecodeOptions, Destination, Source } from "./options.ts";
import { Scan } from "./scan.ts";
import { Decoder } from "./walk_decode.ts";
import { walkEncode } from "./walk_encode.ts";

export class Engine {
  constructor(readonly plan: Plan) {}

  decode(source: Source, context: Context, trace?: DecodeOptions["trace"]): unknown {
    const reader = source instanceof Buffer ? endsOf(source).reader : source;
    if (reader instanceof Reader) return this.#decodeAt(cursorOf(reader), context, trace);
    const scan = new Scan(this.plan, new Input(viewOf(reader)), 0, Infinity, undefined);
    return new Decoder(scan, context, trace).run();
  }

  #decodeAt(cursor: Cursor, context: Context, trace?: DecodeOptions["trace"]): unknown {
    const { input, position, limit } = cursor;
    if (!cursor.nested) input.keep = position;
    const scan = new Scan(this.plan, input, position, limit, undefined);
    const value = new Decoder(scan, context, trace).run();
    cursor.position = scan.position;
    return value;
  }

  encode(value: unknown, context: Context, into?: Destination): Uint8Array {
    const bytes = walkEncode(this.plan, value, context);
    if (into === undefined) return bytes;
    const writer = into instanceof Buffer ? endsOf(into).writer : into;
    if (writer instanceof Writer) {
      writer.writeBytes(bytes);
      return bytes;
    }
    if (!(writer instanceof Uint8Array)) throw new EncodeError({}, show(writer));
    if (writer.length < bytes.length) {
      throw new EncodeError({}, shortfall(bytes.length, writer.length));
    }
    writer.set(bytes);
    return writer.subarray(0, bytes.length);
  }

  size(value: unknown, context: Context): number {
    return this.plan.fixedSize ??
      (value === undefined ? wholeSize(this.plan, context) : this.encode(value, context).length);
  }
}
