/** The shape of each query's data. A test holds it against all that the queries give. */

import * as ata from "../../../layouts/ata/mod.ts";
import * as nvme from "../../../layouts/nvme/mod.ts";
import * as scsi from "../../../layouts/scsi/mod.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Ask, AskOptions } from "../ask.ts";
import type { Summary } from "../health/summary.ts";
import {
  elementOf,
  entriesOf,
  list,
  NUMBER,
  object,
  oneOf,
  type Shape,
  shapeAt,
  shapeOf,
  TEXT,
} from "./shape.ts";

/** The protocols that a rule can be limited to. */
export const PROTOCOLS: readonly Summary["protocol"][] = ["scsi", "sata", "nvme"];

const OUTCOME = oneOf("passed", "failed", "aborted", "running", "unknown");

const HEALTH: { readonly [Field in keyof Summary]: Shape } = {
  protocol: oneOf(...PROTOCOLS),
  vendor: TEXT,
  model: TEXT,
  serial: TEXT,
  firmware: TEXT,
  capacity: NUMBER,
  temperature: NUMBER,
  powerOnHours: NUMBER,
  powerCycles: NUMBER,
  wear: NUMBER,
  spare: NUMBER,
  bytesRead: NUMBER,
  bytesWritten: NUMBER,
  mediaErrors: NUMBER,
  lastSelfTest: object({
    type: oneOf("short", "extended", "other"),
    result: OUTCOME,
    powerOnHours: NUMBER,
  }),
  verdict: oneOf("passed", "failed"),
};

type ShapeFor = (options: AskOptions) => Shape;

function anyOf(...layouts: Layout[]): ShapeFor {
  return () => layouts.flatMap(shapeOf);
}

function paged(layout: Layout): ShapeFor {
  return ({ all }) => all ? object({ pages: list(shapeOf(layout)) }) : shapeOf(layout);
}

function each(keys: readonly string[], shape: Shape): Shape {
  return object(Object.fromEntries(keys.map((key) => [key, shape])));
}

function ataSmart(): Shape {
  const table = shapeOf(ata.AtaSmartData);
  const statistics = entriesOf(shapeOf(ata.AtaDeviceStatistics))
    .flatMap(([name, shape]) => shapeAt(shape, "value").length > 0 ? [name] : []);
  const state = oneOf("ok", "failing", "failedBefore", "unknown");
  return object({
    status: oneOf("passed", "failed", "unknown"),
    temperature: NUMBER,
    attributes: list([
      ...elementOf(shapeAt(table, "attributes")),
      ...object({ threshold: NUMBER, state }),
    ]),
    smartData: [{ type: "object", keys: entriesOf(table).filter(([key]) => key !== "attributes") }],
    selfTests: list([
      ...each(["type", "status", "percentRemaining", "lifeTimestamp", "failingLba"], NUMBER),
      ...object({ typeName: TEXT, statusName: TEXT, outcome: OUTCOME }),
    ]),
    statistics: each(statistics, NUMBER),
    logs: list(
      object({ address: NUMBER, addressName: TEXT, gplPages: NUMBER, smartPages: NUMBER }),
    ),
    absent: each(["status", "attributes", "thresholds", "selfTests", "statistics", "logs"], TEXT),
  });
}

function effects(): Shape {
  const keys = entriesOf(elementOf(shapeAt(shapeOf(nvme.NvmeEffectsLog), "adminCommands")))
    .filter(([key]) => key !== "commandSupported");
  const command: Shape = [
    { type: "object", keys },
    ...object({ opcode: NUMBER, opcodeName: TEXT }),
  ];
  return each(["adminCommands", "ioCommands"], list(command));
}

function enclosure({ page }: AskOptions): Shape {
  const group = object({
    elementType: NUMBER,
    elementTypeName: TEXT,
    subenclosureIdentifier: NUMBER,
  });
  const status = [...shapeOf(scsi.SesElement), ...object({ descriptor: TEXT })];
  const type = object({ numberOfPossibleElements: NUMBER, text: TEXT, overall: status });
  return [
    ...paged(scsi.Ses)({ all: page === undefined }),
    ...object({
      elements: list([...group, ...object({ index: NUMBER }), ...status]),
      types: list([...group, ...type]),
    }),
  ];
}

const SHAPES: ReadonlyMap<string, ShapeFor> = new Map(Object.entries<ShapeFor>({
  "health": () => object(HEALTH),
  "inquiry": anyOf(scsi.Inquiry),
  "ready": anyOf(scsi.Ready),
  "vpd": paged(scsi.Vpd),
  "capacity": anyOf(scsi.Capacity16, scsi.Capacity10),
  "luns": anyOf(scsi.Luns),
  "opcodes": anyOf(scsi.Opcodes),
  "zones": anyOf(scsi.Zones, nvme.NvmeZones),
  "lba-status": anyOf(scsi.LbaStatus),
  "log": paged(scsi.Log),
  "mode": anyOf(scsi.Mode10, scsi.Mode6),
  "enclosure": enclosure,
  "id-ctrl": ({ zoned }) => shapeOf(zoned ? nvme.NvmeZonedIdCtrl : nvme.NvmeIdCtrl),
  "id-ns": ({ zoned }) => shapeOf(zoned ? nvme.NvmeZonedIdNs : nvme.NvmeIdNs),
  "list-ns": anyOf(nvme.NvmeNsList),
  "ns-descs": anyOf(nvme.NvmeNsDescs),
  "smart-log": anyOf(nvme.NvmeSmartLog),
  "error-log": anyOf(nvme.NvmeErrorLog),
  "fw-log": anyOf(nvme.NvmeFwLog),
  "self-test-log": anyOf(nvme.NvmeSelfTestLog),
  "effects-log": effects,
  "get-log": paged(nvme.NvmeLog),
  "get-feature": paged(nvme.NvmeFeature),
  "ata-identify": anyOf(ata.AtaIdentify),
  "ata-smart": ataSmart,
}));

/** The queries that a rule can name. */
export const RULE_QUERIES: readonly string[] = [...SHAPES.keys()];

/** The shape of the data that a query gives with these options. */
export function queryShape({ command, options }: Ask): Shape {
  return SHAPES.get(command)!(options);
}
