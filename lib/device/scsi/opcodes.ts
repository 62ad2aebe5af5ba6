/** The query `opcodes`. */

import { InquiryCommand } from "../../../layouts/scsi/commands/inquiry.ts";
import { ReportOpcodesCommand } from "../../../layouts/scsi/commands/report_opcodes.ts";
import { Opcodes } from "../../../layouts/scsi/opcodes.ts";
import { inspect } from "../../codec/inspect.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import type { Value } from "../../layout/infer.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { RefusedError } from "../errors.ts";
import type { Filed, Query, Result } from "../query.ts";
import { decoded } from "../result.ts";
import { SPC_3 } from "./codes.ts";
import { identityOf } from "./identity.ts";
import { limited } from "./limits.ts";
import { declaredBy, readSized } from "./sized.ts";

/** The options of `opcodes`. */
export interface OpcodesOptions {
  /** Also asks how long each command may take. */
  readonly rctd?: boolean;
  /** The peripheral device type. The default is what the device says, and for a dump a disk. */
  readonly deviceType?: number;
}

type Commands = Value<typeof Opcodes>;

const declared = declaredBy(Opcodes, "commandDataLength");

/**
 * Linux 6.1 answers for a SATA drive with GOOD and no data, so the buffer holds whatever it held
 * before. A true list has INQUIRY, as every device does.
 */
function isList(bytes: Uint8Array): boolean {
  const { commands = [] } = inspect(Opcodes, bytes).value ?? {};
  return commands.some(({ operationCode, cdbLength }) =>
    operationCode === InquiryCommand.fields.operationCode.const && cdbLength === InquiryCommand.size
  );
}

/** All the commands of the device, with or without their time-outs. */
export function opcodesRequest(rctd = false): DriveRequest {
  const what = "the supported commands";
  return {
    key: keyOf(Opcodes.name, { rctd: Number(rctd) }),
    what,
    async fetch(link) {
      const bytes = await readSized(link, {
        cdb: (allocationLength) => encodeOnce(ReportOpcodesCommand, { rctd, allocationLength }),
        first: 4096,
        max: 0xffff,
        declared,
      });
      if (isList(bytes)) return bytes;
      throw new RefusedError(link, what, "the device accepts the command, but gives no list");
    },
  };
}

function decode(bytes: Uint8Array, { deviceType = 0 }: OpcodesOptions = {}): Result<Commands> {
  return decoded(Opcodes, limited(bytes, declared(bytes)), { deviceType });
}

async function run(drive: Drive, options: OpcodesOptions): Promise<Result<Commands>> {
  const deviceType = options.deviceType ?? (await identityOf(drive)).deviceType;
  return decode(await drive.read(opcodesRequest(options.rctd)), { deviceType });
}

/** The command came with SPC-3. Older devices may hang on it. */
async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  if ((await identityOf(drive)).version >= SPC_3) yield* [false, true].map(opcodesRequest);
}

function file(bytes: Uint8Array): Filed[] {
  const rctd = decode(bytes).data.commands?.some(({ ctdp }) => ctdp);
  return [[opcodesRequest(rctd).key, bytes]];
}

/** Lists the commands that the device supports. */
export const query: Query<OpcodesOptions, Commands> = {
  run,
  decode,
  sweep,
  dumps: { [Opcodes.name]: file },
};
