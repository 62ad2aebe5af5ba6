/** The NVMe queries. Every command loads this file, so it imports no layout but for its type. */

import type { NvmeErrorLog } from "../../../layouts/nvme/error_log.ts";
import type { NvmeFeature } from "../../../layouts/nvme/feature.ts";
import type { NvmeFwLog } from "../../../layouts/nvme/fw_log.ts";
import type { NvmeIdCtrl } from "../../../layouts/nvme/id_ctrl.ts";
import type { NvmeIdNs } from "../../../layouts/nvme/id_ns.ts";
import type { NvmeLog } from "../../../layouts/nvme/log.ts";
import type { NvmeNsDescs } from "../../../layouts/nvme/ns_descs.ts";
import type { NvmeNsList } from "../../../layouts/nvme/ns_list.ts";
import type { NvmeSelfTestLog } from "../../../layouts/nvme/self_test_log.ts";
import type { NvmeSmartLog } from "../../../layouts/nvme/smart_log.ts";
import type { NvmeZonedIdCtrl, NvmeZonedIdNs } from "../../../layouts/nvme/zoned_id.ts";
import type { Descriptor } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Option, Pages, Result, Rows } from "../query.ts";
import type { NvmeEffects } from "./effects_types.ts";
import { MAX_LOG_BYTES } from "./limits.ts";
import {
  FEATURE_IDS,
  type GetFeatureOptions,
  type GetLogOptions,
  LOG_IDS,
  type LogSelectors,
  type NamespaceOptions,
  SELECTS,
} from "./options.ts";

/** The NVMe queries, as methods. */
export interface NvmeQueries {
  /** Reads the Identify Controller structure of the Zoned Namespace Command Set. */
  idCtrl(options: { zoned: true }): Promise<Result<Value<typeof NvmeZonedIdCtrl>>>;
  /** Reads Identify Controller. */
  idCtrl(options?: { zoned?: false }): Promise<Result<Value<typeof NvmeIdCtrl>>>;
  /** Reads the Identify Namespace structure of the Zoned Namespace Command Set. */
  idNs(options: NamespaceOptions & { zoned: true }): Promise<Result<Value<typeof NvmeZonedIdNs>>>;
  /** Reads Identify Namespace. */
  idNs(options?: NamespaceOptions & { zoned?: false }): Promise<Result<Value<typeof NvmeIdNs>>>;
  /** Lists the active namespaces. */
  listNs(): Promise<Result<Value<typeof NvmeNsList>>>;
  /** Reads the identifiers of a namespace. */
  nsDescs(options?: NamespaceOptions): Promise<Result<Value<typeof NvmeNsDescs>>>;
  /** Reads the SMART / Health Information log. */
  smartLog(options?: Pick<LogSelectors, "nsid">): Promise<Result<Value<typeof NvmeSmartLog>>>;
  /** Reads the Error Information log. */
  errorLog(): Promise<Result<Value<typeof NvmeErrorLog>>>;
  /** Reads the Firmware Slot Information log. */
  fwLog(): Promise<Result<Value<typeof NvmeFwLog>>>;
  /** Reads the Device Self-test log. */
  selfTestLog(): Promise<Result<Value<typeof NvmeSelfTestLog>>>;
  /** Lists the supported commands, from the Commands Supported and Effects log. */
  effectsLog(options?: Pick<LogSelectors, "csi">): Promise<Result<NvmeEffects>>;
  /** Reads every supported log that has a layout. */
  getLog(options: { all: true }): Promise<Result<Pages<Value<typeof NvmeLog>>>>;
  /** Reads a log, and decodes it with a descriptor. */
  getLog<const D extends Descriptor>(
    options: GetLogOptions & { layout: D },
  ): Promise<Result<Value<D>>>;
  /** Reads a log. */
  getLog(options: GetLogOptions & { all?: false }): Promise<Result<Value<typeof NvmeLog>>>;
  /** Reads every supported feature that has a layout. */
  getFeature(
    options: GetFeatureOptions & { all: true },
  ): Promise<Result<Pages<Value<typeof NvmeFeature>>>>;
  /** Reads a feature. */
  getFeature(
    options: GetFeatureOptions & { all?: false },
  ): Promise<Result<Value<typeof NvmeFeature>>>;
}

const nsid: Option = {
  type: "integer",
  max: 0xffffffff,
  help: "The namespace; by default the node's own, or the controller's only one",
};
const logNsid: Option = { ...nsid, help: "One namespace, in place of the whole controller" };
const zoned: Option = { type: "flag", help: "The structure of the Zoned Namespace Command Set" };
const csi: Option = { type: "integer", max: 0xff, help: "The command set: 0 is NVM, 2 is zoned" };

