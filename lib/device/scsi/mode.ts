/** The query `mode`. */

import {
  ModeSense10Command,
  ModeSense6Command,
} from "../../../layouts/scsi/commands/mode_sense.ts";
import { Mode10, Mode6 } from "../../../layouts/scsi/mode.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import { type Drive, type DriveRequest, keyOf } from "../drive.ts";
import { NotRecordedError, OptionError, ResponseError, ScsiError } from "../errors.ts";
import type { Filed, Query, Result } from "../query.ts";
import { decoded } from "../result.ts";
import { ILLEGAL_REQUEST, SPC_3 } from "./codes.ts";
import { notInDump } from "./dump_pages.ts";
import { identityOf } from "./identity.ts";
import {
  ALL_PAGES,
  checkHeader,
  covers,
  declaredLength,
  type Form,
  formOf,
  narrowed,
  pagesIn,
} from "./mode_data.ts";
import {
  type Address,
  addressOf,
  addressText,
  ALL_SUBPAGES,
  type SubpageOptions,
} from "./page_address.ts";
import { readSized } from "./sized.ts";

/** The options of `mode`. */
export interface ModeOptions extends SubpageOptions {
  /** Which values to read. The default is `"current"`. */
  readonly control?: "current" | "changeable" | "default" | "saved";
  /** Only the 6-byte form. The default is the 10-byte one, unless the device lacks it. */
  readonly six?: boolean;
}

/** The short names that `sdparm` and `sg_modes` have for the standard pages. */
export const MODE_NAMES: { readonly [name: string]: Address } = {
  rw: [0x01, 0x00],
  dr: [0x02, 0x00],
  fo: [0x03, 0x00],
  rd: [0x04, 0x00],
  ve: [0x07, 0x00],
  ca: [0x08, 0x00],
  co: [0x0a, 0x00],
  coe: [0x0a, 0x01],
  dac: [0x0f, 0x00],
  dc: [0x10, 0x00],
  pl: [0x18, 0x00],
  pp: [0x19, 0x00],
  pcd: [0x19, 0x01],
  spc: [0x19, 0x02],
  sep: [0x19, 0x03],
  po: [0x1a, 0x00],
  ps: [0x1a, 0x01],
  ie: [0x1c, 0x00],
  bc: [0x1c, 0x01],
};

/** In the order of their codes in the command. */
const CONTROLS = ["current", "changeable", "default", "saved"] as const;
const EVERYTHING: Address = [ALL_PAGES, ALL_SUBPAGES];
const WITHOUT_SUBPAGES: Address = [ALL_PAGES, 0];
const VENDOR_PAGE = 0x00;
const INVALID_OPERATION_CODE = 0x20;

/** All that tells one MODE SENSE command from another. */
export interface ModeSelection {
  /** The layout of the response. */
  readonly form: Form;
  /** The page. */
  readonly address: Address;
  /** The page control: 0 for the current values. */
  readonly pc: number;
}

interface Response {
  readonly form: Form;
  readonly bytes: Uint8Array;
}

/** A mode page, or all of them, behind the header and the block descriptors. */
export function modeRequest({ form, address, pc }: ModeSelection): DriveRequest {
  const [pageCode, subpageCode] = address;
  const what = pageCode === ALL_PAGES ? "the mode pages" : `mode page ${addressText(address)}`;
  return {
    key: keyOf(form.name, { page: pageCode, subpage: subpageCode, pc }),
    what: pc === 0 ? what : `the ${CONTROLS[pc]} values of ${what}`,
    async fetch(link) {
      const page = { pc, pageCode, subpageCode };
      // An older device may take the bit for a reserved one, and refuse.
      const llbaa = (await identityOf(link)).version >= SPC_3;
      return await readSized(link, {
        cdb: (allocationLength) =>
          form === Mode6
            ? encodeOnce(ModeSense6Command, { ...page, allocationLength })
            : encodeOnce(ModeSense10Command, { ...page, llbaa, allocationLength }),
        // What Windows asks for, and so the only length that some USB bridges survive.
        first: 192,
        max: form === Mode6 ? 0xff : 0xffff,
        declared: (bytes) => declaredLength(form, bytes),
      });
    },
  };
}

function isIllegal(error: unknown): error is ScsiError {
  return error instanceof ScsiError && error.scsi.senseKey === ILLEGAL_REQUEST;
}

function lacksCommand(error: unknown): boolean {
  return isIllegal(error) && error.scsi.asc === INVALID_OPERATION_CODE;
}

