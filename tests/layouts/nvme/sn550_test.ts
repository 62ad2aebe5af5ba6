/** The dumps of a WD SN550, against all that nvmetools decoded from them. */

import { assertEquals } from "@std/assert";
import * as nvme from "../../../layouts/nvme/mod.ts";
import { decode } from "../../../lib/codec/api.ts";
import { toHex } from "../../../lib/io/hex.ts";
import { noCorpus as ignore, readCorpus } from "../../support/corpus.ts";

const read = (name: string) => readCorpus(`devices/nvme-${name}.bin`);

/** Our values in the words of nvmetools, which decoded the same bytes. */
type Stated = Record<string, string | number | bigint | boolean | undefined>;

const supported = (flag: unknown) => flag ? "Supported" : "Not Supported";
const orElse = (value: number | undefined, none: string) => value || none;
const celsius = (kelvins: number) => `${kelvins - 273} C`;
const power = (exponent: number) => `${exponent} (2^${exponent}=${2 ** exponent})`;

function each(words: (flag: unknown) => string, flags: Record<string, unknown>): Stated {
  return Object.fromEntries(Object.entries(flags).map(([key, flag]) => [key, words(flag)]));
}

function prefixed(prefix: string, values: Stated): Stated {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [`${prefix} ${key}`, value]),
  );
}

