/** The two engines, each on its own: the compiled one here never falls back to the walker. */

import { decoderOf, encoderOf } from "../../lib/codec/compiler/compile.ts";
import { last } from "../../lib/codec/compiler/runtime.ts";
import { Scan } from "../../lib/codec/walker/scan.ts";
import { Decoder } from "../../lib/codec/walker/decoder.ts";
import { walkEncode } from "../../lib/codec/walker/encoder.ts";
import { Input } from "../../lib/io/input.ts";
import { contextFor, planOf } from "../../lib/layout/planner.ts";
import { BitframeError } from "../../mod.ts";

/** The result of a call, or the error of ours that it throws. Any other error is a bug. */
export function outcome(call) {
  try {
    return { result: call() };
  } catch (error) {
    if (error instanceof BitframeError) return { error };
    throw error;
  }
}

/** Decoders give `{ value, end }`. Compiled functions give undefined where they give up. */
export function enginesOf(layout, options = {}) {
  const plan = planOf(layout, options.endian);
  const context = contextFor(plan, options.context);
  const [decoder, encoder] = [decoderOf(plan), encoderOf(plan)];
  return {
    walker: {
      decode(bytes) {
        const scan = new Scan(plan, new Input(bytes), 0, Infinity);
        return { value: new Decoder(scan, context).run(), end: scan.position };
      },
      encode: (value) => walkEncode(plan, value, context),
    },
    compiled: {
      decode: decoder && ((bytes) => {
        const value = decoder(bytes, 0, bytes.length, context);
        return value === undefined ? undefined : { value, end: last.end };
      }),
      encode: encoder && ((value, into) => encoder(value, context, into)),
    },
  };
}
