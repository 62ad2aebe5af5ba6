/** A layout as a specification would print it: a row for each field, with its bytes and bits. */

import { printable, show } from "../io/errors.ts";
import { toHex } from "../io/hex.ts";
import { constantOf } from "../layout/expression/mod.ts";
import { capacityOf } from "../layout/features/capacity.ts";
import {
  type Amount,
  type Expr,
  isInline,
  type Member,
  type Node,
  type Plan,
} from "../layout/plan.ts";
import { bitRange } from "./bit_range.ts";
import { textTable } from "./text_table.ts";

/** Where a row is. Offsets in an element, or after a variable size, count from their own struct. */
interface RowStart {
  /** The byte, if it never varies. */
  readonly byte: number | undefined;
  /** How many bits of that byte come before. This never varies. */
  readonly bit: number;
  /** The byte that `at` counts from. */
  readonly origin: number | undefined;
  readonly relative: boolean;
  readonly depth: number;
  /** The structs around it, so that a recursive one is listed once. */
  readonly open: readonly Node[];
}

const ORIGINS = { here: "here", start: "the start", end: "the end" };

type Row = [bytes: string, bits: string, field: string, type: string, meaning: string];

/** The table of a layout. */
export function layoutTable({ root }: Plan): string {
  const top: RowStart = { byte: 0, bit: 0, origin: 0, relative: false, depth: 0, open: [] };
  const rows = root.node.type === "struct" ? inside(root, top) : rowsOf(root, top, "(value)");
  const columns = ["Byte", "Bits", "Field", "Type", "Meaning"];
  return textTable(columns, rows.map((row) => row.map(printable)));
}

function rowsOf(member: Member, place: RowStart, label?: string, remark?: string): Row[] {
  const meaning = [remark, ...remarksOn(member)].filter(Boolean).join("; ");
  if (isInline(member) && meaning === "") return inside(member, place);
  const name = "  ".repeat(place.depth) + (label ?? (member.hidden ? "" : member.name));
  const row: Row = [...rangeOf(member, place), name, typeOf(member), meaning];
  return [row, ...inside(member, { ...place, depth: place.depth + 1 })];
}

function inside({ node }: Member, place: RowStart): Row[] {
  if (node.type === "array") return inside(node.element, { ...place, byte: undefined });
  if (node.type === "switch") {
    return node.cases.flatMap(({ kind, when, member }) =>
      rowsOf(member, place, kind, when ? `when ${when.map(literal).join(", ")}` : "otherwise")
    );
  }
  if (node.type !== "struct" || place.open.includes(node)) return [];

  const restart = !node.inline && place.byte === undefined;
  const byte = restart ? 0 : place.byte;
  const origin = node.inline ? place.origin : byte;
  const relative = place.relative || restart;
  const around = { ...place, origin, relative, open: [...place.open, node] };
  const starts = node.overlaid
    ? node.members.map(() => ({ byte, bit: 0 }))
    : startsOf(node.members, byte, origin);
  return node.members.flatMap((member, i) => rowsOf(member, { ...around, ...starts[i] }));
}

/** The bits from a field's start to the next one's, if they never vary. */
function strideOf({ node, extent }: Member): number | undefined {
  return node.type === "computed" ? 0 : extent.bits;
}

/** Goes further than the plan does: each `at` fixes the fields on both sides of it. */
function startsOf(
  members: readonly Member[],
  first: number | undefined,
  origin: number | undefined,
) {
  const moves = ({ seek, align }: Member) => seek !== undefined || align !== undefined;
  let next = { byte: first, bit: 0 };
  const starts = members.map((member) => {
    const stated = sum(
      origin,
      member.start === undefined ? member.at : Math.floor(member.start / 8),
    );
    const bit = member.align ? 0 : next.bit;
    const start = { byte: stated ?? (moves(member) ? undefined : next.byte), bit };
    const end = sum(start.bit, strideOf(member));
    if (member.seek?.restore) return start;
    next = { byte: sum(start.byte, end && Math.floor(end / 8)), bit: (end ?? start.bit) % 8 };
    if (member.endsAtAnyBit) next.bit = NaN;
    return start;
  });
  for (let i = members.length - 2; i >= 0; i--) {
    const end = sum(starts[i].bit, strideOf(members[i]));
    if (end === undefined || members[i].seek || moves(members[i + 1])) continue;
    starts[i].byte ??= sum(starts[i + 1].byte, -Math.floor(end / 8));
  }
  return starts;
}