function controller(): Stated {
  const id = decode(nvme.NvmeIdCtrl, read("id-ctrl-wd-sn550"));
  const { oacs, oaes, ctratt, lpa, anacap, sanicap, oncs, fna, nwpc } = id;
  const hex = (value: number) => `0x${value.toString(16).toUpperCase().padStart(4, "0")}`;
  const latency = (value: number) => `${value} uS (${(value / 1e6).toFixed(3)} sec)`;
  const memory = (pages: number) => `${pages} (${pages * 4} KiB)`;
  return {
    "PCI Vendor ID (VID)": hex(id.vid),
    "PCI Subsystem Vendor ID (SSVID)": hex(id.ssvid),
    "Serial Number (SN)": id.sn,
    "Model Number (MN)": id.mn,
    "Firmware Revision (FR)": id.fr,
    "Recommended Arbitration Burst (RAB)": power(id.rab),
    "IEEE OUI Identifier (IEEE)": id.ieee.toString(16).padStart(6, "0").match(/../g)!.join("-"),
    "NVM Subsystem PCIe Ports": id.cmic.mports || "Single",
    "NVM Subsystem Controllers": id.cmic.mctrs || "Single",
    "Associated Function Type": id.cmic.ft || "PCI",
    "Maximum Data Transfer Size (MDTS)": power(id.mdts),
    "Controller ID (CNTLID)": id.cntlid,
    "Version (VER)": `${id.ver.mjr}.${id.ver.mnr}.${id.ver.ter}`,
    "RTD3 Resume Latency (RTD3R)": latency(id.rtd3r),
    "RTD3 Entry Latency (RTD3E)": latency(id.rtd3e),
    "Read Recovery Levels Supported (RRLS)": hex(id.rrls),
    "Controller Type (CNTRLTYPE)": id.cntrltype === 1 && "I/O Controller",
    "FRU Globally Unique Identifier (FGUID)": toHex(id.fguid).replace(/^.{6}/, "$&-"),
    "Command Retry Delay Time 1 (CRDT1)": `${id.crdt1} (0 mS)`,
    "Command Retry Delay Time 2 (CRDT2)": `${id.crdt2} (0 mS)`,
    "Command Retry Delay Time 3 (CRDT3)": `${id.crdt3} (0 mS)`,
    "Abort Command Limit (ACL)": id.acl + 1,
    "Asynchronous Event Request Limit (AERL)": id.aerl + 1,
    "Firmware Slot 1 Read Status": id.frmw.ffsro || "Read/Write",
    "Firmware Slots": id.frmw.nofs,
    "Error Log Page Entries (ELPE)": id.elpe + 1,
    "Number of Power States Support (NPSS)": id.psd!.length,
    "Warning Composite Temperature Threshold (WCTEMP)": celsius(id.wctemp),
    "Critical Composite Temperature Threshold (CCTEMP)": celsius(id.cctemp),
    "Minimum Thermal Management Temperature (MNTMT)": celsius(id.mntmt),
    "Maximum Thermal Management Temperature (MXTMT)": celsius(id.mxtmt),
    "Maximum Time for Firmware Activation (MTFA)": `${id.mtfa * 100} mS`,
    "Host Memory Buffer Preferred Size (HMPRE)": memory(id.hmpre),
    "Host Memory Buffer Minimum Size (HMMIN)": memory(id.hmmin),
    "Host Memory Buffer Minimum Descriptor Entry Size (HMMINDS)": orElse(
      id.hmminds,
      "No limitations",
    ),
    "Host Memory Maximum Descriptors Entries (HMMAXD)": id.hmmaxd,
    "Size": `${id.tnvmcap / 10n ** 9n} GB`,
    "Extended Device Self-test Time (EDSTT)": `${id.edstt} Min`,
    "One Self-Test": id.dsto.sdso && "Per System",
    "Firmware Update Granularity (FWUG)": `${id.fwug * 4} KiB`,
    "No-Deallocate Modifies Media After Sanitize (NODMMAS)": sanicap.nodmmas === 1 &&
      "Media not modified",
    "NVM Set Identifier Maximum (NSETIDMAX)": id.nsetidmax,
    "Endurance Group Identifier Maximum (ENDGIDMAX)": id.endgidmax,
    "Persistent Event Log Size (PELS)": `${id.pels * 64} KiB`,
    "Required Submission Queue Entry Size": power(id.sqes!.minsqes),
    "Maximum Submission Queue Entry Size": power(id.sqes!.maxsqes),
    "Required Completion Queue Entry Size": power(id.cqes!.mincqes),
    "Maximum Completion Queue Entry Size": power(id.cqes!.maxcqes),
    "Number of Namespaces (NN)": id.nn,
    "Maximum Number Allowed Namespaces (MNAN)": id.mnan,
    "Atomic Write Unit Normal (AWUN)": id.awun! + 1,
    "Atomic Write Unit Power Fail (AWUPF)": id.awupf! + 1,
    "NVM Subsystem NVMe Qualified Name (SUBNQN)": id.subnqn,
    "Admin Vendor Specific command handling": id.avscc.vscf && "Not Vendor Specific",
    "Vendor Specific Command Configuration": id.icsvscc!.snvscf && "Not Vendor Specific",
    ...each(supported, {
      "Asymmetric Namespace Access Reporting": id.cmic.anars,
      "Namespace Attribute Notices": oaes.nsan,
      "Firmware Activation Notices": oaes.fan,
      "Asymmetric Namespace Access Change Notices": oaes.anacn,
      "Predictable Latency Event Log Change Notices": oaes.plean,
      "LBA Status Information Notices": oaes.lsian,
      "Endurance Group Event Log Page Change Notices": oaes.egean,
      "128-bit Host Identifier": ctratt.hids,
      "Non-Operational Power State Permissive Mode": ctratt.nopspm,
      "NVM Sets": ctratt.nsets,
      "Read Recovery Levels": ctratt.rrlvls,
      "Endurance Groups": ctratt.egs,
      "Predictable Latency Mode": ctratt.plm,
      "Traffic Based Keep Alive Support": ctratt.tbkas,
      "Namespace Granularity": ctratt.ng,
      "SQ Associations": ctratt.sqa,
      "UUID List": ctratt.ulist,
      "SMBus Management Endpoint (SMBUSME)": id.mec.twpme,
      "PCIe Management Endpoint (PCIEME)": id.mec.pcieme,
      "Security Send and Security Receive Command": oacs.ssrs,
      "Format NVM Command": oacs.fnvms,
      "Firmware Commit and Image Download Commands": oacs.fwds,
      "Namespace Management and Attachment Commands": oacs.nms,
      "Device Self-test Command": oacs.dsts,
      "Directive Send and Directive Receive Commands": oacs.dirs,
      "NVME MI Send/Receive Commands": oacs.nsrs,
      "Virtualization Mgt Command": oacs.vms,
      "Doorbell Buffer Config Command": oacs.dbcs,
      "Get LBA Status capability": oacs.glss,
      "Firmware Activation Without Reset": id.frmw.fawr,
      "SMART/Health Log Page per Namespace": lpa.smarts,
      "Commands Supported and Effects Log Page": lpa.cses,
      "Extended Data for Get Log Page": lpa.lpeds,
      "Telemetry Log Notices": lpa.ts,
      "Persistent Event Log": lpa.pes,
      "Autonomous Power State Transition": id.apsta.apts,
      "Replay Protected Memory Blocks (RPMBS)": id.rpmbs.nrpmbu,
      "Keep Alive Support (KAS)": id.kas,
      "Host Controlled Thermal Management (HCTMA)": id.hctma.hctms,
      "Crypto Erase Sanitize": sanicap.ces,
      "Block Erase Sanitize": sanicap.bes,
      "Overwrite Sanitize": sanicap.ows,
      "No-Deallocate Inhibited (NDI)": sanicap.ndi,
      "ANA Transition Time (ANATT)": id.anatt,
      "Report ANA Optimized state": anacap.ranaos,
      "Report ANA Non-Optimized state": anacap.rananos,
      "Report ANA Inaccessible state": anacap.ranais,
      "Report ANA Persistent Loss state": anacap.ranapls,
      "Report ANA Change state": anacap.ranacs,
      "Unchanged ANAGRPID": anacap.anagidlwas,
      "Non-zero ANAGRPID": anacap.anagids,
      "ANA Group Identifier Maximum (ANAGRPMAX)": id.anagrpmax,
      "Number of ANA Group Identifiers (NANAGRPID)": id.nanagrpid,
      "Maximum Outstanding Commands (MAXCMD)": id.maxcmd,
      "Compare NVM Command": oncs!.nvmcmps,
      "Write Uncorrectable NVM Command": oncs!.nvmwusv,
      "Dataset Management NVM Command": oncs!.nvmdsmsv,
      "Write Zeroes NVM Command": oncs!.nvmwzsv,
      "Save/Select Fields in Features Command": oncs!.ssfs,
      "Reservations": oncs!.reservs,
      "Timestamp Feature": oncs!.tss,
      "Verify NVM Command": oncs!.nvmvfys,
      "Compare and Write Fused Operation": id.fuses!.fcws,
      "Format All Namespaces": fna!.fns,
      "Secure Erase All Namespaces": fna!.sens,
      "Crypto Erase": fna!.cryes,
      "Volatile Write Cache (VWC)": id.vwc!.vwcp,
      "Volatile Write Cache Flush All NSID": id.vwc!.fb === 3,
      "Write Protect Namespace States": nwpc!.nwpwps,
      "Write Protect Until Power Cycle": nwpc!.wpupcs,
      "Permanent Write Protect": nwpc!.pwps,
      "SGL support in NVM command": id.sgls!.sgls,
    }),
  };
}

