/** Dumps of NVMe structures. */

import { inspect } from "../../codec/inspect.ts";
import { count, DecodeError } from "../../io/errors.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Result } from "../query.ts";
import { decoded, warned } from "../result.ts";
import { excessOf } from "./limits.ts";

/** Gives the bytes back, unless they are too many to be decoded with the layout. */
export function limited({ name }: Layout, bytes: Uint8Array): Uint8Array {
  const excess = excessOf(name!, bytes.length);
  if (excess) throw new DecodeError("limit", { layout: name }, `the dump ${excess}`);
  return bytes;
}

/**
 * A warning if a dump does not look like this structure. NVMe's carry no mark of what they are, so
 * a surplus and reserved bits are the only signs of the wrong file.
 */
export function doubtsAbout(layout: Layout, bytes: Uint8Array): string[] {
  const doubt = (sign: string) => [`the dump ${sign}, so it may hold something else`];
  if (bytes.length > (layout.size ?? Infinity)) {
    return doubt(`has ${count(bytes.length, "byte")} and ${layout.name} only ${layout.size}`);
  }
  const { findings } = inspect(layout, bytes, { fields: false });
  const { length } = findings.filter(({ kind }) => kind === "reserved");
  return length > 0
    ? doubt(`sets bits in ${count(length, "reserved field")} of ${layout.name}`)
    : [];
}

/** Decodes a dump, with a warning if it does not look like this structure. */
export function decodedDump<const L extends Layout>(
  layout: L,
  bytes: Uint8Array,
): Result<Value<L>> {
  return warned(decoded(layout, limited(layout, bytes)), ...doubtsAbout(layout, bytes));
}
