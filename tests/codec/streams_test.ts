import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { fromHex } from "../../lib/io/hex.ts";
import { BitframeError, DecodeError, DecodeStream, EncodeError, EncodeStream } from "../../mod.ts";
import { runScript } from "../support/script.ts";

const Message = {
  name: "message",
  fields: { n: { type: "u32be", sizeOf: "text" }, text: { text: "rest" } },
};

const through = (stream, chunks) =>
  Array.fromAsync(ReadableStream.from(chunks).pipeThrough(stream));

Deno.test("records come out whole wherever two cuts fall", async () => {
  const bytes = fromHex("00000002 6869 00000000 00000001 21");
  const expected = [{ n: 2, text: "hi" }, { n: 0, text: "" }, { n: 1, text: "!" }];
  for (let i = 0; i <= bytes.length; i++) {
    for (let j = i; j <= bytes.length; j++) {
      const chunks = [bytes.subarray(0, i), bytes.subarray(i, j), bytes.subarray(j)];
      assertEquals(await through(new DecodeStream(Message), chunks), expected);
    }
  }
});

Deno.test("an empty stream has no records", async () => {
  assertEquals(await through(new DecodeStream(Message), []), []);
});

Deno.test("a record comes out as soon as its last byte is in, however many chunks it took", async () => {
  const layout = { text: "rest", terminated: true };
  for (const length of [2, 1000]) {
    const { readable, writable } = new DecodeStream(layout);
    const writer = writable.getWriter();
    const records = [];
    const read = readable.pipeTo(new WritableStream({ write: (text) => void records.push(text) }));
    for (let i = 0; i < length; i++) await writer.write(Uint8Array.of(0x61));
    await writer.write(Uint8Array.of(0));
    await writer.write(new Uint8Array(0));
    await new Promise((resolve) => setTimeout(resolve));
    assertEquals(records, ["a".repeat(length)]);
    await Promise.all([writer.close(), read]);
  }
});

Deno.test("the end of a chunk is not the end of the input", async () => {
  const chunks = [fromHex("0001 00"), fromHex("02 00")];
  assertEquals(
    await through(new DecodeStream({ array: "u16be", length: 2, truncate: true }), chunks),
    [[1, 2], []],
  );
  assertEquals(await through(new DecodeStream({ array: "u8" }), chunks), [[0, 1, 0, 2, 0]]);
});

Deno.test("a producer may reuse its chunk", async () => {
  const { readable, writable } = new DecodeStream("u16be");
  const [records, writer, chunk] = [
    Array.fromAsync(readable),
    writable.getWriter(),
    new Uint8Array(1),
  ];
  for (const byte of [1, 2]) await writer.write(chunk.fill(byte));
  await writer.close();
  assertEquals(await records, [0x0102]);
});

Deno.test("an end inside a record is an error, at its offset in the stream", async () => {
  const chunks = [fromHex("00000001 21"), fromHex("00000003 61")];
  const error = await assertRejects(() => through(new DecodeStream(Message), chunks), DecodeError);
  assertEquals(error.message, 'Cannot decode "message" at text (byte 9): needs 3 bytes, 1 remains');
  assertEquals(error.code, "short-input");
});

for (
  const [what, hex] of [["a bad record", "01 01 01 02"], ["a record that is cut", "01 01 01 00"]]
) {
  Deno.test(`the records before ${what} are not lost, even to a slow reader`, async () => {
    const layout = { fields: { n: "u8", _: { type: "u8", const: 0, if: "n != 1" } } };
    const records = [];
    await assertRejects(async () => {
      const chunks = ReadableStream.from([fromHex(hex)]);
      for await (const { n } of chunks.pipeThrough(new DecodeStream(layout))) {
        records.push(n);
        await new Promise((resolve) => setTimeout(resolve));
      }
    }, DecodeError);
    assertEquals(records, [1, 1, 1]);
  });
}

Deno.test("maxRecordSize is exact, however the record arrives", async () => {
  const bytes = fromHex("00000002 6869");
  for (const chunks of [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
    const run = (maxRecordSize) => through(new DecodeStream(Message, { maxRecordSize }), chunks);
    assertEquals(await run(6), [{ n: 2, text: "hi" }]);
    assertEquals(
      (await assertRejects(() => run(5), DecodeError, "maxRecordSize is 5")).code,
      "limit",
    );
  }
  assertThrows(() => new DecodeStream(Message, { maxRecordSize: -1 }), BitframeError);
});

for (const layout of [Message, { text: "rest", terminated: true }, { bytes: "rest" }]) {
  Deno.test(`an endless record stops the stream: ${JSON.stringify(layout)}`, async () => {
    let sent = 0;
    function* endless() {
      for (;; sent += 100) yield new Uint8Array(100).fill(0xff);
    }
    const stream = new DecodeStream(layout, { maxRecordSize: 10_000 });
    await assertRejects(() => through(stream, endless()), DecodeError, "maxRecordSize is 10000");
    assert(sent < 11_000, `${sent} bytes were taken`);
  });
}

Deno.test("a record of no bytes is an error, not an endless stream", async () => {
  const use = () => through(new DecodeStream({ fields: {} }), [Uint8Array.of(1)]);
  await assertRejects(use, DecodeError, "the record takes no bytes");
});

Deno.test("256 MiB pass through in bounded memory", async () => {
  const { stdout, stderr } = await runScript(
    `const chunk = new Uint8Array(2 ** 16);
    const chunks = ReadableStream.from(new Array(4096).fill(chunk));
    const before = Deno.memoryUsage().external;
    let [count, most] = [0, 0];
    const layout = { fields: { id: "u8", _: { skip: 2 ** 17 - 1 } } };
    for await (const _ of chunks.pipeThrough(new bitframe.DecodeStream(layout))) {
      if (count++ % 64 === 0) most = Math.max(most, Deno.memoryUsage().external - before);
    }
    console.log(count, most < 2 ** 22);`,
  );
  assertEquals([stdout, stderr], ["2048 true\n", ""]);
});

Deno.test("an encode stream gives a chunk for each record, and stops at a bad one", async () => {
  const chunks = await through(new EncodeStream(Message), [{ text: "hi" }, { text: "" }]);
  assertEquals(chunks, [fromHex("00000002 6869"), fromHex("00000000")]);
  await assertRejects(() => through(new EncodeStream("u8"), [1, 256]), EncodeError, "256");
});

Deno.test("streams take a byte order and a context", async () => {
  const [layout, options] = [{ array: "u16", length: "n" }, { endian: "big", context: { n: 1 } }];
  const chunks = await through(new EncodeStream(layout, options), [[1]]);
  assertEquals(chunks, [Uint8Array.of(0, 1)]);
  assertEquals(await through(new DecodeStream(layout, options), chunks), [[1]]);
});
