import { assert, assertEquals, assertFalse } from "@std/assert";
import { decode } from "../../lib/codec/api.ts";
import { toJson } from "../../lib/codec/json/form.ts";
import { printableJson } from "../../lib/codec/json/print.ts";
import { schemaOf } from "../../lib/codec/json/schema.ts";
import type { Descriptor } from "../../lib/layout/descriptor.ts";
import { JSON_SAMPLES, UNION } from "../support/json_samples.ts";
import { validator } from "../support/json_validator.ts";

function validatorOf(layout: Descriptor, bigint?: "string") {
  return validator(printableJson(schemaOf(layout, { bigint })));
}

for (const { name, layout, json, quoted = json } of JSON_SAMPLES) {
  Deno.test(`schema: ${name}`, () => {
    assertEquals(validatorOf(layout)(json), []);
    assertEquals(validatorOf(layout, "string")(quoted), []);
    if (quoted === json) return;
    assert(validatorOf(layout)(quoted).length > 0);
    assert(validatorOf(layout, "string")(json).length > 0);
  });
}

const RECORD = {
  fields: {
    a: { bitfield: 3, names: { 1: "one" } },
    b: { bitfield: 5, signed: true },
    id: { bytes: 2 },
    pair: { array: "u8", length: 2 },
    magic: { type: "u8", const: 9 },
  },
} as const;
const GOOD = { a: 7, aName: null, b: -16, id: "00ff", pair: [1, 2], magic: 9 };

Deno.test("a schema refuses what its layout cannot give", () => {
  const accepts = (json: object) => validatorOf(RECORD)(JSON.stringify(json)).length === 0;
  assert(accepts(GOOD));
  const changes = [
    { a: 8 },
    { a: -1 },
    { a: 1.5 },
    { aName: undefined },
    { b: -17 },
    { b: 16 },
    { id: "00FF" },
    { id: "00" },
    { pair: [1] },
    { magic: 8 },
    { extra: 1 },
  ];
  for (const change of changes) assertFalse(accepts({ ...GOOD, ...change }), Deno.inspect(change));
});

Deno.test("a schema ties the keys of a case to its kind", () => {
  const validate = validatorOf(UNION);
  for (
    const json of [
      '{"code":0,"kind":"temperature"}',
      '{"code":0,"kind":"temperature","celsius":1,"body":"00"}',
      '{"code":3,"kind":"other","body":"text"}',
      '{"code":3,"kind":"unheard of"}',
      '{"code":3,"body":"00"}',
    ]
  ) assert(validate(json).length > 0, json);
});

Deno.test("the schema of a recursive layout holds at every depth", () => {
  const tree = {
    name: "test.tree",
    fields: { count: "u8", children: { array: { struct: "test.tree" }, length: "count" } },
  } as const;
  const json = printableJson(toJson(tree, decode(tree, Uint8Array.of(1, 1, 1, 0))));
  assertEquals(validatorOf(tree)(json), []);
  assert(validatorOf(tree)(json.replace('"count":0', '"count":256')).length > 0);
});
