/**
 * A hardware test, with a step for each check. Name devices or captures after `--`:
 *
 *     deno test --allow-ffi --allow-read examples/drive_test.ts -- /dev/nvme0 /dev/sda
 */

import { assert, assertEquals } from "@std/assert";
import { check, health } from "@bitframe/bitframe/check";
import { open } from "@bitframe/bitframe/device";

const targets = Deno.args.length > 0 ? Deno.args : ["examples/captures/nvme.json"];

for (const target of targets) {
  Deno.test(`${target} is sound and cool`, async (test) => {
    using disk = open(target);
    const report = await check(disk, { defaults: true, expect: ["health.temperature < 60"] });
    for (const { name, status, value, message = "" } of report.checks) {
      await test.step({
        name,
        ignore: status === "skipped",
        fn: () => assertEquals(status, "pass", `measured ${value} ${message}`),
      });
    }
    assertEquals(report.verdict, "pass");
  });

  Deno.test(`${target} has run for less than five years`, async () => {
    using disk = open(target);
    const { powerOnHours } = await health(disk);
    // In JavaScript, null is less than any limit.
    assert(powerOnHours !== null && powerOnHours < 5 * 365 * 24, `${powerOnHours} hours`);
  });
}
