/** SCSI commands for the drives behind a MegaRAID controller, through the driver's own node. */

import {
  AtaPassThrough12Command,
  AtaPassThroughCommand,
} from "../../../../layouts/ata/commands/pass_through.ts";
import {
  MEGARAID_STATUS,
  MegaraidDevices,
  MegaraidFrame,
  MegaraidPacket,
} from "../../../../layouts/linux/megaraid.ts";
import { TestUnitReadyCommand } from "../../../../layouts/scsi/commands/test_unit_ready.ts";
import { decode, encode } from "../../../codec/api.ts";
import { inspect } from "../../../codec/inspect.ts";
import type { Input } from "../../../layout/infer.ts";
import { offsetOf } from "../../../layout/offset_of.ts";
import {
  type ErrorSource,
  OpenError,
  TransportError,
  UnsupportedError,
} from "../../core/errors.ts";
import { hexCode } from "../../core/options.ts";
import { decoded } from "../../core/result.ts";
import type { ScsiTransport } from "../../core/transport.ts";
import { attribute, readLines } from "../../host/sysfs.ts";
import { CHARACTER_DEVICE, makeCharacterNode, statusOf } from "./files.ts";
import { describeErrno, Errno } from "./libc.ts";
import { addressOf, allocate } from "./memory.ts";
import type { Ioctls } from "./node.ts";

const MEGASAS_IOC_FIRMWARE = 0xc1944d01n;

const MFI_CMD_PD_SCSI_IO = 0x04;
const MFI_CMD_DCMD = 0x05;
const MFI_FRAME_DIR_WRITE = 0x08;
const MFI_FRAME_DIR_READ = 0x10;
const MR_DCMD_PD_LIST = 0x02010000;

const MFI_STAT_OK = 0x00;
const MFI_STAT_DEVICE_NOT_FOUND = 0x0c;
const MFI_STAT_SCSI_DONE_WITH_ERROR = 0x2d;
const MFI_STAT_INVALID_STATUS = 0xff;

const CHECK_CONDITION = 0x02;
const DISK = 0x00;

/** Where the list of buffers is in each kind of frame. */
const SCSI_SGL = 0x30;
const DCMD_SGL = 0x28;

const CDB_SIZE = 16;
const SENSE_SIZE = 96;

/** Room for more devices than a frame can address. */
const LIST_SIZE = 8192;

/** The name that smartctl and the vendor's tools give it. */
const NODE = "/dev/megaraid_sas_ioctl_node";

/** The node that leads to every controller. The driver makes none, so the first user must. */
export function megaraidNode(source: ErrorSource, host: number): string {
  if (attribute(`/sys/class/scsi_host/host${host}/proc_name`) !== "megaraid_sas") {
    throw new OpenError(
      source,
      `SCSI host ${host} is no MegaRAID controller. "list --raid" shows the drives`,
    );
  }
  const line = readLines("/proc/devices").find((line) => line.endsWith(" megaraid_sas_ioctl"));
  if (!line) throw new OpenError(source, "the driver megaraid_sas is not loaded");
  const major = parseInt(line);
  const { result, errno } = makeCharacterNode(NODE, major);
  if (result !== 0 && errno !== Errno.EEXIST) {
    const reason = `${NODE} is missing, and cannot be made: ${describeErrno(errno)}. Run as root`;
    throw new OpenError(source, reason);
  }
  // The driver may get another number each time that it is loaded, and the old one another driver.
  const status = statusOf(NODE).result;
  if (status?.fileType === CHARACTER_DEVICE && status.rdevMajor === major) return NODE;
  throw new OpenError(source, `${NODE} does not lead to the driver megaraid_sas. Remove it`);
}

