/**
 * Queries SCSI, SATA and NVMe drives on Linux, and captures of them anywhere.
 *
 * ```ts
 * import { open } from "@bitframe/bitframe/device";
 *
 * using disk = open("examples/captures/nvme.json"); // or "/dev/nvme0", with --allow-ffi
 * const { data } = await disk.smartLog();
 * console.log(data.percentageUsed);
 * ```
 *
 * @module
 */

export { type Disk, diskOf, open } from "./disk.ts";
export type { OpenOptions } from "./settings.ts";
export type { Queries } from "./table.ts";
export type { Pages, Part, Result } from "./query.ts";
export { UndecodedError } from "./result.ts";
export * from "./errors.ts";

export type { ScsiQueries } from "./scsi/table.ts";
export type { RangeOptions } from "./scsi/block_runs.ts";
export type { Capacity, CapacityOptions } from "./scsi/capacity.ts";
export type { EnclosureOptions } from "./scsi/enclosure.ts";
export type {
  ElementGroup,
  ElementStatus,
  ElementType,
  EnclosureElement,
  EnclosureElements,
  SesPage,
} from "./scsi/enclosure_join.ts";
export type { LunsOptions } from "./scsi/luns.ts";
export type { ModeOptions } from "./scsi/mode.ts";
export type { OpcodesOptions } from "./scsi/opcodes.ts";
export type { SubpageOptions } from "./scsi/page_address.ts";
export type { VpdOptions } from "./scsi/vpd.ts";
export type * from "./nvme/effects_types.ts";
export type { NvmeQueries } from "./nvme/table.ts";
export type {
  GetFeatureOptions,
  GetLogOptions,
  LogSelectors,
  NamespaceOptions,
  ZonedOptions,
} from "./nvme/options.ts";
export type { AtaQueries } from "./ata/table.ts";
export type * from "./ata/smart_types.ts";

export type * from "./transport.ts";
export type { Drive, DriveRequest, Link } from "./drive.ts";
export { LiveDrive } from "./live_drive.ts";

export type { Capture, Recorded, RecordedFailure } from "./capture/capture.ts";
export { readCapture, writeCapture, type WriteCaptureOptions } from "./capture/file.ts";
export { formatCapture, parseCapture } from "./capture/format.ts";
export { captureFromDumps, type Dump } from "./capture/from_dumps.ts";
export { redact } from "./capture/redact.ts";
export type { SweepOptions, SweepProgress, SweepResult } from "./capture/sweep.ts";

export type { HostOptions } from "./host/sysfs.ts";
export { type HostDrive, listDrives } from "./host/drives.ts";
export { type DiskIo, diskIo } from "./host/disk_io.ts";
export {
  type DiskPartition,
  diskPartitions,
  type PartitionOptions,
} from "./host/disk_partitions.ts";
export { type DiskUsage, diskUsage } from "./host/disk_usage.ts";
