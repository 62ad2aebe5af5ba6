import { assertEquals } from "@std/assert";
import { fromHex } from "../../lib/io/hex.ts";
import { decode, encode } from "../../mod.ts";
import { badBytes, badValue, checkSample, sample } from "../support/sample.ts";

const WIDTHS = [8, 16, 24, 32, 40, 48, 56, 64, 128];

for (const bits of WIDTHS) {
  const typed = (value) => bits > 53 ? value : Number(value);
  const bound = 1n << BigInt(bits);
  const pairsOf = (value) =>
    ((value + bound) % bound).toString(16).padStart(bits / 4, "0").match(/../g);
  const distinct = BigInt(`0x${"f1e2d3c4b5a69788796a5b4c3d2e1f0a".slice(0, bits / 4)}`);
  const ranges = {
    u: [0n, 1n, distinct, bound - 1n],
    i: [0n, -1n, distinct - bound, -bound / 2n, bound / 2n - 1n],
  };

  Deno.test(`u${bits} and i${bits} hold their whole range, in both byte orders`, () => {
    for (const [sign, values] of Object.entries(ranges)) {
      for (const value of values) {
        const [big, little] = [pairsOf(value).join(""), pairsOf(value).reverse().join("")];
        const [type, n] = [`${sign}${bits}`, typed(value)];
        checkSample({ layout: `${type}be`, hex: big, value: n });
        assertEquals(encode(`${type}be`, value), fromHex(big), "a bigint fits any width");
        checkSample({ endian: "big", fields: { n: `${type}le` }, hex: little, value: { n } });
        checkSample({ endian: "big", fields: { n: type }, hex: big, value: { n } });
        checkSample({ endian: "little", fields: { n: type }, hex: little, value: { n } });
      }
    }
  });

  for (const [sign, n] of [["u", bound], ["u", -1n], ["i", bound / 2n], ["i", -bound / 2n - 1n]]) {
    badValue(`${sign}${bits} refuses ${n}`, {
      fields: { n: `${sign}${bits}` },
      value: { n: typed(n) },
      message: `${n} does not fit in ${bits} `,
      path: "n",
    });
  }
}

for (
  const [n, shown] of [[NaN, "NaN"], [1.5, "1.5"], ["7", '"7"'], [null, "null"], [true, "true"]]
) {
  for (const type of ["u8", "i64", "uvarint", { bitfield: 16 }, { integer: 2 }]) {
    badValue(`${JSON.stringify(type)} refuses ${shown}`, {
      fields: { a: "u8", n: type },
      value: { a: 1, n },
      message: `at n (byte 1): needs an integer, got ${shown}`,
      path: "n",
      offset: 1,
    });
  }
}

sample("a wide integer also takes a number", {
  layout: "u64be",
  hex: "00 1f ff ff ff ff ff ff",
  value: 2n ** 53n - 1n,
  input: Number.MAX_SAFE_INTEGER,
});
badValue("a number that may have lost digits is refused", {
  layout: "u64",
  value: 2 ** 53,
  message: "Pass a bigint",
});
badValue("a missing field is refused", {
  fields: { a: "u8", b: "u8" },
  value: { a: 1 },
  message: "at b (byte 1): it is missing",
});

sample("floats are IEEE 754", {
  fields: { a: "f32be", b: "f32le", c: "f64be", d: "f64le" },
  hex: "3fc00000 000020c1 400921fb54442d18 000000000000f0bf",
  value: { a: 1.5, b: -10, c: Math.PI, d: -1 },
});
sample("infinities and the least subnormal survive", {
  layout: { array: "f32be", length: 3 },
  hex: "7f800000 ff800000 00000001",
  value: [Infinity, -Infinity, 2 ** -149],
});
sample("f32 rounds to the nearest single", {
  layout: "f32be",
  hex: "3dcccccd",
  value: 13421773 / 2 ** 27,
  input: 0.1,
});
Deno.test("NaN and negative zero survive", () => {
  for (const type of ["f32", "f64"]) {
    for (const n of [NaN, -0]) assertEquals(Object.is(decode(type, encode(type, n)), n), true);
  }
});
badValue("f32 refuses what would become infinite", {
  layout: "f32",
  value: 1e39,
  message: "does not fit in a 32-bit float",
});
badValue("a float refuses a bigint", { layout: "f64", value: 1n, message: "needs a number" });

