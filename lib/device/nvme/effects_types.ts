/** What `effects-log` gives. */

import type { NvmeEffectsLog } from "../../../layouts/nvme/effects_log.ts";
import type { Value } from "../../layout/infer.ts";

/** The commands that a controller supports, in the order of their opcodes. */
export interface NvmeEffects {
  /** Those of the admin queue. */
  readonly adminCommands: readonly NvmeSupportedCommand[];
  /** Those of the command set that was asked for. */
  readonly ioCommands: readonly NvmeSupportedCommand[];
}

/** A command, and what it may change. */
export type NvmeSupportedCommand =
  & Omit<Value<typeof NvmeEffectsLog>["adminCommands"][number], "commandSupported">
  & {
    /** Its place in the log. */
    readonly opcode: number;
    /** The name of a standard command, and otherwise null. */
    readonly opcodeName: string | null;
    /** The restriction in words. */
    readonly commandSubmissionAndExecutionName: string | null;
  };
