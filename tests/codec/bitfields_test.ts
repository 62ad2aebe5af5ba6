import { toHex } from "../../lib/io/hex.ts";
import { badValue, checkSample, sample } from "../support/sample.ts";

sample("bitfields fill each byte from bit 0", {
  fields: {
    a: { bitfield: 3 },
    b: { bitfield: 4 },
    c: { bitfield: 1 },
    d: { bitfield: 12 },
    e: { bitfield: 4 },
  },
  hex: "c7 ff 1f",
  value: { a: 7, b: 8, c: 1, d: 0xfff, e: 1 },
});
sample("32 bits across five bytes, most significant first", {
  bitOrder: "msb",
  fields: { a: { bitfield: 4 }, b: { bitfield: 32 }, c: { bitfield: 4 } },
  hex: "87 75 09 91 10",
  value: { a: 8, b: 2001770769, c: 0 },
});

/** The reference: the record is one long number, of which each field is a run of binary digits. */
function pack(parts, bitOrder) {
  const runs = parts.map(([bits, value]) =>
    bits === 0 ? "" : BigInt.asUintN(bits, value).toString(2).padStart(bits, "0")
  );
  const digits = (bitOrder === "msb" ? runs : runs.reverse()).join("");
  const bytes = Uint8Array.from(digits.match(/.{8}/g), (byte) => parseInt(byte, 2));
  return toHex(bitOrder === "msb" ? bytes : bytes.reverse());
}

const PATTERN = 0x9e3779b97f4a7c15f39cc0605cedc835n;

for (const bitOrder of ["lsb", "msb"]) {
  for (const signed of [false, true]) {
    Deno.test(`every ${signed ? "" : "un"}signed width at every bit offset, ${bitOrder}`, () => {
      for (let bits = 1; bits <= 128; bits++) {
        const top = 1n << BigInt(bits - 1);
        const wrap = (value) => (signed ? BigInt.asIntN : BigInt.asUintN)(bits, value);
        for (let lead = 0; lead < 8; lead++) {
          const trail = 8 - (lead + bits) % 8;
          const fields = {
            ...lead > 0 && { lead: { bitfield: lead } },
            n: { bitfield: bits, signed },
            trail: { bitfield: trail },
          };
          const layout = { bitOrder, fields };
          // The neighbours are all ones beside zeros and all zeros beside ones, to show any spill.
          for (const [n, fill] of [[0n, 1], [-1n, 0], [top, 1], [top - 1n, 0], [PATTERN, 1]]) {
            const value = {
              ...lead > 0 && { lead: fill * (2 ** lead - 1) },
              n: bits > 53 ? wrap(n) : Number(wrap(n)),
              trail: fill * (2 ** trail - 1),
            };
            const hex = pack([[lead, BigInt(-fill)], [bits, n], [trail, BigInt(-fill)]], bitOrder);
            checkSample({ layout, hex, value });
          }
        }
      }
    });
  }
}

sample("a bitfield of whole, aligned bytes follows a stated byte order", {
  endian: "big",
  fields: { a: { bitfield: 24 }, b: { bitfield: 16, endian: "little" } },
  hex: "010203 0405",
  value: { a: 0x010203, b: 0x0504 },
});
sample("the call's byte order does not move bitfields", {
  fields: { a: { bitfield: 16 }, b: "u16" },
  options: { endian: "big" },
  hex: "0102 0102",
  value: { a: 0x0201, b: 0x0102 },
});
sample("a nested layout without a name takes the bit order around it, a named one keeps its own", {
  bitOrder: "msb",
  fields: {
    plain: { struct: { fields: { a: { bitfield: 4 }, b: { bitfield: 4 } } } },
    named: { struct: { name: "nibbles", fields: { a: { bitfield: 4 }, b: { bitfield: 4 } } } },
  },
  hex: "12 12",
  value: { plain: { a: 1, b: 2 }, named: { a: 2, b: 1 } },
});
sample("an array of bits is packed", {
  fields: { flags: { array: "flag", length: 4 }, triples: { array: { bitfield: 3 }, length: 4 } },
  hex: "15 8d",
  value: { flags: [true, false, true, false], triples: [1, 2, 3, 4] },
});

for (
  const [n, signed, range] of [[9, false, "3 bits (0 to 7)"], [-1, false, "3 bits (0 to 7)"], [
    4,
    true,
    "3 signed bits (-4 to 3)",
  ]]
) {
  badValue(`${n} is not masked to ${range}`, {
    fields: { n: { bitfield: 3, signed }, _0: { bitfield: 5, reserved: true } },
    value: { n },
    message: `at n (byte 0): ${n} does not fit in ${range}`,
  });
}
