import { Parser } from "binary-parser";
import * as P from "micro-packed";
import * as r from "restructure";
import { Zones } from "../../../layouts/scsi/zones.ts";
import { inputsOf, wide } from "./shared.ts";

/** Makes bytes a report of zones of 256 MiB. */
export function shapeZones(bytes, view, random) {
  view.setUint32(0, bytes.length - 64);
  for (let at = 64; at < bytes.length; at += 64) {
    const start = BigInt(at / 64 - 1) << 19n;
    view.setBigUint64(at + 8, 1n << 19n);
    view.setBigUint64(at + 16, start);
    view.setBigUint64(at + 24, start + BigInt(random() % 2 ** 19));
  }
}

/** At this size one DataView costs nothing. */
function hand(b) {
  const view = new DataView(b.buffer, b.byteOffset, b.byteLength);
  const zoneListLength = view.getUint32(0);
  const zones = [];
  for (let at = 64, end = Math.min(64 + zoneListLength, b.length); at + 64 <= end; at += 64) {
    zones.push({
      zoneType: b[at] & 15,
      zoneCondition: b[at + 1] >> 4,
      puep: (b[at + 1] & 4) !== 0,
      nonSeq: (b[at + 1] & 2) !== 0,
      reset: (b[at + 1] & 1) !== 0,
      zoneLength: view.getBigUint64(at + 8),
      zoneStartLba: view.getBigUint64(at + 16),
      writePointerLba: view.getBigUint64(at + 24),
    });
  }
  return {
    zoneListLength,
    same: b[4] & 15,
    maximumLba: view.getBigUint64(8),
    reportedZoneStartingLbaGranularity: view.getBigUint64(16),
    zones,
  };
}

const parser = new Parser().endianness("big")
  .uint32("zoneListLength").bit4("_4").bit4("same").seek(3)
  .uint64("maximumLba").uint64("reportedZoneStartingLbaGranularity").seek(40)
  .array("zones", {
    lengthInBytes: "zoneListLength",
    type: new Parser().endianness("big")
      .bit4("_0").bit4("zoneType").bit4("zoneCondition")
      .bit1("_1").bit1("puep").bit1("nonSeq").bit1("reset").seek(6)
      .uint64("zoneLength").uint64("zoneStartLba").uint64("writePointerLba").seek(32),
  });

// deno-fmt-ignore
const packed = P.struct({
  zoneListLength: P.U32BE, _4: P.bits(4), same: P.bits(4), _5: P.bytes(3),
  maximumLba: P.U64BE, reportedZoneStartingLbaGranularity: P.U64BE, _24: P.bytes(40),
  zones: P.array(null, P.struct({
    _0: P.bits(4), zoneType: P.bits(4), zoneCondition: P.bits(4),
    _1: P.bits(1), puep: P.bits(1), nonSeq: P.bits(1), reset: P.bits(1), _2: P.bytes(6),
    zoneLength: P.U64BE, zoneStartLba: P.U64BE, writePointerLba: P.U64BE, _32: P.bytes(32),
  })),
});

const u64 = wide(2, "big");
const gap = (size) => new r.Reserved(r.uint8, size);
// deno-fmt-ignore
const structure = new r.Struct({
  zoneListLength: r.uint32be, _4: r.uint8, same: (v) => v._4 & 15, _5: gap(3),
  maximumLba: u64, reportedZoneStartingLbaGranularity: u64, _24: gap(40),
  zones: new r.Array(new r.Struct({
    _0: r.uint8, _1: r.uint8, _2: gap(6),
    zoneType: (v) => v._0 & 15, zoneCondition: (v) => v._1 >> 4,
    puep: (v) => v._1 >> 2 & 1, nonSeq: (v) => v._1 >> 1 & 1, reset: (v) => v._1 & 1,
    zoneLength: u64, zoneStartLba: u64, writePointerLba: u64, _32: gap(32),
  }), "zoneListLength", "bytes"),
});

export const zones = {
  title: "decode 1,000 zones, 64 kB",
  layout: Zones,
  inputs: inputsOf(64 + 64 * 1000, shapeZones),
  hand,
  peers: {
    "binary-parser": (bytes) => parser.parse(bytes),
    restructure: (bytes) => structure.fromBuffer(bytes),
    "micro-packed": (bytes) => packed.decode(bytes),
  },
  targets: { hand: 1.25, peer: 1.5 },
};
