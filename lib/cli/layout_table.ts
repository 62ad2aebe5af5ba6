/** A layout as a specification would print it: a row for each field, with its bytes and bits. */

import { printable, show } from "../io/errors.ts";
import { toHex } from "../io/hex.ts";
import type { Expr } from "../layout/expression.ts";
import { type Amount, isInline, type Member, type Node, type Plan } from "../layout/plan.ts";
import { bitRange } from "./bit_range.ts";
import { textTable } from "./text_table.ts";

/** Where a row is. Offsets inside an element, or after a variable size, count from its own start. */
interface Place {
  /** In bits, if it never varies. */
  readonly position: number | undefined;
  /** The position that `at` counts from. */
  readonly origin: number | undefined;
  readonly relative: boolean;
  readonly depth: number;
  /** The structs around it, so that a recursive one is listed once. */
  readonly open: readonly Node[];
}

type Row = [bytes: string, bits: string, field: string, type: string, meaning: string];

/** The table of a layout. */
export function layoutTable({ root }: Plan): string {
  const top: Place = { position: 0, origin: 0, relative: false, depth: 0, open: [] };
  const rows = root.node.type === "struct" ? inside(root, top) : rowsOf(root, "(value)", top);
  return textTable(
    ["Byte", "Bits", "Field", "Type", "Meaning"],
    rows.map((row) => row.map(printable)),
  );
}

function rowsOf(member: Member, label: string, place: Place): Row[] {
  const plain = isInline(member) && meaningOf(member) === "";
  if (plain && label === member.name) return inside(member, place);
  const name = member.hidden && label === member.name ? "" : label;
  const row: Row = [
    ...rangeOf(member, place),
    "  ".repeat(place.depth) + name,
    typeOf(member),
    meaningOf(member),
  ];
  return [row, ...inside(member, { ...place, depth: place.depth + 1 })];
}

function inside({ node }: Member, place: Place): Row[] {
  if (node.type === "array") return inside(node.element, { ...place, position: undefined });
  if (node.type === "switch") {
    return node.cases.flatMap(({ kind, when, member }) => {
      const label = `${kind} (${when?.map(literal).join(", ") ?? "otherwise"})`;
      return rowsOf(member, label, place);
    });
  }
  if (node.type !== "struct" || place.open.includes(node)) return [];

  const restart = !node.inline && place.position === undefined;
  let position = restart ? 0 : place.position;
  const origin = node.inline ? place.origin : position;
  const around = {
    ...place,
    origin,
    relative: place.relative || restart,
    open: [...place.open, node],
  };
  return node.members.flatMap((member) => {
    const start = startOf(member, position, origin);
    if (!member.seek?.restore) position = sum(start, member.extent.bits);
    return rowsOf(member, member.name, { ...around, position: start });
  });
}

function startOf(
  member: Member,
  next: number | undefined,
  origin: number | undefined,
): number | undefined {
  if (member.start !== undefined) return sum(origin, member.start);
  const follows = member.seek || member.align ? undefined : next;
  // `at` gives only the byte, and a bitfield may start inside it.
  const whole = member.extent.bits === undefined || member.node.type !== "int" ||
    member.node.bits % 8 === 0;
  return follows ?? (member.at !== undefined && whole ? sum(origin, 8 * member.at) : undefined);
}

function rangeOf(
  { node, extent }: Member,
  { position, relative }: Place,
): [bytes: string, bits: string] {
  if (position === undefined || node.type === "computed") return ["", ""];
  const bits = node.type === "int" ? node.bits : extent.bits;
  const first = Math.floor(position / 8);
  const last = bits === undefined ? "…" : Math.floor((position + Math.max(bits, 1) - 1) / 8);
  const bytes = `${relative ? "+" : ""}${first}${last === first ? "" : `-${last}`}`;
  return [bytes, node.type === "int" ? bitRange(position % 8, node.bits, node.big) : ""];
}

function typeOf({ node, hidden }: Member): string {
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
      return node.type + lengthOf(node.length);
    case "array":
      return typeOf(node.element) + lengthOf(node.length);
    case "struct":
      return node.layout.name ?? (node.inline ? "inline" : "struct");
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

function meaningOf(member: Member): string {
  const { node, title, unit, holds, condition, constant, seek } = member;
  return [
    title ?? (node.type === "struct" && node.layout.title),
    unit && `in ${unit}`,
    holds && `${holds.measure} ${holds.relative ? "from here to the end " : ""}of ${holds.target}`,
    "length" in node && typeof node.length === "object" && `length ${formula(node.length)}`,
    node.type === "array" && node.until && `until ${formula(node.until)}`,
    node.type === "switch" && `by ${formula(node.on)}`,
    node.type === "computed" && `= ${formula(node.value)}`,
    constant !== undefined && `always ${literal(constant)}`,
    condition && `if ${formula(condition)}`,
    seek &&
    `at ${seek.distances.map(formula).join(" + ")} from ${
      seek.from === "here" ? "here" : `the ${seek.from}`
    }`,
    member.align && `aligned to ${member.align}`,
    member.checksum && "checksum",
    member.truncate && "may be cut short",
  ].filter(Boolean).join("; ");
}

function literal(value: unknown): string {
  if (value instanceof Uint8Array) return toHex(value, " ");
  const code = (typeof value === "bigint" || Number.isInteger(value)) && (value as number) > 9;
  return code ? `0x${(value as number).toString(16).padStart(2, "0")}` : show(value);
}

function formula(expr: Expr): string {
  const operand = (inner: Expr) =>
    inner.op === "binary" || inner.op === "choice" ? `(${formula(inner)})` : formula(inner);
  switch (expr.op) {
    case "number":
      return String(expr.value);
    case "unary":
      return expr.operator + operand(expr.operand);
    case "binary": {
      const chained = expr.left.op === "binary" && expr.left.operator === expr.operator;
      return `${(chained ? formula : operand)(expr.left)} ${expr.operator} ${operand(expr.right)}`;
    }
    case "choice":
      return `${formula(expr.test)} ? ${operand(expr.yes)} : ${formula(expr.no)}`;
    default:
      return expr.path.join(".") || "element";
  }
}

function sum(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}
