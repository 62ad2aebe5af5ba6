import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import {
  MAX_JSON_DEPTH,
  MAX_JSON_DIGITS,
  MAX_JSON_VALUES,
  parseJson,
} from "../../lib/io/json_text.ts";
import { InputError } from "../../lib/io/text_file.ts";
import { fuzzing } from "../support/fuzz.ts";

const parse = (text: string) => parseJson(text, "f.json");

Deno.test("integers past 2^53 keep every digit", () => {
  assertEquals(
    parse("[9007199254740991, 9007199254740992, -9007199254740993, 79228162514264337593543950348]"),
    [2 ** 53 - 1, 2n ** 53n, -(2n ** 53n) - 1n, 2n ** 96n + 12n],
  );
  assertEquals(parse("[1e20, 0.5, -0]"), [1e20, 0.5, -0]);
});

Deno.test("__proto__ is a plain key", () => {
  const value = parse('{"__proto__": {"a": 1}, "constructor": 2}') as object;
  assertEquals(Object.entries(value), [["__proto__", { a: 1 }], ["constructor", 2]]);
  assert(Object.getPrototypeOf(value) === Object.prototype);
});

const BAD: [text: string, message: string][] = [
  ["", "line 1, column 1: expected a value, but the text ends"],
  ['{\n  "a": 1,\n  "\\u0061": 2\n}', 'line 3, column 3: the key "a" appears twice'],
  ["[1,\n]", "line 1, column 3: JSON allows no comma at the end"],
  ["[1 2]", 'column 4: expected "," or "]", found "2"'],
  ["{a: 1}", 'expected a key in double quotes, found "a"'],
  ['{"a" 1}', 'expected ":"'],
  ["// note\n1", "JSON has no comments"],
  ["0x83", 'expected a plain decimal number, found "0x83"'],
  ["007", "expected a plain decimal number"],
  ["NaN", 'expected a value, found "NaN"'],
  ["1e999", "too large"],
  ['["a\n]', "line 1, column 2: the string is not closed"],
  ['"C:\\Users"', "column 4: not an escape of JSON"],
  ['"\x1b"', 'Write it as "\\u001b"'],
  ["{} {}", "column 4: expected the end of the JSON"],
];

for (const [text, message] of BAD) {
  Deno.test(`refuses ${JSON.stringify(text)}`, () => {
    assertThrows(() => parse(text), InputError, message);
  });
}

Deno.test("limits", () => {
  const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
  assertEquals(JSON.stringify(parse(nested(MAX_JSON_DEPTH))), nested(MAX_JSON_DEPTH));
  const many = `[${"0,".repeat(MAX_JSON_VALUES)}0]`;
  for (const text of [nested(MAX_JSON_DEPTH + 1), many, "1".repeat(MAX_JSON_DIGITS + 1)]) {
    assertThrows(() => parse(text), InputError, "the limit of");
  }
});

Deno.test("agrees with JSON.parse, on valid and on damaged text", () => {
  const rounded = (_: string, value: unknown) => typeof value === "bigint" ? Number(value) : value;
  const damage = fc.string({ unit: fc.constantFrom(...'[]{}",:\\u01-+.eE \n\0'), maxLength: 2 });
  fc.assert(
    fc.property(fc.json(), fc.nat(), fc.nat(1), damage, (json, at, lost, added) => {
      at %= json.length;
      const text = json.slice(0, at) + added + json.slice(at + lost);
      let value;
      try {
        value = parse(text);
      } catch (error) {
        assert(error instanceof InputError);
        if (!/twice|too large/.test(String(error))) assertThrows(() => JSON.parse(text));
        return;
      }
      assertEquals(JSON.stringify(value, rounded), JSON.stringify(JSON.parse(text)));
    }),
    fuzzing(1000),
  );
});
