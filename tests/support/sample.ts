/** One sample checks decode, encode and size, on both engines. */

import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { fromHex, toHex } from "../../lib/io/hex.ts";
import { decode, DecodeError, encode, EncodeError, LayoutError, size } from "../../mod.ts";
import { enginesOf } from "./engines.ts";

function layoutOf({ layout, ...rest }) {
  const { fields, name, endian, bitOrder, size, context, validate } = rest;
  return layout ?? { fields, name, endian, bitOrder, size, context, validate };
}

/** The compiled functions, which must exist unless `walkerOnly` is true or names the direction. */
function compiledOf(layout, { options, walkerOnly }) {
  const { compiled } = enginesOf(layout, options);
  const pick = (direction) => {
    if (walkerOnly === true || walkerOnly === direction) return undefined;
    assert(compiled[direction], `the layout has no compiled ${direction}r`);
    return compiled[direction];
  };
  return { decode: pick("decode"), encode: pick("encode") };
}

/**
 * `hex` decodes to `value`. `value`, and `input` if there is one, encode to `encoded`, which is
 * `hex` unless stated; `encoded: null` says that the value is not for encoding. The layout is
 * `layout`, or else the keys `fields`, `endian` and so on.
 */
export function checkSample(sample) {
  const { hex, value, input = value, encoded = hex, options } = sample;
  const layout = layoutOf(sample);
  const { walker } = enginesOf(layout, options);
  const compiled = compiledOf(layout, sample);
  const bytes = fromHex(hex);

  assertEquals(decode(layout, bytes, options), value, "decode");
  assertEquals(walker.decode(bytes).value, value, "the walker's decode");
  if (compiled.decode) {
    assertEquals(compiled.decode(bytes), walker.decode(bytes), "compiled decode");
  }
  if (encoded === null) return;

  const expected = toHex(fromHex(encoded), " ");
  for (const given of new Set([input, value])) {
    assertEquals(toHex(encode(layout, given, options), " "), expected, "encode");
    assertEquals(toHex(walker.encode(given), " "), expected, "the walker's encode");
    if (compiled.encode) assertEquals(compiled.encode(given), fromHex(encoded), "compiled encode");
    assertEquals(size(layout, given, options), fromHex(encoded).length, "size");
  }
}

/** A test of {@linkcode checkSample}. */
export function sample(title, details) {
  Deno.test(title, () => checkSample(details));
}

function checkError(error, { message, path, offset, code }) {
  assertStringIncludes(error.message, message);
  for (const [key, expected] of Object.entries({ path, offset, code })) {
    if (expected !== undefined) assertEquals(error[key], expected, key);
  }
}

/** A test that `hex` is refused with `message`, and with `path`, `offset` and `code` if given. */
export function badBytes(title, details) {
  Deno.test(title, () => {
    const [layout, bytes] = [layoutOf(details), fromHex(details.hex)];
    checkError(assertThrows(() => decode(layout, bytes, details.options), DecodeError), details);
    assertEquals(enginesOf(layout, details.options).compiled.decode?.(bytes), undefined);
  });
}

/** A test that `value` is refused with `message`, and with `path` and `offset` if given. */
export function badValue(title, details) {
  Deno.test(title, () => {
    const [layout, { value, options }] = [layoutOf(details), details];
    checkError(assertThrows(() => encode(layout, value, options), EncodeError), details);
    assertEquals(enginesOf(layout, options).compiled.encode?.(value), undefined);
  });
}

/** A test that a descriptor is refused with `message`, and with `path` if given. */
export function badLayout(title, details) {
  Deno.test(title, () => {
    const use = () => decode(layoutOf(details), new Uint8Array(0), details.options);
    checkError(assertThrows(use, LayoutError), details);
  });
}
