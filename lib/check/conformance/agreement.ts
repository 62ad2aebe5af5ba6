/** Holds against each other the identities and capacities that a drive states more than once. */

import type { FieldRecord } from "../../codec/walker/report.ts";
import { toHex } from "../../io/hex.ts";
import { same, type Scalar, scalarText } from "../limit.ts";
import type { ConformanceFinding } from "../report.ts";
import { fieldOf, type Inspected, placeOf } from "./inspected.ts";

/** A field that states a fact, and its value in the form that the others have. */
interface Statement {
  readonly response: Inspected;
  readonly field: FieldRecord;
  readonly value: Scalar;
  /** Why it may differ in a sound drive. */
  readonly excuse?: string;
}

/** Gives the statements of one response. */
type Reader = (response: Inspected) => Statement[];

/** How many characters of an ATA model fit into the INQUIRY data. */
const PRODUCT_LENGTH = 16;
const SATURATED = 0xffffffff;
const NAA = 3;

const TRANSLATED = "some controllers rewrite it";

/** The fields with a matching path in responses with a matching key. `read` drops a non-statement. */
function at(
  key: RegExp,
  path: RegExp,
  read: (value: Scalar, response: Inspected, field: FieldRecord) => Scalar | false = (value) =>
    value,
  excuse?: string,
): Reader {
  return (response) =>
    !key.test(response.key) ? [] : response.inspection.fields.flatMap((field) => {
      if (!path.test(field.path)) return [];
      const value = read(plain(field.value), response, field);
      return value === false || value === "" ? [] : [{ response, field, value, excuse }];
    });
}

function plain(value: unknown): Scalar {
  if (value instanceof Uint8Array) return value.some(Boolean) ? toHex(value) : "";
  return typeof value === "string" ? value.trim() : value as Scalar;
}

function valueAt(response: Inspected, path: string): unknown {
  return fieldOf(response, path)?.value;
}

/** IDENTIFY DEVICE data, by itself or inside VPD page 89h. */
const IDENTIFY = /^ata\.identify|^scsi\.vpd page=0x89/;
const CURRENT_MODE = /^scsi\.mode.* pc=0x00/;

const blocks = (last: Scalar) => last !== SATURATED && BigInt(last) + 1n;
const stated = (value: Scalar) => value != 0 && value !== SATURATED && value;
const product = (model: Scalar) => String(model).slice(0, PRODUCT_LENGTH).trim();

/** On a host managed disk, an RC BASIS of 0 counts only the conventional zones. */
const ofWholeDisk = (last: Scalar, response: Inspected) =>
  !(response.deviceType === 0x14 && !valueAt(response, "rcBasis")) && blocks(last);

function logicalUnitName(
  value: Scalar,
  response: Inspected,
  { path }: FieldRecord,
): Scalar | false {
  const sibling = (key: string) => valueAt(response, path.replace(/value$/, key));
  return sibling("designatorType") === NAA && sibling("association") === 0 &&
    String(value).length === 16 && value;
}

function activeRevision(value: Scalar, response: Inspected, { path }: FieldRecord): Scalar | false {
  return path.endsWith(`[${Number(valueAt(response, "activeSlot")) - 1}]`) && value;
}

/** For each fact, where it is stated. The first reader gives the reference if it finds any. */
const FACTS: { readonly [fact: string]: readonly Reader[] } = {
  "device type": [
    at(/^scsi\.inquiry/, /^peripheralDeviceType$/),
    at(/^scsi\.vpd/, /^peripheralDeviceType$/),
  ],
  "serial number": [
    at(IDENTIFY, /^(identify\.)?serialNumber$/),
    at(/^scsi\.vpd page=0x80/, /^productSerialNumber$/, undefined, TRANSLATED),
  ],
  "model": [at(IDENTIFY, /^(identify\.)?modelNumber$/)],
  "product": [
    at(/^ata\.identify/, /^modelNumber$/, product),
    at(/^scsi\.inquiry/, /^product$/, undefined, TRANSLATED),
  ],
  "firmware revision": [
    at(IDENTIFY, /^(identify\.)?firmwareRevision$/),
    at(/^nvme\.id-ctrl/, /^fr$/),
    at(
      /^nvme\.fw-log/,
      /^firmwareRevisions\[/,
      activeRevision,
      "an update may be waiting in the slot",
    ),
  ],
  "world wide name": [
    at(IDENTIFY, /^(identify\.)?wwn$/),
    at(/^scsi\.vpd page=0x83/, /^designators\[\d+\]\.value$/, logicalUnitName, TRANSLATED),
  ],
  "number of blocks": [
    at(/^scsi\.capacity16/, /^returnedLogicalBlockAddress$/, ofWholeDisk),
    at(/^scsi\.capacity10/, /^returnedLogicalBlockAddress$/, ofWholeDisk),
    at(CURRENT_MODE, /^blockDescriptors\[0\]\.numberOfLogicalBlocks$/, stated),
    at(IDENTIFY, /^(identify\.)?logicalSectors$/),
  ],
  "block length": [
    at(/^scsi\.capacity/, /^logicalBlockLengthInBytes$/),
    at(CURRENT_MODE, /^blockDescriptors\[0\]\.logicalBlockLength$/, stated),
    at(IDENTIFY, /^(identify\.)?logicalSectorSize$/),
  ],
  "EUI-64": [at(/^nvme\.id-ns/, /^eui64$/), at(/^nvme\.ns-descs/, /\.eui64$/)],
  "NGUID": [at(/^nvme\.id-ns/, /^nguid$/), at(/^nvme\.ns-descs/, /\.nguid$/)],
};

/** By the key of a response, where it contradicts another. */
export function contradictions(responses: readonly Inspected[]): Map<string, ConformanceFinding[]> {
  const found = new Map(responses.map(({ key }): [string, ConformanceFinding[]] => [key, []]));
  for (const [fact, readers] of Object.entries(FACTS)) {
    const statements = readers.flatMap((reader) => responses.flatMap(reader));
    const byNamespace = Map.groupBy(statements, ({ response }) => response.selectors.nsid);
    for (const [reference, ...others] of byNamespace.values()) {
      // One response may rightly state several names.
      const differing = others.filter(({ response }) =>
        response !== reference.response &&
        !others.some((other) => other.response === response && same(other.value, reference.value))
      );
      for (const other of differing) {
        found.get(other.response.key)!.push(mismatch(fact, other, reference));
      }
    }
  }
  return found;
}

function mismatch(fact: string, statement: Statement, reference: Statement): ConformanceFinding {
  const { value, field, excuse } = statement;
  const message = `the ${fact} is ${scalarText(value)} here, but ${scalarText(reference.value)} ` +
    `in ${reference.response.key}${excuse ? `; ${excuse}` : ""}`;
  return { severity: excuse ? "note" : "violation", kind: "mismatch", ...placeOf(field), message };
}
