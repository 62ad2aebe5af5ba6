/** Dumps of NVMe structures. */

import { count } from "../../io/errors.ts";
import type { Context, Layout } from "../../layout/descriptor.ts";
import type { Value } from "../../layout/infer.ts";
import type { Result } from "../query.ts";
import { decoded, warned } from "../result.ts";

/**
 * Decodes a dump. NVMe structures carry no mark of what they are, so a surplus of bytes is the only
 * sign of the wrong file.
 */
export function decodedDump<const L extends Layout>(
  layout: L,
  bytes: Uint8Array,
  context?: Context,
): Result<Value<L>> {
  const result = decoded(layout, bytes, context);
  if (layout.size === undefined || bytes.length <= layout.size) return result;
  return warned(
    result,
    `the dump has ${count(bytes.length, "byte")} and ${layout.name} only ${layout.size}, ` +
      "so it may hold something else",
  );
}
