/** Dumps of NVMe structures. */

import { inspect } from "../../codec/inspect.ts";
import { count } from "../../io/errors.ts";
import type { Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Result } from "../query.ts";
import { decoded, warned } from "../result.ts";

/**
 * NVMe structures carry no mark of what they are, so these are the only signs of the wrong file.
 */
function doubtOf(layout: Layout, bytes: Uint8Array): string | undefined {
  if (bytes.length > (layout.size ?? Infinity)) {
    return `has ${count(bytes.length, "byte")} and ${layout.name} only ${layout.size}`;
  }
  const { length } = inspect(layout, bytes).findings.filter(({ kind }) => kind === "reserved");
  return length > 0
    ? `sets bits in ${count(length, "reserved field")} of ${layout.name}`
    : undefined;
}

/** Decodes a dump, with a warning if it does not look like this structure. */
export function decodedDump<const L extends Layout>(
  layout: L,
  bytes: Uint8Array,
): Result<Value<L>> {
  const result = decoded(layout, bytes);
  const doubt = doubtOf(layout, bytes);
  return doubt ? warned(result, `the dump ${doubt}, so it may hold something else`) : result;
}
