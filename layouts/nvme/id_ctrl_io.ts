/** The capability words of Identify Controller from byte 512: I/O commands and Fabrics. */

import type { Layout } from "../../lib/layout/descriptor.ts";

/** Submission Queue Entry Size. */
export const Sqes = {
  endian: "little",
  size: 1,
  fields: {
    minsqes: { bitfield: 4, title: "Required size, as a power of two" },
    maxsqes: { bitfield: 4, title: "Maximum size, as a power of two" },
  },
} as const satisfies Layout;

/** Completion Queue Entry Size. */
export const Cqes = {
  endian: "little",
  size: 1,
  fields: {
    mincqes: { bitfield: 4, title: "Required size, as a power of two" },
    maxcqes: { bitfield: 4, title: "Maximum size, as a power of two" },
  },
} as const satisfies Layout;

/** Optional NVM Command Support. */
export const Oncs = {
  endian: "little",
  size: 2,
  fields: {
    nvmcmps: { type: "flag", title: "Compare" },
    nvmwusv: { type: "flag", title: "Write Uncorrectable" },
    nvmdsmsv: { type: "flag", title: "Dataset Management" },
    nvmwzsv: { type: "flag", title: "Write Zeroes" },
    ssfs: { type: "flag", title: "Save and Select in features" },
    reservs: { type: "flag", title: "Reservations" },
    tss: { type: "flag", title: "Timestamp" },
    nvmvfys: { type: "flag", title: "Verify" },
    nvmcpys: { type: "flag", title: "Copy" },
    nvmcsa: { type: "flag", title: "Copy single atomicity" },
    nvmafc: { type: "flag", title: "All copies are fast" },
    maxwzd: { type: "flag", title: "Maximum Write Zeroes with deallocate" },
    nszs: { type: "flag", title: "Namespace zeroes" },
    _1: { bitfield: 3, reserved: true },
  },
} as const satisfies Layout;

/** Fused Operation Support. */
export const Fuses = {
  endian: "little",
  size: 2,
  fields: {
    fcws: { type: "flag", title: "Fused Compare and Write" },
    _0: { bitfield: 15, reserved: true },
  },
} as const satisfies Layout;

/** Format NVM Attributes. */
export const Fna = {
  endian: "little",
  size: 1,
  fields: {
    fns: { type: "flag", title: "Format applies to all namespaces" },
    sens: { type: "flag", title: "Secure erase applies to all namespaces" },
    cryes: { type: "flag", title: "Cryptographic erase" },
    fnvmbs: { type: "flag", title: "Format refuses NSID FFFFFFFFh" },
    _0: { bitfield: 4, reserved: true },
  },
} as const satisfies Layout;

/** Volatile Write Cache. */
export const Vwc = {
  endian: "little",
  size: 1,
  fields: {
    vwcp: { type: "flag", title: "Volatile write cache present" },
    fb: {
      bitfield: 2,
      names: { 0: "not reported", 2: "not supported", 3: "supported" },
      title: "Flush with NSID FFFFFFFFh",
    },
    _0: { bitfield: 5, reserved: true },
  },
} as const satisfies Layout;

/** I/O Command Set Vendor Specific Command Configuration. */
export const Icsvscc = {
  endian: "little",
  size: 1,
  fields: {
    snvscf: { type: "flag", title: "Vendor commands have the standard format" },
    _0: { bitfield: 7, reserved: true },
  },
} as const satisfies Layout;

/** Namespace Write Protection Capabilities. */
export const Nwpc = {
  endian: "little",
  size: 1,
  fields: {
    nwpwps: { type: "flag", title: "Write protect" },
    wpupcs: { type: "flag", title: "Write protect until power cycle" },
    pwps: { type: "flag", title: "Permanent write protect" },
    _0: { bitfield: 5, reserved: true },
  },
} as const satisfies Layout;

/** Copy Descriptor Formats Supported, which nvme-cli calls OCFS. */
export const Cdfs = {
  endian: "little",
  size: 2,
  fields: {
    cdf0s: { type: "flag", title: "Copy descriptor format 0" },
    cdf1s: { type: "flag", title: "Copy descriptor format 1" },
    cdf2s: { type: "flag", title: "Copy descriptor format 2" },
    cdf3s: { type: "flag", title: "Copy descriptor format 3" },
    cdf4s: { type: "flag", title: "Copy descriptor format 4" },
    _0: { bitfield: 11, reserved: true },
  },
} as const satisfies Layout;

/** SGL Support. */
export const Sgls = {
  endian: "little",
  size: 4,
  fields: {
    sgls: {
      bitfield: 2,
      names: { 0: "not supported", 1: "supported", 2: "supported, dword aligned" },
      title: "Scatter gather lists",
    },
    ksdbds: { type: "flag", title: "Keyed data block descriptor" },
    _0: { bitfield: 5, reserved: true },
    sdt: { type: "u8", title: "Descriptor threshold" },
    sbbds: { type: "flag", title: "Bit bucket descriptor" },
    mba: { type: "flag", title: "Byte aligned metadata buffer" },
    lldts: { type: "flag", title: "List may be longer than the data" },
    msds: { type: "flag", title: "Metadata pointer may be a descriptor" },
    saos: { type: "flag", title: "Address may be an offset" },
    tsdbds: { type: "flag", title: "Transport data block descriptor" },
    _2: { bitfield: 10, reserved: true },
  },
} as const satisfies Layout;

/** Fabrics Controller Attributes. */
export const Fcatt = {
  endian: "little",
  size: 1,
  fields: {
    dcms: { type: "flag", title: "Static, not dynamic, controller model" },
    nznsetids: { type: "flag", title: "Non-zero NVM set ID" },
    _0: { bitfield: 6, reserved: true },
  },
} as const satisfies Layout;

/** Optional Fabrics Commands Support. */
export const Ofcs = {
  endian: "little",
  size: 2,
  fields: {
    dcs: { type: "flag", title: "Disconnect" },
    _0: { bitfield: 15, reserved: true },
  },
} as const satisfies Layout;
