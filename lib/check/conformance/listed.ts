/** Finds the pages that a drive lists, and then refuses or answers with another. */

import { Sense } from "../../../layouts/scsi/sense.ts";
import { inspect } from "../../codec/inspect.ts";
import type { FieldRecord } from "../../codec/walker/report.ts";
import type { Capture, Recorded } from "../../device/capture/capture.ts";
import { keyOf } from "../../device/drive.ts";
import { hexCode } from "../../device/options.ts";
import { ILLEGAL_REQUEST } from "../../device/scsi/codes.ts";
import type { ConformanceFinding } from "../report.ts";
import { fieldOf, type Inspected, placeOf } from "./inspected.ts";

/** A field that promises a response, and the key of that. */
type Promised = readonly [field: FieldRecord, key: string];

/** The flags of Identify Controller that promise a log. */
const CLAIMS = [
  ["oacs.dsts", "nvme.self-test-log"],
  ["lpa.cses", "nvme.effects-log"],
  ["sanicap.ces", "nvme.sanitize-log"],
  ["sanicap.bes", "nvme.sanitize-log"],
  ["sanicap.ows", "nvme.sanitize-log"],
] as const;

/** For each promise of this response that the drive broke, a finding at the promise. */
export function brokenPromises(response: Inspected, capture: Capture): ConformanceFinding[] {
  // Linux 6.1 lists VPD page B9h for every SATA drive, and refuses it for nearly all.
  const translated = capture.responses.has("ata.identify") && response.layout.startsWith("scsi.");
  const excuse = translated ? "; this list is the SCSI translator's, not the SATA drive's" : "";
  return promisesIn(response).flatMap(([field, key]): ConformanceFinding[] => {
    const recorded = capture.responses.get(key);
    const breach = recorded && breachOf(recorded);
    if (!breach) return [];
    const message = `it promises ${key}, but ${breach}${excuse}`;
    return [{
      severity: excuse ? "note" : "violation",
      kind: "refused",
      ...placeOf(field),
      message,
    }];
  });
}

function promisesIn(response: Inspected): Promised[] {
  const { layout, inspection: { fields } } = response;
  if (layout === "nvme.id-ctrl") {
    return CLAIMS.flatMap(([path, key]): Promised[] => {
      const field = fieldOf(response, path);
      return field?.value ? [[field, key]] : [];
    });
  }
  const entry = layout === "ata.device-statistics"
    ? /^pages\[\d+\]$/
    : /^supportedPages\[\d+\](\.pageCode)?$/;
  return fields.filter(({ path }) => entry.test(path)).map((field) => {
    const sibling = fieldOf(response, field.path.replace(/pageCode$/, "subpageCode"));
    const subpage = layout === "scsi.log" ? Number(sibling?.value ?? 0) : undefined;
    return [field, keyOf(layout, { page: Number(field.value), subpage })];
  });
}

/** A drive that is not ready, or did not answer, has not said that it lacks the page. */
function breachOf(recorded: Recorded): string | undefined {
  if ("bytes" in recorded) return undefined;
  if (recorded.error === "response") return recorded.reason;
  const refused = recorded.error === "scsi"
    ? isIllegal(recorded.sense)
    : recorded.error === "nvme" || recorded.error === "refused";
  return refused ? "the drive refuses it" : undefined;
}

function isIllegal(sense: Uint8Array): boolean {
  const { fields } = inspect(Sense, sense);
  return fields.find(({ path }) => path === "senseKey")?.value === ILLEGAL_REQUEST;
}

/** A finding if the response is another page than was asked for. */
export function wrongPage(response: Inspected): ConformanceFinding[] {
  const { layout, selectors: { page } } = response;
  const field = fieldOf(response, layout === "ata.device-statistics" ? "pageNumber" : "pageCode");
  if (page === undefined || field === undefined || field.value === page) return [];
  const message = `asked for page ${hexCode(page)}, the drive sent ${hexCode(Number(field.value))}`;
  return [{ severity: "violation", kind: "wrong-page", ...placeOf(field), message }];
}
