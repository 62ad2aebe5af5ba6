import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { decode, encode } from "../../lib/codec/api.ts";
import { toJson } from "../../lib/codec/json/form.ts";
import { printableJson } from "../../lib/codec/json/print.ts";
import { fromJson } from "../../lib/codec/json/value.ts";
import { EncodeError } from "../../lib/io/errors.ts";
import { fromHex } from "../../lib/io/hex.ts";
import type { Descriptor } from "../../lib/layout/descriptor.ts";
import { parseExactly } from "../support/cli.ts";
import { JSON_SAMPLES, UNION } from "../support/json_samples.ts";

for (const { name, layout, hex, json, quoted = json } of JSON_SAMPLES) {
  Deno.test(`JSON: ${name}`, () => {
    const bytes = fromHex(hex);
    const value = decode(layout, bytes);
    assertEquals(printableJson(toJson(layout, value)), json);
    assertEquals(printableJson(toJson(layout, value, { bigint: "string" })), quoted);
    for (const text of [json, quoted]) {
      assertEquals(encode(layout, fromJson(layout, parseExactly(text)) as never), bytes);
    }
  });
}

Deno.test("JSON text of every byte is valid, printable and loses nothing", () => {
  const text = String.fromCharCode(...Array(256).keys());
  const printed = printableJson({ [text]: text });
  assertMatch(printed, /^[\x20-\x7e\xa0-\xff]+$/);
  assertEquals(JSON.parse(printed), { [text]: text });
});

Deno.test("JSON text is laid out as JSON.stringify does it", () => {
  const json = { a: [1, { b: null, c: [] }, "x"], d: {}, e: -1.5e300, f: true };
  assertEquals(printableJson(json), JSON.stringify(json));
  assertEquals(printableJson(json, 2), JSON.stringify(json, null, 2));
});

Deno.test("what a custom field returns is printed as plain data", () => {
  const custom = { decode: () => new Map([["k", Uint8Array.of(1, 255)]]), encode() {} };
  const layout = { fields: { map: { custom } } };
  assertEquals(toJson(layout, decode(layout, new Uint8Array(1))), { map: [["k", "01ff"]] });
});

Deno.test("without kind, the value's own fields choose the case", () => {
  const encoded = (json: unknown) => encode(UNION, fromJson(UNION, json) as never);
  assertEquals(encoded({ code: 1, body: "4142" }), fromHex("01 34 31 34 32"));
  assertEquals(encoded({ code: 9, body: "4142" }), fromHex("09 41 42"));
});

const NESTED = {
  name: "nested",
  fields: { items: { array: { struct: { fields: { serial: { bytes: 2 }, wide: "u64" } } } } },
} as const;

const REFUSED: [layout: Descriptor, json: unknown, message: string][] = [
  [
    NESTED,
    { items: [{ serail: "0102", wide: 1 }] },
    'Cannot encode "nested" at items[0]: there is no field "serail". Did you mean "serial"?',
  ],
  [NESTED, { items: [], zzz: 1 }, 'there is no field "zzz". The fields are items'],
  [NESTED, JSON.parse('{"items":[],"__proto__":1}'), 'there is no field "__proto__"'],
  [NESTED, { items: [], itemsName: [] }, 'there is no field "itemsName"'],
  [NESTED, { items: [{ serial: "012", wide: 1 }] }, 'items[0].serial: "012" is not pairs of hex'],
  [NESTED, { items: [{ serial: 258, wide: 1 }] }, "must be a string of hex digits, not 258"],
  [NESTED, { items: [{ serial: "0102", wide: 1e19 }] }, "items[0].wide: 10000000000000000000 may"],
  [UNION, { code: 0, kind: "temperatur", celsius: 1 }, 'Did you mean "temperature"?'],
  [UNION, { code: 1, body: "x", celsius: 1 }, 'there is no field "celsius"'],
];

for (const [layout, json, message] of REFUSED) {
  Deno.test(`JSON is refused: ${message}`, () => {
    assertThrows(() => fromJson(layout, json), EncodeError, message);
  });
}
