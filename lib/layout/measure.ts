/** The size of a record that no value decides. A property test holds it to what decode reads. */

import { LayoutError } from "../io/errors.ts";
import type { Context } from "./descriptor.ts";
import { evaluate, referencesOf } from "./expression/mod.ts";
import { LIMITS } from "./limits.ts";
import {
  type Amount,
  childPath,
  childrenOf,
  type Expr,
  isInline,
  type Member,
  type Plan,
  type Reference,
} from "./plan.ts";

const offsets = new WeakMap<Member, boolean>();

/** Whether a member or a part of it may be read at an offset in the record. */
function hasOffset(member: Member): boolean {
  if (member.within) return false;
  if (member.seek || member.node.type === "struct" && member.node.recursive) return true;
  if (!offsets.has(member)) offsets.set(member, childrenOf(member).some(hasOffset));
  return offsets.get(member)!;
}

/**
 * The bits of a member, if they tell how far it reaches. With an offset they do not:
 * `{ type: "u8", offset: 6, offsetRestore: true }` takes no bits, and needs 7 bytes.
 */
function reachOf(member: Member): number | undefined {
  return hasOffset(member) ? undefined : member.extent.bits;
}

/**
 * The bytes of a record in which nothing is cut short or padded: all fields are whole and
 * fixed-length arrays are full. It is an error if a value would have to tell.
 */
export function wholeSize(plan: Plan, context: Context): number {
  /** In bits. */
  let position = 0;
  let origin = 0;
  let furthest = 0;
  let steps = 0;

  function fail(path: string, reason: string): never {
    throw new LayoutError({ layout: plan.name, path }, reason);
  }

  function unknown(path: string): never {
    return fail(path, "its size depends on the value. Pass one");
  }

  function known(amount: Amount | Expr, path: string): number {
    if (typeof amount === "number") return amount;
    if (amount === "rest" || referencesOf(amount).some(({ op }) => op !== "context")) unknown(path);
    const around = {
      lookUp: ({ name }: Reference) => context[name!],
      fail: (reason: string) => fail(path, reason),
    };
    return Number(evaluate(amount, around));
  }

  function length(amount: Amount, path: string): number {
    const value = known(amount, path);
    return value < 0 ? fail(path, `its length is ${value}, which is negative`) : value;
  }

  function member(field: Member, path: string): void {
    const { condition, seek, align } = field;
    if (++steps > 10 * LIMITS.fields || path.length > 10_000) unknown(path);
    const bits = reachOf(field);
    if (bits === 0 && !align) return;
    if (condition && known(condition, path) === 0) return;
    const before = position;
    if (seek) {
      if (seek.from === "end") unknown(path);
      if (seek.from === "start") position = origin;
      for (const distance of seek.distances) position += 8 * known(distance, path);
    }
    if (align) position = origin + Math.ceil((position - origin) / (8 * align)) * 8 * align;
    furthest = Math.max(furthest, position);
    const room = field.room ?? field.sizedBy?.stated;
    if (room !== undefined) position += 8 * length(room, path);
    else if (bits !== undefined) position += bits;
    else content(field, path);
    furthest = Math.max(furthest, position);
    if (seek?.restore) position = before;
  }

  const open = new Set<unknown>();

  function content({ node, content: cut }: Member, path: string): void {
    if (cut) unknown(path);
    switch (node.type) {
      case "struct": {
        if (node.layout.size !== undefined) return void (position += 8 * node.layout.size);
        if (open.has(node)) unknown(path);
        const outer = origin;
        if (node.origin) origin = position;
        open.add(node);
        const start = position;
        let end = start;
        for (const inner of node.members) {
          if (node.overlaid) position = start;
          member(inner, isInline(inner) ? path : childPath(path, inner.name));
          end = Math.max(end, 8 * Math.ceil(position / 8));
        }
        if (node.overlaid) position = end;
        open.delete(node);
        origin = outer;
        return;
      }
      case "array": {
        if (node.until) unknown(path);
        const { element } = node;
        const count = length(node.length, path);
        const bits = reachOf(element);
        if (bits !== undefined && !element.align) position += count * bits;
        else for (let i = 0; i < count; i++) member(element, `${path}[${i}]`);
        if (node.ragged) position = 8 * Math.ceil(position / 8);
        return;
      }
      case "switch": {
        const [first] = node.cases;
        const bits = reachOf(first.member);
        if (bits !== undefined && node.cases.every(({ member }) => reachOf(member) === bits)) {
          return member(first.member, path);
        }
        const value = known(node.on, path);
        const arm = node.cases.find(({ when }) => when?.includes(value) ?? true);
        return arm ? member(arm.member, path) : unknown(path);
      }
      case "int":
        return void (position += node.bits);
      case "float":
      case "complex":
        return void (position += (node.type === "float" ? 8 : 16) * node.bytes);
      case "computed":
        return;
      case "varint":
        return unknown(path);
      case "custom": {
        const { size } = node.custom;
        return void (position += 8 * (typeof size === "number" ? size : unknown(path)));
      }
      default:
        position += 8 * length(node.length, path);
    }
  }

  member(plan.root, "");
  return furthest / 8;
}
