import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { toHex } from "../../lib/io/hex.ts";
import { readDump } from "../../lib/io/hex_text/mod.ts";
import { isText } from "../../lib/io/hex_text/sniff.ts";
import { InputError } from "../../lib/io/text_file.ts";
import { fuzzing } from "../support/fuzz.ts";
import { ENCODINGS, FORMS, JOURNEYS, utf8 } from "./dump_forms.ts";

const among = (text: string) => fc.constantFrom(...text);
const codeAmong = (text: string) => among(text).map((character) => character.charCodeAt(0));
const keyOf = (table: object) => fc.constantFrom(...Object.keys(table));

/** Data whose text column looks like hex, comments and delimiters, and that has repeated lines. */
const data = fc.array(
  fc.oneof(
    fc.array(fc.nat(255), { maxLength: 24 }),
    fc.array(codeAmong("0123456789abcdef  "), { maxLength: 24, size: "max" }),
    fc.array(codeAmong('0 #|"<>*/,.:;-x{}[]'), { maxLength: 24 }),
    fc.tuple(fc.constantFrom(0, 0x20, 0x30, 0xff), fc.nat(70))
      .map(([byte, length]) => Array<number>(length).fill(byte)),
  ),
  { minLength: 1, maxLength: 6 },
).map((parts) => parts.flat());

function dumps(names: string[], start: number[]) {
  return fc.tuple(fc.constantFrom(...names), data).map(([name, data]) => {
    const { write, length = Math.max(2, start.length + data.length) } = FORMS[name];
    const bytes = new Uint8Array(length);
    bytes.set([...start, ...data].slice(0, length));
    return { name, hex: toHex(bytes), text: write(bytes) };
  });
}

const ALL = Object.keys(FORMS);
/** Two rows that differ, and begin as a response does. */
const TWO_ROWS = Array.from({ length: 40 }, (_, i) => i * i * i % 251);

/** The bytes as hex, or undefined for an error of ours. */
function outcome(file: Uint8Array): string | undefined {
  try {
    return toHex(readDump(file, "dump"));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

function assertRightOrRefused(text: string, hex: string): void {
  assertEquals(outcome(utf8(text)) ?? hex, hex, `misread:\n${text}`);
}

Deno.test("every form survives every journey, in every encoding", () => {
  const cases = [dumps(ALL, []), keyOf(JOURNEYS), keyOf(ENCODINGS)] as const;
  fc.assert(
    fc.property(...cases, ({ text, hex }, journey, encoding) => {
      const file = ENCODINGS[encoding](JOURNEYS[journey](text));
      assertEquals(toHex(readDump(file, "dump")), hex);
    }),
    fuzzing(500),
  );
});

Deno.test("a dump whose spaces have collapsed is read right or refused", () => {
  fc.assert(
    fc.property(dumps(ALL, TWO_ROWS), ({ text, hex }) => {
      assertRightOrRefused(text.replace(/ +/g, " "), hex);
    }),
    fuzzing(),
  );
});

const WITH_OFFSETS = ALL.filter((name) => FORMS[name].offsets);

/** The indexes of the lines that a later row's offset vouches for. */
function vouched(lines: string[]): number[] {
  const rows = [...lines.keys()].filter((i) => /\w:? +[\da-f]{2}(\w\w)?( |$)/i.test(lines[i]));
  return rows.filter((i) => !/^(Log|=|-)/.test(lines[i])).slice(0, -1);
}

Deno.test("offsets expose a line that is lost, doubled or moved", () => {
  const edits = fc.constantFrom<(lines: string[], at: number) => void>(
    (lines, at) => lines.splice(at, 1),
    (lines, at) => lines.splice(at, 0, lines[at]),
    (lines, at) => lines.splice(at, 2, lines[at + 1], lines[at]),
    (lines, at) => lines.splice(at, 2, lines[at] + lines[at + 1]),
  );
  fc.assert(
    fc.property(dumps(WITH_OFFSETS, TWO_ROWS), edits, fc.nat(), ({ text, hex }, edit, pick) => {
      // Next to "*", a lost line is one more that it stands for.
      fc.pre(!/^\*$/m.test(text));
      const lines = text.split("\n");
      const candidates = vouched(lines);
      edit(lines, candidates[pick % candidates.length]);
      assertRightOrRefused(lines.join("\n"), hex);
    }),
    fuzzing(500),
  );
});

Deno.test("offsets expose characters that are lost or added", () => {
  const cases = [
    fc.nat(),
    fc.nat(100),
    fc.nat(8),
    fc.string({ unit: among("0a #:,-*|\nxz"), maxLength: 2 }),
  ] as const;
  fc.assert(
    fc.property(dumps(WITH_OFFSETS, TWO_ROWS), ...cases, ({ text, hex }, pick, at, lost, added) => {
      // No offset shows one digit in place of another, or a line above "*" that became a comment.
      fc.pre(lost === 0 || !/[0a]/.test(added));
      fc.pre(!(added.includes("#") && /^\*$/m.test(text)));
      const lines = text.split("\n");
      const candidates = vouched(lines);
      const index = candidates[pick % candidates.length];
      at %= lines[index].length;
      lines[index] = lines[index].slice(0, at) + added + lines[index].slice(at + lost);
      assertRightOrRefused(lines.join("\n"), hex);
    }),
    fuzzing(1000),
  );
});

Deno.test("a wrong character anywhere never makes a row into a title", () => {
  fc.assert(
    fc.property(
      dumps(ALL, TWO_ROWS),
      fc.nat(),
      fc.nat(1),
      among("Olgz?\0é"),
      (dump, at, lost, wrong) => {
        const { text, hex } = dump;
        at %= text.length;
        assertRightOrRefused(text.slice(0, at) + wrong + text.slice(at + lost), hex);
      },
    ),
    fuzzing(1000),
  );
});

Deno.test("a dump with garbage in it is never taken for raw bytes", () => {
  const garbage = fc.uint8Array({ maxLength: 8 });
  const cases = [dumps(ALL, TWO_ROWS), keyOf(ENCODINGS), fc.nat(), fc.nat(3), garbage] as const;
  fc.assert(
    fc.property(...cases, ({ text }, encoding, at, lost, garbage) => {
      const file = [...ENCODINGS[encoding](text)];
      file.splice(at % file.length, lost, ...garbage);
      assert(isText(Uint8Array.from(file)));
      outcome(Uint8Array.from(file));
    }),
    fuzzing(500),
  );
});

Deno.test("any text gives bytes or an error of ours", () => {
  const pieces = fc.constantFrom(
    ...'00 0 1f 10 20 0000 3132 0000000 0000010 00000000: 000-015: ffffffff 0x * -- # /* */ | " > , { } sense: [1.0] .'
      .split(" "),
    ...[" ", " ", " ", "    ", "\n", "\n", "\n"],
  );
  const formats = fc.constantFrom(undefined, "hex", "words");
  fc.assert(
    fc.property(
      fc.string({ unit: pieces, maxLength: 40, size: "max" }),
      formats,
      (text, format) => {
        try {
          readDump(utf8(text), "dump", format);
        } catch (error) {
          assert(error instanceof InputError, String(error));
        }
      },
    ),
    fuzzing(1000),
  );
});
