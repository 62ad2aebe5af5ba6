/** Decodes 1 GB of zone descriptors from a stream. A program of its own, for its own peak memory. */

import { ZoneDescriptor } from "../../layouts/scsi/zones.ts";
import { DecodeStream } from "../../mod.ts";
import { verdict } from "./timing.ts";

const TOTAL = 1e9;
/** Not a multiple of the record, so that records straddle chunks. */
const CHUNK = 62_500;

function* chunks() {
  for (let sent = 0; sent < TOTAL; sent += CHUNK) yield new Uint8Array(CHUNK).fill(sent / CHUNK);
}

const start = performance.now();
let records = 0;
for await (
  const zone of ReadableStream.from(chunks()).pipeThrough(new DecodeStream(ZoneDescriptor))
) {
  if (zone.zoneType < 16) records++;
}
if (records !== TOTAL / 64) throw new Error(`${records} records came out`);

const seconds = (performance.now() - start) / 1000;
const peak = Number(/VmHWM:\s*(\d+) kB/.exec(Deno.readTextFileSync("/proc/self/status"))[1]) * 1024;
console.log(`\na stream of 1 GB\n  ${records} records in ${seconds.toFixed(1)} s`);
console.log(`  ${verdict(`peak resident ${(peak / 1e6).toFixed(0)} MB`, peak < 150e6, "< 150")}`);
