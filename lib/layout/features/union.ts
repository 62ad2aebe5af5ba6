/** `union`: a struct whose members all start at its start. */

import { printable } from "../../io/errors.ts";
import { readBigInt, writeBigInt } from "../../io/numbers.ts";
import type { Layout } from "../descriptor.ts";
import type { Kind, Modifier } from "../feature.ts";
import {
  type BitExtent,
  childrenOf,
  isInline,
  isLeaf,
  type Member,
  type StructNode,
} from "../plan.ts";
import { type Draft, failEncoding, pathOf } from "../program/draft.ts";
import { add, call, get, method, or, type Term } from "../program/operations.ts";
import type { Reading } from "../program/reading.ts";
import type { WriteStep, Writing } from "../program/writing.ts";
import { BOOLEAN, OBJECT, type Spec } from "../spec.ts";
import { isIntact, type Write } from "./offset_seeks.ts";

const LAYOUTS = new WeakMap<object, Layout>();

/** It is planned as a struct. */
export const UNION: Omit<Kind, "plan"> = {
  keys: () => ({ union: OBJECT, inline: BOOLEAN }),
  groups: ["placed"],
  rewrite(spec, fail) {
    const { union } = spec as { union?: Layout["fields"] };
    if (Object.keys(union!).length === 0) fail("the union has no members. Add one");
    if (!LAYOUTS.has(union!)) LAYOUTS.set(union!, { fields: union! });
    return { ...spec, kind: "struct", struct: LAYOUTS.get(union!), overlaid: true } as Spec;
  },
};

/** Encode may leave out the members of a union, and the fields of those that are inline. */
export const UNION_MEMBER: Modifier = {
  keys: () => ({}),
  after({ site, member }) {
    const needsValue = !member.holds && !member.checksum && member.fallback === undefined;
    if (site.inUnion && needsValue && !isInline(member)) member.isOptional = true;
  },
};

/** The size of two members together, in whole bytes. */
export function widest(a: BitExtent, b: BitExtent): BitExtent {
  const most = (x: number, y: number) => 8 * Math.ceil(Math.max(x, y) / 8);
  const isFixed = a.bits !== undefined && b.bits !== undefined;
  return { least: most(a.least, b.least), bits: isFixed ? most(a.bits!, b.bits!) : undefined };
}

/** Reads each member from the start of the union, and goes on after the longest. */
export function readUnion(
  { members }: StructNode,
  r: Reading,
  read: (member: Member) => void,
): void {
  const { code, head } = r;

  const start = code.let(r.position);
  const end = code.mutable(start);
  let [first, last] = [head.offset, head.offset];
  let isFixed = true;
  // Where the input ends inside one member, the next still has all of its bytes.
  const wasCut = r.plan.features.has("cut") ? code.let(head.cut) : undefined;
  const isAnyCut = wasCut === undefined ? undefined : code.mutable(wasCut);
  for (const each of members) {
    const { moves } = head;
    read(each);
    if (isAnyCut) {
      code.assign(isAnyCut, or(isAnyCut, head.cut));
      code.assign(head.cut, wasCut);
    }
    // Most members only add to the offset, and going back then costs no statement.
    if (head.moves === moves && typeof head.bit === "number") {
      last = Math.max(last, head.offset + Math.ceil(head.bit / 8));
      head.offset = first;
    } else {
      code.assign(end, call(Math.max, end, r.byteEnd));
      r.moveTo(start);
      [first, last, isFixed] = [0, last - first, false];
    }
    head.bit = 0;
  }
  if (isAnyCut) code.assign(head.cut, isAnyCut);
  if (isFixed) head.offset = last;
  else r.moveTo(call(Math.max, end, add(start, last)));
}

/**
 * The bits of a leaf. They are `isExact` if no others decode to its value, as others do for a NaN.
 */
interface Claim extends Omit<Write, "bytes"> {
  readonly isExact: boolean;
  /** As its member left them. */
  bytes?: Uint8Array;
}

export function newOverlay(draft: Draft, outer: Overlay | undefined, fill: number): Overlay {
  return new Overlay(draft, outer, fill);
}

/** A union while it is written. Its members go over one another, and are then seen to agree. */
export class Overlay {
  readonly #claims: Claim[] = [];
  readonly #start: number;
  #end: number;

  constructor(readonly draft: Draft, readonly outer: Overlay | undefined, readonly fill: number) {
    this.#start = this.#end = draft.position;
  }

