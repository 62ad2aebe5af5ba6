/**
 * `size(layout)` without a value. There are no bytes to run a program on, so this adds up the plan.
 * A property test compares the result with what decode reads.
 */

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
import { plus } from "./site.ts";

/** Makes a test for a member and all its parts. A recursive struct is taken to pass. */
function inAnyPart(test: (member: Member) => boolean): (member: Member) => boolean {
  const answers = new WeakMap<Member, boolean>();
  return function passes(member: Member): boolean {
    // Its offsets lead into another field's bytes, and not into the record.
    if (member.within) return false;
    if (test(member) || member.node.type === "struct" && member.node.recursive) return true;
    if (!answers.has(member)) answers.set(member, childrenOf(member).some(passes));
    return answers.get(member)!;
  };
}

const hasOffset = /* @__PURE__ */ inAnyPart(({ seek }) => seek !== undefined);
const hasRestoredOffset = /* @__PURE__ */ inAnyPart(({ seek }) => seek?.restore === true);

/**
 * The bits of a member that has a fixed size and lies in one piece. An offset breaks that:
 * `{ type: "u8", offset: 6, offsetRestore: true }` takes no bits, and needs 7 bytes.
 */
function contiguousBits(member: Member): number | undefined {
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

  function needsValue(path: string): never {
    return fail(path, "its size depends on the value. Pass one");
  }

  function evaluated(amount: Amount | Expr, path: string): number {
    if (typeof amount === "number") return amount;
    if (amount === "rest" || referencesOf(amount).some(({ op }) => op !== "context")) {
      needsValue(path);
    }
    const around = {
      lookUp: ({ name }: Reference) => context[name!],
      fail: (reason: string) => fail(path, reason),
    };
    return Number(evaluate(amount, around));
  }

  function lengthOf(amount: Amount, path: string): number {
    const value = evaluated(amount, path);
    return value < 0 ? fail(path, `its length is ${value}, which is negative`) : value;
  }

  function alignedFor({ align }: Member): number {
    return align ? origin + Math.ceil((position - origin) / (8 * align)) * 8 * align : position;
  }

  function addMember(field: Member, path: string): void {
    const { condition, seek, align } = field;
    if (++steps > 10 * LIMITS.fields || path.length > 10_000) needsValue(path);
    const bits = contiguousBits(field);
    if (bits === 0 && !align) return;
    if (condition && evaluated(condition, path) === 0) return;
    const before = position;
    if (seek) {
      if (seek.from === "end") needsValue(path);
      if (seek.from === "start") position = origin;
      for (const distance of seek.distances) position += 8 * evaluated(distance, path);
    }
    position = alignedFor(field);
    furthest = Math.max(furthest, position);
    const room = field.room ?? field.sizedBy?.stated;
    if (room !== undefined) position += 8 * lengthOf(room, path);
    else if (bits !== undefined) position += bits;
    else addOwnBytes(field, path);
    furthest = Math.max(furthest, position);
    if (seek?.restore) position = before;
  }

  const open = new Set<unknown>();

  function addOwnBytes({ node, content }: Member, path: string): void {
    if (content) needsValue(path);
    switch (node.type) {
      case "struct": {
        const { size } = node.layout;
        // The `size` of the root is the record's. Another leaves out what the struct points to.
        if (
          size !== undefined && (node === plan.root.node || !node.members.some(hasRestoredOffset))
        ) {
          return void (position += 8 * size);
        }
        if (open.has(node)) needsValue(path);
        const outer = origin;
        if (node.origin) origin = position;
        open.add(node);
        const start = position;
        let end = start;
        for (const inner of node.members) {
          if (node.overlaid) position = start;
          addMember(inner, isInline(inner) ? path : childPath(path, inner.name));
          end = Math.max(end, 8 * Math.ceil(position / 8));
        }
        if (node.overlaid) position = end;
        open.delete(node);
        origin = outer;
        return;
      }
      case "array": {
        if (node.until) needsValue(path);
        const { element } = node;
        const count = lengthOf(node.length, path);
        const bits = contiguousBits(element);
        if (bits !== undefined && !element.align) position += count * bits;
        else for (let i = 0; i < count; i++) addMember(element, `${path}[${i}]`);
        if (node.ragged) position = 8 * Math.ceil(position / 8);
        return;
      }
      case "switch": {
        const ends = node.cases.map(({ member }) =>
          plus(alignedFor(member), contiguousBits(member))
        );
        const [end] = ends;
        if (end !== undefined && ends.every((other) => other === end)) return void (position = end);
        const value = evaluated(node.on, path);
        const arm = node.cases.find(({ when }) => when?.includes(value) ?? true);
        return arm ? addMember(arm.member, path) : needsValue(path);
      }
      case "int":
        return void (position += node.bits);
      case "float":
      case "complex":
        return void (position += (node.type === "float" ? 8 : 16) * node.bytes);
      case "computed":
        return;
      case "varint":
        return needsValue(path);
      case "custom": {
        const { size } = node.custom;
        return void (position += 8 * (typeof size === "number" ? size : needsValue(path)));
      }
      default:
        position += 8 * lengthOf(node.length, path);
    }
  }

  addMember(plan.root, "");
  return furthest / 8;
}
