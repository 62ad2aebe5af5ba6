/** Small responses, made up from the specifications' tables, for the tests of the command line. */

import { fromHex } from "../../lib/io/hex.ts";

const ascii = (text: string) => new TextEncoder().encode(text);

/** Standard INQUIRY data of a removable SPC-4 disk. */
export const INQUIRY = Uint8Array.of(
  ...fromHex("00 80 06 02 1f 00 00 02"),
  ...ascii("ACME    Anvil 3000      1.0a"),
);

/** VPD pages 00h and 80h, one after the other. */
export const VPD_PAGES = Uint8Array.of(
  ...fromHex("00 00 0002 00 80"),
  ...fromHex("00 80 000a"),
  ...ascii("SN12345678"),
);

/** An NVMe SMART log whose media errors are 2^96 + 12. */
export const SMART_LOG = new Uint8Array(512).with(160, 0x0c).with(172, 0x01);
