/** What the single file knows of its layouts in advance, so that a query need not plan them. */

import type { Member } from "../layout/plan.ts";
import type { Decoder } from "./compile.ts";

export interface Finished {
  /** The decoder in the mode `SOUND`. */
  readonly decode: Decoder;
  /** The root of the plan, with only the keys that `json/form.ts` reads. */
  outline(): Member;
}

/** By layout. `scripts/single_file/finish.ts` fills it, so from source it is empty. */
export const FINISHED: WeakMap<object, Finished> = new WeakMap();
