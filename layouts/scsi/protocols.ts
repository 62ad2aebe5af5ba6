import type { Names } from "../../lib/layout/descriptor.ts";

/** The transport of a port, by its PROTOCOL IDENTIFIER. */
export const PROTOCOLS: Names = {
  0x0: "Fibre Channel",
  0x1: "parallel SCSI",
  0x2: "SSA",
  0x3: "IEEE 1394",
  0x4: "SRP",
  0x5: "iSCSI",
  0x6: "SAS",
  0x7: "ADT",
  0x8: "ATA",
  0x9: "UAS",
  0xa: "SCSI over PCI Express",
  0xb: "PCI Express",
  0xf: "no specific protocol",
};
