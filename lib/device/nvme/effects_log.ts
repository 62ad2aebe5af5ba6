/** The query `effects-log`. */

import { NvmeEffectsLog, RESTRICTIONS } from "../../../layouts/nvme/effects_log.ts";
import { ADMIN_OPCODES, IO_OPCODES } from "../../../layouts/nvme/opcodes.ts";
import type { Names } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Query, Result } from "../query.ts";
import { combined } from "../result.ts";
import type { NvmeEffects, NvmeSupportedCommand } from "./effects_types.ts";
import { ZONED } from "./identify.ts";
import { type Log, logQuery } from "./log.ts";
import type { LogSelectors } from "./options.ts";

type Effects = Value<typeof NvmeEffectsLog>;

/** Commands Supported and Effects. */
export const EFFECTS_LOG: Log<typeof NvmeEffectsLog> = {
  lid: 0x05,
  what: "the effects log",
  layout: NvmeEffectsLog,
  length: NvmeEffectsLog.size,
  support: ({ lpa }) => lpa.cses,
};

const LOG = logQuery(EFFECTS_LOG);

function supportedIn(entries: Effects["adminCommands"], names: Names): NvmeSupportedCommand[] {
  return entries.flatMap(({ commandSupported, ...effects }, opcode) => {
    if (!commandSupported) return [];
    return [{
      opcode,
      opcodeName: names[opcode] ?? null,
      ...effects,
      commandSubmissionAndExecutionName: RESTRICTIONS[effects.commandSubmissionAndExecution] ??
        null,
    }];
  });
}

/** The result is not named after the layout, as its data no longer encodes to the log. */
function listed(log: Result<Effects>, { csi = 0 }: LogSelectors): Result<NvmeEffects> {
  const data = {
    adminCommands: supportedIn(log.data.adminCommands, ADMIN_OPCODES),
    ioCommands: supportedIn(log.data.ioCommands, csi === 0 || csi === ZONED ? IO_OPCODES : {}),
  };
  return { ...combined("nvme.effects", { log }), data, warnings: log.warnings };
}

/** Lists the commands that the effects log has as supported. */
export const query: Query<LogSelectors, NvmeEffects> = {
  run: async (drive, options) => listed(await LOG.run(drive, options), options),
  decode: (bytes, options) => listed(LOG.decode!(bytes, options), options),
  sweep: LOG.sweep,
};
