/** Get Features: what each feature needs, and the request for one. */

import { NvmeGetFeaturesCommand } from "../../../layouts/nvme/commands/get_features.ts";
import { FEATURE_NAMES, NvmeFeature } from "../../../layouts/nvme/feature.ts";
import { encodeOnce } from "../../codec/walker/encoder.ts";
import { type DriveRequest, keyOf } from "../drive.ts";
import { hexCode } from "../options.ts";
import { concat } from "../result.ts";
import { PAGE_SIZE, type Support } from "./identify.ts";
import { SELECTS } from "./options.ts";

/** What it takes to read a feature that has a layout. */
export interface Feature {
  /** What Identify says of it. */
  readonly support: Support;
  /** The bytes of data that come with dword 0. */
  readonly length?: number;
  /** Each namespace has its own value. */
  readonly perNamespace?: boolean;
}

/** The fields of Get Features. They are also the context in which its answer decodes. */
export type FeatureSelectors = {
  readonly [name in "fid" | "sel" | "nsid" | "tmpsel" | "thsel" | "iv"]: number;
};

/** Features are mandatory only for an I/O controller. One from before NVMe 1.4 states no type. */
const forIo: Support = ({ cntrltype }) => cntrltype <= 1 || undefined;

/** Over Fabrics, whose controllers state a capsule size, these are optional or prohibited. */
const forPcie: Support = (controller) => controller.ioccsz ? undefined : forIo(controller);

/** The features that have a layout, by identifier. */
export const FEATURES: ReadonlyMap<number, Feature> = new Map<number, Feature>([
  [0x01, { support: forPcie }],
  [0x02, { support: forPcie }],
  [0x04, { support: forPcie }],
  [0x05, { support: forPcie, perNamespace: true }],
  [0x06, { support: ({ vwc }) => vwc?.vwcp }],
  [0x07, { support: forIo }],
  [0x08, { support: forPcie }],
  [0x09, { support: forPcie }],
  [0x0a, { support: forPcie }],
  [0x0b, { support: forIo }],
  [0x0c, { support: ({ apsta }) => apsta.apts, length: 256 }],
  [0x0e, { support: ({ oncs }) => oncs?.tss, length: 8 }],
  [0x0f, { support: ({ kas }) => kas > 0 }],
  [0x10, { support: ({ hctma }) => hctma.hctms }],
]);

/** The selectors of a feature, with zero for what is not given. */
export function selectorsOf(fid: number, given: Partial<FeatureSelectors> = {}): FeatureSelectors {
  const { sel = 0, nsid = 0, tmpsel = 0, thsel = 0, iv = 0 } = given;
  return { fid, sel, nsid, tmpsel, thsel, iv };
}

/** The request for a feature. Its response is dword 0 of the completion, then the data. */
export function featureRequest(selectors: FeatureSelectors): DriveRequest {
  const { fid, sel } = selectors;
  const chosen = Object.entries(selectors).filter(([name, value]) => value || name === "fid");
  const known = FEATURES.get(fid);
  return {
    key: keyOf(NvmeFeature.name, Object.fromEntries(chosen)),
    what: `feature ${hexCode(fid)}${FEATURE_NAMES[fid] ? ` (${FEATURE_NAMES[fid]})` : ""}`,
    async fetch(link) {
      // The command states no length, so a feature that may have data must be given room for it.
      const length = SELECTS[sel] === "capabilities" ? 0 : known ? known.length : PAGE_SIZE;
      const entry = encodeOnce(NvmeGetFeaturesCommand, selectors);
      const { result, data } = await link.nvme({ entry, length });
      const dword = encodeOnce("u32le", result);
      return known || data.some((byte) => byte !== 0) ? concat([dword, data]) : dword;
    },
  };
}