function powerStates(): Stated[] {
  const watts = (value: number, scale: number) =>
    scale ? `${value / [0, 1e4, 100][scale]} Watts` : "Not Reported";
  const latency = (value: number) =>
    value ? `${value} uS (${Math.floor(value / 1000) / 1000} sec)` : "Not Reported";
  return decode(nvme.NvmeIdCtrl, read("id-ctrl-wd-sn550")).psd!.map((state, index) =>
    prefixed(`Power State ${index}`, {
      "Maximum Power (MP)": watts(state.mp, state.mxps ? 1 : 2),
      "Non-Operational State (NOPS)": state.nops ? "True" : "False",
      "Entry Latency (ENLAT)": latency(state.enlat),
      "Exit Latency (EXLAT)": latency(state.exlat),
      "Relative Read Throughput (RRT)": state.rrt,
      "Relative Read Latency (RRL)": state.rrl,
      "Relative Write Throughput (RWT)": state.rwt,
      "Relative Write Latency (RWL)": state.rwl,
      "Idle Power (IDLP)": watts(state.idlp, state.ips),
      "Active Power (ACTP)": watts(state.actp, state.aps),
      "Active Power Workload (APW)": state.apw ? `Workload #${state.apw}` : "No workload",
    })
  );
}

function namespace(): Stated {
  const id = decode(nvme.NvmeIdNs, read("id-ns-wd-sn550"));
  const { nsfeat, dpc, rescap, dlfeat } = id;
  const formats = id.lbaf.map(({ lbads, rp }, index) => {
    const mark = index === id.flbas.fidx ? " *" : "";
    return prefixed(`LBA ${index}`, {
      "Data Size (LBADS)": power(lbads) + mark,
      "Relative Performance (RP)": `${["Best", "Better", "Good"][rp]} Performance${mark}`,
    });
  });
  return prefixed("Namespace 1", {
    ...Object.assign({}, ...formats),
    "Size": `${(id.nsze << BigInt(id.lbaf[id.flbas.fidx].lbads)) / 10n ** 9n} GB`,
    "Size in LBA (NSZE)": id.nsze,
    "Capacity (NCAP)": id.ncap,
    "Utilization (NUSE)": id.nuse,
    "NVM Capacity (NVMCAP)": id.nvmcap,
    "Number of LBA Formats (NLBAF)": id.lbaf.length,
    "Active LBA Format": id.flbas.fidx,
    "Protection Information Enabled": orElse(id.dps.pit, "Disabled"),
    "Protection Information First": id.dps.pip || "Last 8 Bytes",
    "Ignore Existing Key Specification": rescap.ieks || "1.2.1 or earlier",
    "Format Percent Complete": id.fpi.rfnvm,
    "Deallocate Logical Block Value": dlfeat.drb === 1 && "All 00h",
    "Atomic Write Unit Normal (NAWUN)": id.nawun,
    "Atomic Write Unit Power Fail (NAWUPF)": id.nawupf,
    "Atomic Compare & Write Unit (NACWU)": orElse(id.nacwu, "Same as ACWU"),
    "Atomic Boundary Size Normal (NABSN)": id.nabsn,
    "Atomic Boundary Offset (NABO)": id.nabo,
    "Atomic Boundary Size Power Fail (NABSPF)": id.nabspf,
    "Optimal IO Boundary (NOIOB)": orElse(id.noiob, "Not Reported"),
    "Preferred Write Granularity (NPWG)": id.npwg + 1,
    "Preferred Write Alignment (NPWA)": id.npwa + 1,
    "Preferred Deallocate Granularity (NPDG)": id.npdg + 1,
    "Preferred Deallocate Alignment (NPDA)": id.npda + 1,
    "Optimal Write Size (NOWS)": id.nows + 1,
    "ANA Group Identifier (ANAGRPID)": orElse(id.anagrpid, "Not Reported"),
    "Write Protected": id.nsattr.cwp || "No",
    "Globally Unique Identifier (NGUID)": toHex(id.nguid).replace(/^(.{16})(.{6})/, "$1-$2-"),
    "IEEE Extended Unique Identifier (EUI64)": toHex(id.eui64).replace(/^.{6}/, "$&-"),
    ...each(supported, {
      "Thin Provisioning": nsfeat.thinp,
      "Atomic Writes": nsfeat.nsabp,
      "Logical Block Error": nsfeat.dae,
      "NGUID/EUID Not Reused": nsfeat.uidreuse,
      "IO Optimize Fields": nsfeat.optperf,
      "Extended Data LBA": id.flbas.mtelba,
      "Metadata Transfer Extended LBA": id.mc.mtelbas,
      "Metadata Transfer Buffer": id.mc.mtsbs,
      "Protection Type 1": dpc.pit1s,
      "Protection Type 2": dpc.pit2s,
      "Protection Type 3": dpc.pit3s,
      "Protection First": dpc.piifb,
      "Protection Last": dpc.piilb,
      "Shared": id.nmic.shrns,
      "Persist Through Power Loss": rescap.ptpls,
      "Write Exclusive Reservation": rescap.wes,
      "Exclusive Access Reservation": rescap.eas,
      "Write Exclusive Registrants Only Reservation": rescap.weros,
      "Exclusive Access Registrants Only Reservation": rescap.earos,
      "Write Exclusive All Registrants Reservation": rescap.wears,
      "Exclusive Access All Registrants Reservation": rescap.eaars,
      "Format Progress Indicator": id.fpi.fpis,
      "Deallocate Bit in Write Zeros": dlfeat.wzds,
      "Deallocate Guard Field": dlfeat.gds,
      "NVM Set Identifier (NVMSETID)": id.nvmsetid,
      "Endurance Group Identifier (ENDGID)": id.endgid,
    }),
  });
}