/** Sends a frame and gives the firmware's status. The buffers must come from `allocate`. */
async function submit(
  node: Ioctls,
  [packet, data]: readonly Uint8Array[],
  header: Pick<Input<typeof MegaraidPacket>, "hostNo" | "sglOff" | "senseOff" | "senseLen">,
  frame: Omit<Input<typeof MegaraidFrame>, "sgeCount" | "dataXferLen">,
): Promise<number> {
  const sgeCount = data.length > 0 ? 1 : 0;
  encode(MegaraidPacket, {
    ...header,
    sgeCount,
    frame: { ...frame, cmdStatus: MFI_STAT_INVALID_STATUS, sgeCount, dataXferLen: data.length },
    iovBase: addressOf(data),
    iovLen: data.length,
  }, { into: packet });
  await node.ioctl(MEGASAS_IOC_FIRMWARE, packet);
  return decode(MegaraidPacket, packet).frame.cmdStatus;
}

function failure(source: ErrorSource, status: number): Error {
  const name = MEGARAID_STATUS[status]?.toLowerCase() ?? "the controller failed";
  return new TransportError(source, `${name} (MegaRAID status ${hexCode(status)})`);
}

/** smartctl sends none of these either, but makes up a success for TEST UNIT READY. */
function whyNotCarried(cdb: Uint8Array): string | undefined {
  if (cdb.length > CDB_SIZE) return `MegaRAID takes no command of more than ${CDB_SIZE} bytes`;
  if (cdb[0] === TestUnitReadyCommand.fields.operationCode.const) {
    return "MegaRAID rejects TEST UNIT READY";
  }
  for (const layout of [AtaPassThroughCommand, AtaPassThrough12Command]) {
    if (cdb[0] === layout.fields.operationCode.const && inspect(layout, cdb).value?.ckCond) {
      return "MegaRAID does not return the registers of a SATA drive";
    }
  }
}

/**
 * A transport to one drive of a controller. Unlike smartctl it gives the driver a buffer for sense
 * data, by which a page that the drive lacks is told from a fault.
 */
export function megaraidTransport(node: Ioctls, hostNo: number, targetId: number): ScsiTransport {
  return {
    protocol: "scsi",
    close: () => node.close(),
    async send(command) {
      const reason = whyNotCarried(command.cdb);
      if (reason) throw new UnsupportedError(node, "the reply", reason);
      const length = command.data?.length ?? command.length ?? 0;
      const [packet, sense, data] = allocate(MegaraidPacket.size, SENSE_SIZE, length);
      if (command.data) data.set(command.data);
      const cdb = new Uint8Array(CDB_SIZE);
      cdb.set(command.cdb);
      const direction = command.data ? MFI_FRAME_DIR_WRITE : MFI_FRAME_DIR_READ;
      const status = await submit(node, [packet, data], {
        hostNo,
        sglOff: SCSI_SGL,
        senseOff: offsetOf(MegaraidFrame, "senseAddress"),
        senseLen: SENSE_SIZE,
      }, {
        cmd: MFI_CMD_PD_SCSI_IO,
        targetId,
        cdb,
        cdbLen: command.cdb.length,
        flags: length === 0 ? 0 : direction,
        senseLen: SENSE_SIZE,
        senseAddress: addressOf(sense),
      });

      // The driver returns neither the SCSI status nor a residual count.
      const none = new Uint8Array();
      switch (status) {
        case MFI_STAT_OK:
          return { status: 0, sense: none, data: command.data ? none : data.slice() };
        case MFI_STAT_SCSI_DONE_WITH_ERROR:
          return {
            status: CHECK_CONDITION,
            sense: sense.slice(),
            data: command.data ? none : data.slice(),
          };
        case MFI_STAT_DEVICE_NOT_FOUND:
          throw new OpenError(
            node,
            `the controller has no such drive. "list --raid" shows its drives`,
          );
        default:
          throw failure(node, status);
      }
    },
  };
}

/** The ids of a controller's disks. */
export async function megaraidDisks(node: Ioctls, hostNo: number): Promise<number[]> {
  const buffers = allocate(MegaraidPacket.size, LIST_SIZE);
  const frame = { cmd: MFI_CMD_DCMD, opcode: MR_DCMD_PD_LIST };
  const status = await submit(node, buffers, { hostNo, sglOff: DCMD_SGL }, frame);
  if (status !== MFI_STAT_OK) throw failure(node, status);
  return decoded(MegaraidDevices, buffers[1].slice()).data.devices
    .filter(({ scsiDevType }) => scsiDevType === DISK).map(({ deviceId }) => deviceId);
}
