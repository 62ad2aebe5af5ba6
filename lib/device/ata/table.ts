/** The ATA queries. Import only types here: every command loads this file. */

import type { AtaIdentify } from "../../../layouts/ata/identify.ts";
import type { Value } from "../../layout/infer.ts";
import type { Result, Rows } from "../query.ts";
import type { AtaSmart } from "./smart_types.ts";

/** The ATA queries, as methods. */
export interface AtaQueries {
  /** Reads the IDENTIFY DEVICE data of a SATA drive. Its strings lose their leading spaces. */
  ataIdentify(): Promise<Result<Value<typeof AtaIdentify>>>;
  /** Reads the SMART status, attributes, self-tests and statistics of a SATA drive. */
  ataSmart(): Promise<Result<AtaSmart>>;
}

/** The ATA rows of the table. */
export const ATA_QUERIES: Rows<AtaQueries> = {
  ataIdentify: {
    command: "ata-identify",
    protocols: ["ata"],
    summary: "IDENTIFY DEVICE data: model, serial number, capacity, link speed and features",
    examples: ["ata-identify /dev/sda", "ata-identify identify.bin --explain"],
    counterpart: "id-ctrl",
    load: () => import("./identify.ts"),
  },
  ataSmart: {
    command: "ata-smart",
    protocols: ["ata"],
    summary: "SMART status, attributes with thresholds, self-tests and device statistics",
    examples: ["ata-smart /dev/sda", "ata-smart /dev/sda --raw > smart.bin", "ata-smart smart.bin"],
    counterpart: "smart-log",
    load: () => import("./smart.ts"),
  },
};
