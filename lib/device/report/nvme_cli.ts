/** What nvme-cli 1 and 2 print for `id-ctrl`, `id-ns`, `smart-log` and `self-test-log`. */

import { NvmeIdCtrl } from "../../../layouts/nvme/id_ctrl.ts";
import { NvmeIdNs } from "../../../layouts/nvme/id_ns.ts";
import { NvmeSelfTestLog } from "../../../layouts/nvme/self_test_log.ts";
import { keysOf } from "../../codec/json/keys.ts";
import { fromHex } from "../../io/hex.ts";
import type { Layout } from "../../layout/descriptor.ts";
import { planOf } from "../../layout/planner.ts";
import { keyOf } from "../core/drive.ts";
import { smartLogOf, ZERO_CELSIUS } from "./nvme_smart_log.ts";
import type { Location, Printout } from "./printout.ts";
import { cutReason, type Keyed, printedAs, type ReportContents } from "./responses.ts";
import { isNumbered, OMISSION, tableIn } from "./table.ts";

/** The fields of the Identify structures that it does not call what the specification does. */
const RENAMED: { readonly [field: string]: string } = { did: "domainid", cdfs: "ocfs" };

/** The text has these in hex, and before version 1.9 without `0x`. */
const IN_HEX = ["ieee", "cntlid", "ver", "rtd3r", "rtd3e", "sgls", "ctrattr"];

const SMART_FIELDS: { readonly [field: string]: Location } = {
  availableSpare: ["available_spare", "avail_spare"],
  availableSpareThreshold: ["available_spare_threshold", "spare_thresh"],
  percentageUsed: ["percentage_used", "percent_used"],
  enduranceGroupCriticalWarningSummary: [
    "endurance group critical warning summary",
    "endurance_grp_critical_warning_summary",
  ],
  dataUnitsRead: ["Data Units Read|data_units_read", "data_units_read"],
  dataUnitsWritten: ["Data Units Written|data_units_written", "data_units_written"],
  hostReadCommands: ["host_read_commands", "host_read_commands"],
  hostWriteCommands: ["host_write_commands", "host_write_commands"],
  controllerBusyTime: ["controller_busy_time", "controller_busy_time"],
  powerCycles: ["power_cycles", "power_cycles"],
  powerOnHours: ["power_on_hours", "power_on_hours"],
  unsafeShutdowns: ["unsafe_shutdowns", "unsafe_shutdowns"],
  mediaAndDataIntegrityErrors: ["media_errors", "media_errors"],
  numberOfErrorInformationLogEntries: ["num_err_log_entries", "num_err_log_entries"],
  warningCompositeTemperatureTime: ["Warning Temperature Time", "warning_temp_time"],
  criticalCompositeTemperatureTime: ["Critical Composite Temperature Time", "critical_comp_time"],
  thermalManagementTemperature1TransitionCount: [
    "Thermal Management T1 Trans Count",
    "thm_temp1_trans_count",
  ],
  thermalManagementTemperature2TransitionCount: [
    "Thermal Management T2 Trans Count",
    "thm_temp2_trans_count",
  ],
  totalTimeForThermalManagementTemperature1: [
    "Thermal Management T1 Total Time",
    "thm_temp1_total_time",
  ],
  totalTimeForThermalManagementTemperature2: [
    "Thermal Management T2 Total Time",
    "thm_temp2_total_time",
  ],
  criticalWarning: ["critical_warning", "critical_warning.value|critical_warning"],
};

/** The second form is that of `--human-readable`. */
const FORMATS = {
  heading: /^(lbaf|LBA Format) 0 :/,
  sign: /(lbaf|LBA Format) \d+ :/,
  row:
    /^(lbaf|LBA Format) (?<number>\d+) : (ms:|Metadata Size: )(?<ms>\d+) (lbads:(?<ds>\d+)|bytes - Data Size: (?<bytes>\d+) bytes -) (rp:|Relative Performance: )(?<rp>\w+)/,
};

const UNUSED = 0xf;
const FAILING_LBA_VALID = 0x2;

/** @param outputs By the command that printed each. */
export function readNvmeCli(outputs: ReadonlyMap<string, Printout>): ReportContents {
  // Its JSON does not say which namespace it is of, so like a dump it stands for the first.
  const nsid = Number(outputs.get("id-ns")?.line(/^NVME Identify Namespace (\d+)/)?.[1] ?? 1);
  const readers: { readonly [command: string]: (output: Printout) => Keyed } = {
    "id-ctrl": controller,
    "id-ns": (output) => namespace(output, nsid),
    "smart-log": smartLog,
    "self-test-log": selfTests,
  };
  const responses = [...outputs].filter(([command]) => command in readers)
    .map(([command, output]) => readers[command](output));
  return { protocol: "nvme", ...outputs.has("id-ns") && { nsid }, responses };
}

/** Each field of an Identify structure that is printed as one number or text. */
function identifyFields(output: Printout, layout: Layout): object {
  const fields: Record<string, unknown> = {};
  for (const { name, member: { node, extent } } of keysOf(planOf(layout).root)) {
    const key = RENAMED[name] ?? name;
    const location = [key, key] as const;
    if (node.type === "array") continue;
    if (node.type === "text") fields[name] = output.text(location);
    else if (node.type === "bytes") fields[name] = bytesAt(output, location, extent.bits! / 8);
    else fields[name] = IN_HEX.includes(name) ? hexAt(output, location) : output.integer(location);
  }
  return fields;
}

