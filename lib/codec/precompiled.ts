/** What the single file knows of its layouts in advance, so that a query need not plan them. */

import type { Member } from "../layout/plan.ts";
import type { Decoder } from "./compile.ts";

export interface Precompiled {
  /** The decoder in the mode `FAIL_FAST`. */
  readonly decode: Decoder;
  /** The root of the plan, with only the keys that `json/form.ts` reads. */
  outline(): Member;
}

/** By layout. `scripts/single_file/precompile.ts` fills it, so from source it is empty. */
export const PRECOMPILED: WeakMap<object, Precompiled> = new WeakMap();
