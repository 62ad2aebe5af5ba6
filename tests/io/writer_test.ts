import { assertEquals, assertThrows } from "@std/assert";
import { fromHex } from "../../lib/io/hex.ts";
import { BitframeError, encode, EncodeError, Writer } from "../../mod.ts";
import { inOrder, PRIMITIVES } from "./primitives.ts";

/** Each gives a destination, and the way to see what reached it. */
const DESTINATIONS = {
  "memory that grows": () => [undefined, (writer) => writer.bytes()],
  "given bytes": () => [new Uint8Array(9000).fill(0xaa), (writer) => writer.bytes()],
  "a pipe that takes a byte a write": () => {
    const taken = [];
    return [{ writeSync: (bytes) => (taken.push(bytes[0]), 1) }, () => Uint8Array.from(taken)];
  },
};

for (const [kind, open] of Object.entries(DESTINATIONS)) {
  const assertWrites = (hex, write) => {
    const [destination, written] = open();
    const writer = new Writer(destination, { endian: "big" });
    write(writer);
    assertEquals([written(writer), writer.position], [fromHex(hex), fromHex(hex).length]);
  };

  Deno.test(`${kind}: every primitive, in a byte order that changes`, () => {
    for (const [name, value, hex, size] of PRIMITIVES) {
      assertWrites(`${hex} ${inOrder(hex, "little")}`, (writer) => {
        writer[`write${name}`](value, size);
        writer.endian = "little";
        writer[`write${name}`](value, size);
      });
    }
  });

  Deno.test(`${kind}: varints, text, bytes, zeros and layouts`, () => {
    assertWrites(`ac02 03 61 20ac c3a9 0102 ${"00".repeat(5000)} 0003`, (writer) => {
      writer.writeUvarint(300);
      writer.writeVarint(-2n);
      writer.writeText("a");
      writer.writeText("€", "utf-16");
      writer.writeText("é", "utf-8");
      writer.writeBytes(Uint8Array.of(1, 2));
      writer.zeroFill(5000);
      encode("u16", 3, { into: writer });
    });
  });

  Deno.test(`${kind}: bits in both orders, and alignment`, () => {
    assertWrites("c7 ff 0f 00 87 75 09 91 10", (writer) => {
      writer.writeBits(7, 3);
      writer.writeBits(8, 4);
      writer.writeBit(true);
      writer.writeBits(0xfff, 12);
      assertThrows(() => writer.writeByte(0), EncodeError, "4 bits of this byte are unwritten");
      writer.align(4);
      writer.bitOrder = "msb";
      writer.writeBits(8, 4);
      writer.writeBits(2001770769, 32);
      writer.align();
    });
  });

  Deno.test(`${kind}: what does not fit is refused, and nothing is written`, () => {
    const calls = [
      ["writeUint8", 256],
      ["writeInt8", 128],
      ["writeUint32", -1],
      ["writeUint16", 1.5],
      ["writeUint64", 2 ** 60],
      ["writeUint", 256, 1],
      ["writeBits", 8, 3],
      ["writeBool", 1],
      ["writeFloat32", 1e39],
      ["writeUvarint", -1],
      ["writeText", "€"],
      ["writeBytes", [1]],
      ["zeroFill", -1],
    ];
    assertWrites("", (writer) => {
      for (const [method, ...args] of calls) {
        assertThrows(() => writer[method](...args), BitframeError);
      }
    });
  });
}

Deno.test("given bytes are not overrun", () => {
  const backing = new Uint8Array(5).fill(9);
  const writer = new Writer(backing.subarray(1, 4));
  assertThrows(() => writer.writeUint32(0), EncodeError, "needs 4 bytes, 3 remain");
  assertThrows(() => writer.zeroFill(4), EncodeError, "needs 4 bytes, 3 remain");
  assertEquals(backing, new Uint8Array(5).fill(9));
  writer.zeroFill(3);
  assertThrows(() => writer.writeBit(true), EncodeError, "needs 1 byte, 0 remain");
});

Deno.test("seek patches what was written, and a gap is zeros", () => {
  const writer = new Writer(undefined, { endian: "big" });
  writer.seek(2);
  writer.writeByte(7);
  writer.seek(-3, "current");
  writer.writeByte(1);
  assertEquals([writer.seek(0, "end"), writer.bytes()], [3, Uint8Array.of(1, 0, 7)]);
  assertThrows(() => writer.seek(-1), EncodeError, "before the start");
});

Deno.test("more memory than there can be is one of our errors", () => {
  assertThrows(() => new Writer().zeroFill(2 ** 52), EncodeError, "there is no memory for");
});

Deno.test("reset starts again, and leaves the bytes that were handed out", () => {
  const writer = new Writer();
  writer.writeByte(1);
  const first = writer.bytes();
  writer.writeBit(true);
  writer.reset();
  writer.writeByte(2);
  assertEquals([first, writer.bytes()], [Uint8Array.of(1), Uint8Array.of(2)]);
  const next = new Uint8Array(1);
  writer.reset(next);
  writer.writeByte(3);
  assertEquals(next, Uint8Array.of(3));
});

Deno.test("a file may itself use a Writer while it is written to", () => {
  const framed = new Writer();
  const writeSync = (
    bytes,
  ) => (framed.writeByte(bytes.length), framed.writeBytes(bytes), bytes.length);
  new Writer({ writeSync }, { endian: "big" }).writeUint16(0x0708);
  assertEquals(framed.bytes(), Uint8Array.of(2, 7, 8));
});

Deno.test("a file that takes nothing is an error, not a hang", () => {
  const writer = new Writer({ writeSync: () => 0 });
  assertThrows(() => writer.writeByte(1), EncodeError, "takes no more bytes");
  assertThrows(() => writer.seek(0), EncodeError, "the file cannot seek");
  assertThrows(() => writer.bytes(), EncodeError, "the bytes went to a file");
});
