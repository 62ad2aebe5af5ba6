import { assertEquals, assertThrows } from "@std/assert";
import { decodeText, InputError } from "../../lib/io/text_file.ts";
import { ENCODINGS, utf16, utf8 } from "./dump_forms.ts";

for (const [name, encode] of Object.entries(ENCODINGS)) {
  Deno.test(`decodes ${name}`, () => {
    assertEquals(
      decodeText(encode('{"é": "温 🙂"}\r\na\rb\n\r\n'), "f"),
      '{"é": "温 🙂"}\na\nb\n\n',
    );
    assertEquals(decodeText(encode("1"), "f"), "1");
    assertEquals(decodeText(encode(""), "f"), "");
  });
}

Deno.test("a doubled mark and DOS's end of file are dropped", () => {
  assertEquals(decodeText(utf8("\ufeff\ufeffa\r\n\x1a"), "f"), "a\n");
});

Deno.test("CRLF is one line end wherever it falls in a long file", () => {
  assertEquals(decodeText(utf8("a\r\n".repeat(100_000)), "f"), "a\n".repeat(100_000));
});

Deno.test("a replacement character that the file really holds is kept", () => {
  assertEquals(decodeText(utf8("a\ufffd"), "f"), "a\ufffd");
});

const BAD: [name: string, bytes: Uint8Array, message: string][] = [
  ["Latin-1", Uint8Array.of(0x61, 10, 0x62, 0xe9, 10), '"f" at line 2, column 2: not valid UTF-8'],
  ["cut UTF-16", utf16("\ufeffabc", "le").slice(0, -1), "not valid UTF-16LE"],
  ["half a surrogate pair", utf16("\ufeffa\ud83db", "be"), "not valid UTF-16BE"],
  ["UTF-32", Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), "not text in UTF-8 or UTF-16"],
  ["binary", new Uint8Array(8), "not text in UTF-8 or UTF-16"],
];

for (const [name, bytes, message] of BAD) {
  Deno.test(`refuses ${name}`, () => {
    assertThrows(() => decodeText(bytes, "f"), InputError, message);
  });
}
