/** What the works share: inputs that vary, and the pieces that the peers lack. */

import * as r from "restructure";

/** Seeded noise, shaped into what a drive would send. Large inputs are fewer, to fit the cache. */
export function inputsOf(size, shape = (_bytes, _view, _random) => {}) {
  let state = size;
  const random = () => (state = Math.imul(state, 1103515245) + 12345 >>> 0) >>> 8;
  return Array.from({ length: size > 4096 ? 8 : 64 }, () => {
    const bytes = Uint8Array.from({ length: size }, random);
    shape(bytes, new DataView(bytes.buffer), random);
    return bytes;
  });
}

/** An unsigned integer of 32-bit words for restructure, which has none wider. */
export function wide(words, endian) {
  const word = endian === "big" ? r.uint32be : r.uint32le;
  const shifts = Array.from({ length: words }, (_, i) => BigInt(32 * i));
  if (endian === "big") shifts.reverse();
  return {
    size: () => 4 * words,
    decode: (stream) => shifts.reduce((sum, by) => sum | BigInt(word.decode(stream)) << by, 0n),
    encode(stream, value) {
      for (const by of shifts) word.encode(stream, Number(BigInt.asUintN(32, value >> by)));
    },
  };
}

const pair = new Uint32Array(2);
const joined = new BigUint64Array(pair.buffer);

/** For the hand-written code, on a little-endian host: no DataView and no BigInt arithmetic. */
export function u64le(b, at) {
  pair[0] = b[at] | b[at + 1] << 8 | b[at + 2] << 16 | b[at + 3] << 24;
  pair[1] = b[at + 4] | b[at + 5] << 8 | b[at + 6] << 16 | b[at + 7] << 24;
  return joined[0];
}

export function putU64le(b, at, value) {
  joined[0] = value;
  putU32le(b, at, pair[0]);
  putU32le(b, at + 4, pair[1]);
}

export function u32le(b, at) {
  return (b[at] | b[at + 1] << 8 | b[at + 2] << 16 | b[at + 3] << 24) >>> 0;
}

export function putU32le(b, at, value) {
  b[at] = value;
  b[at + 1] = value >> 8;
  b[at + 2] = value >> 16;
  b[at + 3] = value >> 24;
}
