/** What follows `read` or `write` in a method's name, a value, its big-endian bytes, its size. */
export const PRIMITIVES = [
  ["Bool", true, "01"],
  ["Byte", 0xfe, "fe"],
  ["Uint8", 0xfe, "fe"],
  ["Int8", -2, "fe"],
  ["Uint16", 0xfe01, "fe 01"],
  ["Int16", -511, "fe 01"],
  ["Uint32", 0xfe010203, "fe 01 02 03"],
  ["Int32", -2, "ff ff ff fe"],
  ["Uint64", 0xfe01020304050607n, "fe 01 02 03 04 05 06 07"],
  ["Int64", -2n, "ff ff ff ff ff ff ff fe"],
  ["Uint", 0xfe0102, "fe 01 02", 3],
  ["Int", -2, "ff ff ff ff fe", 5],
  ["Float32", 1.5, "3f c0 00 00"],
  ["Float64", Math.PI, "40 09 21 fb 54 44 2d 18"],
];

export function inOrder(hex, endian) {
  return endian === "big" ? hex : hex.split(" ").reverse().join(" ");
}
