/** Finds the fields of a response that tell one drive from another. */

import { AtaIdentify } from "../../../layouts/ata/identify.ts";
import { AtaExtendedSelfTestLog, AtaSelfTestLog } from "../../../layouts/ata/self_test_log.ts";
import { AtaSmartData, AtaSmartThresholds } from "../../../layouts/ata/smart_data.ts";
import { NvmeIdCtrl } from "../../../layouts/nvme/id_ctrl.ts";
import { NvmeIdNs } from "../../../layouts/nvme/id_ns.ts";
import { NvmeNsDescs } from "../../../layouts/nvme/ns_descs.ts";
import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import { Log } from "../../../layouts/scsi/log.ts";
import { Mode10, Mode6 } from "../../../layouts/scsi/mode.ts";
import { Ses } from "../../../layouts/scsi/ses.ts";
import { Vpd } from "../../../layouts/scsi/vpd.ts";
import { inspect } from "../../codec/inspect.ts";
import type { Layout } from "../../layout/descriptor.ts";
import { keyOf } from "../drive.ts";

/** A field that identifies a drive. */
export interface Identifier {
  /** Its first byte. */
  readonly start: number;
  /** The byte after it. */
  readonly end: number;
  /**
   * The serial number or the binary name, which other responses may repeat. Absent for text that is
   * put together from such things, like an NQN.
   */
  readonly secret?: string | Uint8Array;
}

/** What a response gives away. */
export interface Survey {
  /** The fields. */
  readonly identifiers: readonly Identifier[];
  /** The bytes that its layout accounts for. A damaged response may hide part of a name after them. */
  readonly understood: number;
  /** Where it says that it ends. What follows is left over from some buffer. */
  readonly end: number;
  /** The offsets of its ATA checksums. */
  readonly checksums: readonly number[];
  /** It is known to hold names, in fields that no bundled layout describes. */
  readonly opaque?: boolean;
}

interface Paths {
  /** Serial numbers, and binary names. */
  readonly plain?: RegExp;
  /** Text that may hold those among other things. */
  readonly composed?: RegExp;
}

/** `_216` is where the WWN would be, in a drive that does not claim to have one. */
const ATA = /(erialNumber|wwn|_216)$/;
const SAS = /[sS]asAddress$/;

const PATHS: ReadonlyMap<Layout, Paths> = new Map<Layout, Paths>([
  [AtaIdentify, { plain: ATA }],
  // These hold no name but for a vendor's copy, and are here for their checksums.
  [AtaSmartData, {}],
  [AtaSmartThresholds, {}],
  [AtaSelfTestLog, {}],
  [AtaExtendedSelfTestLog, {}],
  [NvmeIdCtrl, { plain: /^(sn|fguid)$/, composed: /^subnqn$/ }],
  [NvmeIdNs, { plain: /^(nguid|eui64)$/ }],
  [NvmeNsDescs, { plain: /\.(nguid|eui64|uuid|data)$/ }],
  [Inquiry, { composed: /^vendorSpecific$/ }],
  [Log, { plain: SAS }],
  [Mode6, { plain: SAS }],
  [Mode10, { plain: SAS }],
  [Ses, { plain: /enclosureLogicalIdentifier$/ }],
  [Vpd, {
    plain: new RegExp(`${ATA.source}|TransportId$|^softwareInterfaceIdentifiers`),
    composed: /\.value$|networkAddress$|^otherIdentifyData$/,
  }],
]);

/** SES's Additional Element Status has the address of every drive in the enclosure. */
const ADDITIONAL_ELEMENT_STATUS = keyOf(Ses.name, { page: 0x0a });

/** Findings that leave no byte unaccounted for. */
const HARMLESS = ["reserved", "unprintable", "checksum", "unread"];

/** Surveys a response by the layout that its key names. */
export function survey(key: string, bytes: Uint8Array): Survey {
  const [name] = key.split(" ");
  const known = PATHS.entries().find(([layout]) => layout.name === name);
  if (!known) {
    return { identifiers: [], understood: bytes.length, end: bytes.length, checksums: [] };
  }
  const [layout, { plain, composed }] = known;

  const { fields, findings, bytesUsed } = inspect(layout, bytes);
  const identifiers = fields.flatMap(({ path, offset: start, bits, value }): Identifier[] => {
    if (typeof value !== "string" && !(value instanceof Uint8Array)) return [];
    const end = start + bits / 8;
    // One key holds designators of every type. The binary ones are plain names.
    const isBinaryDesignator = layout === Vpd && path.endsWith(".value") &&
      typeof value !== "string";
    if (plain?.test(path) || isBinaryDesignator) {
      return [{ start, end, secret: typeof value === "string" ? value.trim() : value }];
    }
    return composed?.test(path) ? [{ start, end }] : [];
  });
  const damaged = findings.some(({ kind }) => !HARMLESS.includes(kind));
  const last = fields.reduce((end, { offset, bits }) => Math.max(end, offset + (bits >> 3)), 0);
  return {
    identifiers,
    opaque: key === ADDITIONAL_ELEMENT_STATUS,
    understood: damaged ? last : bytes.length,
    end: bytesUsed,
    checksums: fields.filter(({ path }) => /(^|\.)checksum$/.test(path)).map(({ offset }) =>
      offset
    ),
  };
}
