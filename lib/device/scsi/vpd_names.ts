/** The short names that `sg_vpd` has for the standard pages. */
// deno-fmt-ignore
export const VPD_NAMES: { readonly [name: string]: number } = {
  sv: 0x00, sn: 0x80, iod: 0x81, aod: 0x82, di: 0x83, sii: 0x84, mna: 0x85,
  ei: 0x86, mpp: 0x87, sp: 0x88, ai: 0x89, pc: 0x8a, dc: 0x8b, cfa: 0x8c, psm: 0x8d, nvmei: 0x8e,
  tpc: 0x8f, pslu: 0x90, pspo: 0x91, sfs: 0x92,
  di_asis: 0x83, di_lu: 0x83, di_port: 0x83, di_target: 0x83,
  // Disks. Older releases say zbdch.
  bl: 0xb0, bdc: 0xb1, lbpv: 0xb2, ref: 0xb3, sbl: 0xb4, bdce: 0xb5, zbdc: 0xb6, zbdch: 0xb6,
  ble: 0xb7, fp: 0xb8, cpr: 0xb9, cap: 0xba,
  // Tapes, their automation interface, and object storage.
  sad: 0xb0, mas: 0xb1, tas: 0xb2, adsn: 0xb3, dtde: 0xb4, lbpro: 0xb5, masa: 0xb1, oi: 0xb0,
  st: 0xb1,
};

/** The names for a part of page 83h, each with the association of the designators that it keeps. */
export const VPD_ASSOCIATIONS: ReadonlyMap<unknown, number> = new Map([
  ["di_lu", 0],
  ["di_port", 1],
  ["di_target", 2],
]);
