import type { Layout } from "../../../lib/layout/descriptor.ts";

/** Zone Management Receive, for Report Zones. It goes to an I/O queue. */
export const NvmeZoneManagementReceiveCommand = {
  name: "nvme.command.zone-management-receive",
  title: "Zone Management Receive",
  endian: "little",
  size: 64,
  fields: {
    opcode: { type: "u8", const: 0x7a },
    _1: { reserved: 3 },
    nsid: { type: "u32", at: 4, default: 0 },
    _8: { reserved: 32 },
    slba: { type: "u64", at: 40, title: "Any LBA of the first zone" },
    numd: { type: "u32", at: 48, title: "Number of dwords, less one" },
    zra: { type: "u8", at: 52, const: 0, title: "Report Zones" },
    zrasf: { type: "u8", default: 0, title: "The state to list; 0 is any" },
    partial: { type: "flag", default: false, title: "Count only the zones that fit" },
    _54: { bitfield: 15, reserved: true },
    _56: { reserved: 8 },
  },
} as const satisfies Layout;