function smart(): Stated {
  const log = decode(nvme.NvmeSmartLog, read("smart-log-wd-sn550"));
  const bits = log.criticalWarningBits;
  const gigabytes = (units: bigint) => `${(Number(units) * 512e3 / 1e9).toFixed(3)} GB`;
  return {
    "Composite Temperature": `${log.compositeTemperatureCelsius} C`,
    "Available Spare": `${log.availableSpare} %`,
    "Available Spare Threshold": `${log.availableSpareThreshold} %`,
    "Percentage Used": `${log.percentageUsed} %`,
    "Data Units Read": log.dataUnitsRead,
    "Data Units Written": log.dataUnitsWritten,
    "Data Read": gigabytes(log.dataUnitsRead),
    "Data Written": gigabytes(log.dataUnitsWritten),
    "Host Read Commands": log.hostReadCommands,
    "Host Write Commands": log.hostWriteCommands,
    "Controller Busy Time": `${log.controllerBusyTime} Min`,
    "Power Cycles": log.powerCycles,
    "Power On Hours": log.powerOnHours,
    "Unsafe Shutdowns": log.unsafeShutdowns,
    "Media and Data Integrity Errors": log.mediaAndDataIntegrityErrors,
    "Number of Error Information Log Entries": log.numberOfErrorInformationLogEntries,
    "Warning Composite Temperature Time": `${log.warningCompositeTemperatureTime} Min`,
    "Critical Composite Temperature Time": `${log.criticalCompositeTemperatureTime} Min`,
    "Thermal Management Temperature 1 Count": log.thermalManagementTemperature1TransitionCount,
    "Thermal Management Temperature 2 Count": log.thermalManagementTemperature2TransitionCount,
    "Thermal Management Temperature 1 Time": `${log.totalTimeForThermalManagementTemperature1} Sec`,
    "Thermal Management Temperature 2 Time": `${log.totalTimeForThermalManagementTemperature2} Sec`,
    ...each((flag) => flag ? "Yes" : "No", {
      "Critical Warnings": log.criticalWarning,
      "Available Space Below Threshold": bits.spareBelowThreshold,
      "Temperature Over/Under Threshold": bits.temperatureThreshold,
      "Reliability Degraded": bits.reliabilityDegraded,
      "Media in Read Only": bits.readOnly,
      "Volatile Backup Failed": bits.volatileMemoryBackupFailed,
      "Persistent Memory Unreliable": bits.persistentMemoryReadOnly,
      "EG Critical Warnings": log.enduranceGroupCriticalWarningSummary,
      "EG Available Space Below Threshold": log.enduranceGroupCriticalWarningSummary & 1,
      "EG Reliability Degraded": log.enduranceGroupCriticalWarningSummary & 4,
      "EG in Read Only": log.enduranceGroupCriticalWarningSummary & 8,
    }),
  };
}

