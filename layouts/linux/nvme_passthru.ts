/** The argument of the NVMe pass-through ioctls, from `<linux/nvme_ioctl.h>`. */

import type { Layout } from "../../lib/layout/descriptor.ts";

/**
 * `struct nvme_passthru_cmd`. Its first 64 bytes have the shape of a submission queue entry, with
 * the kernel's own fields in place of the command identifier and the pointers.
 */
export const NvmePassthru = {
  name: "linux.nvme-passthru-cmd",
  title: "struct nvme_passthru_cmd",
  endian: "little",
  size: 72,
  fields: {
    opcode: "u8",
    flags: "u8",
    _2: { reserved: 2 },
    nsid: { type: "u32", at: 4 },
    cdw2: "u32",
    cdw3: "u32",
    metadata: { type: "u64", at: 16, title: "Address of the metadata" },
    addr: { type: "u64", at: 24, title: "Address of the data" },
    metadataLen: { type: "u32", at: 32, unit: "bytes" },
    dataLen: { type: "u32", at: 36, unit: "bytes" },
    cdw10: { type: "u32", at: 40 },
    cdw11: "u32",
    cdw12: "u32",
    cdw13: "u32",
    cdw14: "u32",
    cdw15: "u32",
    timeoutMs: { type: "u32", at: 64, unit: "ms" },
    result: { type: "u32", at: 68, title: "Dword 0 of the completion" },
  },
} as const satisfies Layout;
