import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { codec, decode, encode, LayoutError, Reader, Writer } from "../../mod.ts";
import { runScript } from "../support/script.ts";
import { sample } from "../support/sample.ts";

sample("the field's byte order wins, then the nearest layout's, then the call's", {
  fields: {
    call: "u16",
    outer: {
      struct: {
        endian: "little",
        fields: {
          layout: "u16",
          field: { type: "u16", endian: "big" },
          inherited: { struct: { fields: { n: "u16" } } },
          list: { array: "u16", length: 1, endian: "big" },
        },
      },
    },
  },
  options: { endian: "big" },
  hex: "0001 0100 0001 0100 0001",
  value: { call: 1, outer: { layout: 1, field: 1, inherited: { n: 1 }, list: [1] } },
});

Deno.test("one layout serves calls in both byte orders", () => {
  const layout = { fields: { n: "u16" } };
  for (const [endian, n] of [["big", 0x0102], ["little", 0x0201], ["big", 0x0102]]) {
    assertEquals(decode(layout, Uint8Array.of(1, 2), { endian }), { n });
  }
});

Deno.test("a Reader or a Writer lends its byte order to a call that states none", () => {
  const reader = new Reader(Uint8Array.of(0, 1, 0, 1, 0, 1), { endian: "big" });
  assertEquals(decode("u16", reader), 1);
  assertEquals(codec("u16").decode(reader), 1);
  assertEquals(decode("u16", reader, { endian: "little" }), 256);
  const into = new Writer(undefined, { endian: "big" });
  encode("u16", 1, { into });
  encode("u16", 1, { into, endian: "little" });
  assertEquals(into.bytes(), Uint8Array.of(0, 1, 1, 0));
});

Deno.test("a misspelt byte order is refused", () => {
  const use = () => decode("u16", new Uint8Array(2), { endian: "BE" });
  assertThrows(use, LayoutError, 'the byte order is "BE". Use "little" or "big"');
});

const VARIABLE = "X_STRUCTEX_DEFAULT_ENDIANNESS";
const SCRIPT = `
  const bytes = Uint8Array.of(0, 1);
  console.log(
    bitframe.decode("u16", bytes),
    bitframe.decode("u16", bytes, { endian: "little" }),
    bitframe.decode({ endian: "little", fields: { n: "u16" } }, bytes).n,
    new bitframe.Reader(bytes).readUint16(),
  );`;
const [BIG, LITTLE] = ["1 256 256 1\n", "256 256 256 256\n"];
const ALLOWED = `--allow-env=${VARIABLE}`;

for (
  const [value, flag, expected] of [
    ["big", ALLOWED, BIG],
    ["BiG", "--allow-env", BIG],
    ["LITTLE", ALLOWED, LITTLE],
    ["", ALLOWED, LITTLE],
    ["big", "--allow-env=HOME", LITTLE],
    ["big", "--deny-env", LITTLE],
    ["middle", "--quiet", LITTLE],
  ]
) {
  Deno.test(`${VARIABLE}=${value} with ${flag}`, async () => {
    const result = await runScript(SCRIPT, { flags: [flag], env: { [VARIABLE]: value } });
    assertEquals(result, { code: 0, stdout: expected, stderr: "" });
  });
}

Deno.test(`any other ${VARIABLE} is an error`, async () => {
  const { code, stderr } = await runScript(SCRIPT, { flags: [ALLOWED], env: { [VARIABLE]: "be" } });
  assertEquals(code, 1);
  assertStringIncludes(stderr, `${VARIABLE} is "be". Set it to "little" or "big"`);
});

Deno.test("without permission the variable is not touched, so Deno has nothing to ask", async () => {
  const spy = `Deno.env.get = Deno.permissions.requestSync = () => Deno.exit(9);`;
  const result = await runScript(spy + SCRIPT, { env: { [VARIABLE]: "big" } });
  assertEquals(result, { code: 0, stdout: LITTLE, stderr: "" });
});