/** The NVMe rows of the table. */
export const NVME_QUERIES: Rows<NvmeQueries> = {
  idCtrl: {
    command: "id-ctrl",
    protocols: ["nvme"],
    summary: "Identify Controller: model, firmware, capabilities and power states",
    options: { zoned },
    examples: ["id-ctrl /dev/nvme0", "id-ctrl /dev/nvme0 --explain"],
    counterpart: "inquiry",
    load: () => import("./id_ctrl.ts"),
  },
  idNs: {
    command: "id-ns",
    protocols: ["nvme"],
    summary: "Identify Namespace: size, LBA formats and identifiers",
    options: { nsid, zoned },
    examples: ["id-ns /dev/nvme0n1", "id-ns /dev/nvme0 --nsid 2 --zoned"],
    counterpart: "capacity",
    load: () => import("./id_ns.ts"),
  },
  listNs: {
    command: "list-ns",
    protocols: ["nvme"],
    summary: "The active namespaces",
    examples: ["list-ns /dev/nvme0"],
    counterpart: "luns",
    load: () => import("./list_ns.ts"),
  },
  nsDescs: {
    command: "ns-descs",
    protocols: ["nvme"],
    summary: "The identifiers of a namespace: EUI-64, NGUID, UUID and command set",
    options: { nsid },
    examples: ["ns-descs /dev/nvme0n1"],
    counterpart: "vpd",
    load: () => import("./ns_descs.ts"),
  },
  smartLog: {
    command: "smart-log",
    protocols: ["nvme"],
    summary: "The SMART log: warnings, temperature, wear and lifetime counters",
    options: { nsid: logNsid },
    examples: ["smart-log /dev/nvme0", "smart-log /dev/nvme0 --hex"],
    counterpart: "health",
    load: () => import("./smart_log.ts"),
  },
  errorLog: {
    command: "error-log",
    protocols: ["nvme"],
    summary: "The most recent commands that failed",
    examples: ["error-log /dev/nvme0"],
    counterpart: "log",
    load: () => import("./error_log.ts"),
  },
  fwLog: {
    command: "fw-log",
    protocols: ["nvme"],
    summary: "The firmware in each slot, and which is active",
    examples: ["fw-log /dev/nvme0"],
    counterpart: "inquiry",
    load: () => import("./fw_log.ts"),
  },
  selfTestLog: {
    command: "self-test-log",
    protocols: ["nvme"],
    summary: "The running self-test and the last 20 results",
    examples: ["self-test-log /dev/nvme0"],
    counterpart: "log",
    load: () => import("./self_test_log.ts"),
  },
  effectsLog: {
    command: "effects-log",
    protocols: ["nvme"],
    summary: "The commands that the controller supports, and what each may change",
    options: { csi },
    examples: ["effects-log /dev/nvme0", "effects-log /dev/nvme0 --csi 2"],
    counterpart: "opcodes",
    load: () => import("./effects_log.ts"),
  },
  getLog: {
    command: "get-log",
    protocols: ["nvme"],
    summary: "Any NVMe log, such as sanitize, endurance group or OCP's SMART",
    options: {
      page: { type: "page", choices: Object.keys(LOG_IDS), help: "The log: a number or a name" },
      all: { type: "flag", help: "Every supported log that has a layout" },
      length: {
        type: "integer",
        max: MAX_LOG_BYTES,
        help: "Bytes to read, of a log that has no layout",
      },
      layout: { type: "layout", help: "Decode the log with this descriptor" },
      nsid: logNsid,
      csi,
      lsi: { type: "integer", max: 0xffff, help: "Log specific identifier: the endurance group" },
      uuidIndex: { type: "integer", max: 0x7f, help: "Whose vendor log, from the UUID list" },
    },
    examples: [
      "get-log /dev/nvme0 --all",
      "get-log /dev/nvme0 --page sanitize",
      "get-log /dev/nvme0 --page 0xca --length 1024 --hex",
    ],
    counterpart: "log",
    load: () => import("./get_log.ts"),
  },
  getFeature: {
    command: "get-feature",
    protocols: ["nvme"],
    summary: "NVMe settings, such as the write cache, power state and temperature thresholds",
    options: {
      feature: { type: "page", choices: Object.keys(FEATURE_IDS), help: "A number or a name" },
      all: { type: "flag", help: "Every supported feature that has a layout" },
      select: { type: "text", choices: SELECTS, help: "Which value; by default the current one" },
      nsid,
      sensor: { type: "integer", max: 8, help: "temp-thresh: a sensor, in place of the composite" },
      under: { type: "flag", help: "temp-thresh: the lower threshold" },
      vector: { type: "integer", max: 0xffff, help: "irq-config: the interrupt vector" },
    },
    examples: [
      "get-feature /dev/nvme0 --all",
      "get-feature /dev/nvme0 --feature write-cache --select default",
      "get-feature /dev/nvme0 --feature 4 --under",
    ],
    counterpart: "mode",
    load: () => import("./get_feature.ts"),
  },
};
