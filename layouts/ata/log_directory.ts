/** The directory of logs (ACS). */

import type { Layout, Names } from "../../lib/layout/descriptor.ts";

/** The standard logs by address. */
export const LOG_NAMES: Names = {
  0x01: "Summary SMART error",
  0x02: "Comprehensive SMART error",
  0x03: "Extended comprehensive SMART error",
  0x04: "Device statistics",
  0x06: "SMART self-test",
  0x07: "Extended SMART self-test",
  0x08: "Power conditions",
  0x09: "Selective self-test",
  0x0a: "Device statistics notification",
  0x0c: "Pending defects",
  0x0d: "LPS misalignment",
  0x0f: "Sense data for successful NCQ commands",
  0x10: "NCQ command error",
  0x11: "SATA phy event counters",
  0x12: "SATA NCQ non-data",
  0x13: "SATA NCQ send and receive",
  0x14: "Hybrid information",
  0x15: "Rebuild assist",
  0x16: "Out of band management control",
  0x18: "Command duration limits",
  0x19: "LBA status",
  0x21: "Write stream error",
  0x22: "Read stream error",
  0x24: "Current device internal status",
  0x25: "Saved device internal status",
  0x2f: "Sector configuration",
  0x30: "IDENTIFY DEVICE data",
  0x42: "Mutate configurations",
  0x47: "Concurrent positioning ranges",
  0x53: "Sense data",
  0x59: "Power consumption control",
  0x61: "Capacity and model number mapping",
  0xe0: "SCT command and status",
  0xe1: "SCT data transfer",
};

/** Log 00h, as READ LOG EXT or SMART READ LOG gives it. The two list different logs. */
export const AtaLogDirectory = {
  name: "ata.log-directory",
  title: "Log directory",
  endian: "little",
  size: 512,
  fields: {
    version: "u16",
    pages: { array: "u16", length: 255, title: "The size of each log, from address 01h" },
  },
} as const satisfies Layout;
