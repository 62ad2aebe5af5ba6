/**
 * Finds out what a node is without opening it. An open can arm a watchdog and a close can rewind a
 * tape, and the number of an ioctl means something else to another driver.
 */

import type { Suspended } from "../../core/drive.ts";
import { OpenError } from "../../core/errors.ts";
import type { Protocol } from "../../core/transport.ts";
import { attribute, namesIn } from "../../host/sysfs.ts";
import { realPath, statusOf } from "./files.ts";
import { describeErrno, Errno } from "./libc.ts";

/** A way to reach a device. */
export interface DeviceEntry {
  /** The node to open. */
  readonly path: string;
  /** The sysfs folder of the SCSI device, or of the NVMe controller or subsystem. */
  readonly device: string;
  /** The command set. */
  readonly protocol: Protocol;
  /** The node stands for an NVMe namespace, and not for a controller. */
  readonly namespace?: boolean;
}

/** The folders of `/sys/dev`, by the file type of a node. */
const FOLDERS: { readonly [fileType: number]: string | undefined } = { 2: "char", 6: "block" };

/** The ways to reach the device behind a path, the best first. There is at least one. */
export function entriesFor(path: string): DeviceEntry[] {
  const entry = sysfsEntry(path);
  const subsystem = linkName(`${entry}/subsystem`);
  if (subsystem === "nvme") return [{ path, device: entry, protocol: "nvme" }];
  const link = realPath(`${entry}/partition`) ? `${entry}/../device` : `${entry}/device`;
  const device = realPath(link) ?? link;
  if (subsystem === "scsi_generic") return [{ path, device, protocol: "scsi" }];

  const bus = linkName(`${device}/subsystem`);
  if (bus === "nvme" || bus === "nvme-subsystem") {
    return [{ path, device, protocol: "nvme", namespace: true }];
  }
  if (bus !== "scsi") {
    const reason = "/sys/dev does not list it as a SCSI, SATA or NVMe device. " +
      "Name the drive itself, such as /dev/sda or /dev/nvme0";
    throw new OpenError({ target: path }, reason);
  }

  // The sg driver never moves a tape, and is the only one that lets a process exit during a command.
  const paths = [genericNode(device), subsystem === "block" ? path : undefined];
  const entries = paths.filter((path) => path !== undefined).map((path): DeviceEntry => ({
    path,
    device,
    protocol: "scsi",
  }));
  if (entries.length > 0) return entries;
  const reason = `this node is not safe for queries, and its /dev/sg* node is missing. ` +
    `Run "modprobe sg"`;
  throw new OpenError({ target: path }, reason);
}

const SUBSYSTEMS = "/sys/class/nvme-subsystem";

/** A name that two entries share if the kernel takes them for one device. */
export function hostDeviceOf({ device, protocol }: DeviceEntry): string {
  const folder = realPath(device) ?? device;
  if (protocol === "scsi") return folder;
  const name = folder.split("/").at(-1)!;
  return namesIn(SUBSYSTEMS).find((each) => realPath(`${SUBSYSTEMS}/${each}/${name}`)) ?? name;
}

/** What the kernel remembers of a SCSI device, while its runtime power management has it asleep. */
export function suspendedOf({ device, protocol }: DeviceEntry): Suspended | undefined {
  const value = (name: string) => attribute(`${device}/${name}`);
  if (protocol !== "scsi" || !value("power/runtime_status")?.startsWith("suspend")) {
    return undefined;
  }
  return { vendor: value("vendor"), model: value("model"), firmware: value("rev") };
}

/** Whether a path leads to a device node of any kind. */
export function isNode(path: string): boolean {
  const status = statusOf(path).result;
  return status !== undefined && status.fileType in FOLDERS;
}

/** Why a node cannot be opened, and what to do about it. */
export function openFailure(errno: number): string {
  switch (errno) {
    case Errno.ENOENT:
    case Errno.ENOTDIR:
    case Errno.ENXIO:
    case Errno.ENODEV:
      return `no such device. The command "list" shows the drives`;
    case Errno.EACCES:
      return "permission denied. Run as root";
    // What the device controller of a cgroup gives, even to root.
    case Errno.EPERM:
      return "permission denied. Run as root, and give a container the node, as with --device";
    default:
      return describeErrno(errno);
  }
}

function sysfsEntry(path: string): string {
  const { result: status, errno } = statusOf(path);
  if (!status) throw new OpenError({ target: path }, openFailure(errno));
  const folder = FOLDERS[status.fileType];
  if (folder) return `/sys/dev/${folder}/${status.rdevMajor}:${status.rdevMinor}`;
  throw new OpenError({ target: path }, "not a device. Name one, such as /dev/sg0 or /dev/nvme0");
}

/** The sg node of a SCSI device. Its number is verified, as a container may have renamed nodes. */
function genericNode(device: string): string | undefined {
  const name = linkName(`${device}/generic`);
  const path = `/dev/${name}`;
  if (name === undefined || !isNode(path)) return undefined;
  return realPath(sysfsEntry(path)) === realPath(`${device}/generic`) ? path : undefined;
}

function linkName(path: string): string | undefined {
  return realPath(path)?.split("/").at(-1);
}
