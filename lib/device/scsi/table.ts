/** The SCSI queries. Import only types here: every command loads this file. */

import type { NvmeZones } from "../../../layouts/nvme/zones.ts";
import type { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import type { LbaStatus } from "../../../layouts/scsi/lba_status.ts";
import type { Log } from "../../../layouts/scsi/log.ts";
import type { Luns } from "../../../layouts/scsi/luns.ts";
import type { Mode10, Mode6 } from "../../../layouts/scsi/mode.ts";
import type { Opcodes } from "../../../layouts/scsi/opcodes.ts";
import type { Vpd } from "../../../layouts/scsi/vpd.ts";
import type { Zones } from "../../../layouts/scsi/zones.ts";
import type { Descriptor } from "../../layout/descriptor.ts";
import type { Ready } from "../../../layouts/scsi/ready.ts";
import type { Value } from "../../layout/infer.ts";
import type { NamespaceOptions } from "../nvme/options.ts";
import type { Pages, Result, Rows } from "../query.ts";
import type { RangeOptions } from "./block_runs.ts";
import type { Capacity, CapacityOptions } from "./capacity.ts";
import type { EnclosureOptions } from "./enclosure.ts";
import type { EnclosureElements, SesPage } from "./enclosure_join.ts";
import type { LunsOptions } from "./luns.ts";
import type { ModeOptions } from "./mode.ts";
import type { OpcodesOptions } from "./opcodes.ts";
import type { SubpageOptions } from "./page_address.ts";
import type { VpdOptions } from "./vpd.ts";
import { VPD_NAMES } from "./vpd_names.ts";

/** The SCSI queries, as methods. */
export interface ScsiQueries {
  /** Reads the standard INQUIRY data. */
  inquiry(): Promise<Result<Value<typeof Inquiry>>>;
  /** Resolves if the medium can be accessed. If not, it rejects with a `ScsiError` that says why. */
  ready(): Promise<Result<Value<typeof Ready>>>;
  /** Reads every VPD page that the device lists. */
  vpd(options: VpdOptions & { all: true }): Promise<Result<Pages<Value<typeof Vpd>>>>;
  /** Reads a VPD page, and decodes it with your layout. */
  vpd<const D extends Descriptor>(options: VpdOptions & { layout: D }): Promise<Result<Value<D>>>;
  /** Reads a VPD page. The default is the list of pages. */
  vpd(options?: VpdOptions & { all?: false }): Promise<Result<Value<typeof Vpd>>>;
  /** Reads the size of the medium, with READ CAPACITY (16) if the device has it. */
  capacity(options?: CapacityOptions): Promise<Result<Capacity>>;
  /** Lists the logical units of the target. */
  luns(options?: LunsOptions): Promise<Result<Value<typeof Luns>>>;
  /** Lists the commands that the device supports. */
  opcodes(options?: OpcodesOptions): Promise<Result<Value<typeof Opcodes>>>;
  /** Lists the zones of a zoned disk or, for NVMe, of a zoned namespace. */
  zones(
    options?: RangeOptions & NamespaceOptions,
  ): Promise<Result<Value<typeof Zones> | Value<typeof NvmeZones>>>;
  /** Lists which runs of blocks are mapped. */
  lbaStatus(options?: RangeOptions): Promise<Result<Value<typeof LbaStatus>>>;
  /** Reads every log page that the device lists, except those that clear when read. */
  log(options: SubpageOptions & { all: true }): Promise<Result<Pages<Value<typeof Log>>>>;
  /** Reads a log page, and decodes it with your layout. */
  log<const D extends Descriptor>(
    options: SubpageOptions & { layout: D },
  ): Promise<Result<Value<D>>>;
  /** Reads a log page. The default is the list of pages. */
  log(options?: SubpageOptions & { all?: false }): Promise<Result<Value<typeof Log>>>;
  /** Reads a mode page, and decodes it from its page code on with your layout. */
  mode<const D extends Descriptor>(options: ModeOptions & { layout: D }): Promise<Result<Value<D>>>;
  /** Reads a mode page, or by default all of them, with the block descriptors. */
  mode(options?: ModeOptions): Promise<Result<Value<typeof Mode6> | Value<typeof Mode10>>>;
  /** Reads a diagnostic page, and decodes it with your layout. */
  enclosure<const D extends Descriptor>(
    options: EnclosureOptions & { layout: D },
  ): Promise<Result<Value<D>>>;
  /** Reads one diagnostic page. */
  enclosure(
    options: EnclosureOptions & { page: number | string },
  ): Promise<Result<SesPage & EnclosureElements>>;
  /** Reads the slots, sensors, fans and supplies of an enclosure. */
  enclosure(options?: { all?: boolean }): Promise<Result<Pages<SesPage> & EnclosureElements>>;
}

/** The SCSI rows of the table. */
export const SCSI_QUERIES: Rows<ScsiQueries> = {
  inquiry: {
    command: "inquiry",
    protocols: ["scsi"],
    summary: "Standard INQUIRY data: device type, vendor, product and revision",
    examples: ["inquiry /dev/sg0", "inquiry examples/inquiry.hex --explain"],
    counterpart: "id-ctrl",
    load: () => import("./inquiry.ts"),
  },
  ready: {
    command: "ready",
    protocols: ["scsi"],
    summary: "TEST UNIT READY: exit 0 if the medium can be accessed, else 4 and the reason",
    examples: ["ready /dev/sg0 /dev/sr0"],
    counterpart: "smart-log",
    load: () => import("./ready.ts"),
  },
  vpd: {
    command: "vpd",
    protocols: ["scsi"],
    summary: "Vital product data: serial number, world-wide names, block limits and provisioning",
    options: {
      page: {
        type: "page",
        help: "The page, by number or short name. The default is the list of pages",
        choices: Object.keys(VPD_NAMES),
      },
      all: { type: "flag", help: "Every listed page" },
      layout: { type: "layout", help: "Decode the page, header included, with this layout" },
    },
    examples: ["vpd /dev/sg0 --page sn", "vpd /dev/sg0 --page 0x83", "vpd /dev/sg0 --all"],
    counterpart: "id-ctrl",
    load: () => import("./vpd.ts"),
  },
  capacity: {
    command: "capacity",
    protocols: ["scsi"],
    summary: "The size of the medium and of its blocks",
    options: {
      ten: {
        type: "flag",
        help: "Use READ CAPACITY (10) even if the device has READ CAPACITY (16)",
      },
    },
    examples: ["capacity /dev/sda"],
    counterpart: "id-ns",
    load: () => import("./capacity.ts"),
  },
  luns: {
    command: "luns",
    protocols: ["scsi"],
    summary: "The logical units of the target",
    options: {
      select: {
        type: "integer",
        max: 0xff,
        help: "0, the default, lists ordinary logical units, 1 well known ones and 2 both",
      },
    },
    examples: ["luns /dev/sg0", "luns /dev/sg0 --select 2"],
    counterpart: "list-ns",
    load: () => import("./luns.ts"),
  },
  opcodes: {
    command: "opcodes",
    protocols: ["scsi"],
    summary: "The commands that the device supports",
    options: {
      rctd: { type: "flag", help: "Also ask how long each command may take" },
      deviceType: {
        type: "integer",
        max: 0x1f,
        help: "The device type of a dump: 0 is a disk, 1 a tape",
      },
    },
    examples: ["opcodes /dev/sg0", "opcodes /dev/sg0 --rctd"],
    counterpart: "effects-log",
    load: () => import("./opcodes.ts"),
  },
  zones: {
    command: "zones",
    protocols: ["scsi", "nvme"],
    summary: "The zones of a zoned disk or namespace, with their state and write pointer",
    options: {
      start: { type: "bigint", help: "Begin with the zone that holds this block" },
      limit: { type: "integer", help: "The most zones to give" },
      nsid: {
        type: "integer",
        max: 0xffffffff,
        help: "For NVMe, the namespace; by default the node's own, or the controller's only one",
      },
    },
    examples: ["zones /dev/sda", "zones /dev/sda --start 0x80000 --limit 4", "zones /dev/nvme0n2"],
    load: () => import("../zones.ts"),
  },
  lbaStatus: {
    command: "lba-status",
    protocols: ["scsi"],
    summary: "Which blocks of a thin provisioned disk are mapped",
    options: {
      start: { type: "bigint", help: "Begin with the extent that holds this block" },
      limit: { type: "integer", help: "The most extents to give. The default is 65536" },
    },
    examples: ["lba-status /dev/sda", "lba-status /dev/sda --start 2048 --limit 1"],
    load: () => import("./lba_status.ts"),
  },
  log: {
    command: "log",
    protocols: ["scsi"],
    summary: "Log pages: error counters, temperature, self-tests, wear and SAS phys",
    options: {
      page: {
        type: "page",
        help: "The page, by number or short name. The default is the list of pages",
        // deno-fmt-ignore
        choices: [
          "sp", "ssp", "bou", "we", "re", "rre", "ve", "nm", "lne", "fs", "lnd", "lbp", "sad",
          "temp", "enr", "enl", "sscc", "util", "ac", "str", "ssm", "dtds", "tar", "ds", "zbds",
          "bsr", "pd", "bop", "aptr", "nvc", "psp", "gsp", "grsp", "cms", "cdl", "pct", "dc", "ta",
          "ie",
        ],
      },
      subpage: { type: "integer", max: 0xff, help: "The subpage, also written --page 0x0d,1" },
      all: { type: "flag", help: "Every listed page, except those that clear when read" },
      layout: { type: "layout", help: "Decode the page, header included, with this layout" },
      deviceType: {
        type: "integer",
        max: 0x1f,
        help: "The device type of a dump: 0 is a disk, 1 a tape",
      },
    },
    examples: ["log /dev/sg0 --page temp", "log /dev/sg0 --page 0x0d,1", "log /dev/sg0 --all"],
    counterpart: "get-log",
    load: () => import("./log.ts"),
  },
  mode: {
    command: "mode",
    protocols: ["scsi"],
    summary: "Mode pages: caching, error recovery, power and other settings",
    options: {
      page: {
        type: "page",
        help: "The page, by number or short name",
        // deno-fmt-ignore
        choices: [
          "rw", "dr", "fo", "rd", "ve", "ca", "co", "coe", "dac", "dc", "pl", "pp", "pcd", "spc",
          "sep", "po", "ps", "ie", "bc",
        ],
      },
      subpage: { type: "integer", max: 0xff, help: "The subpage, also written --page 0x19,1" },
      all: { type: "flag", help: "Every page and subpage, which is the default" },
      control: {
        type: "text",
        choices: ["current", "changeable", "default", "saved"],
        help: "Which values to read. The default is current",
      },
      six: { type: "flag", help: "Use MODE SENSE(6) even if the device has MODE SENSE(10)" },
      layout: { type: "layout", help: "Decode the page, from its page code on, with this layout" },
      deviceType: {
        type: "integer",
        max: 0x1f,
        help: "The device type of a dump: 0 is a disk, 1 a tape",
      },
    },
    examples: [
      "mode /dev/sg0",
      "mode /dev/sg0 --page ca",
      "mode /dev/sg0 --page ca --control changeable",
    ],
    counterpart: "get-feature",
    load: () => import("./mode.ts"),
  },
  enclosure: {
    command: "enclosure",
    protocols: ["scsi"],
    summary: "Enclosure services (SES): slots, temperatures, fans and power supplies",
    options: {
      page: {
        type: "page",
        help: "One page, by number or short name",
        // deno-fmt-ignore
        choices: [
          "sdp", "cf", "es", "ht", "str", "th", "as", "ed", "ses", "eb", "aes", "sht", "sstr",
          "ssp", "dm", "snic",
        ],
      },
      all: { type: "flag", help: "Every listed SES page" },
      layout: { type: "layout", help: "Decode the page, header included, with this layout" },
    },
    examples: ["enclosure /dev/sg5", "enclosure /dev/sg5 --page cf"],
    load: () => import("./enclosure.ts"),
  },
};
