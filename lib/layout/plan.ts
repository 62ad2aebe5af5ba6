/**
 * A plan is a descriptor after validation: tags applied, byte orders settled, expressions parsed,
 * names resolved and sizes known. The engines and the printers read plans, never descriptors.
 */

import type { OrderOptions } from "../io/arguments.ts";
import type { Sum } from "../io/checksums.ts";
import type { Charset, Ending } from "../io/text.ts";
import type { Compression } from "../io/transforms.ts";
import type {
  Context,
  Custom,
  History,
  Layout,
  Names,
  Role,
  RoleChoice,
  Statement,
} from "./descriptor.ts";
import type { Enum, Expr as Tree, Path } from "./expression/mod.ts";
import type { IntegerFormat } from "./program/operations.ts";

/** A validated descriptor. */
export interface Plan {
  readonly name: string | undefined;
  /** The whole record, as a field without a name. */
  readonly root: Member;
  /** The names that expressions take from the context, each with its first use. */
  readonly contextUses: ReadonlyMap<string, ContextUse>;
  readonly contextDefaults: Context;
  /** The size in bytes, if every value has the same. */
  readonly fixedSize: number | undefined;
  readonly features: ReadonlySet<Feature>;
  /** How many fields it has, in all of its cases. */
  readonly fields: number;
  /** With a variable for each of its fields, its stack frame might not fit. */
  readonly isHuge: boolean;
  /** The names of the fields that checksums cover. */
  readonly covered: ReadonlySet<string>;
  /** The names of the fields that expressions use. */
  readonly named: ReadonlySet<string>;
}

/** The names of the place at which an expression stands. */
export type PlaceName = "$offset" | "$bit" | "$remaining" | "$index";

/** What the first name of a path in an expression means. */
export type Reference =
  | {
    readonly op: "field";
    readonly name: string;
    readonly owner: StructNode;
    readonly members: readonly Member[];
  }
  /** The element that an `until` sees, or one of its fields. */
  | { readonly op: "element"; readonly name?: string }
  | { readonly op: "argument"; readonly name: string; readonly owner: StructNode }
  /** `$this` is 0 levels out, and `$root` is Infinity. */
  | { readonly op: "ancestor"; readonly name: string; readonly levels: number }
  | { readonly op: "context"; readonly name: string }
  | { readonly op: "place"; readonly name: PlaceName };

/** An expression with its names resolved, and as it was written if it was. */
export type Expr = Tree<Reference> & { readonly source?: string };

/** Where a name is first taken from the context, and what to say if it is not there. */
export interface ContextUse {
  readonly path: string;
  /** Searches every name in sight, which is too slow to do before it is needed. */
  advice(): string;
}

/** What a plan uses that its programs have to prepare for. */
export type Feature =
  /** A field is read at an offset, so bytes may be shared or read again. */
  | "seek"
  /** A struct contains itself. */
  | "recursion"
  /** The input may end inside a field. */
  | "cut"
  /** A field has the user's own code. */
  | "custom"
  /** A checksum covers named fields, or has an algorithm. */
  | "checksum"
  /** A size or a count is a varint, whose own width encode has to guess. */
  | "varint size"
  /** Encode may have to work out a field from a later one. */
  | "unknowns"
  /** What encode writes depends on what it fills in later, so it always decodes its bytes again. */
  | "later bytes"
  /** Encode may meet a value for which it must decode its bytes again, as in a union. */
  | "ambiguous bytes"
  /** Fields are read from other bytes than the input, such as inflated ones. */
  | "elsewhere"
  /** Expressions can see a struct or an array before it is whole. */
  | "early"
  /** An expression names `$this`, `$parent` or `$root`. */
  | "ancestors"
  /** `within` or `windowSize` needs the bounds of the structs that have `isLocated`. */
  | "located"
  /** It may need those of any struct. */
  | "located anywhere"
  /** A field is read when it is first asked for. */
  | "lazy";

/** How many bits something takes. */
export interface BitExtent {
  /** The fewest that can decode. */
  readonly least: number;
  /** The number, if it never varies unless the input ends. Padding before a field is not in it. */
  readonly bits: number | undefined;
}

/** A field of a struct, an element of an array, a case of a switch, or the root. */
export interface Member {
  /** The key in the value. A case has the name of its switch; elements and the root have "". */
  readonly name: string;
  readonly node: Node;
  readonly extent: BitExtent;

