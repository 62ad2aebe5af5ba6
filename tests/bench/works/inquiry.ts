import { Parser } from "binary-parser";
import * as P from "micro-packed";
import * as r from "restructure";
import { inputsOf } from "./shared.ts";

const bits = (bitfield) => ({ bitfield });
const unused = (bitfield) => ({ bitfield, skip: true });

const layout = {
  endian: "big",
  bitOrder: "msb",
  fields: {
    qualifier: bits(3),
    deviceType: bits(5),
    rmb: bits(1),
    luCong: bits(1),
    _1: unused(6),
    version: "u8",
    _3: unused(2),
    normAca: bits(1),
    hiSup: bits(1),
    format: bits(4),
    additionalLength: "u8",
    sccs: bits(1),
    acc: bits(1),
    tpgs: bits(2),
    thirdPartyCopy: bits(1),
    _5: unused(2),
    protect: bits(1),
    _6: unused(1),
    encServ: bits(1),
    _6b: unused(12),
    cmdQue: bits(1),
    _7: unused(1),
    vendor: { text: 8 },
    product: { text: 16 },
    revision: { text: 4 },
  },
};

function trim(text) {
  let length = text.length;
  while (length > 0 && (text.charCodeAt(length - 1) | 0x20) === 0x20) length--;
  return text.slice(0, length);
}

// deno-fmt-ignore
function hand(b) {
  return {
    qualifier: b[0] >> 5, deviceType: b[0] & 31, rmb: b[1] >> 7, luCong: b[1] >> 6 & 1,
    version: b[2], normAca: b[3] >> 5 & 1, hiSup: b[3] >> 4 & 1, format: b[3] & 15,
    additionalLength: b[4], sccs: b[5] >> 7, acc: b[5] >> 6 & 1, tpgs: b[5] >> 4 & 3,
    thirdPartyCopy: b[5] >> 3 & 1, protect: b[5] & 1, encServ: b[6] >> 6 & 1, cmdQue: b[7] >> 1 & 1,
    vendor: trim(String.fromCharCode(b[8], b[9], b[10], b[11], b[12], b[13], b[14], b[15])),
    product: trim(String.fromCharCode(
      b[16], b[17], b[18], b[19], b[20], b[21], b[22], b[23],
      b[24], b[25], b[26], b[27], b[28], b[29], b[30], b[31],
    )),
    revision: trim(String.fromCharCode(b[32], b[33], b[34], b[35])),
  };
}

const small = Object.entries(layout.fields)
  .filter(([, field]) => !field.text)
  .map(([name, field]) => [name, field.bitfield ?? 8]);
const texts = [["vendor", 8], ["product", 16], ["revision", 4]];

const parser = new Parser().endianness("big");
for (const [name, width] of small) parser[width === 8 ? "uint8" : `bit${width}`](name);
for (const [name, length] of texts) parser.string(name, { length, formatter: trim });

const packed = P.struct(Object.fromEntries([
  ...small.map(([name, width]) => [name, width === 8 ? P.U8 : P.bits(width)]),
  ...texts.map(([name, size]) => [name, P.apply(P.string(size), { encode: trim, decode: String })]),
]));

// restructure has no integer bitfields: its way is a whole byte and computed properties.
const structure = new r.Struct({
  _0: r.uint8,
  _1: r.uint8,
  version: r.uint8,
  _3: r.uint8,
  additionalLength: r.uint8,
  _5: r.uint8,
  _6: r.uint8,
  _7: r.uint8,
  qualifier: (v) => v._0 >> 5,
  deviceType: (v) => v._0 & 31,
  rmb: (v) => v._1 >> 7,
  luCong: (v) => v._1 >> 6 & 1,
  normAca: (v) => v._3 >> 5 & 1,
  hiSup: (v) => v._3 >> 4 & 1,
  format: (v) => v._3 & 15,
  sccs: (v) => v._5 >> 7,
  acc: (v) => v._5 >> 6 & 1,
  tpgs: (v) => v._5 >> 4 & 3,
  thirdPartyCopy: (v) => v._5 >> 3 & 1,
  protect: (v) => v._5 & 1,
  encServ: (v) => v._6 >> 6 & 1,
  cmdQue: (v) => v._7 >> 1 & 1,
  ...Object.fromEntries(texts.map(([name, size]) => [name, new r.String(size)])),
});
structure.process = function () {
  for (const [name] of texts) this[name] = trim(this[name]);
};

export const inquiry = {
  title: "decode INQUIRY, 36 B",
  layout,
  inputs: inputsOf(36, (bytes, _, random) => {
    const word = (size) =>
      random().toString(36).repeat(4).slice(0, size - random() % 4).padEnd(size);
    new TextEncoder().encodeInto(word(8) + word(16) + word(4), bytes.subarray(8));
  }),
  hand,
  peers: {
    "binary-parser": (bytes) => parser.parse(bytes),
    restructure: (bytes) => structure.fromBuffer(bytes),
    "micro-packed": (bytes) => packed.decode(bytes),
  },
  targets: { hand: 1.25, peer: 20 },
};
