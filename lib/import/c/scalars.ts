/** The fields for C's integers, floats, pointers, enums and bitfields. */

import type { Field, Scalar } from "../../layout/descriptor.ts";
import { withKeys } from "../fields.ts";
import type { DebugEntry } from "./dwarf.ts";
import { ENCODING, TAG } from "./dwarf_layouts.ts";
import type { DeclaredMember } from "./members.ts";
import { type CType, type CTypes, isPointer } from "./types.ts";

/** For each encoding: how the names of our scalars start, and the sizes that they have. */
const FAMILIES = new Map<number, [prefix: string, sizes: readonly number[]]>([
  [ENCODING.float, ["f", [2, 4, 8]]],
  [ENCODING.complex, ["complex", [8, 16]]],
  [ENCODING.signed, ["i", [1, 2, 3, 4, 5, 6, 7, 8, 16]]],
  [ENCODING.unsigned, ["u", [1, 2, 3, 4, 5, 6, 7, 8, 16]]],
  [ENCODING.boolean, ["u", [2, 4, 8]]],
]);

/** The bits beyond the width of a `_BitInt` may hold anything, and bfloat16 is not IEEE's half. */
const UNMATCHED = /_BitInt|_ExtInt|bf16/;

/** What has no match among our scalars, such as `long double`, is its bytes. */
export function scalarOf(type: CType, member: DeclaredMember, types: CTypes): Field {
  const size = types.sizeOf(type, member.entry);
  const encoding = encodingOf(type, member, types);
  if (encoding === ENCODING.boolean && size === 1) return "bool";
  const [prefix, sizes] = FAMILIES.get(encoding) ?? [];
  const isUnmatched = type.entry.tag === TAG.base && UNMATCHED.test(type.entry.name ?? "");
  if (!sizes?.includes(size) || isUnmatched) return { bytes: size };
  const endian = (isPointer(type.entry) ? undefined : member.storageOrder) ?? type.endian;
  const suffix = size === 1 || endian === undefined ? "" : endian === "big" ? "be" : "le";
  return `${prefix}${8 * size}${suffix}` as Scalar;
}

export function bitfieldOf(member: DeclaredMember, types: CTypes): Field {
  const { entry, type, start, bits, storageOrder } = member;
  if (storageOrder) types.fail(entry, "a bitfield with a scalar_storage_order is not supported");
  const encoding = encodingOf(type, member, types);
  if (encoding === ENCODING.boolean && bits === 1) return "flag";
  // To the compiler, `__be32 id : 24` is in the target's byte order like any other bitfield.
  const crossesBytes = start % 8 + bits > 8;
  const endian = crossesBytes && type.endian !== entry.unit.dwarf.endian ? type.endian : undefined;
  if (endian && (start % 8 !== 0 || bits % 8 !== 0)) {
    types.fail(entry, `its type is ${endian}-endian, unlike the target, so it needs whole bytes`);
  }
  const signed = encoding === ENCODING.signed || undefined;
  return withKeys({ bitfield: bits }, { signed, endian });
}

/** Characters count as integers. */
export function encodingOf({ entry }: CType, member: DeclaredMember, types: CTypes): number {
  if (isPointer(entry)) return ENCODING.unsigned;
  if (entry.tag !== TAG.base && entry.tag !== TAG.enumeration) {
    types.unsupported(entry, member.entry);
  }
  const base = entry.has("type") ? types.typeOf(entry, member.entry).entry : entry;
  const encoding = base.number("encoding") ?? guessedEncoding(base);
  if (encoding === ENCODING.signedChar) return ENCODING.signed;
  return encoding === ENCODING.unsignedChar || encoding === ENCODING.utf
    ? ENCODING.unsigned
    : encoding;
}

/** DWARF 2 does not state the integer type of an enum. */
function guessedEncoding(enumeration: DebugEntry): number {
  const isNegative = enumeration.children().some((child) => (child.integer("value") ?? 0n) < 0n);
  return isNegative ? ENCODING.signed : ENCODING.unsigned;
}