  /** Something in it may look at the objects and arrays around it while they are read. */
  readonly seesUnfinished?: boolean;
  /** The data decides at which bit of a byte the next field starts. */
  readonly endsAtAnyBit?: boolean;
  /** Its `align` may have left-over bits to pass. */
  readonly dropsBits?: boolean;
  /** The bit offset from the nearest struct that is not inline, if it never varies. */
  readonly start: number | undefined;
  /** Set for a field that is not in the value. */
  readonly hidden: "reserved" | "skip" | undefined;
  readonly condition: Expr | undefined;
  /** The input or the window may end inside it. */
  readonly mayBeCut: boolean;
  readonly align: number | undefined;
  readonly seek: Seek | undefined;
  /** An `at` that follows a variable size, and so is left for the engines to verify. */
  readonly at: number | undefined;
  /** The link whose count or size this field holds. */
  readonly holds: Link | undefined;
  readonly sizedBy: Link | undefined;
  readonly countedBy: Link | undefined;
  /** The bytes that it takes however few of them its count uses. */
  readonly room: number | undefined;
  readonly checksum: ChecksumPlan | undefined;
  /** Of a lazy field, whether it takes bytes where it is declared, and how many without a window. */
  readonly lazy?: "in place" | "elsewhere";
  readonly lazyBytes?: number;
  /** The struct or the bytes that it is read from. */
  readonly within?: { readonly place: Expr; readonly offset: Expr };
  readonly args?: ReadonlyMap<string, Expr>;
  readonly enum?: Enum;
  readonly scale?: Scale;
  readonly valid?: Validity;
  readonly content?: ContentPlan;
  /** The byte that encode pads it with, unless that is zero. */
  readonly fill?: number;
  /** It is in a union, where encode may leave it out. */
  readonly isOptional?: boolean;
  /** Of a computed field, the bits that it stands for. Of an integer, all that are named in it. */
  readonly slice?: BitSlice;
  readonly slices?: BitSlice[];
  readonly constant: unknown;
  /** What encode writes when it is given nothing. */
  readonly fallback: unknown;
  /** That is only the zero of `default: "zero"`, so a later use may determine the field instead. */
  readonly isZeroed?: boolean;
  /** Encode can work it out: from a size, a count or an offset, or from what else is given. */
  solvedAs: "measure" | "choice" | undefined;
  /** What its own value says of such fields. */
  readonly equations: readonly Equation[] | undefined;
  readonly names: Names | undefined;
  readonly unit: string | undefined;
  readonly title: string | undefined;
  readonly meaning: Meaning;
}

/** A use of an expression, solved for one field. */
export interface Equation {
  /** What gives the value that the expression must have. */
  readonly use: "length" | "window" | "offset" | "case" | "present" | "absent";
  readonly expr: Expr;
  readonly source: string;
  readonly unknown: Path<Reference>;
  /** What the unknown may be. Each is put into the expression, to see whether it is. */
  readonly candidates: readonly Expr[];
}

/** What a field means to those who compare, redact or cross-check values. No engine reads it. */
export interface Meaning {
  /** Its own, or else that of the nearest field around it that has one. */
  readonly role?: Role | RoleChoice;
  readonly states?: Statement;
  readonly since?: { readonly [field: string]: number };
  readonly freeText?: true;
  readonly key?: readonly string[];
  readonly set?: true;
  readonly history?: History;
}

/** The value of the integers from `least` to `most` is (raw × factor + offset) / divisor. */
export interface Scale {
  readonly factor: number;
  readonly offset: number;
  readonly divisor: number;
  readonly least: number;
  readonly most: number;
}

/** The values that a field may have: by a test, a list or a range. */
export interface Validity {
  readonly test?: Expr;
  readonly oneOf?: readonly unknown[];
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  /** The number that an enum's range is about. */
  readonly number?: Expr;
}

/** Some bits of an earlier integer, which is the field `name` of `owner`. */
export interface BitSlice {
  readonly name: string;
  readonly owner: StructNode;
  readonly bit: number;
  readonly bits: number;
  readonly signed: boolean;
  readonly isFlag: boolean;
  readonly numbers?: Enum["numbers"];
  readonly scale?: Scale;
  /** The keys from the integer's object to the bits, unless an array is on the way. */
  readonly trail?: readonly string[];
}

