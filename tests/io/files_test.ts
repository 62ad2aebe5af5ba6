import { assertEquals } from "@std/assert";
import { decode, encode, Reader, Writer } from "../../mod.ts";
import { runScript } from "../support/script.ts";

const Line = { fields: { id: "u32", n: { type: "u8", sizeOf: "text" }, text: { text: "rest" } } };

function withFile(title, test) {
  Deno.test(title, () => {
    const path = Deno.makeTempFileSync();
    try {
      using file = Deno.openSync(path, { read: true, write: true });
      test(file, path);
    } finally {
      Deno.removeSync(path);
    }
  });
}

withFile("records go to a file and come back, across the reader's blocks", (file) => {
  const lines = Array.from(
    { length: 2000 },
    (_, id) => ({ id, n: id % 200, text: "x".repeat(id % 200) }),
  );
  const into = new Writer(file);
  for (const line of lines) encode(Line, line, { into });
  assertEquals(into.position, 2000 * 5 + 10 * (199 * 200 / 2));
  into.reset();
  const reader = new Reader(file);
  assertEquals([lines.map(() => decode(Line, reader)), reader.done], [lines, true]);
});

withFile("both start where the file stands, and count from its first byte", (file, path) => {
  Deno.writeFileSync(path, Uint8Array.of(1, 2, 3, 4));
  file.seekSync(2, Deno.SeekMode.Start);
  const writer = new Writer(file);
  writer.writeByte(9);
  assertEquals([writer.position, writer.seek(0, "end")], [3, 4]);
  writer.reset();
  const reader = new Reader(file);
  assertEquals([reader.position, reader.readAll()], [2, Uint8Array.of(9, 4)]);
  assertEquals([reader.seek(0), reader.readByte()], [0, 1]);
  reader.reset();
  assertEquals(reader.position, 2);
});

withFile("offsets reach past 4 GiB of a sparse file without reading it", (file) => {
  const writer = new Writer(file, { endian: "big" });
  writer.writeUint64(2 ** 32 + 8);
  writer.seek(2 ** 32 + 8);
  writer.writeText("tail");
  writer.reset();
  const fields = {
    at: "u64be",
    text: { text: 4, offsetStart: "at" },
    last: { text: 1, offsetEnd: -1 },
  };
  assertEquals(decode({ fields }, new Reader(file)), {
    at: 2n ** 32n + 8n,
    text: "tail",
    last: "l",
  });
});

withFile("a reader sees what is appended after it reached the end", (file, path) => {
  Deno.writeFileSync(path, Uint8Array.of(1));
  const reader = new Reader(file);
  assertEquals([reader.readByte(), reader.done], [1, true]);
  Deno.writeFileSync(path, Uint8Array.of(2), { append: true });
  assertEquals(reader.readByte(), 2);
});

Deno.test({
  name: "a file of /proc or /sys is read to its end, whatever size it claims",
  ignore: Deno.build.os !== "linux",
  fn() {
    for (const path of ["/proc/version", "/sys/devices/system/cpu/possible"]) {
      using file = Deno.openSync(path);
      assertEquals(new Reader(file).readAll(), Deno.readFileSync(path));
    }
  },
});

Deno.test("standard input and output work as pipes", async () => {
  const result = await runScript(
    `const [reader, writer] = [new bitframe.Reader(Deno.stdin), new bitframe.Writer(Deno.stdout)];
    reader.discard(300_000);
    while (!reader.done) bitframe.encode("u16le", bitframe.decode("u16be", reader), { into: writer });`,
    { input: "x".repeat(300_000) + "badcfe" },
  );
  assertEquals(result, { code: 0, stdout: "abcdef", stderr: "" });
});

Deno.test("reading and writing numbers allocates nothing", async () => {
  const { stdout } = await runScript(
    `const bytes = new Uint8Array(3 << 20);
    const [reader, writer] = [new bitframe.Reader(bytes), new bitframe.Writer(bytes)];
    function pass() {
      reader.reset();
      writer.reset();
      for (let i = 0; i < 1 << 20; i++) {
        writer.writeUint16(i & 0xffff);
        writer.writeInt8(reader.readUint16() & 0x7f);
        reader.readByte();
      }
    }
    for (let i = 0; i < 3; i++) pass();
    console.log("warm");
    pass();
    console.log("done");`,
    {
      flags: [
        "--v8-flags=--trace-gc,--no-concurrent-recompilation,--no-concurrent-osr,--max-semi-space-size=1",
      ],
    },
  );
  assertEquals(/^warm\n([^]*)^done$/m.exec(stdout)[1], "", "the garbage collector ran");
});
