import type { Descriptor } from "../layout/descriptor.ts";
import type { Input, Value } from "../layout/infer.ts";
import { contextFor, planOf } from "../layout/planner.ts";
import { Engine } from "./engine.ts";
import type { DecodeOptions, Destination, EncodeOptions, Options, Source } from "./options.ts";

export function codec<const D extends Descriptor>(layout: D, options: DecodeOptions = {}) {
  const engine = new Engine(planOf(layout, options.endian));
  const context = contextFor(engine.plan, options.context);
  return {
    decode: (source: Source) => engine.decode(source, context, options.trace) as Value<D>,
    encode: (value: Input<D>, into?: Destination) => engine.encode(value, context, into),
    size: (value?: Input<D>) => engine.size(value, context),
  };
}
export function decode<const D extends Descriptor>(
  layout: D,
  source: Source,
  options?: DecodeOptions,
): Value<D> {
  return codec(layout, options).decode(source);
}
export function encode<const D extends Descriptor>(
  layout: D,
  value: Input<D>,
  options?: EncodeOptions,
): Uint8Array {
  return codec(layout, options).encode(value, options?.into);
}
export function size<const D extends Descriptor>(
  layout: D,
  value?: Input<D>,
  options?: Options,
): number {
  return codec(layout, options).size(value);
}
