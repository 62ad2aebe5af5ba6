/** The query `get-feature`. */

import { NvmeFeature } from "../../../layouts/nvme/feature.ts";
import { quote } from "../../io/errors.ts";
import type { Value } from "../../layout/infer.ts";
import type { Drive } from "../drive.ts";
import { OptionError } from "../errors.ts";
import { hexCode, pageNumber } from "../options.ts";
import type { Pages, Query, Result } from "../query.ts";
import { decoded } from "../result.ts";
import { readAll, requireOneOrAll } from "./all.ts";
import { limited } from "./dump.ts";
import { featureRequest, FEATURES, type FeatureSelectors, selectorsOf } from "./features.ts";
import { controllerOf, requireSupport } from "./identify.ts";
import { activeNamespaces, chooseNamespace } from "./namespaces.ts";
import { FEATURE_IDS, type GetFeatureOptions, SELECTS } from "./options.ts";

type Feature = Value<typeof NvmeFeature>;

const TEMPERATURE = FEATURE_IDS["temp-thresh"];

/** The options that go into dword 11, which other features read in their own way. */
const OWNERS = [["sensor", TEMPERATURE], ["under", TEMPERATURE], [
  "vector",
  FEATURE_IDS["irq-config"],
]] as const;

function selectorsFrom(feature: number | string, options: GetFeatureOptions): FeatureSelectors {
  const fid = pageNumber(feature, FEATURE_IDS, 0xff, "feature");
  for (const [name, owner] of OWNERS) {
    if (options[name] && fid !== owner) {
      throw new OptionError(`The option ${quote(name)} is only for feature ${hexCode(owner)}`);
    }
  }
  const { select = "current", nsid, sensor: tmpsel, under, vector: iv } = options;
  return selectorsOf(fid, { sel: SELECTS.indexOf(select), nsid, tmpsel, thsel: under ? 1 : 0, iv });
}

async function read(drive: Drive, selectors: FeatureSelectors): Promise<Result<Feature>> {
  const request = featureRequest(selectors);
  const known = FEATURES.get(selectors.fid);
  if (known) await requireSupport(drive, request.what, known.support);
  if (selectors.sel) {
    const what = `the ${SELECTS[selectors.sel]} value of a feature`;
    await requireSupport(drive, what, ({ oncs }) => oncs?.ssfs);
  }
  return decoded(NvmeFeature, await drive.read(request), selectors);
}

/** A feature of the whole controller takes no namespace. Of an unknown one, only the user knows. */
async function namespaceFor(drive: Drive, fid: number, asked?: number): Promise<number> {
  const known = FEATURES.get(fid);
  if (!known) return asked ?? 0;
  return known.perNamespace ? await chooseNamespace(drive, asked) : 0;
}

/** One value of each feature that Identify says is supported. */
async function* supported(
  drive: Drive,
  sel: number,
  namespaces: readonly number[],
): AsyncIterable<FeatureSelectors> {
  const controller = await controllerOf(drive);
  for (const [fid, { support, perNamespace }] of FEATURES) {
    if (!support(controller)) continue;
    for (const nsid of perNamespace ? namespaces : [0]) yield selectorsOf(fid, { sel, nsid });
    if (fid === TEMPERATURE) yield selectorsOf(fid, { sel, thsel: 1 });
  }
}

async function readEvery(
  drive: Drive,
  { select = "current", nsid }: GetFeatureOptions,
): Promise<Result<Pages<Feature>>> {
  const namespaces = (nsid ?? drive.nsid) === undefined
    ? await activeNamespaces(drive)
    : [await chooseNamespace(drive, nsid)];
  const all = supported(drive, SELECTS.indexOf(select), namespaces);
  const what = (selectors: FeatureSelectors) => featureRequest(selectors).what;
  return await readAll(drive, NvmeFeature.name, all, what, (selectors) => read(drive, selectors));
}

/** Reads any feature, or all that are supported and have a layout. */
export const query: Query<GetFeatureOptions, Feature | Pages<Feature>> = {
  async run(drive, options) {
    requireOneOrAll("get-feature", "feature", options, ["select", "nsid"]);
    if (options.feature === undefined) return await readEvery(drive, options);
    const selectors = selectorsFrom(options.feature, options);
    const nsid = await namespaceFor(drive, selectors.fid, options.nsid);
    return await read(drive, { ...selectors, nsid });
  },
  decode(bytes, options) {
    if (options.feature === undefined) {
      throw new OptionError(
        'get-feature needs the option "feature": a dump does not say which it is',
      );
    }
    return decoded(
      NvmeFeature,
      limited(NvmeFeature, bytes),
      selectorsFrom(options.feature, options),
    );
  },
  async *sweep(drive) {
    const namespaces = await activeNamespaces(drive);
    const selects = (await controllerOf(drive)).oncs?.ssfs ? SELECTS.keys() : [0];
    for (const sel of selects) {
      for await (const selectors of supported(drive, sel, namespaces)) {
        yield featureRequest(selectors);
      }
    }
  },
};
