/** The names of one object while it is planned: what expressions see, and what links wait for. */

import { quote } from "../io/errors.ts";
import type { Reference } from "./expression.ts";
import { keyedMembers, type Link, type Member, type StructNode } from "./plan.ts";
import type { Fail } from "./spec.ts";
import { suggest } from "./suggest.ts";

/** A link that has not met its target, with the way to blame its holder. */
export interface Waiting {
  readonly link: Link;
  readonly fail: Fail;
}

/** A struct that is not inline, with the inline structs and cases that share its object. */
export class Scope {
  /** The keys so far. After a switch, a key may come from any of several cases. */
  keys = new Map<string, Member[]>();
  waiting: Waiting[] = [];
  /** Names in expressions that were no key at the time. Each is wrong if it becomes one. */
  readonly unresolved: { name: string; fail: Fail }[] = [];
  /** Every field name, hidden ones too. */
  readonly declared = new Set<string>();
  hasSwitch = false;

  constructor(readonly node: StructNode, readonly parent: Scope | undefined) {}

  /** Gives the object a key. Those that JSON output adds have no member. */
  claim(key: string, members: Member[], fail: Fail): void {
    if (this.keys.has(key)) {
      fail(
        `the object would have the key ${quote(key)} twice, counting inline structs, the "kind" ` +
          `of a switch and the "…Name" of a field with names. Rename one`,
      );
    }
    this.keys.set(key, members);
  }

  /** Takes the link of one measure that waits for a field. */
  takeLink(target: string, measure: Link["measure"]): Waiting | undefined {
    const matches = ({ link }: Waiting) => link.target === target && link.measure === measure;
    const [first, second] = this.waiting.filter(matches);
    second?.fail(`${quote(first.link.holder)} already holds that ${measure}. Keep one`);
    this.waiting = this.waiting.filter((waiting) => waiting !== first);
    if (first) first.link.owner = this.node;
    return first;
  }

  /** Plans cases, which see what came before their switch but nothing of one another. */
  alternatives<T>(cases: readonly (() => T)[]): T[] {
    const { keys, waiting } = this;
    const merged = new Map(keys);
    const planned = cases.map((plan) => {
      this.keys = new Map(keys);
      this.waiting = [];
      const result = plan();
      for (const [key, members] of this.keys) {
        if (!keys.has(key)) merged.set(key, [...merged.get(key) ?? [], ...members]);
      }
      waiting.push(...this.waiting);
      return result;
    });
    this.keys = merged;
    this.waiting = waiting;
    return planned;
  }

  /** The nearest scope that has a key. */
  owning(key: string): Scope | undefined {
    return this.keys.get(key)?.length ? this : this.parent?.owning(key);
  }

  /** Every key that an expression can see from here. */
  visible(): string[] {
    return [...this.keys.keys(), ...this.parent?.visible() ?? []];
  }

  /** Hands on to the enclosing scope what is still open, or fails if it can never be settled. */
  close(): void {
    for (const { name, fail } of this.unresolved) {
      if (!this.declared.has(name)) continue;
      fail(
        `it refers to ${quote(name)}, which is not an earlier field with a value. ` +
          `Move that field before this one`,
      );
    }
    if (this.parent) {
      this.parent.unresolved.push(...this.unresolved);
      for (const waiting of this.waiting) this.parent.waiting.push(waiting);
    } else {
      this.refuseWaiting();
    }
  }

  /** Fails if a link still waits. */
  refuseWaiting(): void {
    if (this.waiting.length === 0) return;
    const { link: { target, measure }, fail } = this.waiting[0];
    const advice = this.declared.has(target)
      ? "Put the holder first, and in the same array element or case as its target"
      : suggest(target, this.declared, "Name one of this struct or of an enclosing one");
    fail(`${measure}Of names ${quote(target)}, which is no later field. ${advice}`);
  }
}

/** Follows the rest of a dotted name down from the members that its start can mean. */
export function descend(members: Member[], rest: readonly string[], fail: Fail): Member[] {
  for (const name of rest) {
    const inner = members.flatMap(({ node }) =>
      node.type === "struct" ? keyedMembers(node.members) : []
    );
    members = inner.filter((member) => member.name === name);
    if (members.length > 0) continue;
    const advice = suggest(name, inner.map((member) => member.name), "Name an earlier field");
    fail(`it refers to ${quote(name)} inside a field that has no such part. ${advice}`);
  }
  return members;
}

/** What an expression gets from any of these members: an integer of so many bits, or text. */
export function typeOf(
  members: readonly Member[],
  name: string,
  fail: Fail,
): Pick<Reference, "bits" | "text"> {
  if (members.every(({ node }) => node.type === "text")) return { bits: Infinity, text: true };
  const widths = members.map(({ node }) => {
    if (node.type === "int" || node.type === "computed") return node.bits;
    if (node.type === "varint" || node.type === "integer") return Infinity;
    return fail(`it refers to ${quote(name)}, which is not an integer or a flag. Name one`);
  });
  return { bits: Math.max(...widths), text: false };
}
