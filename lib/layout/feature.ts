/**
 * What a feature of descriptors gives the planner. Each has one file in `features/`, with its keys,
 * its checks, and the statements that read and write it.
 */

import type { Fail } from "../io/errors.ts";
import type { BitExtent, Member, Node } from "./plan.ts";
import { advance, type Inherited, type Position, type Site, SOMEWHERE } from "./site.ts";
import type { Rules, Spec } from "./spec.ts";

/** One field while it is planned. */
export interface Planning<Kind extends Spec["kind"] = Spec["kind"]> {
  readonly spec: Spec & { kind: Kind };
  readonly site: Site;
  /** The surroundings of its own bytes, and of its parts. */
  inner: Site;
  /** Where the field before it has ended. */
  readonly from: Position;
  readonly inherited: Inherited;
  readonly fail: Fail;
  /** It has its `node` once the kind has planned it, and its `extent` last of all. */
  readonly member: { -readonly [Key in keyof Member]: Member[Key] };
  /** The bits of padding between `from` and its start, if they never vary. */
  lead: number | undefined;
  /** It is read at an offset. With "and returns", the next field starts where this one would have. */
  moves: "away" | "and returns" | undefined;
  /** It cannot start inside a byte, whatever its kind. */
  needsWholeByte: boolean;
  /** A window, a count or a terminator decides its size, and not its kind. */
  isResized: boolean;
  /** The bytes that it then takes, if they never vary. */
  room: number | undefined;
}

/** A node and its size. */
export interface Planned {
  readonly node: Node;
  readonly extent: BitExtent;
  /** The bit of a byte at which it ends, unless that follows from its start and its extent. */
  readonly endBit?: number;
}

/** What all features may state of their keys. */
interface KeyRules {
  /** The keys of one group exclude one another. */
  readonly excludes?: readonly (readonly string[])[];
  /** The keys that only the fields of a struct may have, and those that cases may have too. */
  readonly onlyForFields?: readonly string[];
  readonly onlyForFieldsAndCases?: readonly string[];
  /** Turns a checked field into the one that it stands for, as a union into a struct. */
  rewrite?(spec: Spec, fail: Fail, descriptor: Record<string, unknown>): Spec;
}

/** What a field is. The first of its keys is the one by which a descriptor has this kind. */
export interface Kind<Name extends Spec["kind"] = Spec["kind"]> extends KeyRules {
  /** A function, so that a bundler can see that it may drop the feature. */
  keys(): Rules;
  /** The groups of modifiers that it takes, beside those for `all` and for its own key. */
  readonly groups: readonly Group[];
  /** Whether it may start inside a byte. */
  startsAnywhere?(spec: Spec & { kind: Name }, site: Site): boolean;
  plan(field: Planning<Name>): Planned;
}

/**
 * Kinds that share modifiers. `placed` ones take bytes, `valued` ones have one plain value, and
 * `fixed` ones are `integers` of a fixed width.
 */
export type Group = "placed" | "valued" | "integers" | "fixed";

/** What a field may state beside its kind. */
export interface Modifier extends KeyRules {
  /** Its keys, under the groups or the kinds that take them. */
  keys(): { readonly [For in Group | Spec["kind"] | "all"]?: Rules };
  /** The keys with which a field may move, change its size or be absent. */
  readonly moving?: readonly string[];
  /** Both are called for every field, with or without the keys: before and after its kind plans it. */
  before?(field: Planning): void;
  after?(field: Planning, own: BitExtent): void;
}

/** Where a field starts, as far as the modifiers so far have moved it. */
export function startOf({ from, lead, moves, member }: Planning): Position {
  if (moves) return SOMEWHERE;
  return member.align ? { ...advance(from, lead), bit: 0 } : advance(from, lead);
}
