import { assertEquals, assertRejects } from "@std/assert";
import { type Capture, CaptureError, readCapture, writeCapture } from "../../../lib/device/mod.ts";

const capture = (byte: number): Capture => ({
  protocol: "nvme",
  nsid: 2,
  responses: new Map([["key", { bytes: Uint8Array.of(byte, 0, 0) }]]),
});

function inFolder(name: string, test: (folder: string) => Promise<void>) {
  Deno.test(name, async () => {
    const folder = await Deno.makeTempDir();
    await test(folder).finally(() => Deno.remove(folder, { recursive: true }));
  });
}

const names = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name);

inFolder("a file is replaced only by force, and no draft is left", async (folder) => {
  const path = `${folder}/c.json`;
  await writeCapture(path, capture(1));
  await assertRejects(() => writeCapture(path, capture(2)), CaptureError, "it exists");
  assertEquals(await readCapture(path), capture(1));
  await writeCapture(path, capture(3), { force: true });
  assertEquals(await readCapture(path), capture(3));
  assertEquals(names(folder), ["c.json"]);
});

inFolder("of several writers at once, one wins", async (folder) => {
  const path = `${folder}/c.json`;
  const writes = await Promise.allSettled([0, 1, 2, 3].map((n) => writeCapture(path, capture(n))));
  const winners = writes.flatMap(({ status }, n) => status === "fulfilled" ? [capture(n)] : []);
  assertEquals(winners, [await readCapture(path)]);
  assertEquals(names(folder), ["c.json"]);
});

inFolder("a wrong path gets a plain error", async (folder) => {
  const force = { force: true };
  await assertRejects(
    () => writeCapture(folder, capture(1), force),
    CaptureError,
    "not a plain file",
  );
  await Deno.symlink(import.meta.filename!, `${folder}/link`);
  await assertRejects(
    () => writeCapture(`${folder}/link`, capture(1), force),
    CaptureError,
    "plain",
  );
  await assertRejects(
    () => writeCapture(`${folder}/a/b`, capture(1)),
    CaptureError,
    "no such folder",
  );
  await assertRejects(() => readCapture(folder), CaptureError, "not a file");
});

inFolder("a capture that went through Windows is still read", async (folder) => {
  const path = `${folder}/c.json`;
  await writeCapture(path, capture(1));
  const text = `\ufeff${await Deno.readTextFile(path)}`.replaceAll("\n", "\r\n");
  await Deno.writeFile(path, new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer));
  assertEquals(await readCapture(path), capture(1));
});