  /** Notes a leaf from the given place to the position. */
  claim(at: number, bit: number, big: boolean, isExact: boolean): void {
    const { position, bit: endBit, trail } = this.draft;
    const bits = 8 * (position - at) + endBit - bit;
    if (bits > 0) this.#claims.push({ path: pathOf(trail), at, bit, bits, big, isExact });
  }

  #restore({ at, bit, bits, big, bytes }: Claim): void {
    if (bit === 0 && bits % 8 === 0) return this.draft.bytes.set(bytes!, at);
    writeBigInt(this.draft.bytes, at, bit, bits, big, readBigInt(bytes!, 0, bit, bits, big, false));
  }

  /** Goes back to the start after a member. */
  passMember(): void {
    const { draft } = this;
    for (const claim of this.#claims) {
      claim.bytes ??= draft.bytes.slice(
        claim.at,
        claim.at + Math.ceil((claim.bit + claim.bits) / 8),
      );
    }
    this.#end = Math.max(this.#end, draft.byteEnd);
    if (draft.stop) draft.doubtful = true;
    Object.assign(draft, { position: this.#start, bit: 0, stop: undefined });
  }

  /** Lets the exact leaves win over the others, and fails if they disagree among themselves. */
  finish(): void {
    const { draft } = this;
    const claims = this.#claims.sort((a, b) => Number(a.isExact) - Number(b.isExact));
    draft.take(this.#end - this.#start);
    if (this.fill !== 0) {
      draft.bytes.fill(this.fill, this.#start, this.#end);
      draft.doubtful = true;
    }
    for (const claim of claims) this.#restore(claim);
    for (const claim of claims) {
      if (isIntact(claim as Write, draft.bytes)) continue;
      if (claim.isExact) this.#refuse(claim);
      draft.doubtful = true;
    }
    for (const claim of claims) if (this.outer) this.outer.#claims.push(claim);
  }

  #refuse(lost: Claim): never {
    const [from, to] = [8 * lost.at, 8 * lost.at + lost.bit + lost.bits];
    const other = this.#claims.findLast((claim) =>
      claim !== lost && 8 * claim.at < to && from < 8 * claim.at + claim.bit + claim.bits
    )!;
    const reason = `it shares bytes with ${
      printable(other.path)
    }, and their values disagree. Leave one out`;
    return failEncoding(this.draft.layout, lost.path, lost.at, reason);
  }
}

export function writeUnion(
  member: Member,
  outer: Writing,
  write: (member: Member, w: Writing) => void,
): void {
  const { code } = outer;
  const overlay = code.let(call(newOverlay, outer.draft, outer.overlay, member.fill ?? 0));
  const w = outer.with({ overlay });
  for (const each of (member.node as StructNode).members) {
    write(each, w);
    code.do(method(overlay, "passMember"));
  }
  code.do(method(overlay, "finish"));
}

/** Whether a member has a fixed size, and decodes whatever the other members put in its bytes. */
function takesAnyBytes(member: Member): boolean {
  const { node, extent, valid, constant, content, seek, within } = member;
  if (extent.bits === undefined || constant !== undefined) return false;
  if (valid || content || seek || within) return false;
  if (node.type === "text") return node.encoding === "latin1";
  return childrenOf(member).every(takesAnyBytes);
}

/** A member that is left out still takes its room. */
export const passIfAbsent: WriteStep = {
  applies: (member) => member.isOptional,
  lower(member, w, next) {
    const { extent } = member;
    const absent = (w: Writing) => {
      w.putBits(extent.bits ?? extent.least, undefined);
      if (!takesAnyBytes(member)) w.code.set(w.draft, "doubtful", true);
    };
    next(w.with({ absent }));
  },
};

function isExact({ node }: Member): boolean {
  if (node.type === "int") return node.as !== "boolean" || node.bits === 1;
  return node.type === "bytes" || node.type === "integer";
}

export const claimBits: WriteStep = {
  applies: (member, w) => w.overlay && isLeaf(member) && !member.hidden,
  lower(member, w, next) {
    const { code } = w;
    const place: Term[] = [code.let(w.position), code.let(get(w.draft, "bit"))];
    next(w);
    const big = member.node.type === "int" && member.node.big;
    code.do(method(w.overlay, "claim", ...place, big, isExact(member) && !member.content));
  },
};
