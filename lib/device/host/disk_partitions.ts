/** The mounted file systems, from `/proc/mounts`. */

import { show } from "../../io/errors.ts";
import { ResponseError } from "../core/errors.ts";
import { requireLibc } from "../transport/linux/libc.ts";
import { type HostOptions, readLines } from "./sysfs.ts";

/** One mount. */
export interface DiskPartition {
  /** What is mounted, such as `/dev/sda1`. */
  readonly device: string;
  /** Where. */
  readonly mountpoint: string;
  /** The type of the file system. */
  readonly fstype: string;
  /** The options as the kernel lists them. A comma inside one stays `\054`, and a space `\040`. */
  readonly opts: string;
}

/** Which mounts to give. */
export interface PartitionOptions extends HostOptions {
  /** Also those without a block device, such as proc, tmpfs and NFS. */
  readonly all?: boolean;
}

/** The mounts that this process sees, in the kernel's order. */
export function diskPartitions({ root = "", all }: PartitionOptions = {}): DiskPartition[] {
  const source = { target: `${root}/proc/mounts` };
  requireLibc(source);
  const mounts = readLines(source.target).map((line) => {
    const fields = line.split(" ");
    if (fields.length < 6) throw new ResponseError(source, "mounts", `it has ${show(line)}`);
    const [device, mountpoint, fstype] = fields.map(unescaped);
    return { device, mountpoint, fstype, opts: fields.slice(3, -2).join(" ") };
  });
  if (all) return mounts;
  // A type that needs no device has "nodev" before its tab. ZFS says so, yet it is on drives.
  const types = readLines(`${root}/proc/filesystems`).map((line) => line.split("\t"));
  const onDrives = new Set(["zfs", ...types.filter(([nodev]) => !nodev).map(([, type]) => type)]);
  // FUSE adds a subtype, as in fuseblk.ntfs.
  return mounts.filter(({ fstype }) => onDrives.has(fstype.split(".")[0]));
}

/** The kernel writes a space, tab, newline or backslash in octal. */
function unescaped(field: string): string {
  return field.replace(/\\([0-3][0-7]{2})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
}
