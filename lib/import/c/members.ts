/** The members of a struct or a union, and the bits that each takes. */

import type { Endian } from "../../io/order.ts";
import type { DebugEntry } from "./dwarf.ts";
import { TAG } from "./dwarf_layouts.ts";
import { type CType, type CTypes, isRecord, MAX_CHAIN } from "./types.ts";

export interface DeclaredMember {
  readonly entry: DebugEntry;
  readonly type: CType;
  /** Counted in the order in which the target fills bytes. */
  readonly start: number;
  readonly bits: number;
  /** The byte order that gcc's `scalar_storage_order` gives its struct, if not the target's. */
  readonly storageOrder?: Endian;
}

/** `DW_END_…` */
const ENDIANITY: readonly (Endian | undefined)[] = [undefined, "big", "little"];

/** In the order of their bits. */
export function membersOf(record: DebugEntry, types: CTypes): DeclaredMember[] {
  const members = [];
  let storageOrder: Endian | undefined;
  for (const entry of record.children()) {
    if (entry.tag === TAG.variantPart) types.unsupported(entry, record);
    // A static member of a class is only declared in it.
    if (!isMember(entry) || entry.has("declaration")) continue;
    const type = types.typeOf(entry, entry);
    // A bitfield without a name is padding.
    if (entry.name === undefined && !isRecord(type.entry)) continue;
    const size = types.sizeOf(type, entry);
    const isEmptyBase = entry.tag === TAG.inheritance && !type.entry.children().some(isMember);
    const bits = entry.number("bitSize") ?? (isEmptyBase ? 0 : 8 * size);
    const start = startOf(entry, size, types);
    if (start < 0 || bits < 0) types.fail(entry, "it has no valid place");
    members.push({ entry, type, start, bits });
    storageOrder ??= storageOrderOf(type, entry, types);
  }
  if (storageOrder === undefined) refuseUnknownOrder(members, types);
  return members.map((member) => ({ ...member, storageOrder })).sort((a, b) => a.start - b.start);
}

/**
 * gcc before 14 marks the members that `scalar_storage_order` applies to, except for enums. So an
 * enum has the order of the numbers beside it, and without any its order is not known.
 */
function refuseUnknownOrder(members: readonly DeclaredMember[], types: CTypes): void {
  let doubtful: DebugEntry | undefined;
  for (const { entry, type } of members) {
    const scalar = scalarIn(type, entry, types);
    const { tag } = scalar.entry;
    if (tag !== TAG.base && tag !== TAG.enumeration) continue;
    if (types.sizeOf(scalar, entry) === 1 && !entry.has("bitSize")) continue;
    if (tag === TAG.base && !type.entry.has("vector")) return;
    if (tag === TAG.enumeration) doubtful ??= entry;
  }
  if (doubtful === undefined || !types.mayHideOrder(doubtful.unit)) return;
  types.fail(
    doubtful,
    "its source uses scalar_storage_order, and gcc before 14 does not say whether that applies " +
      "to this enum. Give it an integer type, or use a later gcc",
  );
}

function isMember({ tag }: DebugEntry): boolean {
  return tag === TAG.member || tag === TAG.inheritance;
}

function startOf(member: DebugEntry, size: number, types: CTypes): number {
  if (member.has("dataBitOffset")) return member.number("dataBitOffset") ?? -1;
  const byte = member.has("location") ? member.number("location") : 0;
  if (byte === undefined) types.fail(member, "only the running program knows where it is");
  const fromTop = member.number("bitOffset");
  if (fromTop === undefined) return 8 * byte;
  // Before DWARF 5, it is counted from the most significant bit of a unit of storage.
  if (member.unit.dwarf.endian === "big") return 8 * byte + fromTop;
  const unitEnd = 8 * (byte + (member.number("byteSize") ?? size));
  return unitEnd - fromTop - (member.number("bitSize") ?? 0);
}

/** The type itself, or that of an array's elements. */
function scalarIn(type: CType, member: DebugEntry, types: CTypes): CType {
  for (let steps = 0; type.entry.tag === TAG.array; steps++) {
    if (steps > MAX_CHAIN) types.fail(member, "its arrays form a circle");
    type = types.typeOf(type.entry, member);
  }
  return type;
}

function storageOrderOf(type: CType, member: DebugEntry, types: CTypes): Endian | undefined {
  const order = ENDIANITY[scalarIn(type, member, types).entry.number("endianity") ?? 0];
  return order === member.unit.dwarf.endian ? undefined : order;
}
