import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as bitframe from "../../mod.ts";
import {
  BitframeError,
  codec,
  decode,
  DecodeError,
  encode,
  EncodeError,
  LayoutError,
} from "../../mod.ts";
import { badBytes, badValue } from "../support/sample.ts";
import { runScript } from "../support/script.ts";

const Page = {
  name: "demo.page",
  fields: {
    id: "u8",
    items: { array: { struct: { fields: { n: "u8", value: { bytes: "n" } } } } },
  },
};

Deno.test("structex's spellings are the same functions", () => {
  for (const name of ["Decode", "Encode", "Size"]) {
    assertStrictEquals(bitframe[name], bitframe[name.toLowerCase()]);
    assertEquals(typeof bitframe[name], "function");
  }
});

Deno.test("a view is read from its own start to its own end", () => {
  const { buffer } = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
  const views = [
    new Uint8Array(buffer).subarray(4, 6),
    new DataView(buffer, 4, 2),
    new Uint16Array(buffer, 4, 1),
    buffer.slice(4, 6),
  ];
  for (const view of views) {
    assertEquals(decode({ array: "u8" }, view), [5, 6]);
    assertEquals(decode("u16be", view), 0x0506);
    assertThrows(() => decode("f32", view), DecodeError, "needs 4 bytes, 2 remain");
  }
});

Deno.test("shared memory can be read, text included", () => {
  const shared = new SharedArrayBuffer(2);
  new Uint8Array(shared).set([0xc3, 0xa9]);
  assertEquals(decode({ text: 2, encoding: "utf-8" }, shared), "é");
});

Deno.test("what is not bytes is refused", () => {
  for (const source of [[1], "01", 1, null, undefined]) {
    assertThrows(() => decode("u8", source), BitframeError, "pass a Uint8Array");
  }
});

for (const [layout, value] of [["u16be", 0x0102], [{ array: "u8" }, [1, 2]]]) {
  Deno.test(`${JSON.stringify(layout)} goes into the start of an array, and gives that part`, () => {
    const backing = new Uint8Array(4).fill(9);
    const written = encode(layout, value, { into: backing.subarray(1) });
    assertEquals([backing, written], [Uint8Array.of(9, 1, 2, 9), Uint8Array.of(1, 2)]);
    assertStrictEquals(written.buffer, backing.buffer);
    const use = () => encode(layout, value, { into: new Uint8Array(1) });
    assertThrows(use, EncodeError, "needs 2 bytes, 1 remains");
  });
}

Deno.test("into gets zeros for reserved bits, and is untouched after an error", () => {
  const layout = { fields: { a: { bitfield: 4 }, _: { bitfield: 12, reserved: true }, b: "u8" } };
  const into = new Uint8Array(3).fill(0xff);
  assertThrows(() => encode(layout, { a: 1, b: 256 }, { into }), EncodeError);
  assertEquals(into, Uint8Array.of(0xff, 0xff, 0xff));
  encode(layout, { a: 1, b: 2 }, { into });
  assertEquals(into, Uint8Array.of(1, 0, 2));
});

Deno.test("a value may be a view of the array that it goes into", () => {
  const into = Uint8Array.of(1, 2, 3, 4);
  encode({ fields: { a: "u16", b: { bytes: 2 } } }, { a: 0, b: into.subarray(0, 2) }, { into });
  assertEquals(into, Uint8Array.of(0, 0, 1, 2));
});

Deno.test("into must be something to write to", () => {
  assertThrows(
    () => encode("u8", 1, { into: [] }),
    EncodeError,
    "Pass a Uint8Array, a Buffer or a Writer",
  );
});

Deno.test("each encode gives memory of its own, and leaves the value alone", () => {
  const layout = { fields: { n: { type: "u8", countOf: "list" }, list: { array: "u8" } } };
  const first = encode(layout, Object.freeze({ list: Object.freeze([1]) }));
  encode(layout, { list: [2] });
  assertEquals(new Uint8Array(first.buffer), Uint8Array.of(1, 1));
});

Deno.test("codec binds the options, and its functions need no this", () => {
  const { decode, encode, size } = codec({ array: "u16", length: "n" }, {
    endian: "big",
    context: { n: 1 },
  });
  assertEquals([decode(Uint8Array.of(1, 2)), size(), size([1])], [[0x0102], 2, 2]);
  assertEquals(encode([0x0102], new Uint8Array(8)), Uint8Array.of(1, 2));
});

badBytes("a decode error has the layout, the path, the offset, the need and the supply", {
  layout: Page,
  hex: "00 01aa 00 08 010203",
  message: 'Cannot decode "demo.page" at items[2].value (byte 5): needs 8 bytes, 3 remain',
  path: "items[2].value",
  offset: 5,
  code: "short-input",
});
badValue("so has an encode error", {
  layout: Page,
  value: { id: 0, items: [{ n: 0, value: new Uint8Array(0) }, { n: 2, value: new Uint8Array(1) }] },
  message: 'Cannot encode "demo.page" at items[1].value (byte 3): needs 2 bytes, got 1',
  path: "items[1].value",
  offset: 3,
});
for (const [hex, code] of [["", "no-input"], ["01", "short-input"], ["0102", "short-input"]]) {
  badBytes(`"${hex}" is ${code}`, {
    fields: { a: "u16", b: "u16" },
    hex,
    code,
    message: "needs 2 bytes",
  });
}

Deno.test("errors share one base class, and have their own names", () => {
  for (const type of [DecodeError, EncodeError, LayoutError]) {
    assertInstanceOf(type.prototype, BitframeError);
  }
  assert(String(assertThrows(() => decode("u8", new Uint8Array(0)))).startsWith("DecodeError: "));
});

Deno.test("trace is told of each field once, as it is read", () => {
  const seen = [];
  const trace = ({ path, offset, bits, value }) => seen.push([path, offset, bits, value]);
  assertThrows(() => decode(Page, Uint8Array.of(7, 1, 9, 2), { trace }), DecodeError);
  assertEquals(seen, [["id", 0, 8, 7], ["items[0].n", 1, 8, 1], [
    "items[0].value",
    2,
    8,
    Uint8Array.of(9),
  ], ["items[1].n", 3, 8, 2]]);
});

Deno.test("everything works where code generation is forbidden", async () => {
  const result = await runScript(
    `const { codec, decode, DecodeStream, encode, EncodeStream, inspect, Reader, size } = bitframe;
    try { new Function(""); } catch (error) { console.log(error.name); }
    const layout = { fields: { n: { type: "u8", sizeOf: "text" }, text: { text: "rest" } } };
    const bytes = encode(layout, { text: "hi" });
    const stream = ReadableStream.from([{ text: "hi" }])
      .pipeThrough(new EncodeStream(layout)).pipeThrough(new DecodeStream(layout));
    const values = [decode(layout, bytes), decode(layout, new Reader(bytes)),
      codec(layout).decode(bytes), inspect(layout, bytes).value, ...await Array.fromAsync(stream)];
    console.log(bytes.join(), size(layout, values[0]), values.map(({ text }) => text).join());
    console.log(encode("u16be", 258, { into: new Uint8Array(4) }).join());`,
    { flags: ["--v8-flags=--disallow-code-generation-from-strings"] },
  );
  assertEquals(result, {
    code: 0,
    stdout: "EvalError\n2,104,105 3 hi,hi,hi,hi,hi\n1,2\n",
    stderr: "",
  });
});
