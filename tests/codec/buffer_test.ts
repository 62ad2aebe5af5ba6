import { assertEquals, assertThrows } from "@std/assert";
import { BitframeError, Buffer, decode, DecodeError, encode, EncodeError } from "../../mod.ts";

Deno.test("a buffer is so many zeros, the given bytes, or the size of a layout", () => {
  assertEquals(new Buffer(2).bytes(), new Uint8Array(2));
  assertEquals(Buffer.for("u24").bytes().length, 3);
  assertEquals(Buffer.for({ array: "u16" }, [1, 2]).bytes().length, 4);
  const bytes = Uint8Array.of(1, 2, 3);
  new Buffer(bytes.subarray(1)).writeByte(9);
  assertEquals(bytes, Uint8Array.of(1, 9, 3));
  for (const size of [-1, 0.5, 2 ** 40, "2"]) assertThrows(() => new Buffer(size), BitframeError);
});

Deno.test("reading and writing have positions of their own, which records move too", () => {
  const buffer = new Buffer(4);
  buffer.writeByte(1);
  encode("u16be", 0x0203, { into: buffer });
  assertEquals(buffer.readByte(), 1);
  buffer.writeByte(4);
  assertEquals([decode("u8", buffer), decode("u16be", buffer)], [2, 0x0304]);
});

Deno.test("a buffer does not overrun, and an error moves nothing", () => {
  const buffer = new Buffer(1);
  assertThrows(() => encode("u16", 1, { into: buffer }), EncodeError, "needs 2 bytes, 1 remains");
  assertThrows(() => buffer.writeByte(256), EncodeError, "256 does not fit");
  buffer.writeByte(7);
  assertThrows(() => buffer.writeByte(8), EncodeError, "needs 1 byte, 0 remain");
  assertThrows(() => decode("u16", buffer), DecodeError, "needs 2 bytes, 1 remains");
  assertEquals(buffer.readByte(), 7);
  assertEquals(assertThrows(() => buffer.readByte(), DecodeError).code, "no-input");
});

Deno.test("reset clears the bytes and both positions", () => {
  const buffer = new Buffer(2);
  encode("u16", 0xffff, { into: buffer });
  buffer.readByte();
  buffer.reset();
  buffer.writeByte(1);
  assertEquals(decode("u16be", buffer), 0x0100);
});

Deno.test("debugDump has structex's format", () => {
  const dump = (length) =>
    new Buffer(Uint8Array.from({ length }, (_, index) => 0xe0 + index)).debugDump();
  const first = "00000000: e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 ea eb ec ed ee ef \n";
  assertEquals(dump(0), "");
  assertEquals(dump(16), first);
  assertEquals(dump(18), `${first}00000010: f0 f1 -- -- -- -- -- -- -- -- -- -- -- -- -- -- \n`);
});
