/** smartctl's report of an NVMe drive. */

import { NvmeIdCtrl } from "../../../../layouts/nvme/id_ctrl.ts";
import { NvmeIdNs } from "../../../../layouts/nvme/id_ns.ts";
import { NvmeSelfTestLog } from "../../../../layouts/nvme/self_test_log.ts";
import { NvmeSmartLog } from "../../../../layouts/nvme/smart_log.ts";
import { fromHex } from "../../../io/hex.ts";
import { keyOf } from "../../core/drive.ts";
import { smartLogOf, ZERO_CELSIUS } from "../nvme_smart_log.ts";
import type { Location, Printout } from "../printout.ts";
import {
  cutOff,
  cutReason,
  type Keyed,
  printedAs,
  type ReportContents,
  unreadable,
  unsupported,
} from "../responses.ts";
import { isNumbered, tableIn } from "../table.ts";

/** The numbers of the SMART log that are printed as they are. */
const SMART_FIELDS: { readonly [field: string]: Location } = {
  criticalWarning: ["Critical Warning", "critical_warning"],
  availableSpare: ["Available Spare", "available_spare"],
  availableSpareThreshold: ["Available Spare Threshold", "available_spare_threshold"],
  percentageUsed: ["Percentage Used", "percentage_used"],
  dataUnitsRead: ["Data Units Read", "data_units_read"],
  dataUnitsWritten: ["Data Units Written", "data_units_written"],
  hostReadCommands: ["Host Read Commands", "host_reads"],
  hostWriteCommands: ["Host Write Commands", "host_writes"],
  controllerBusyTime: ["Controller Busy Time", "controller_busy_time"],
  powerCycles: ["Power Cycles", "power_cycles"],
  powerOnHours: ["Power On Hours", "power_on_hours"],
  unsafeShutdowns: ["Unsafe Shutdowns", "unsafe_shutdowns"],
  mediaAndDataIntegrityErrors: ["Media and Data Integrity Errors", "media_errors"],
  numberOfErrorInformationLogEntries: ["Error Information Log Entries", "num_err_log_entries"],
  warningCompositeTemperatureTime: ["Warning Comp. Temperature Time", "warning_temp_time"],
  criticalCompositeTemperatureTime: ["Critical Comp. Temperature Time", "critical_comp_time"],
};

const FORMATS = {
  heading: /^Id Fmt Data/,
  sign: /^\d+ [+-] \d+ \d+ \d+$/,
  row: /^(?<number>\d+) (?<inUse>[+-]) (?<bytes>\d+) (?<ms>\d+) (?<rp>\d+)$/,
};

/** Builds before 7.4 have no column for the segment. */
const TESTS = {
  heading: /^Num Test_Description/,
  sign: /\d (Short|Extended|Vendor specific|Unknown \(0x\w\))( |$)/,
  row:
    /^(?<number>\d+) (?<code>Short|Extended|Vendor specific|Unknown \(0x\w\)) (?<result>.+?) (?<hours>\d+) (?<lba>-|\d+)( [\w*-]+){3,4}$/,
};

const TEST_CODES = { "Short": 0x1, "Extended": 0x2, "Vendor specific": 0xe };

const TEST_RESULTS = {
  "Completed without error": 0x0,
  "Aborted: Self-test command": 0x1,
  "Aborted: Controller Reset": 0x2,
  "Aborted: Namespace removed": 0x3,
  "Aborted: Format NVM command": 0x4,
  "Fatal or unknown test error": 0x5,
  "Completed: unknown failed segment": 0x6,
  "Completed: failed segments": 0x7,
  "Aborted: unknown reason": 0x8,
  "Aborted: sanitize operation": 0x9,
};

/** The bit of OACS. */
const SELF_TESTS = 0x10;

export function readNvme(report: Printout): ReportContents {
  const nsid = report.number(["", "nvme_namespaces.0.id"]) ??
    Number(report.line(/^Namespace (\d+) Size/)?.[1]);
  const namespaces = nsid ? namespace(report, nsid) : [];
  return {
    protocol: "nvme",
    responses: [controller(report), ...namespaces, ...smartLog(report), ...selfTests(report)],
    // smartctl prints the namespace that it was given, or the only one that there can be.
    ...namespaces.length > 0 && { nsid },
  };
}

function kelvins(report: Printout, location: Location): number | undefined {
  const celsius = report.number(location);
  return celsius === undefined ? undefined : celsius + ZERO_CELSIUS;
}

/** Flags that the text has in its label, as in `Optional Admin Commands (0x0017):`. */
function flags(report: Printout, label: string, member: string): number | undefined {
  const [, hex] = report.line(RegExp(`^${label} \\((0x[\\da-f]+)\\):`)) ?? [];
  return hex ? Number(hex) : report.number(["", `${member}.value`]);
}

function adminCommands(report: Printout): number | undefined {
  return flags(report, "Optional Admin Commands", "nvme_optional_admin_commands");
}

function controller(report: Printout): Keyed {
  const limits = "nvme_composite_temperature_threshold";
  const printed = printedAs(NvmeIdCtrl, {
    vid: report.number(["PCI Vendor/Subsystem ID|PCI Vendor ID", "nvme_pci_vendor.id"]),
    mn: report.text(["Model Number", "model_name"]),
    sn: report.text(["Serial Number", "serial_number"]),
    fr: report.text(["Firmware Version", "firmware_version"]),
    cntlid: report.number(["Controller ID", "nvme_controller_id"]),
    tnvmcap: report.integer(["Total NVM Capacity", "nvme_total_capacity"]),
    unvmcap: report.integer(["Unallocated NVM Capacity", "nvme_unallocated_capacity"]),
    nn: report.number(["Number of Namespaces", "nvme_number_of_namespaces"]),
    oacs: adminCommands(report),
    oncs: flags(report, "Optional NVM Commands", "nvme_optional_nvm_commands"),
    frmw: flags(report, "Firmware Updates", "nvme_firmware_update_capabilities"),
    lpa: flags(report, "Log Page Attributes", "nvme_log_page_attributes"),
    wctemp: kelvins(report, ["Warning Comp. Temp. Threshold", `${limits}.warning`]),
    cctemp: kelvins(report, ["Critical Comp. Temp. Threshold", `${limits}.critical`]),
  });
  return [keyOf(NvmeIdCtrl.name), { printed }];
}

