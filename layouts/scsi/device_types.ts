import type { Names } from "../../lib/layout/descriptor.ts";

/** What a logical unit is, by its PERIPHERAL DEVICE TYPE. */
export const DEVICE_TYPES: Names = {
  0x00: "disk",
  0x01: "tape",
  0x02: "printer",
  0x03: "processor",
  0x04: "write-once device",
  0x05: "CD/DVD",
  0x06: "scanner",
  0x07: "optical memory device",
  0x08: "medium changer",
  0x09: "communications device",
  0x0c: "storage array controller",
  0x0d: "enclosure",
  0x0e: "simplified disk",
  0x0f: "optical card reader",
  0x10: "bridge controller",
  0x11: "object storage device",
  0x12: "automation/drive interface",
  0x13: "security manager",
  0x14: "host managed zoned disk",
  0x1e: "well known logical unit",
  0x1f: "unknown or no device",
};

/** Whether a logical unit is there, by its PERIPHERAL QUALIFIER. */
export const PERIPHERAL_QUALIFIERS: Names = {
  0: "connected",
  1: "not connected",
  3: "no logical unit here",
};
