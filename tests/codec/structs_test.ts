import { assertEquals } from "@std/assert";
import { decode } from "../../mod.ts";
import { badBytes, badValue, sample } from "../support/sample.ts";

const Point = { fields: { x: "u8", y: "u8" } };

sample("a struct nests, or is embedded", {
  fields: { first: { struct: Point }, second: { struct: Point, inline: true }, z: "u8" },
  hex: "0102 0304 05",
  value: { first: { x: 1, y: 2 }, x: 3, y: 4, z: 5 },
});
sample("a layout may have no fields", { fields: {}, hex: "", value: {} });
sample("keys that the layout lacks are ignored", {
  layout: Point,
  hex: "0102",
  value: { x: 1, y: 2 },
  input: { x: 1, y: 2, z: 3 },
});
Deno.test("keys come in the order of the bytes", () => {
  const layout = { fields: { z: "u8", _: { struct: Point, inline: true }, a: "u8" } };
  assertEquals(Object.keys(decode(layout, new Uint8Array(4))), ["z", "x", "y", "a"]);
});
badValue("a struct needs an object", {
  fields: { p: { struct: Point } },
  value: { p: [1, 2] },
  message: "at p (byte 0): needs an object, got an array",
});
badValue("what every object inherits is no value", {
  fields: { constructor: "u8" },
  value: {},
  message: "it is missing",
});

const Reading = {
  endian: "big",
  fields: {
    code: "u8",
    body: {
      switch: "code",
      cases: {
        other: { bytes: 1 },
        celsius: { when: 0, type: "i16" },
        point: { when: [1, 2], struct: Point, inline: true },
        nested: { when: 3, struct: Point },
        blank: { when: 4, skip: 1 },
      },
    },
  },
};

for (
  const [hex, value] of Object.entries({
    "00 fffe": { code: 0, kind: "celsius", body: -2 },
    "01 0506": { code: 1, kind: "point", x: 5, y: 6 },
    "02 0506": { code: 2, kind: "point", x: 5, y: 6 },
    "03 0506": { code: 3, kind: "nested", body: { x: 5, y: 6 } },
    "04 00": { code: 4, kind: "blank" },
    "09 aa": { code: 9, kind: "other", body: Uint8Array.of(0xaa) },
  })
) {
  const input = { ...value, kind: undefined };
  sample(`a switch takes ${hex} as ${value.kind}`, { layout: Reading, hex, value, input });
}
sample("a switch on text", {
  fields: {
    id: { text: 4 },
    body: { switch: "id", cases: { format: { when: "fmt", type: "u8" }, other: "u16" } },
  },
  hex: "666d7420 07",
  value: { id: "fmt", kind: "format", body: 7 },
});
sample('"when" may have the padding that decoded text loses', {
  fields: {
    id: { text: 4 },
    body: { switch: "id", cases: { format: { when: "fmt ", type: "u8" }, other: "u16" } },
  },
  hex: "666d7420 07",
  value: { id: "fmt", kind: "format", body: 7 },
  input: { id: "fmt ", body: 7 },
});
sample("a switch inside a byte", {
  fields: {
    signed: "flag",
    n: {
      switch: "signed",
      cases: { i: { when: 1, bitfield: 7, signed: true }, u: { bitfield: 7 } },
    },
  },
  hex: "ff",
  value: { signed: true, kind: "i", n: -1 },
});
sample("a switch on a 64-bit value tells neighbours apart", {
  fields: {
    id: "u64be",
    n: { switch: "id", cases: { near: { when: 2n ** 60n, type: "u8" }, far: "i8" } },
  },
  hex: "1000000000000001 ff",
  value: { id: 2n ** 60n + 1n, kind: "far", n: -1 },
});
badBytes("a value without a case is refused", {
  fields: { code: "u8", body: { switch: "code", cases: { zero: { when: 0, type: "u8" } } } },
  hex: "07 00",
  message: "at body (byte 1): the switch has no case for 7",
});
badValue("kind must agree with the fields", {
  layout: Reading,
  value: { code: 0, kind: "other", body: 1 },
  message: '"kind" is "other", but the fields before it choose "celsius"',
});

for (const hidden of ["reserved", "skip"]) {
  sample(`${hidden} bits and bytes are not in the value, and are written as zeros`, {
    fields: {
      n: { bitfield: 2 },
      _0: { bitfield: 6, [hidden]: true },
      _1: { [hidden]: "n" },
      _3: { type: "u16", [hidden]: true },
      last: "u8",
      _6: { [hidden]: "rest" },
    },
    hex: "fe ffff ffff 09 ff",
    value: { n: 2, last: 9 },
    input: { n: 2, _0: 63, _3: 1, last: 9 },
    encoded: "02 0000 0000 09",
  });
  badBytes(`${hidden} bytes must be there`, {
    fields: { _0: { [hidden]: 2 } },
    hex: "00",
    message: "needs 2 bytes, 1 remains",
  });
}

sample("a computed field takes no bytes, feeds later ones, and is ignored by encode", {
  fields: {
    flbas: "u8",
    index: { computed: "(flbas >> 5 & 3) << 4 | flbas & 15", type: "u8" },
    extended: { computed: "flbas & 0x10", type: "bool" },
    wide: { computed: "index << 60", type: "u128" },
    list: { array: "u8", length: "index - 16" },
  },
  hex: "31 07",
  value: { flbas: 0x31, index: 17, extended: true, wide: 17n << 60n, list: [7] },
  input: { flbas: 0x31, index: 99, list: [7] },
});
badBytes("a computed value must fit its type", {
  fields: { kelvin: "u8", celsius: { computed: "kelvin - 273", type: "u16" } },
  hex: "00",
  message: "-273 does not fit in 16 bits",
  path: "celsius",
});
