/** The query `opcodes`. */

import { ReportOpcodesCommand } from "../../../layouts/scsi/commands/report_opcodes.ts";
import { Opcodes } from "../../../layouts/scsi/opcodes.ts";
import { encodeOnce } from "../../codec/walk_encode.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, keyOf, type Request } from "../drive.ts";
import type { Filed, Query, Result } from "../query.ts";
import { decoded } from "../result.ts";
import { SPC_3 } from "./codes.ts";
import { identityOf } from "./identity.ts";
import { declaredBy, readSized } from "./sized.ts";

/** The options of `opcodes`. */
export interface OpcodesOptions {
  /** Also asks how long each command may take. */
  readonly rctd?: boolean;
  /** The peripheral device type. The default is what the device says, and for a dump a disk. */
  readonly deviceType?: number;
}

type Commands = Value<typeof Opcodes>;

/** All the commands of the device, with or without their time-outs. */
export function opcodesRequest(rctd = false): Request {
  return {
    key: keyOf(Opcodes.name, { rctd: Number(rctd) }),
    what: "the supported commands",
    fetch: (link) =>
      readSized(link, {
        cdb: (allocationLength) => encodeOnce(ReportOpcodesCommand, { rctd, allocationLength }),
        first: 4096,
        max: 0xffff,
        declared: declaredBy(Opcodes, "commandDataLength"),
      }),
  };
}

async function run(drive: Drive, options: OpcodesOptions): Promise<Result<Commands>> {
  const deviceType = options.deviceType ?? (await identityOf(drive)).deviceType;
  return decoded(Opcodes, await drive.read(opcodesRequest(options.rctd)), { deviceType });
}

/** The command came with SPC-3. Older devices may hang on it. */
async function* sweep(drive: Drive): AsyncIterable<Request> {
  if ((await identityOf(drive)).version >= SPC_3) yield* [false, true].map(opcodesRequest);
}

function file(bytes: Uint8Array): Filed[] {
  const rctd = decoded(Opcodes, bytes).data.commands?.some(({ ctdp }) => ctdp);
  return [[opcodesRequest(rctd).key, bytes]];
}

/** Lists the commands that the device supports. */
export const query: Query<OpcodesOptions, Commands> = {
  run,
  decode: (bytes, { deviceType = 0 }) => decoded(Opcodes, bytes, { deviceType }),
  sweep,
  dumps: { [Opcodes.name]: file },
};
