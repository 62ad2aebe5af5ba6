/** The keys of the object that a struct decodes to, with inline structs and cases flattened. */

import type { Names } from "../../layout/descriptor.ts";
import { isInline, type Member } from "../../layout/plan.ts";

/** A key that an object can have. */
export interface Key {
  readonly name: string;
  /** For the key `kind`, the switch. */
  readonly member: Member;
  /** Whether a condition or a short input can leave it out. */
  readonly optional: boolean;
  /** The case of the switch that it belongs to, if any. */
  readonly kind: string | undefined;
}

interface Place {
  readonly optional: boolean;
  readonly kind: string | undefined;
}

const known = new WeakMap<Member, readonly Key[]>();

/** Every key of a struct, in the order of the bytes. Anything else has none. */
export function keysOf(object: Member): readonly Key[] {
  let keys = known.get(object);
  if (!keys) {
    const members = object.node.type === "struct" ? object.node.members : [];
    const place = { optional: object.truncate, kind: undefined };
    known.set(object, keys = members.flatMap((member) => flatten(member, place)));
  }
  return keys;
}

/** The keys of one case, and those that all cases share. */
export function keysOfKind(object: Member, kind: unknown): readonly Key[] {
  return keysOf(object).filter((key) => key.kind === undefined || key.kind === kind);
}

function flatten(member: Member, outer: Place): Key[] {
  if (member.hidden) return [];
  const optional = outer.optional || member.truncate || member.condition !== undefined;
  const place = { optional, kind: outer.kind };
  if (isInline(member)) return member.node.members.flatMap((inner) => flatten(inner, place));
  if (member.node.type !== "switch") return [{ name: member.name, member, ...place }];
  return [
    { name: "kind", member, ...place },
    ...member.node.cases.flatMap((arm) => flatten(arm.member, { optional, kind: arm.kind })),
  ];
}

/** The table behind a field's `<key>Name` sibling. That of an array names each element. */
export function namesOf(member: Member): Names | undefined {
  return member.names ?? (member.node.type === "array" ? namesOf(member.node.element) : undefined);
}
