/** Time and memory as a list grows. */

import { Zones } from "../../layouts/scsi/zones.ts";
import { codec } from "../../mod.ts";
import { duration, race } from "./timing.ts";
import { shapeZones, zones as work } from "./works/zones.ts";

function heapUsed() {
  globalThis.gc();
  return Deno.memoryUsage().heapUsed;
}

/** What the decoded value keeps alive. */
function retained(decode, bytes, copies) {
  const before = heapUsed();
  const values = Array.from({ length: copies }, () => decode(bytes));
  return (heapUsed() - before) / values.length;
}

export function growth() {
  const { decode } = codec(Zones);
  console.log("\nzone lists, for each zone");
  for (const zones of [1000, 10_000, 100_000]) {
    const bytes = new Uint8Array(64 + 64 * zones);
    shapeZones(bytes, new DataView(bytes.buffer), () => 1);
    const memory = retained(decode, bytes, 100_000 / zones) / zones;
    const ns = race({ decode, hand: work.hand }, [bytes]);
    console.log(
      `  ${`${zones}`.padEnd(14)}${duration(ns.decode / zones)}, ${memory.toFixed(0)} B; ` +
        `by hand ${duration(ns.hand / zones)}`,
    );
  }
}