/** Reads with or without subpages, whichever the device can. */
async function readEverything(drive: Drive, form: Form, pc: number): Promise<Uint8Array> {
  if ((await identityOf(drive)).version >= SPC_3) {
    try {
      return await drive.read(modeRequest({ form, address: EVERYTHING, pc }));
    } catch (error) {
      const curable = isIllegal(error) ? !lacksCommand(error) : error instanceof NotRecordedError;
      if (!curable) throw error;
    }
  }
  return await drive.read(modeRequest({ form, address: WITHOUT_SUBPAGES, pc }));
}

/** A capture that has all pages has each of them, without a record of its own. */
async function pageAmongAll(
  drive: Drive,
  { form, address, pc }: ModeSelection,
): Promise<Uint8Array | undefined> {
  try {
    return narrowed(form, await readEverything(drive, form, pc), address);
  } catch (error) {
    if (error instanceof NotRecordedError) return undefined;
    throw error;
  }
}

async function readPage(drive: Drive, selection: ModeSelection): Promise<Uint8Array> {
  const { form, address } = selection;
  const request = modeRequest(selection);
  const bytes = await drive.read(request).catch(async (error) => {
    const bytes = error instanceof NotRecordedError && await pageAmongAll(drive, selection);
    if (bytes) return bytes;
    throw error;
  });
  const [first] = pagesIn(form, bytes);
  // Asking for page 00h is the usual way to get the block descriptors alone.
  if (first ? covers(address, first) : address[0] === VENDOR_PAGE) return bytes;
  const answer = first ? `page ${addressText(first.address)}` : "no page";
  throw new ResponseError(drive, request.what, `the device answered with ${answer}`);
}

async function read(
  drive: Drive,
  address: Address | undefined,
  options: ModeOptions,
): Promise<Response> {
  const pc = CONTROLS.indexOf(options.control ?? "current");
  const readAs = async (form: Form) => ({
    form,
    bytes:
      await (address ? readPage(drive, { form, address, pc }) : readEverything(drive, form, pc)),
  });
  if (options.six) return await readAs(Mode6);
  try {
    return await readAs(Mode10);
  } catch (error) {
    if (lacksCommand(error) || error instanceof NotRecordedError) return await readAs(Mode6);
    throw error;
  }
}

function chosenPage(options: ModeOptions): Address | undefined {
  const address = addressOf(options, MODE_NAMES);
  const several = !address || address[0] === ALL_PAGES || address[1] === ALL_SUBPAGES;
  if (options.layout === undefined || !several) return address;
  throw new OptionError('The option "layout" needs the option "page", with a single page');
}

function resultOf({ form, bytes }: Response, { layout }: ModeOptions, deviceType: number): Result {
  if (layout === undefined) return decoded(form, bytes, { deviceType });
  // The header differs between the forms, so a user's layout starts at the page.
  return decoded(layout, pagesIn(form, bytes)[0]?.bytes ?? new Uint8Array(), { deviceType });
}

async function run(drive: Drive, options: ModeOptions): Promise<Result> {
  const response = await read(drive, chosenPage(options), options);
  return resultOf(response, options, options.deviceType ?? (await identityOf(drive)).deviceType);
}

function decode(dump: Uint8Array, options: ModeOptions): Result {
  const address = chosenPage(options);
  const form = options.six ? Mode6 : formOf(dump);
  checkHeader(form, dump);
  const bytes = address ? narrowed(form, dump, address) : dump;
  if (bytes) return resultOf({ form, bytes }, options, options.deviceType ?? 0);
  const held = pagesIn(form, dump).map((page) => addressText(page.address));
  throw notInDump(form.name, addressText(address!), held);
}

/** All pages in each form and with each control, and each page by itself as `mode` asks for it. */
async function* sweep(drive: Drive): AsyncIterable<DriveRequest> {
  const { form: usual, bytes } = await read(drive, undefined, {});
  for (const { address } of pagesIn(usual, bytes)) {
    yield modeRequest({ form: usual, address, pc: 0 });
  }
  const addresses = (await identityOf(drive)).version >= SPC_3
    ? [EVERYTHING, WITHOUT_SUBPAGES]
    : [WITHOUT_SUBPAGES];
  for (const form of new Set([usual, Mode6])) {
    for (const pc of CONTROLS.keys()) {
      yield* addresses.map((address) => modeRequest({ form, address, pc }));
    }
  }
}

function filer(form: Form): (bytes: Uint8Array) => Filed[] {
  return (bytes) => {
    checkHeader(form, bytes);
    const pages = pagesIn(form, decoded(form, bytes).bytes);
    const address = pages.length === 1 ? pages[0].address : EVERYTHING;
    return [[modeRequest({ form, address, pc: 0 }).key, bytes]];
  };
}

/** Reads mode pages. */
export const query: Query<ModeOptions> = {
  run,
  decode,
  sweep,
  dumps: { [Mode6.name]: filer(Mode6), [Mode10.name]: filer(Mode10) },
};