/** Where the content of a field ends in its bytes. */
export interface ContentEnd {
  /** Says how wide a terminator is. */
  readonly charset: Charset;
  readonly pad?: number;
  readonly terminator?: number;
  readonly include?: boolean;
  /** The next field starts at the terminator. */
  readonly leave?: boolean;
  readonly optional?: boolean;
}

export type TransformPlan =
  | { readonly compression: Compression }
  | { readonly xor: readonly number[] | Expr }
  | { readonly rotate: Expr };

/** How the content of a field is found in its bytes. */
export interface ContentPlan {
  readonly cut: ContentEnd;
  readonly transform: TransformPlan | undefined;
}

/** What makes a field a checksum. */
export interface ChecksumPlan {
  readonly when: Expr;
  /** The algorithm as the descriptor names it. */
  readonly name: string;
  readonly algorithm: Sum["algorithm"];
  /** It covers its struct up to itself. */
  readonly isTrailing: boolean;
  /** Empty for all of its struct. */
  readonly of: readonly Cover[];
}

/** A field that a checksum covers, and the struct whose object has it. */
export interface Cover {
  readonly name: string;
  owner: StructNode;
}

/** A move before a field: to the sum of `distances` from an origin. */
export interface Seek {
  readonly from: "here" | "start" | "end";
  readonly distances: readonly Expr[];
  readonly restore: boolean;
}

/** The tie between a `countOf` or `sizeOf` field, the holder, and its target. */
export interface Link {
  readonly measure: "count" | "size";
  readonly relative: boolean;
  /** The path of the holder in the layout. */
  readonly holder: string;
  readonly target: string;
  /** The struct whose object has the target. Undefined outside any. */
  owner: StructNode | undefined;
  /** The size of a `window`, which has no holder. */
  readonly stated?: number | Expr;
  /** An expression reads the holder before the target ends, so filling it in takes another pass. */
  observed: boolean;
}

/** A number of bytes or elements. */
export type Amount = number | "rest" | Expr;

/** What a field is. */
export type Node =
  | IntNode
  | { readonly type: "float" | "complex"; readonly bytes: 2 | 4 | 8; readonly big: boolean }
  | { readonly type: "varint"; readonly signed: boolean }
  | IntegerNode
  | TextNode
  | {
    readonly type: "bytes";
    readonly length: Amount;
    readonly swapped: boolean;
    /** Its value may be a view of the input. */
    readonly isShared?: boolean;
  }
  | ArrayNode
  | StructNode
  | SwitchNode
  | ComputedNode
  | { readonly type: "custom"; readonly custom: Custom; readonly orders: Required<OrderOptions> };

/** A node with no members inside it. */
export type Leaf = Exclude<Node, ArrayNode | StructNode | SwitchNode>;

/** The range of an integer, and the JavaScript type of its value. */
export interface IntShape {
  readonly bits: number;
  readonly signed: boolean;
  readonly as: "number" | "bigint" | "boolean";
}

/** An integer, bitfield, flag or bool of a fixed width. */
export interface IntNode extends IntegerFormat {
  readonly type: "int";
  /** The bit of its byte at which it starts, if that never varies. */
  readonly bit: number | undefined;
}

export interface IntegerNode {
  readonly type: "integer";
  readonly length: Amount;
  readonly signed: boolean;
  readonly big: boolean;
}

export interface TextNode {
  readonly type: "text";
  readonly length: Amount;
  readonly encoding: Charset;
  readonly ending: Ending;
  /** The character code that encode pads with. */
  readonly pad: number;
}

export interface ArrayNode {
  readonly type: "array";
  readonly element: Member;
  readonly length: Amount;
  readonly until: Expr | undefined;
  /** How many bytes of the value `fill` end the list. 0 if none do. */
  readonly terminator: number;
  readonly fill: number;
  /** Its elements are parts of bytes and their number varies, so the last byte is padded. */
  readonly ragged: boolean;
  /** An element may end at another bit of a byte than it starts at. */
  readonly isBits: boolean;
  /** The bit of a byte at which it ends. `NaN` if that varies. */
  readonly endBit: number;
}

