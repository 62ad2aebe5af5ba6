import { Parser } from "binary-parser";
import * as P from "micro-packed";
import * as r from "restructure";
import { inputsOf, u32le, u64le, wide } from "./shared.ts";

const COUNTERS = [
  "unitsRead",
  "unitsWritten",
  "reads",
  "writes",
  "busyTime",
  "powerCycles",
  "hours",
  "unsafeShutdowns",
  "mediaErrors",
  "errorEntries",
];
const counters = (type) => Object.fromEntries(COUNTERS.map((name) => [name, type]));

/** The fields of the log, in the types of one library. */
function fieldsOf({ u8, u16, u32, u128, gap, list }) {
  return {
    warning: u8,
    temperature: u16,
    spare: u8,
    spareThreshold: u8,
    used: u8,
    _6: gap(26),
    ...counters(u128),
    warningTime: u32,
    criticalTime: u32,
    sensors: list(u16, 8),
    _216: gap(296),
  };
}

const layout = {
  endian: "little",
  size: 512,
  fields: fieldsOf({
    ...{ u8: "u8", u16: "u16", u32: "u32", u128: "u128" },
    gap: (skip) => ({ skip }),
    list: (array, length) => ({ array, length }),
  }),
};

function u128(b, at) {
  const low = u64le(b, at);
  return (u32le(b, at + 8) | u32le(b, at + 12)) === 0 ? low : u64le(b, at + 8) << 64n | low;
}

// deno-fmt-ignore
function hand(b) {
  return {
    warning: b[0], temperature: b[1] | b[2] << 8, spare: b[3], spareThreshold: b[4], used: b[5],
    unitsRead: u128(b, 32), unitsWritten: u128(b, 48), reads: u128(b, 64), writes: u128(b, 80),
    busyTime: u128(b, 96), powerCycles: u128(b, 112), hours: u128(b, 128),
    unsafeShutdowns: u128(b, 144), mediaErrors: u128(b, 160), errorEntries: u128(b, 176),
    warningTime: u32le(b, 192), criticalTime: u32le(b, 196),
    sensors: [
      b[200] | b[201] << 8, b[202] | b[203] << 8, b[204] | b[205] << 8, b[206] | b[207] << 8,
      b[208] | b[209] << 8, b[210] | b[211] << 8, b[212] | b[213] << 8, b[214] | b[215] << 8,
    ],
  };
}

const halves = new Parser().uint64le("low").uint64le("high");
const parser = new Parser().endianness("little")
  .uint8("warning").uint16("temperature").uint8("spare").uint8("spareThreshold").uint8("used")
  .seek(26);
for (const name of COUNTERS) {
  parser.nest(name, { type: halves, formatter: ({ low, high }) => high << 64n | low });
}
parser.uint32("warningTime").uint32("criticalTime").array("sensors", {
  type: "uint16le",
  length: 8,
});

const packed = P.struct(fieldsOf({
  ...{ u8: P.U8, u16: P.U16LE, u32: P.U32LE, u128: P.U128LE },
  gap: (size) => P.bytes(size),
  list: (type, length) => P.array(length, type),
}));

const structure = new r.Struct(fieldsOf({
  ...{ u8: r.uint8, u16: r.uint16le, u32: r.uint32le, u128: wide(4, "little") },
  gap: (size) => new r.Reserved(r.uint8, size),
  list: (type, length) => new r.Array(type, length),
}));

export const smartLog = {
  title: "decode the SMART log, 512 B",
  layout,
  // Real counters stay far below 2^64. One in 160 here does not.
  inputs: inputsOf(512, (bytes, _, random) => {
    for (let at = 32; at < 192; at += 16) if (random() % 160) bytes.fill(0, at + 5, at + 16);
  }),
  hand,
  peers: {
    "binary-parser": (bytes) => parser.parse(bytes),
    restructure: (bytes) => structure.fromBuffer(bytes),
    "micro-packed": (bytes) => packed.decode(bytes),
  },
  targets: { hand: 1.25, peer: 4 },
};
