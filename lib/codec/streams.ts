/** Records across the chunks of a stream. */

import { checkCount } from "../io/arguments.ts";
import { DecodeError } from "../io/errors.ts";
import { type Bytes, viewOf } from "../io/input.ts";
import { StreamInput } from "../io/stream_input.ts";
import type { Context, Descriptor } from "../layout/descriptor.ts";
import type { Input, Value } from "../layout/infer.ts";
import { contextFor } from "../layout/planner.ts";
import { codec, engineOf } from "./api.ts";
import { last } from "./compiler/runtime.ts";
import type { Engine } from "./engine.ts";
import type { Options } from "./options.ts";
import { Scan } from "./scan.ts";
import { Decoder } from "./walk_decode.ts";

/** The options of a {@linkcode DecodeStream}. */
export interface DecodeStreamOptions extends Options {
  /** A larger record is an error, which bounds the stream's memory. The default is 16 MiB. */
  readonly maxRecordSize?: number;
}

/** After so many tries at one record, the next waits for an eighth more, to keep the work linear. */
const EAGER_TRIES = 64;

/** Finds the records in what has arrived. A record is decoded anew when more of it has. */
class Splitter {
  readonly input = new StreamInput();
  #position = 0;
  /** No try is worth making before the input reaches this far. */
  #awaited = 1;
  #tries = 0;

  constructor(readonly engine: Engine, readonly context: Context, readonly most: number) {}

  drain(emit: (value: never) => void): void {
    const { input } = this;
    while (input.length >= (input.closed ? this.#position + 1 : this.#awaited)) {
      const record = this.#compiled() ?? this.#walked();
      if (record === undefined) return;
      if (record.size > this.most) this.#refuse(`the record has ${record.size} bytes`);
      if (record.size === 0) this.#fail("the record takes no bytes, so the stream would never end");
      emit(record.value as never);
      input.keep = this.#position += record.size;
      this.#awaited = this.#position + 1;
      this.#tries = 0;
    }
  }

  #compiled(): { value: unknown; size: number } | undefined {
    const { input, engine } = this;
    const at = input.load(this.#position);
    const end = input.load(input.length);
    const value = engine.decoder(input.bytes, at, end, this.context);
    // A record that touches the end might have gone on, had there been more.
    const certain = last.end < end || engine.plan.fixedSize !== undefined;
    return value !== undefined && certain ? { value, size: last.end - at } : undefined;
  }

  #walked(): { value: unknown; size: number } | undefined {
    const { input } = this;
    const scan = new Scan(this.engine.plan, input, this.#position, Infinity);
    input.wanted = undefined;
    try {
      const value = new Decoder(scan, this.context).run();
      if (input.wanted === undefined) return { value, size: scan.furthest - this.#position };
    } catch (error) {
      if (input.wanted === undefined || !(error instanceof DecodeError)) throw error;
    }
    this.#await(input.wanted!);
  }

  #await(wanted: number): void {
    const held = this.input.length - this.#position;
    const needed = wanted === Infinity ? held : wanted - this.#position;
    if (needed > this.most) this.#refuse(`the record needs ${needed} bytes or more`);
    const patience = ++this.#tries > EAGER_TRIES ? held + Math.ceil(held / 8) : 0;
    const worthwhile = wanted === Infinity ? Infinity : Math.max(needed, patience);
    this.#awaited = this.#position + Math.min(worthwhile, this.most + 1);
  }

  #refuse(reason: string): never {
    this.#fail(`${reason}, and maxRecordSize is ${this.most}`);
  }

  #fail(reason: string): never {
    throw new DecodeError(
      "limit",
      { layout: this.engine.plan.name, offset: this.#position },
      reason,
    );
  }
}

/**
 * Turns chunks of bytes into records, wherever the chunks are cut. It is an error if the stream
 * ends inside a record.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { DecodeStream } from "@bitframe/bitframe";
 *
 * const chunks = ReadableStream.from([Uint8Array.of(0, 1, 0), Uint8Array.of(2)]);
 * assertEquals(await Array.fromAsync(chunks.pipeThrough(new DecodeStream("u16be"))), [1, 2]);
 * ```
 */
export class DecodeStream<const D extends Descriptor> extends TransformStream<Bytes, Value<D>> {
  /** Validates the layout now. */
  constructor(layout: D, options: DecodeStreamOptions = {}) {
    const engine = engineOf(layout, options.endian);
    const most = checkCount(options.maxRecordSize ?? 16 * 2 ** 20);
    const splitter = new Splitter(engine, contextFor(engine.plan, options.context), most);
    super({
      transform(chunk, controller): void {
        splitter.input.append(viewOf(chunk));
        splitter.drain((value) => controller.enqueue(value));
      },
      flush(controller): void {
        splitter.input.closed = true;
        splitter.drain((value) => controller.enqueue(value));
      },
    });
  }
}

/**
 * Turns records into chunks of bytes, one for each.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { EncodeStream } from "@bitframe/bitframe";
 *
 * const chunks = ReadableStream.from([1, 2]).pipeThrough(new EncodeStream("u16be"));
 * assertEquals(await Array.fromAsync(chunks), [Uint8Array.of(0, 1), Uint8Array.of(0, 2)]);
 * ```
 */
export class EncodeStream<const D extends Descriptor>
  extends TransformStream<Input<D>, Uint8Array<ArrayBuffer>> {
  /** Validates the layout now. */
  constructor(layout: D, options?: Options) {
    const { encode } = codec(layout, options);
    super({ transform: (value, controller) => controller.enqueue(encode(value)) });
  }
}
