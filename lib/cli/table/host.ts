/** The rows of the commands that describe this machine. */

import type { Command } from "../command.ts";
import { BIGINT, TIMEOUT } from "../flags.ts";

export const HOST_COMMANDS: readonly Command[] = [
  {
    name: "list",
    group: "Host",
    summary: "List the SCSI, SATA and NVMe drives of this machine",
    details: "It reads what the kernel has cached, so it needs no root and wakes no drive.",
    operands: [],
    flags: [{ name: "json", help: "Print a JSON document for each drive" }, BIGINT],
    examples: ["list", "list --json"],
    load: () => import("../commands/list.ts"),
  },
  {
    name: "disk",
    group: "Host",
    summary: "Show I/O counters, mounted partitions or file system usage",
    details: '"io" takes block devices, and otherwise gives all. ' +
      '"usage" takes paths, and otherwise gives every mounted partition.',
    operands: [
      { name: "report", choices: ["io", "partitions", "usage"] },
      { name: "path", optional: true, repeatable: true },
    ],
    flags: [
      { name: "all", help: "Include the mounts without a block device, such as tmpfs and NFS" },
      { ...TIMEOUT, help: "How long a file system may take to answer; the default is 30" },
      BIGINT,
    ],
    examples: ["disk io sda nvme0n1", "disk partitions --all", "disk usage /var"],
    load: () => import("../commands/disk.ts"),
  },
];
