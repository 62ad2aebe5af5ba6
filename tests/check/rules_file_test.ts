import { assert, assertEquals, assertRejects } from "@std/assert";
import fc from "fast-check";
import { check, parseRules } from "../../lib/check/mod.ts";
import { BitframeError, printable } from "../../lib/io/errors.ts";
import { drive } from "../support/drives.ts";
import { fuzzing } from "../support/fuzz.ts";

const file = (rule: string) => `version: 1\nrules:\n  - { query: health, ${rule} }\n`;

function bomb(): string {
  const levels = Array.from(
    { length: 12 },
    (_, i) => `l${i + 1}: &l${i + 1} [${`*l${i}, `.repeat(9)}x]`,
  );
  return ["version: 1", "l0: &l0 x", ...levels].join("\n");
}

const REFUSED: [text: string, message: string][] = [
  ["", "it is empty"],
  ["# nothing\n", "it is empty"],
  ["{}", '"version": 1'],
  ["- a\n", '"version": 1'],
  ["version: 1\n", '"rules" must be a list'],
  ["version: 1\ndefaults: true\nrules: []", '"rules" must be a list'],
  ["version: 2\nsuites: []", "format version 2, and this release reads up to 1"],
  ['{"version": 2}', "format version 2"],
  ["version: 1\nrule: []", 'Did you mean "rules"?'],
  ["version: 1\nrules: [a]", "rule 1: a rule has keys and values"],
  [`defaults: yes\n${file("path: wear, max: 5")}`, "true or false"],
  [file("path: wear"), "it compares nothing"],
  [file("max: 5"), '"path" is missing'],
  [
    file("name: worn, path: wear, min: 0, mx: 5"),
    'rule 1 ("worn"): a rule has no key "mx". Did you mean "max"?',
  ],
  [file("path: wear, max: 5, protocol: nmve"), 'Did you mean "nvme"?'],
  [file("path: wear, max: 5, protocol: []"), "not empty"],
  [file("path: wear, max: 5, model: ''"), '"model" is text'],
  [file("path: wear, max: 5, model: ~"), '"model" is text'],
  [file("path: wear, max: 5, max: 50"), "line 3"],
  [file("path: wear, max: "), "the field is a number, and null is not"],
  [file("path: wear, max: .inf"), "round"],
  [file("path: wear, notEquals: .nan"), "the field is a number"],
  [file("path: model, notEquals: ~"), "nothing equals null"],
  [file("path: wear, present: true, max: 5"), "no other comparison"],
  [file("path: bytesRead, max: 79228162514264337593543950348"), "Put it in quotes"],
  [`${file("path: wear, max: 5")}---\n${file("path: wear, max: 0")}`, "document"],
  [
    '{"version": 1, "rules": [{"query": "health", "path": "firmware", "equals": 1.10}]}',
    "in quotes",
  ],
  ['{"version": 1, "rules": [{"query": "health", "path": "wear", "max": 1e30}]}', "rounded"],
  ['{"version": 1, "rules": [], "rules": []}', "appears twice"],
  [bomb(), "limit of 200000 values"],
  ["version: 1\nrules: &a [*a]", "nested deeper"],
  [`version: 1\nrules: ${"[".repeat(100_000)}`, "nested deeper"],
  [`#${" ".repeat(2 ** 20)}`, "larger than the limit"],
];

Deno.test("a rules file that is wrong says how", async () => {
  for (const [text, message] of REFUSED) {
    await assertRejects(() => parseRules(text), BitframeError, message);
  }
});

Deno.test("YAML's guesses change no value", async () => {
  for (const text of ["1.10", "0012", "0x1F", "1e3", "no", "True", "2024-01-02", "1_000"]) {
    const firmware = Array.from(text.padEnd(8), (letter) => letter.charCodeAt(0).toString(16));
    const disk = drive("nvme", { "nvme.id-ctrl": { 64: firmware.join("").slice(0, 16) } });
    const rules = await parseRules(file(`path: firmware, equals: ${text}`));
    const [{ limit, status }] = (await check(disk, { rules })).checks;
    assertEquals([limit, status], [{ equals: text }, text.length <= 8 ? "pass" : "fail"]);
  }
});

Deno.test("a file may be UTF-16, with a byte-order mark and CRLF", async () => {
  const text = `\ufeff${file("path: temperature, below: 50").replaceAll("\n", "\r\n")}`;
  const bytes = new Uint8Array(Uint16Array.from(text, (letter) => letter.charCodeAt(0)).buffer);
  assertEquals((await check(drive("nvme"), { rules: await parseRules(bytes) })).verdict, "fail");
});

const PIECES = [
  ..."[]{}()*.,:=<>!&|'\"#-\n\t\\0\x1b ",
  "- ",
  ": ",
  "&a ",
  "*a",
  "!!",
  "null",
  "__proto__",
];

/** A good text with a few cuts and insertions. */
function damaged(good: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom("", ...PIECES));
  return fc.tuple(good, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) =>
    edits.reduce((text, [at, cut, piece]) => {
      const start = at % (text.length + 1);
      return text.slice(0, start) + piece + text.slice(start + cut);
    }, text)
  );
}

/** Only our own errors, on one clean line; and a pass has tested something. */
async function survives(options: () => Promise<object>): Promise<void> {
  try {
    const { verdict, checks } = await check(disk, await options());
    assert(verdict !== "pass" || checks.some(({ status }) => status === "pass"));
  } catch (error) {
    if (!(error instanceof BitframeError)) throw error;
    assertEquals(error.message, printable(error.message));
  }
}

const disk = drive("nvme");

Deno.test("fuzz: damaged rules files", async () => {
  const yaml = Deno.readTextFileSync(new URL("../promises/v1/rules.yaml", import.meta.url));
  const json =
    '{"version":1,"rules":[{"query":"id-ns","options":{"nsid":1},"path":"lbaf[*].ms","max":64}]}';
  const property = fc.asyncProperty(
    damaged(fc.constantFrom(yaml, json)),
    (text) => survives(async () => ({ rules: await parseRules(text) })),
  );
  await fc.assert(property, fuzzing());
});

Deno.test("fuzz: any value under any key of a rule", async () => {
  const keys = "name query options path protocol model optional equals oneOf min matches present";
  const good = { query: "get-log", options: { page: 2 }, path: "kind", notEquals: "error" };
  const option = fc.dictionary(fc.constantFrom("page", "all", "nsid", "length"), fc.jsonValue());
  const change = fc.tuple(fc.constantFrom(...keys.split(" ")), fc.oneof(fc.jsonValue(), option));
  const property = fc.asyncProperty(change, ([key, value]) => {
    const text = JSON.stringify({ version: 1, rules: [{ ...good, [key]: value }] });
    return survives(async () => ({ rules: await parseRules(text) }));
  });
  await fc.assert(property, fuzzing());
});

Deno.test("fuzz: damaged expectations", async () => {
  const good = fc.constantFrom(
    "health.temperature in 5..60",
    "id-ns(nsid=1).lbaf[ms=0,lbads=9].rpName in ['best', good]",
    "smart-log.criticalWarningBits.* == false",
    "health.model matches '^QEMU .*'",
  );
  const property = fc.asyncProperty(
    damaged(good),
    (text) => survives(() => Promise.resolve({ expect: [text] })),
  );
  await fc.assert(property, fuzzing());
});
