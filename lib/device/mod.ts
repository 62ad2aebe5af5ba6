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

export { type Disk, diskOf } from "./disk.ts";
export { open } from "./open.ts";
export { addPage, type PageDefinition } from "./add_page.ts";
export type { LengthInHeader } from "./core/page_table.ts";
export { addQuirk } from "./quirks/family.ts";
export type { Quirk } from "./quirks/quirk.ts";
export type { NamedLayout } from "./core/page.ts";
export type { OpenOptions, RangeOptions, Via } from "./core/options.ts";
export type {
  AtaQueries,
  LogData,
  NvmeLogData,
  NvmeQueries,
  Queries,
  ScsiQueries,
  VpdData,
} from "./methods.ts";
export type { Flaw, Pages, Part, Result } from "./core/result.ts";
export { UndecodedError } from "./core/result.ts";
export * from "./core/errors.ts";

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
export type { LunsOptions, OpcodesOptions } from "./scsi/unit.ts";
export type { DefectsOptions } from "./scsi/defects.ts";
export type { ModeOptions } from "./scsi/mode.ts";
export type { SubpageOptions } from "./scsi/numbered.ts";
export type { VpdOptions } from "./scsi/vpd.ts";
export type { NvmeEffects, NvmeSupportedCommand } from "./nvme/effects_types.ts";
export type { GetFeatureOptions } from "./nvme/features.ts";
export type { ZonedOptions } from "./nvme/identify.ts";
export type { GetLogOptions, LogSelectors } from "./nvme/logs.ts";
export type { NamespaceOptions } from "./nvme/namespaces.ts";
export type { AtaLogOptions } from "./ata/logs.ts";
export type { IdentifyData } from "./ata/identify.ts";
export type {
  AtaAttribute,
  AtaLog,
  AtaSelfTest,
  AtaSmart,
  AtaSmartPart,
} from "./ata/smart_types.ts";

export type * from "./core/transport.ts";
export type {
  AbortOptions,
  BlockReader,
  Drive,
  DriveRequest,
  Link,
  Route,
  Suspended,
} from "./core/drive.ts";
export type { Clock } from "./core/clock.ts";
export { LiveDrive } from "./transport/live_drive.ts";

export type { Capture, Printed, Recorded, RecordedFailure, RecordedValue } from "./core/capture.ts";
export { readCapture, writeCapture, type WriteCaptureOptions } from "./capture/file.ts";
export { formatCapture } from "./capture/format.ts";
export { parseCapture } from "./capture/parse.ts";
export { captureFromDumps, type Dump } from "./capture/from_dumps.ts";
export { redact } from "./capture/redact.ts";
export type { SweepOptions, SweepProgress, SweepResult } from "./capture/sweep.ts";

export type { HostOptions } from "./host/sysfs.ts";
export { type HostDrive, listDrives } from "./host/drives.ts";
export { listDisks } from "./host/disks.ts";
export { listRaidMembers, type RaidOptions } from "./host/raid.ts";
export { type DiskIo, diskIo } from "./host/disk_io.ts";
export {
  type DiskPartition,
  diskPartitions,
  type PartitionOptions,
} from "./host/disk_partitions.ts";
export { type DiskUsage, diskUsage } from "./host/disk_usage.ts";