function namespace(report: Printout, nsid: number): Keyed[] {
  const [name, path] = [`Namespace ${nsid}`, "nvme_namespaces.0"];
  const size = report.integer([`${name} Size/Capacity|${name} Size`, `${path}.size.bytes`]);
  const block = report.integer([`${name} Formatted LBA Size`, `${path}.formatted_lba_size`]);
  if (!size || !block) return [];
  const printed = printedAs(NvmeIdNs, {
    nsze: size / block,
    eui64: eui64In(report, name, path),
    ...formats(report, `${path}.lba_formats`),
  });
  // It prints the size of a block even where it does not say which format has it.
  return [[keyOf(NvmeIdNs.name, { nsid }), { printed: { ...printed, blockSize: Number(block) } }]];
}

function eui64In(report: Printout, name: string, path: string): Uint8Array | undefined {
  const [oui, id] = ["oui", "ext_id"].map((part) => report.integer(["", `${path}.eui64.${part}`]));
  const digits = oui !== undefined && id !== undefined
    ? (oui << 40n | id).toString(16).padStart(16, "0")
    : report.text([`${name} IEEE EUI-64`, ""])?.replace(" ", "") ?? "";
  return /^[\da-f]{16}$/.test(digits) ? fromHex(digits) : undefined;
}

/** The formats and which is in use, if the report lists them. */
function formats(report: Printout, path: string): object {
  const [section = report] = report.sections(/^Supported LBA Sizes/, /^=== |^SMART/);
  const table = tableIn(section, FORMATS, path);
  const fidx = table.rows.findIndex((row) =>
    /\+|true/.test(row.text(["inUse", "formatted"]) ?? "")
  );
  if (fidx < 0 || !isNumbered(table, 0)) return {};
  const lbaf = table.rows.map((row) => ({
    ms: row.number(["ms", "metadata_bytes"]),
    lbads: Math.log2(row.number(["bytes", "data_bytes"]) ?? 1),
    rp: row.number(["rp", "relative_performance"]),
  }));
  return { flbas: { fidx }, lbaf };
}

function smartLog(report: Printout): Keyed[] {
  const log = report.member("nvme_smart_health_information_log") ?? report;
  const fields = Object.entries(SMART_FIELDS).map(([field, at]) => [field, log.integer(at)]);
  if (fields.every(([, value]) => value === undefined)) {
    return failure(report, keyOf(NvmeSmartLog.name), "NVMe SMART/Health Information");
  }
  const compositeTemperature = kelvins(log, ["Temperature", "temperature"]);
  return [smartLogOf(report, { ...Object.fromEntries(fields), compositeTemperature })];
}

function selfTests(report: Printout): Keyed[] {
  const key = keyOf(NvmeSelfTestLog.name);
  const log = report.member("nvme_self_test_log") ?? report.sections(/^Self-test Log \(NVMe/)[0];
  if (!log) return whyNoSelfTests(report, key);
  const table = tableIn(log, TESTS, "table");
  const results = table.rows.map((row) => {
    const failingLba = row.integer(["lba", "lba"]);
    return {
      selfTestCode: row.code(["code", "self_test_code.value"], TEST_CODES),
      selfTestResult: row.code(["result", "self_test_result.value"], TEST_RESULTS),
      powerOnHours: row.integer(["hours", "power_on_hours"]),
      failingLbaValid: failingLba !== undefined,
      failingLba,
    };
  });
  // This table ends a whole report too, so it is no sign of a cut that the text ends with it.
  const isCut = table.isAbridged || !isNumbered(table, 0) ||
    results.length === 0 && !log.isJson && !log.line(/^No Self-tests Logged/);
  const printed = printedAs(NvmeSelfTestLog, { results });
  return [[key, { printed, cut: isCut ? cutReason("the self-test log") : undefined }]];
}

function whyNoSelfTests(report: Printout, key: string): Keyed[] {
  const commands = adminCommands(report);
  const isDenied = commands !== undefined && !(commands & SELF_TESTS);
  if (isDenied || report.line(/^Self-tests not supported/)) return [unsupported(key)];
  // smartctl prints this log last, and only since version 7.4. It stops at a log that it cannot read.
  const [, early, version] = report.line(/^smartctl (pre-)?(\d+\.\d)/) ?? [];
  const printsIt = Number(version) > 7.4 || version === "7.4" && !early;
  const isCut = printsIt && commands !== undefined && !report.line(/^Read .* failed: /);
  return isCut ? [cutOff(key)] : failure(report, key, "Self-test Log");
}

/** Why smartctl could not read a log, if the report says so. */
function failure(report: Printout, key: string, log: string): Keyed[] {
  const [line] = report.line(RegExp(`^Read ${log}( \\(NSID \\w+\\))? failed: .*(\\n\\(?0x.*)?`)) ??
    [];
  if (!line) return [];
  const status = Number(/\b(0x[\da-f]+)\)?$/.exec(line)?.[1]);
  return [status > 0 && status < 0x8000 ? [key, { error: "nvme", status }] : unreadable(key, line)];
}