/** An identifier that somebody has blanked out is left out. */
function bytesAt(output: Printout, location: Location, length: number): Uint8Array | undefined {
  const digits = output.text(location)?.replaceAll("-", "") ?? "";
  return digits.length === 2 * length && /^[\da-f]+$/i.test(digits) ? fromHex(digits) : undefined;
}

/** A number that the text has in hex without saying so. */
function hexAt(output: Printout, location: Location): number | undefined {
  const text = output.text(location);
  if (output.isJson || text === undefined) return output.number(location);
  const [, digits] = /^(?:0x)?([\da-f]+)( |$)/.exec(text) ?? [];
  if (digits === undefined) throw output.wrong(location, "a number in hex");
  return parseInt(digits, 16);
}

function controller(output: Printout): Keyed {
  const printed = printedAs(NvmeIdCtrl, identifyFields(output, NvmeIdCtrl));
  return [keyOf(NvmeIdCtrl.name), { printed }];
}

function namespace(output: Printout, nsid: number): Keyed {
  const table = tableIn(output, FORMATS, "lbafs");
  if (!isNumbered(table, 0)) throw output.refusal("some of its LBA formats are left out");
  const lbaf = table.rows.map((row) => ({
    ms: row.number(["ms", "ms|Metadata Size"]),
    lbads: row.number(["ds", "ds"]) ?? Math.log2(row.number(["bytes", "Data Size"]) ?? 1),
    rp: row.number(["rp", "rp|Relative Performance"]),
  }));
  const printed = printedAs(NvmeIdNs, { ...identifyFields(output, NvmeIdNs), lbaf });
  if (!printed.flbas) throw output.refusal("its id-ns is cut or garbled: it has no flbas");
  return [keyOf(NvmeIdNs.name, { nsid }), { printed }];
}

function smartLog(output: Printout): Keyed {
  const fields = Object.entries(SMART_FIELDS).map(([field, at]) => [field, output.integer(at)]);
  return smartLogOf(output, {
    ...Object.fromEntries(fields),
    compositeTemperature: kelvinsIn(output),
  });
}

/** The text has degrees as the locale has them, and since version 1.15 the kelvins after them. */
function kelvinsIn(output: Printout): number | undefined {
  const location = ["temperature", "temperature"] as const;
  const text = output.text(location);
  if (output.isJson || text === undefined) return output.number(location);
  const [, kelvins] = /\((\d+) K/.exec(text) ?? [];
  const [, celsius] = /^(-?\d+) ?\S{0,2}C$/.exec(text) ?? [];
  if (!kelvins && !celsius) throw output.wrong(location, "a temperature in kelvins or °C");
  return kelvins ? Number(kelvins) : Number(celsius) + ZERO_CELSIUS;
}

function selfTests(output: Printout): Keyed {
  const entries = output.isJson
    ? output.list("List of Valid Reports")
    : output.sections(/^(Self Test )?Result\[\d+\]:/);
  const results = entries.map(selfTestOf);
  const firstCut = results.findIndex((result) => result === undefined);
  const seen = results.slice(0, firstCut < 0 ? undefined : firstCut);
  // The entries in use come first. The text of version 1.9 and before has only those.
  const hasEverySlot = output.line(/^Self Test Result/) || !output.isJson && entries.length === 0;
  const isWhole = firstCut < 0 && !output.lines.some((line) => OMISSION.test(line)) &&
    entries.every((entry, slot) => entry.isJson || entry.lines[0].includes(`[${slot}]`)) &&
    (!hasEverySlot || seen.length === NvmeSelfTestLog.fields.results.length ||
      seen.some((result) => result!.selfTestResult === UNUSED));
  const printed = printedAs(NvmeSelfTestLog, {
    currentOperation: output.number(["Current operation", "Current Device Self-Test Operation"]),
    currentCompletion: output.number(["Current Completion", "Current Device Self-Test Completion"]),
    results: seen,
  });
  const cut = isWhole ? undefined : cutReason("the self-test log", '"nvme self-test-log"');
  return [keyOf(NvmeSelfTestLog.name), { printed, cut }];
}

/** Undefined for an entry that is cut. */
function selfTestOf(entry: Printout): { selfTestResult: number } | undefined {
  const selfTestResult = entry.number(["Operation Result|Test Result", "Self test result"]);
  if (selfTestResult === undefined) return undefined;
  if (selfTestResult === UNUSED) return { selfTestResult };
  const valid = entry.number(["Valid Diagnostic Information", "Valid Diagnostic Information"]);
  const failingLba = entry.integer(["Failing LBA", "Failing LBA"]);
  const details = {
    selfTestCode: hexAt(entry, ["Self Test Code|Test Code", "Self test code"]),
    segmentNumber: entry.number(["Segment Number|Segment number", "Segment number"]),
    powerOnHours: entry.integer(["Power on hours (POH)", "Power on hours|Power on hours (POH)"]),
    failingLbaValid: failingLba !== undefined && ((valid ?? 0) & FAILING_LBA_VALID) !== 0,
    failingLba,
  };
  return { selfTestResult, ...details };
}
