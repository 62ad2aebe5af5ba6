import { assertEquals, assertThrows } from "@std/assert";
import { LayoutError, offsetOf, size } from "../../mod.ts";

const pick = (a, b) => ({ n: "u8", x: { switch: "n", cases: { a: { ...a, when: 0 }, b } } });
const ENDS_SECTOR = { type: "u16", offsetStart: 510 };
const SIX_FURTHER = { type: "u8", offset: 6, offsetRestore: true };

for (
  const [what, layout, expected] of [
    ["a scalar", "complex128", 16],
    ["bits", { fields: { a: { bitfield: 12 }, b: { array: "flag", length: 4 } } }, 2],
    ["rows", { array: { array: "u24", length: 2 }, length: 5 }, 30],
    ["padding", { array: { type: "u8", align: 4 }, length: 3 }, 9],
    ["a whole truncate field", { array: "u16", length: 8, truncate: true }, 16],
    ["a full counted array", {
      fields: { n: { type: "u8", countOf: "a" }, a: { array: "u16", length: 3 } },
    }, 7],
    ["cases of one size", { fields: pick({ type: "u32" }, "f32") }, 5],
    ["cases that end alike", { fields: pick({ type: "u32" }, { type: "u8", align: 4 }) }, 5],
    ["the furthest offset", {
      fields: { a: { type: "u16", offsetStart: 8, offsetRestore: true }, b: "u8" },
    }, 10],
    ["nothing but an offset", { fields: { a: SIX_FURTHER } }, 7],
    ["padding that an offset goes back from", {
      fields: {
        a: "u8",
        b: { struct: { fields: { c: { type: "u8", offsetStart: 1 } } }, align: 4 },
      },
    }, 4],
    [
      "a stated size",
      { size: 512, fields: { n: "u8", a: { bytes: "n" }, _: { skip: "511 - n" } } },
      512,
    ],
    ["a stated size that an offset fills", {
      fields: {
        a: { struct: { size: 512, fields: { n: "u8", a: { bytes: "n" }, end: ENDS_SECTOR } } },
      },
    }, 512],
    ["an offset that leaves a struct with a stated size", {
      fields: { a: { struct: { size: 1, fields: { n: "u8", far: SIX_FURTHER } } } },
    }, 8],
    ["the context", {
      context: { n: 3 },
      fields: { a: { bytes: "n" }, b: { type: "u8", if: "n > 3" } },
    }, 3],
  ]
) Deno.test(`size needs no value for ${what}`, () => assertEquals(size(layout), expected));

for (
  const fields of [
    { x: "uvarint" },
    { x: { array: "u8" } },
    { n: "u8", x: { text: "n" } },
    { n: "u8", x: { type: "u8", if: "n" } },
    { x: { type: "u8", offsetEnd: -1 } },
    { x: { array: "u8", length: 2, until: "element" } },
    pick({ type: "u8" }, "u16"),
    pick({ type: "u8" }, { type: "u8", align: 4 }),
    pick({ type: "u8", offset: 1, offsetRestore: true }, {
      type: "u8",
      offset: 9,
      offsetRestore: true,
    }),
  ]
) {
  Deno.test(`size needs a value for ${JSON.stringify(fields)}`, () => {
    assertThrows(
      () => size({ fields }),
      LayoutError,
      "at x: its size depends on the value. Pass one",
    );
  });
}

const Slot = { fields: { id: "u8", flags: { bitfield: 12 }, level: { bitfield: 4 } } };
const Table = {
  fields: {
    magic: "u16",
    header: { struct: { fields: { slots: { array: { struct: Slot }, length: 4, align: 4 } } } },
    _: { struct: { fields: { n: "u8" } }, inline: true },
    body: {
      switch: "n",
      cases: { one: { when: 1, struct: Slot, inline: true }, other: { bytes: "n" } },
    },
    after: "u8",
  },
};

Deno.test("offsetOf follows structs, elements, inline fields and cases", () => {
  const offsets = {
    "magic": 0,
    "header.slots": 4,
    "header.slots[2]": 10,
    "header.slots[2].level": 12,
    "n": 16,
    "body": 17,
    "flags": 18,
  };
  for (const [path, offset] of Object.entries(offsets)) {
    assertEquals(offsetOf(Table, path), offset, path);
  }
  assertEquals(offsetOf({ array: { array: "u16", length: 3 } }, "[2][1]"), 14);
});
Deno.test("offsetOf knows a field after an offset that comes back", () => {
  const fields = { a: "u8", far: { type: "u32", offsetStart: 64, offsetRestore: true }, b: "u8" };
  assertEquals(offsetOf({ fields }, "b"), 1);
});
for (
  const [path, message] of Object.entries({
    "after": "its offset depends on the value. Use inspect()",
    "magik": 'there is no field "magik". Did you mean "magic"?',
    "magic.low": 'there is no field "low"',
    "header.slots[4]": "there is no element [4]",
  })
) {
  Deno.test(`offsetOf ${path}: ${message}`, () =>
    void assertThrows(() => offsetOf(Table, path), LayoutError, message));
}
