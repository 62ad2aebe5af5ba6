/** The options of the NVMe queries. */

import type { Descriptor } from "../../layout/descriptor.ts";

/** The logs that have a layout, by their short names. */
export const LOG_IDS = {
  "supported": 0x00,
  "error": 0x01,
  "smart": 0x02,
  "fw": 0x03,
  "effects": 0x05,
  "self-test": 0x06,
  "endurance": 0x09,
  "sanitize": 0x81,
  "ocp-smart": 0xc0,
} as const;

/** The features that have a layout, by their short names. */
export const FEATURE_IDS = {
  "arbitration": 0x01,
  "power-mgmt": 0x02,
  "temp-thresh": 0x04,
  "error-recovery": 0x05,
  "write-cache": 0x06,
  "num-queues": 0x07,
  "irq-coalesce": 0x08,
  "irq-config": 0x09,
  "write-atomic": 0x0a,
  "async-event": 0x0b,
  "apst": 0x0c,
  "timestamp": 0x0e,
  "keep-alive": 0x0f,
  "hctm": 0x10,
} as const;

/** Which value of a feature to read, in the order of the SEL field. */
export const SELECTS = ["current", "default", "saved", "capabilities"] as const;

/** For a query about one namespace. */
export interface NamespaceOptions {
  /** The default is the node's own namespace, or the only one of a controller. */
  readonly nsid?: number;
}

/** For Identify. */
export interface ZonedOptions {
  /** Reads the structure of the Zoned Namespace Command Set. */
  readonly zoned?: boolean;
}

/** What chooses among the logs that share an identifier. */
export interface LogSelectors {
  /** The namespace. The default is the controller as a whole. */
  readonly nsid?: number;
  /** The command set: 0, the default, is NVM, and 2 is zoned. */
  readonly csi?: number;
  /** The log specific identifier, such as an endurance group. */
  readonly lsi?: number;
  /** Whose definition of a vendor's log is meant, as an index into the UUID list. */
  readonly uuidIndex?: number;
}

/** The options of `get-log`. */
export interface GetLogOptions extends LogSelectors {
  /** A log identifier, or a short name such as `"sanitize"`. */
  readonly page?: number | string;
  /** Reads every supported log that has a layout. */
  readonly all?: boolean;
  /** How many bytes to read, of a log that has no bundled layout. */
  readonly length?: number;
  /** Decodes the log with this descriptor. */
  readonly layout?: Descriptor;
}

/** The options of `get-feature`. */
export interface GetFeatureOptions extends NamespaceOptions {
  /** A feature identifier, or a short name such as `"temp-thresh"`. */
  readonly feature?: number | string;
  /** Reads every supported feature that has a layout. */
  readonly all?: boolean;
  /** Which value to read. The default is the current one. */
  readonly select?: "current" | "default" | "saved" | "capabilities";
  /** For the temperature threshold: a sensor from 1 to 8. The default is the composite. */
  readonly sensor?: number;
  /** For the temperature threshold: the lower one. */
  readonly under?: boolean;
  /** For the interrupt vector configuration: the vector. */
  readonly vector?: number;
}
