// A script's own commands. It writes one block of scsi_debug's RAM disk, and reads it back.
import { NvmeIdentifyCommand } from "../../../layouts/nvme/commands/identify.ts";
import { open } from "../../../lib/device/mod.ts";
import { encode } from "../../../mod.ts";

const [scsi, nvme, sata] = Deno.args;
const block = new Uint8Array(512).map((_, index) => index % 251);
const write = { cdb: Uint8Array.of(0x2a, 0, 0, 0, 0, 7, 0, 0, 1, 0), data: block };
const read = { cdb: Uint8Array.of(0x28, 0, 0, 0, 0, 7, 0, 0, 1, 0), length: 512 };
const holdsBlock = ({ data }: { data: Uint8Array }) => data.join() === block.join();

using guarded = open(scsi);
using writable = open(scsi, { allowWrites: true });
using controller = open(nvme);
using translated = open(sata);
// libata reports a full transfer for REPORT SUPPORTED OPERATION CODES, and sends nothing.
const opcodes = { cdb: Uint8Array.of(0xa3, 0x0c, 0, 0, 0, 0, 0, 0, 0, 96, 0, 0), length: 96 };
const identify = (cns: number) =>
  controller.nvme({ entry: encode(NvmeIdentifyCommand, { cns }), length: 4096 });

console.log(JSON.stringify({
  guard: await guarded.scsi(write).catch((error) => error.name),
  writtenDespiteGuard: holdsBlock(await guarded.scsi(read)),
  written: await writable.scsi(write).then(() => guarded.scsi(read)).then(holdsBlock),
  badOpcode: await writable.scsi({ cdb: Uint8Array.of(0x02, 0, 0, 0, 0, 0) })
    .catch((error) => error.reason),
  stale: await translated.inquiry().then(() => translated.scsi(opcodes))
    .then(({ data }) => new TextDecoder().decode(data).includes("QEMU")),
  serial: new TextDecoder().decode((await identify(1)).data.subarray(4, 12)),
  badCns: await identify(0xee).catch((error) => error.nvme),
}));