sample("a complex number is its real part and then its imaginary part", {
  fields: { a: "complex64be", b: "complex128le" },
  hex: "3f800000 c0000000 000000000000e03f 0000000000001040",
  value: { a: { re: 1, im: -2 }, b: { re: 0.5, im: 4 } },
});
badValue("a complex number needs an object", { layout: "complex64", value: 1, message: "re, im" });
badValue("a complex number needs both parts", {
  layout: "complex64",
  value: { re: 1 },
  message: "needs a number, got undefined",
});

sample("a bool is a byte, and any but zero is true", {
  layout: { array: "bool", length: 3 },
  hex: "00 01 80",
  value: [false, true, true],
  encoded: "00 01 01",
});
sample("a flag is a bit", {
  fields: { a: "flag", b: "flag", c: { bitfield: 5 }, d: "flag" },
  hex: "86",
  value: { a: false, b: true, c: 1, d: true },
});
badValue("a bool refuses a number", { layout: "bool", value: 1, message: "needs true or false" });

Deno.test("varints are those of Protocol Buffers", () => {
  const nine = "ff".repeat(9);
  const unsigned = { "00": 0n, "7f": 127n, "8001": 128n, "9601": 150n, "ac02": 300n };
  const signed = { "00": 0n, "01": -1n, "02": 1n, "03": -2n, "feffffff0f": 2n ** 31n - 1n };
  unsigned[`${nine}01`] = 2n ** 64n - 1n;
  signed[`${nine}01`] = -(2n ** 63n);
  signed[`fe${"ff".repeat(8)}01`] = 2n ** 63n - 1n;
  for (const [layout, table] of [["uvarint", unsigned], ["varint", signed]]) {
    for (const [hex, value] of Object.entries(table)) checkSample({ layout, hex, value });
  }
});
sample("a padded varint is read, and written short", {
  layout: "uvarint",
  hex: "81 80 00",
  value: 1n,
  encoded: "01",
});
for (const tail of ["02", "80 00"]) {
  badBytes(`a varint whose tenth byte is ${tail} overflows`, {
    layout: "uvarint",
    hex: "ff".repeat(9) + tail,
    message: "overflows 64 bits",
    code: "invalid",
  });
}
badBytes("a varint needs its last byte", {
  layout: "varint",
  hex: "80 80",
  message: "needs 3 bytes, 2 remain",
  code: "short-input",
});
badValue("a uvarint has 64 bits", { layout: "uvarint", value: 2n ** 64n, message: "64 bits" });
badValue("a varint has 64 bits", { layout: "varint", value: 2n ** 63n, message: "64 signed bits" });

sample("an integer field is as wide as its length says", {
  endian: "big",
  fields: { n: "u8", a: { integer: "n" }, b: { integer: 2, signed: true, endian: "little" } },
  hex: "04 80000001 feff",
  value: { n: 4, a: 2n ** 31n + 1n, b: -2n },
});
sample("an integer of no bytes is zero", { layout: { integer: 0 }, hex: "", value: 0n });
sample("an integer in a window takes its fewest bytes when the size is left out", {
  endian: "big",
  fields: { n: { type: "u8", sizeOf: "a" }, a: { integer: "rest", signed: true } },
  hex: "02 0080",
  value: { n: 2, a: 128n },
  input: { a: 128 },
});
badValue("an integer field refuses what is too wide", {
  layout: { integer: 3 },
  value: 1 << 24,
  message: "16777216 does not fit in 24 bits",
});
