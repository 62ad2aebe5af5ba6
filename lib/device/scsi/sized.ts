/** Reads a SCSI response that declares its own length. */

import { inspect } from "../../codec/inspect.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Link } from "../drive.ts";

/** Every response names itself and its length within so many bytes. */
const HEADER = 8;

/** How to ask for a response of unknown length. */
export interface Sized {
  /** The command for an allocation length. */
  cdb(allocationLength: number): Uint8Array;
  /** The allocation length of the first try. */
  readonly first: number;
  /** The largest allocation length. */
  readonly max: number;
  /** The length of the whole response, if its first bytes say. It may throw to refuse them. */
  declared(bytes: Uint8Array): number | undefined;
}

/**
 * Asks, and asks once more if the response declares more than arrived. What follows the declared
 * length is dropped, because many host adapters report a full transfer whatever the device sent.
 */
export async function readSized(link: Link, sized: Sized): Promise<Uint8Array> {
  const ask = async (length: number) => {
    const { data } = await link.scsi({ cdb: sized.cdb(length), length });
    return { data, declared: sized.declared(data) ?? data.length };
  };
  let answer = await ask(sized.first);
  const wanted = Math.min(answer.declared, sized.max);
  if (wanted > answer.data.length) answer = await ask(wanted);
  return answer.data.slice(0, answer.declared);
}

/** The fields of a response's header that are there, at a cost that its body cannot raise. */
export function headerOf<const L extends Layout>(layout: L, bytes: Uint8Array): Partial<Value<L>> {
  return inspect(layout, bytes.subarray(0, HEADER), { fields: false }).value ?? {};
}

/** A `declared` for a field that counts the bytes after itself, T10's "n − k". */
export function declaredBy(layout: Layout, path: string): Sized["declared"] {
  return (bytes) => {
    const field = inspect(layout, bytes.subarray(0, HEADER)).fields
      .find((field) => field.path === path);
    return field && field.offset + field.bits / 8 + Number(field.value);
  };
}
