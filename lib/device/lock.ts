/** Asks a drive whether it is locked. No block is read, so a disk need not spin up for it. */

import { NvmeSecurityReceiveCommand } from "../../layouts/nvme/commands/security_receive.ts";
import { SecurityProtocolInCommand } from "../../layouts/scsi/commands/security_protocol_in.ts";
import { SecurityProtocols, TcgDiscovery } from "../../layouts/tcg/discovery.ts";
import { encode } from "../codec/api.ts";
import { inspect } from "../codec/inspect.ts";
import { IDENTIFY, recallIdentify } from "./ata/identify.ts";
import { claimsAta } from "./ata/translator.ts";
import { LEAST_LIMIT } from "./core/capture.ts";
import type { Drive, Link } from "./core/drive.ts";
import { NvmeError, ScsiError, UnsupportedError } from "./core/errors.ts";
import { attempt, known, UNUSABLE } from "./core/missing.ts";
import { once } from "./core/once.ts";
import { type Page, printedPage, readPage } from "./core/page.ts";
import { deviceKindOf, SPC_3 } from "./scsi/inquiry.ts";

/** What a drive says of its lock, and where. */
export interface Lock {
  readonly locked: boolean;
  readonly source: string;
  /** What to tell the user of a drive that is locked in this way. */
  readonly reason: string;
}

const ATA_LOCKED =
  'it is locked with an ATA password. Unlock it with "hdparm --security-unlock", ' +
  "or ask the seller for the password";

/** What to say of a drive that is locked under TCG's specifications. */
export const TCG_LOCKED: string =
  "it is a self-encrypting drive, and is locked. Unlock it with its " +
  "password, or erase it with the PSID on its label, as sedutil-cli can";

const WHAT = "the TCG discovery data";
const LIST_OF_PROTOCOLS = 0;
const TCG = 1;
const DISCOVERY_COM_ID = 1;

const HARDWARE_ERROR = 0x4;
const INTERNAL_ERROR = 0x06;

/** What Linux asks for. A translator takes only whole sectors. */
const LENGTH = 2048;

async function receiveNvme(link: Link, secp: number, spsp = 0): Promise<Uint8Array> {
  const entry = encode(NvmeSecurityReceiveCommand, { secp, spsp, al: LENGTH });
  return (await link.nvme({ entry, length: LENGTH })).data;
}

/** Many controllers know only other protocols, and would log the refusal of TCG's as an error. */
async function discoverNvme(link: Link): Promise<Uint8Array> {
  const { value } = inspect(SecurityProtocols, await receiveNvme(link, LIST_OF_PROTOCOLS));
  if (value?.protocols?.includes(TCG)) return await receiveNvme(link, TCG, DISCOVERY_COM_ID);
  throw new UnsupportedError(link, WHAT, "the controller does not list that security protocol");
}

async function discoverScsi(link: Link): Promise<Uint8Array> {
  const cdb = encode(SecurityProtocolInCommand, {
    securityProtocol: TCG,
    securityProtocolSpecific: DISCOVERY_COM_ID,
    allocationLength: LENGTH,
  });
  return (await link.scsi({ cdb, length: LENGTH })).data;
}

/** Drives and translators without the feature refuse in many ways. Few of those are a fault. */
function meansNoFeature(error: unknown): error is ScsiError | NvmeError {
  if (error instanceof NvmeError) return error.nvme.sct !== 0 || error.nvme.sc !== INTERNAL_ERROR;
  return error instanceof ScsiError && error.scsi.senseKey !== HARDWARE_ERROR;
}

/** smartctl does not ask this. Linux does, of each drive that claims security commands. */
export function discoveryPage(protocol: Drive["protocol"]): Page<typeof TcgDiscovery> {
  return {
    layout: TcgDiscovery,
    what: () => WHAT,
    async fetch(link) {
      const discover = protocol === "nvme" ? discoverNvme : discoverScsi;
      const bytes = await discover(link).catch((error) => {
        throw meansNoFeature(error) ? new UnsupportedError(link, WHAT, error.reason) : error;
      });
      const { error, bytesUsed } = inspect(TcgDiscovery, bytes, { fields: false });
      if (!error) return bytes.slice(0, bytesUsed);
      throw new UnsupportedError(link, WHAT, "the device accepts the command, but gives no data");
    },
    unsupported: whyNotToAsk,
    optional: true,
    limit: LEAST_LIMIT,
  };
}

const loadNvme = once(() => import("./nvme/controller.ts"));

async function whyNotToAsk(drive: Drive): Promise<string | false> {
  if (drive.route?.usb) return "a USB bridge may hang on the command";
  if (drive.protocol === "nvme") {
    return await (await loadNvme()).denial(drive, ({ oacs }) => oacs.ssrs);
  }
  const mayEncrypt = await claimsAta(drive)
    ? (await recallIdentify(drive)).trustedComputing
    : await deviceKindOf(drive).then(({ deviceType, version }) => !deviceType && version >= SPC_3);
  return !mayEncrypt && "the drive does not support it";
}

/** Undefined for a drive that tells of no lock. It rejects only if the drive cannot be reached. */
export async function readLock(drive: Drive): Promise<Lock | undefined> {
  const password = known(await attempt(() => readAtaLock(drive), UNUSABLE));
  if (password?.locked) return password;
  return known(await attempt(() => readTcgLock(drive), UNUSABLE)) ?? password;
}

async function readAtaLock(drive: Drive): Promise<Lock | undefined> {
  if (drive.protocol === "nvme" || !await claimsAta(drive)) return undefined;
  const { security } = printedPage(drive, IDENTIFY)?.data ?? await recallIdentify(drive);
  if (!security?.supported) return undefined;
  const locked = security.enabled && security.locked;
  return { locked, source: "IDENTIFY DEVICE", reason: ATA_LOCKED };
}

async function readTcgLock(drive: Drive): Promise<Lock | undefined> {
  const { features = [] } = (await readPage(drive, discoveryPage(drive.protocol))).data;
  const locked = features.find((feature) => feature.kind === "locking")?.locked;
  if (locked === undefined) return undefined;
  return { locked, source: "TCG Level 0 Discovery", reason: TCG_LOCKED };
}
