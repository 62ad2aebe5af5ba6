import { assert, assertEquals } from "@std/assert";
import { scenario } from "./records.ts";

const records = scenario("leak");

Deno.test("10,000 queries leak no descriptor", () => {
  const { queries, whileOpen, before, after } = records.json("leak");
  assertEquals([queries, whileOpen.devices, after.devices], [10_000, 1, 0]);
  // A few more threads may have started, each with a few descriptors. A leak would be thousands.
  assert(after.all < before.all + 50, `${before.all} descriptors became ${after.all}`);
});
