import { assertEquals, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { Gpt } from "../../examples/gpt.ts";
import { decode, encode } from "../../mod.ts";
import { runDeno } from "../support/script.ts";

const SCRIPT = fileURLToPath(new URL("../../examples/gpt.ts", import.meta.url));
const IMAGE = Deno.readFileSync(new URL("../../examples/gpt.img", import.meta.url));

// The expected values are what `sfdisk --json` (util-linux 2.38.1) printed for the whole image.

Deno.test("the GPT example lists what sfdisk does", async () => {
  assertEquals(await runDeno(["run", "--allow-read", SCRIPT]), {
    code: 0,
    stdout: "disk 11223344-5566-7788-99AA-BBCCDDEEFF00, checksums right\n" +
      '34 to 533: C12A7328-F81F-11D2-BA4B-00A0C93EC93B "EFI system"\n' +
      '534 to 1533: 0FC63DAF-8483-4772-8E79-3D69D8477DE4 "données"\n',
    stderr: "",
  });
});

Deno.test("the GPT example notices a changed byte in the header or in an entry", async () => {
  const path = Deno.makeTempFileSync();
  try {
    for (const offset of [552, 1056]) {
      Deno.writeFileSync(path, IMAGE.with(offset, 35));
      assertStringIncludes(
        (await runDeno(["run", "--allow-read", SCRIPT, path])).stdout,
        "checksums wrong",
      );
    }
  } finally {
    Deno.removeSync(path);
  }
});

Deno.test("the table encodes back to sfdisk's bytes, with its count filled in", () => {
  const { header, entries } = decode(Gpt, IMAGE);
  assertEquals([header.firstUsableLba, header.lastUsableLba], [34n, 2045n]);
  assertEquals(entries.map(({ required }) => required), [true, false, false, false]);
  const encoded = encode(Gpt, { header: { ...header, entryCount: undefined }, entries });
  assertEquals(encoded.subarray(512), IMAGE.subarray(512));
});
