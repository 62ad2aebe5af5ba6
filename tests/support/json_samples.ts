/** Layouts with their bytes and their JSON, for the tests of the JSON form and of its schema. */

import type { Descriptor } from "../../lib/layout/descriptor.ts";

export interface JsonSample {
  name: string;
  layout: Descriptor;
  hex: string;
  json: string;
  /** The text with `bigint: "string"`, where it differs. */
  quoted?: string;
}

const COLOURS = { 0: "red", 1: "green" };

export const UNION: Descriptor = {
  fields: {
    code: "u8",
    body: {
      switch: "code",
      cases: {
        temperature: { when: 0, inline: true, struct: { fields: { celsius: "i8" } } },
        label: { when: 1, text: "rest" },
        nothing: { when: 2, reserved: 1 },
        other: { bytes: "rest" },
      },
    },
  },
};

const TAIL: Descriptor = {
  fields: {
    a: "u8",
    b: { type: "u8", if: "a" },
    tail: { inline: true, truncate: true, struct: { fields: { c: "u8", d: "u8" } } },
  },
};

export const JSON_SAMPLES: JsonSample[] = [
  {
    name: "every digit of a 128-bit counter",
    layout: { fields: { errors: "u128le" } },
    hex: "0c000000 00000000 00000000 01000000",
    json: '{"errors":79228162514264337593543950348}',
    quoted: '{"errors":"79228162514264337593543950348"}',
  },
  {
    name: "the width of the field decides what is quoted, not the value",
    layout: { fields: { narrow: "u48be", wide: "i64be", counter: { integer: 1 }, v: "uvarint" } },
    hex: "ffffffffffff ffffffffffffffff 07 ac02",
    json: '{"narrow":281474976710655,"wide":-1,"counter":7,"v":300}',
    quoted: '{"narrow":281474976710655,"wide":"-1","counter":"7","v":"300"}',
  },
  {
    name: "bytes are lower-case hex",
    layout: { fields: { wwn: { bytes: 4 }, none: { bytes: "rest" } } },
    hex: "5000C50A",
    json: '{"wwn":"5000c50a","none":""}',
  },
  {
    name: "hostile text stays text",
    layout: { fields: { serial: { text: 8 } } },
    hex: "41 0a 22 5c 1b 7f 9b ff",
    json: String.raw`{"serial":"A\n\"\\\u001b\u007f\u009b` + '\xff"}',
  },
  {
    name: "names are siblings, and null where a value has none",
    layout: {
      fields: {
        a: { type: "u8", names: COLOURS },
        b: { type: "u8", names: COLOURS },
        c: { type: "bool", names: COLOURS },
        list: { array: { type: "u8", names: COLOURS } },
      },
    },
    hex: "01 02 00 00 07",
    json: '{"a":1,"aName":"green","b":2,"bName":null,"c":false,"cName":"red",' +
      '"list":[0,7],"listName":["red",null]}',
  },
  {
    name: "floats that JSON has no number for",
    layout: { endian: "big", fields: { list: { array: "f32", length: 5 }, z: "complex64" } },
    hex: "7fc00000 7f800000 ff800000 80000000 3fc00000 7f800000 40000000",
    json: '{"list":["NaN","Infinity","-Infinity",-0.0,1.5],"z":{"re":"Infinity","im":2}}',
  },
  {
    name: "a float that is a large integer",
    layout: "f64be",
    hex: "4400000000000000",
    json: "36893488147419103000",
  },
  {
    name: "hidden fields are left out, and computed and constant ones are not",
    layout: {
      fields: {
        magic: { bytes: 2, const: Uint8Array.of(0x55, 0xaa) },
        _2: { reserved: 1 },
        kelvin: "u16be",
        celsius: { computed: "kelvin - 273", type: "i16" },
      },
    },
    hex: "55aa 00 012c",
    json: '{"magic":"55aa","kelvin":300,"celsius":27}',
  },
  {
    name: "an inline case",
    layout: UNION,
    hex: "00 fe",
    json: '{"code":0,"kind":"temperature","celsius":-2}',
  },
  {
    name: "a case of text",
    layout: UNION,
    hex: "01 4142",
    json: '{"code":1,"kind":"label","body":"AB"}',
  },
  { name: "a hidden case", layout: UNION, hex: "02 00", json: '{"code":2,"kind":"nothing"}' },
  {
    name: "a case of bytes",
    layout: UNION,
    hex: "03 4142",
    json: '{"code":3,"kind":"other","body":"4142"}',
  },
  { name: "optional fields, absent", layout: TAIL, hex: "00 05", json: '{"a":0,"c":5}' },
  {
    name: "optional fields, present",
    layout: TAIL,
    hex: "01 02 03 04",
    json: '{"a":1,"b":2,"c":3,"d":4}',
  },
  {
    name: "arrays of arrays as the whole layout",
    layout: { array: { array: { bytes: 1 }, length: 2 } },
    hex: "0a 0b 0c 0d",
    json: '[["0a","0b"],["0c","0d"]]',
  },
];
