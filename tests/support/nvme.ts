/** A scripted NVMe controller. Offsets are the specification's, not taken from our layouts. */

import { type Disk, diskOf } from "../../lib/device/disk.ts";
import { fromHex } from "../../lib/io/hex.ts";
import { type Command, type Script, scriptedDrive, type Step } from "./scripted.ts";

/** AFD514C97C6F4F9CA4F2BFEA2810AFC5h, as it lies in the page. */
export const OCP_GUID = "c5 af 10 28 ea bf f2 a4 9c 4f 6f 7c c9 14 d5 af";

/** Zeros, with hex bytes at some offsets. */
export function page(length: number, patches: Record<number, string> = {}): Uint8Array {
  const bytes = new Uint8Array(length);
  for (const [offset, hex] of Object.entries(patches)) {
    bytes.set(fromHex(hex.replace(/\s/g, "")), Number(offset));
  }
  return bytes;
}

export function dwords(values: number[], length = values.length * 4): Uint8Array {
  const view = new DataView(new ArrayBuffer(length));
  values.forEach((value, index) => view.setUint32(index * 4, value, true));
  return new Uint8Array(view.buffer);
}

/** A submission queue entry: opcode, NSID, and command dwords from 10 on. */
export function entry(opcode: number, nsid: number, ...cdw: number[]): Uint8Array {
  return dwords([opcode, nsid, 0, 0, 0, 0, 0, 0, 0, 0, ...cdw], 64);
}

/** The step for Identify Controller: NVMe 1.4 with nothing optional, but for the patches. */
export function idCtrl(patches: Record<number, string> = {}): Step {
  return {
    expect: entry(0x06, 0, 1),
    length: 4096,
    data: page(4096, { 80: "00 04 01 00", ...patches }),
  };
}

/** The step for the list of active namespaces. */
export function nsList(namespaces: number[], after = 0): Step {
  return { expect: entry(0x06, after, 2), length: 4096, data: dwords(namespaces, 4096) };
}

/** The step for the descriptors of a namespace of one command set. */
export function nsDescs(nsid: number, csi: number): Step {
  return { expect: entry(0x06, nsid, 3), data: page(4096, { 0: `04 01 00 00 0${csi}` }) };
}

/** A command's opcode, NSID and dwords. */
export function fieldsOf({ entry }: Command) {
  const view = new DataView(entry!.buffer, entry!.byteOffset);
  const cdw = (index: number) => view.getUint32(index * 4, true);
  return { opcode: entry![0], nsid: cdw(1), cdw };
}

/** Answers Identify for a controller with plain namespaces, and any other command with `rest`. */
export function controller(
  patches: Record<number, string>,
  namespaces: number[] = [1],
  rest: (command: Command) => Step = ({ length = 0 }) => ({ data: page(length) }),
): (command: Command) => Step {
  return (command) => {
    const { opcode, nsid, cdw } = fieldsOf(command);
    if (opcode !== 0x06 || cdw(10) === 0) return rest(command);
    return [idCtrl(patches), nsList(namespaces), nsDescs(nsid, 0)][cdw(10) - 1];
  };
}

/** The low byte of dword 10, which is the log or the feature, of each command with this opcode. */
export function asked(sent: Command[], opcode: number): number[] {
  return sent.map(fieldsOf).filter((fields) => fields.opcode === opcode).map(({ cdw }) =>
    cdw(10) & 0xff
  );
}

/** Uses a scripted controller, or its namespace `nsid`, and asserts that the script was used up. */
export async function withNvme<T>(
  script: Script,
  use: (disk: Disk, sent: Command[]) => Promise<T>,
  nsid?: number,
): Promise<T> {
  const drive = scriptedDrive("nvme", script, nsid);
  using disk = diskOf(drive);
  const result = await use(disk, drive.sent);
  drive.done();
  return result;
}
