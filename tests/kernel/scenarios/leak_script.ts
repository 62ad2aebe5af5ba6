// 10,000 queries, on a new handle every ten, and the process's descriptors before and after.
import { open } from "../../../lib/device/mod.ts";

const [scsi, nvme] = Deno.args;

async function descriptors() {
  // A disk is closed in the background.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const names = [...Deno.readDirSync("/proc/self/fd")].map(({ name }) => `/proc/self/fd/${name}`);
  const paths = await Promise.all(names.map((name) => Deno.readLink(name).catch(() => "")));
  return {
    devices: paths.filter((path) => path === scsi || path === nvme).length,
    all: paths.length,
  };
}

let queries = 0;
async function round() {
  using disk = open(scsi);
  for (let i = 0; i < 9; i++, queries++) await disk.ready();
  using controller = open(nvme);
  await controller.listNs();
  queries++;
}

const held = open(scsi);
await held.ready();
const whileOpen = await descriptors();
held.close();

for (let i = 0; i < 20; i++) await round();
const before = await descriptors();
for (queries = 0; queries < 10_000;) await round();
console.log(JSON.stringify({ queries, whileOpen, before, after: await descriptors() }));
