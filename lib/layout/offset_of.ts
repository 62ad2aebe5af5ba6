/** Where a field is, without any bytes. */

import { LayoutError, quote } from "../io/errors.ts";
import type { Descriptor } from "./descriptor.ts";
import { keyedMembers, type Member } from "./plan.ts";
import { planOf } from "./planner.ts";
import { plus } from "./site.ts";
import { suggest } from "./suggest.ts";

/**
 * The byte in which a field starts. The path reads like `"header.slots[2].id"`. It is an error if
 * the offset depends on the value.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { offsetOf } from "@bitframe/bitframe";
 *
 * const layout = { fields: { id: "u16", slots: { array: "u32", length: 4 } } } as const;
 * assertEquals(offsetOf(layout, "slots[2]"), 10);
 * ```
 */
export function offsetOf(layout: Descriptor, path: string): number {
  const plan = planOf(layout);
  const fail = (reason: string): never => {
    throw new LayoutError({ layout: plan.name, path }, reason);
  };

  /** A field at a bit offset. A name in several cases of a switch has one for each. */
  type Found = { member: Member; bit: number | undefined };

  function element({ member: { node }, bit }: Found, index: number): Found[] {
    if (node.type !== "array" || typeof node.length === "number" && index >= node.length) return [];
    const { element } = node;
    if (element.align || element.seek) return [{ member: element, bit: undefined }];
    const stride = index === 0 ? 0 : element.extent.bits;
    return [{ member: element, bit: plus(bit, stride && index * stride) }];
  }

  function fields({ member: { node }, bit }: Found): Found[] {
    const members = node.type === "struct" ? keyedMembers(node.members) : [];
    return members.map((member) => ({ member, bit: plus(bit, member.start) }));
  }

  let found: Found[] = [{ member: plan.root, bit: plan.root.start }];
  for (const step of path.split(/\.|(?=\[\d+])/)) {
    const index = /^\[(\d+)]$/.exec(step)?.[1];
    if (index !== undefined) {
      found = found.flatMap((array) => element(array, Number(index)));
      if (found.length === 0) fail(`there is no element ${step}`);
    } else {
      const all = found.flatMap(fields);
      found = all.filter(({ member }) => member.name === step);
      if (found.length > 0) continue;
      const advice = suggest(step, all.map(({ member }) => member.name), "Name one with a value");
      fail(`there is no field ${quote(step)}. ${advice}`);
    }
  }
  const [{ bit }] = found;
  return bit !== undefined && found.every((other) => other.bit === bit)
    ? Math.floor(bit / 8)
    : fail("its offset depends on the value. Use inspect()");
}
