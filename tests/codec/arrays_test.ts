import { badBytes, badValue, sample } from "../support/sample.ts";

const Name = { fields: { n: "u8", text: { text: "n" } } };

sample("an array of a fixed length, also from a typed array", {
  layout: { array: "u16be", length: 2 },
  hex: "0001 0002",
  value: [1, 2],
  input: Uint16Array.of(1, 2),
});
sample("a length is an expression", {
  fields: { nlbaf: "u8", formats: { array: "u8", length: "nlbaf + 1" }, after: "u8" },
  hex: "01 0a0b ff",
  value: { nlbaf: 1, formats: [10, 11], after: 255 },
});
sample("without a length an array takes the rest", {
  layout: { array: "u8" },
  hex: "010203",
  value: [1, 2, 3],
});
sample("the rest of nothing is empty", { layout: { array: "u8" }, hex: "", value: [] });
sample("rows take their length from the enclosing struct", {
  fields: { h: "u8", w: "u8", grid: { array: { array: "u8", length: "w" }, length: "h" } },
  hex: "02 03 010203 040506",
  value: { h: 2, w: 3, grid: [[1, 2, 3], [4, 5, 6]] },
});
sample("elements may differ in size", {
  layout: { array: { struct: Name } },
  hex: "02 6869 00 01 21",
  value: [{ n: 2, text: "hi" }, { n: 0, text: "" }, { n: 1, text: "!" }],
});
badBytes("the rest is whole elements", {
  layout: { array: "u16" },
  hex: "0100 02",
  message: "needs 2 bytes, 1 remains",
  path: "[1]",
  offset: 2,
});
badBytes("a negative length is refused", {
  fields: { n: "i8", list: { array: "u8", length: "n" } },
  hex: "ff 00",
  message: "at list (byte 1): its length is -1, which is negative",
});
for (
  const [value, message] of [
    [[1], "needs 2 elements, got 1"],
    [[1, 2, 3], "needs 2 elements, got 3"],
    ["ab", 'needs an array, got "ab"'],
    [[1, undefined], "at [1] (byte 1): it is missing"],
  ]
) {
  badValue(`an array of 2: ${message}`, { layout: { array: "u8", length: 2 }, value, message });
}
badValue("an array must have the length that its expression gives", {
  fields: { n: "u8", list: { array: "u8", length: "n * 2" } },
  value: { n: 1, list: [1] },
  message: "needs 2 elements, got 1",
});

const Until = { fields: { list: { array: "u8", until: "element == 0xff" }, after: "u8" } };

sample("until keeps the element that ends the array", {
  layout: Until,
  hex: "01 02 ff 09",
  value: { list: [1, 2, 255], after: 9 },
});
sample("until sees the element's fields and the earlier ones", {
  fields: { stop: "u8", list: { array: { struct: Name }, until: "n == stop" } },
  hex: "01 02 6869 01 21",
  value: { stop: 1, list: [{ n: 2, text: "hi" }, { n: 1, text: "!" }] },
});
sample("a length bounds until", {
  layout: { array: "u8", length: 2, until: "element == 0" },
  hex: "01 02 03",
  value: [1, 2],
  encoded: "01 02",
});
badBytes("until must be met", {
  layout: Until,
  hex: "01 02",
  message: "needs 1 byte",
  path: "list[2]",
});
badValue("the last element must meet until", {
  layout: Until,
  value: { list: [1], after: 0 },
  message: 'its last element does not meet the "until"',
});
badValue("no element follows the one that meets until", {
  layout: Until,
  value: { list: [255, 255], after: 0 },
  message: 'it follows the element at which "until" ends the array',
  path: "list[1]",
});

const Ids = { array: "u16be", terminated: true };
const SizedIds = { fields: { n: { type: "u8", sizeOf: "ids" }, ids: Ids } };

sample("a terminator is not in the value", {
  fields: { ids: Ids, after: "u8" },
  hex: "0100 0001 0000 09",
  value: { ids: [256, 1], after: 9 },
});
sample("a terminated array that fills its window needs no terminator", {
  layout: SizedIds,
  hex: "04 0001 0002",
  value: { n: 4, ids: [1, 2] },
});
sample("a terminated array is padded to its window", {
  layout: SizedIds,
  hex: "06 0001 0000 0003",
  value: { n: 6, ids: [1] },
  encoded: "06 0001 0000 0000",
});
badBytes("outside a window the terminator must come", {
  layout: Ids,
  hex: "0001",
  message: "needs 2 bytes",
});
badValue("an element cannot look like the terminator", {
  layout: Ids,
  value: [1, 0, 2],
  message: "at [1] (byte 2): its bytes are zero, which would end the array",
});