export interface StructNode {
  readonly type: "struct";
  readonly layout: Layout;
  readonly inline: boolean;
  readonly origin: boolean;
  /** It is a union: all members start at its start. */
  readonly overlaid: boolean;

  readonly members: readonly Member[];
  /** A `size` that depends on the value, and so is left for the engines to verify. */
  size: number | undefined;
  /** `within` or `windowSize` asks where it is read. With `located anywhere` they may ask any struct. */
  isLocated?: boolean;
  /** It is among its own descendants. */
  recursive: boolean;
  /** The links whose targets are fields of its object, outside any case. */
  readonly links: Link[];
}

export interface SwitchNode {
  readonly type: "switch";
  readonly on: Expr;
  /** The key that has the name of the case, if any does. */
  readonly kindKey: string | undefined;
  /** Its value is that of its case, and is no key of an object that the case sets. */
  readonly standsAlone: boolean;
  /** Where none does, the key that has it when encode decodes its own bytes. */
  readonly mark: string;
  /** The case without `when`, if there is one, comes last. */
  readonly cases: readonly Arm[];
  /** The bit of a byte at which each case ends. `NaN` if they differ. */
  readonly endBit: number;
}

/** A case of a switch. Its member carries the switch's links, and may be cut if that may. */
export interface Arm {
  readonly kind: string;
  /** An integer is a number, or a bigint past 2^53. */
  readonly when: readonly (number | bigint | string)[] | undefined;
  readonly member: Member;
  /** How many it has. Unset if it is planned late, or holds the size of a field after the switch. */
  readonly fields?: number;
  /** The links whose targets are in this case. */
  readonly links: readonly Link[];
}

export interface ComputedNode extends Omit<IntShape, "as"> {
  readonly type: "computed";
  /** With `any` it has the type of its expression, and no range. */
  readonly as: IntShape["as"] | "any";
  readonly value: Expr;
}

/** Whether a member's fields go into the enclosing object, so that it has no key of its own. */
export function isInline(member: Member): member is Member & { node: StructNode } {
  return member.node.type === "struct" && member.node.inline;
}

/** Whether content has just as many bytes as its field. */
export function fillsField({ cut, transform }: ContentPlan): boolean {
  return cut.pad === undefined && cut.terminator === undefined && !("compression" in transform!);
}

/** Whether encode ignores what it is given for a member. */
export function isIgnored({ node, slice }: Member): boolean {
  return node.type === "computed" && !slice;
}

/** The members that can give an object a key: those of its inline structs and its cases too. */
export function keyedMembers(members: readonly Member[]): Member[] {
  return members.flatMap((member) => {
    if (member.node.type === "switch") return keyedMembers(member.node.cases.map((c) => c.member));
    if (member.node.type === "struct" && member.node.inline) {
      return keyedMembers(member.node.members);
    }
    return member.hidden ? [] : [member];
  });
}

/** Node 20 has no `Map.groupBy`. */
export function groupedByName<Item extends { name: string }>(
  items: readonly Item[],
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    if (!groups.has(item.name)) groups.set(item.name, []);
    groups.get(item.name)!.push(item);
  }
  return groups;
}

/** The path of a field in a struct that has the path `parent`. */
export function childPath(parent: string, name: string): string {
  return parent === "" ? name : `${parent}.${name}`;
}

/** Whether a member is text whose terminator alone says where it ends. */
export function endsItself({ node, sizedBy }: Member): boolean {
  return node.type === "text" && typeof node.ending === "number" && node.length === "rest" &&
    !sizedBy;
}

/** Whether a member has no members inside it. */
export function isLeaf({ node }: Member): boolean {
  return node.type !== "struct" && node.type !== "array" && node.type !== "switch";
}

/** The members directly inside one. */
export function childrenOf({ node }: Member): readonly Member[] {
  if (node.type === "struct") return node.members;
  if (node.type === "switch") return node.cases.map(({ member }) => member);
  return node.type === "array" ? [node.element] : [];
}

/** The size of something that always takes so many bits. */
export function exactly(bits: number): BitExtent {
  return { least: bits, bits };
}

export const VARIABLE: BitExtent = { least: 0, bits: undefined };

/** The size of a leaf of this many bytes. */
export function extentOfLength(length: Amount): BitExtent {
  return typeof length === "number" ? exactly(8 * length) : VARIABLE;
}