function otherLogs(): Stated[] {
  const { entries } = decode(nvme.NvmeErrorLog, read("error-log-wd-sn550"));
  const firmware = decode(nvme.NvmeFwLog, read("fw-slot-log-wd-sn550"));
  const tests = decode(nvme.NvmeSelfTestLog, read("selftest-log-wd-sn550"));
  const ended = (...results: number[]) =>
    tests.results.filter((test) => results.includes(test.selfTestResult)).length;
  return [
    {
      "Error Log Page Entries (ELPE)": entries.length,
      "Current Number Of Errors": entries.filter(({ errorCount }) => errorCount).length,
      "Firmware Active Slot": firmware.activeSlot,
      "Firmware Pending Slot": orElse(firmware.nextActiveSlot, "Not Reported"),
      "Firmware Slot 1 Revision": firmware.firmwareRevisions[0],
      "Firmware Slot 2 Revision": firmware.firmwareRevisions[1],
      "Current Self-Test Operation": orElse(tests.currentOperation, "No Test In Progress"),
      "Current Self-Test Completion": tests.currentCompletion,
      "Current Number Of Self-Tests": tests.results.length - ended(0xf),
      "Number Of Failed Self-Tests": ended(5, 6, 7),
    },
    ...tests.results.map((test, index) =>
      prefixed(`Self-Test ${index + 1}`, {
        "Type": ["", "Short Test", "Extended Test"][test.selfTestCode],
        "Result": orElse(test.selfTestResult, "Passed"),
        "Result Code": test.selfTestResult,
        "Power On Hours": test.powerOnHours,
      })
    ),
  ];
}

/**
 * What the source has from Get Features, from the host or by its own arithmetic. No dump holds it.
 */
const NOT_IN_THE_DUMPS = new RegExp([
  "^(Root )?PCI (?!Vendor ID \\(|Subsystem)|^OS Location|Vendor$|in GiB$|^Highest Version",
  "^(Host )?Timestamp(?! Feature)| Enable($| \\()|^Enable Host|^Host Memory Descriptor List",
  "Temperature (Over|Under) Threshold$|Priority Weight|^Aggregation|Idle T",
  "\\((AB|PS|WH|DN|TLER|HSIZE|TMT1|TMT2)\\)$",
].join("|"));

Deno.test(
  "the WD SN550 gives every value that its source decoded from these dumps",
  { ignore },
  () => {
    const text = new TextDecoder().decode(readCorpus("devices/nvme-wd-sn550-values.json"));
    const stated: Record<string, string> = JSON.parse(text);
    const ours = [controller(), ...powerStates(), namespace(), smart(), ...otherLogs()].flatMap(
      Object.entries,
    );
    for (const [key, value] of ours) {
      assertEquals(String(value), stated[key]?.replace(/(?<=\d),(?=\d)/g, "").trim(), key);
    }
    const covered = new Set(ours.map(([key]) => key));
    assertEquals(
      Object.keys(stated).filter((key) => !covered.has(key) && !NOT_IN_THE_DUMPS.test(key)),
      [],
    );
  },
);