function rangeOf({ node, extent }: Member, place: RowStart): [bytes: string, bits: string] {
  const { byte, bit, relative } = place;
  if (node.type === "computed") return ["", ""];
  if (Number.isNaN(bit)) return ["…", "…"];
  const bits = node.type === "int" ? bitRange(bit, node.bits, node.big) : "";
  if (byte === undefined) return ["…", bits];
  const width = node.type === "int" ? node.bits : extent.bits || undefined;
  const last = width === undefined ? "…" : byte + Math.floor((bit + width - 1) / 8);
  return [`${relative ? "+" : ""}${byte}${last === byte ? "" : `-${last}`}`, bits];
}

function typeOf({ node, hidden, slice, content, sizedBy }: Member): string {
  if (slice) return slice.isFlag ? "flag" : `${slice.signed ? "i" : "u"}${slice.bits}`;
  if (hidden) return hidden === "skip" ? "skipped" : "reserved";
  switch (node.type) {
    case "int":
      if (node.as === "boolean") return node.bits === 1 ? "flag" : "bool";
      return `${node.signed ? "i" : "u"}${node.bits}${node.bits > 8 ? orderOf(node) : ""}`;
    case "float":
      return `f${8 * node.bytes}${orderOf(node)}`;
    case "complex":
      return `complex${16 * node.bytes}${orderOf(node)}`;
    case "varint":
      return node.signed ? "varint" : "uvarint";
    case "integer":
    case "text":
    case "bytes":
      return node.type + lengthOf(content && sizedBy?.stated || node.length);
    case "array":
      return typeOf(node.element) + lengthOf(node.length);
    case "struct":
      return node.overlaid ? "union" : node.layout.name ?? (node.inline ? "inline" : "struct");
    default:
      return node.type;
  }
}

function orderOf({ big }: { big: boolean }): string {
  return big ? "be" : "le";
}

function lengthOf(length: Amount): string {
  return typeof length === "number" ? `[${length}]` : "[]";
}

function remarksOn(member: Member): unknown[] {
  const { node, title, unit, holds, condition, constant, seek, slice, scale } = member;
  return [
    title ?? (node.type === "struct" && node.layout.title),
    unit && `in ${unit}`,
    holds && `${holds.measure} ${holds.relative ? "from here to the end " : ""}of ${holds.target}`,
    "length" in node && typeof node.length === "object" && `length ${formula(node.length)}`,
    node.type === "array" && node.until && `until ${formula(node.until)}`,
    node.type === "switch" && `by ${formula(node.on)}`,
    node.type === "computed" && !slice && `= ${formula(node.value)}`,
    slice &&
    `${
      slice.bits === 1 ? "bit " : `bits ${slice.bit + slice.bits - 1}:`
    }${slice.bit} of ${slice.name}`,
    scale &&
    `in steps of ${scale.factor / scale.divisor}${
      scale.offset ? ` from ${scale.offset / scale.divisor}` : ""
    }`,
    constant !== undefined && `always ${literal(constant)}`,
    condition && `if ${formula(condition)}`,
    seek && `at ${seek.distances.map(formula).join(" + ")} from ${ORIGINS[seek.from]}`,
    member.align && `aligned to ${member.align}`,
    typeof member.sizedBy?.stated === "object" && `window ${formula(member.sizedBy.stated)}`,
    member.room !== undefined && `room for ${capacityOf(member)}`,
    member.checksum &&
    (member.checksum.name === "sum" ? "checksum" : `${member.checksum.name} checksum`),
    member.mayBeCut && "may be cut short",
    member.enum && [...member.enum.names].map(([number, name]) => `${number} ${name}`).join(", "),
    ...remarksOnContent(member),
    member.lazy && "lazy",
  ];
}

function remarksOnContent({ content }: Member): unknown[] {
  if (!content) return [];
  const { cut: { pad, terminator }, transform } = content;
  return [
    pad !== undefined && `padded with ${literal(pad)}`,
    terminator !== undefined && `ends at ${literal(terminator)}`,
    transform && ("compression" in transform ? transform.compression : Object.keys(transform)[0]),
  ];
}

function literal(value: unknown): string {
  if (value instanceof Uint8Array) return toHex(value, " ");
  const code = (typeof value === "bigint" || Number.isInteger(value)) && (value as number) > 9;
  return code ? `0x${(value as number).toString(16).padStart(2, "0")}` : show(value);
}

function formula(expr: Expr): string {
  return expr.source ?? String(constantOf(expr));
}

function sum(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}
