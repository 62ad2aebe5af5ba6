/** Holds decoded mode pages against the text of `sdparm --all`. */

import { assert, assertEquals } from "@std/assert";
import { identifier, type Loose } from "./peer_numbers.ts";

/** Our keys, where they are not the peer's acronym in camelCase. */
const KEYS: Record<string, string> = {
  RRC: "readRetryCount",
  WRC: "writeRetryCount",
  ERWS: "errorReportingWindowSize",
  RTL: "recoveryTimeLimit",
  BFR: "bufferFullRatio",
  BER: "bufferEmptyRatio",
  BIL: "busInactivityLimit",
  BITL: "busInactivityLimit",
  DTL: "disconnectTimeLimit",
  CTL: "connectTimeLimit",
  MCTL: "connectTimeLimit",
  MBS: "maximumBurstSize",
  FA: "fairArbitration",
  CTLUNIT: "connectTimeLimitUnit",
  BILUNIT: "busInactivityLimitUnit",
  FBS: "firstBurstSize",
  DRRP: "demandReadRetentionPriority",
  WRP: "writeRetentionPriority",
  DPTL: "disablePrefetchTransferLength",
  MIPF: "minimumPrefetch",
  MAPF: "maximumPrefetch",
  MAPFC: "maximumPrefetchCeiling",
  NCS: "numberOfCacheSegments",
  CSS: "cacheSegmentSize",
  QAM: "queueAlgorithmModifier",
  VS_CTL: "vs",
  UA_INTLCK: "uaIntlckCtrl",
  AUTOLOAD: "autoloadMode",
  BTP: "busyTimeoutPeriod",
  ESTCT: "extendedSelfTestCompletionTime",
  INIT_PR: "initialCommandPriority",
  MSDL: "maximumSenseDataLength",
  NSQCC: "nonSequesteredCommandCount",
  SQCO: "sequesteredCommandOrdering",
  PM_BG: "pmBgPrecedence",
  IACT: "idleAConditionTimer",
  SZCT: "standbyZConditionTimer",
  IBCT: "idleBConditionTimer",
  ICCT: "idleCConditionTimer",
  SYCT: "standbyYConditionTimer",
  CCF_STAND: "ccfStandby",
  CCF_STOPP: "ccfStopped",
  ACT_LEV: "activeLevel",
  PC_ID: "powerConsumptionIdentifier",
  INTT: "intervalTimer",
  REPC: "reportCount",
  BMS_I: "backgroundMediumScanIntervalTime",
  BPS_TL: "backgroundPreScanTimeLimit",
  MIN_IDLE: "minimumIdleTimeBeforeBackgroundScan",
  MAX_SUSP: "maximumTimeToSuspendBackgroundScan",
  PPID: "protocolIdentifier",
  CAWT: "continueAwt",
  BAE: "broadcastAsynchronousEvent",
  RLM: "readyLedMeaning",
  ITNLT: "itNexusLossTime",
  IRT: "initiatorResponseTimeout",
  RTOL: "rejectToOpenLimit",
  MAXR: "maximumAllowedXferRdy",
  GENC: "generationCode",
  NOP: "numberOfPhys",
  PHID: "phyIdentifier",
  ADT: "attachedSasDeviceType",
  AREAS: "attachedReason",
  REAS: "reason",
  NLLR: "negotiatedLogicalLinkRate",
  ASIP: "attachedSspInitiatorPort",
  ATIP: "attachedStpInitiatorPort",
  AMIP: "attachedSmpInitiatorPort",
  ASTP: "attachedSspTargetPort",
  ATTP: "attachedStpTargetPort",
  AMTP: "attachedSmpTargetPort",
  SASA: "sasAddress",
  ASASA: "attachedSasAddress",
  APHID: "attachedPhyIdentifier",
  APERCAP: "attachedPersistentCapable",
  APOWCAP: "attachedPowerCapable",
  ASLCAP: "attachedSlumberCapable",
  APACAP: "attachedPartialCapable",
  AIZPER: "attachedInsideZpsdsPersistent",
  AREQIZ: "attachedRequestedInsideZpsds",
  ABRCAP: "attachedBreakReplyCapable",
  AAPTACAP: "attachedAptaCapable",
  ASMPPCAP: "attachedSmpPriorityCapable",
  APOWDCAP: "attachedPwrDisCapable",
  PMILR: "programmedMinimumPhysicalLinkRate",
  HMILR: "hardwareMinimumPhysicalLinkRate",
  PMALR: "programmedMaximumPhysicalLinkRate",
  HMALR: "hardwareMaximumPhysicalLinkRate",
  PLT: "powerLossTimeout",
  PGRATO: "powerGrantTimeout",
  "4PHYS": "fourPhyPorts",
  "2PHYS": "twoPhyPorts",
  "1PHY": "onePhyPorts",
  PMCDT: "portModeChangeDelayTime",
  PPCAP: "programmedPhyCapabilities",
  CPCAP: "currentPhyCapabilities",
  APCAP: "attachedPhyCapabilities",
  OPT_M_EN: "opticalModeEnabled",
  N_SSC: "negotiatedSsc",
  NPLR: "negotiatedPhysicalLinkRate",
  EN_SL: "enableSlumber",
  EN_PA: "enablePartial",
  HMS: "hardwareMuxingSupported",
};

/** Obsolete fields, which we skip. */
const OBSOLETE = ["COR_S", "HOC", "DSOC"];

/** The peer's titles of the pages that we decode. */
const TITLES: Record<string, string> = {
  readWriteErrorRecovery: "Read write error recovery",
  tapeErrorRecovery: "Read write error recovery",
  opticalErrorRecovery: "Read write error recovery",
  disconnectReconnect: "Disconnect-reconnect",
  caching: "Caching",
  control: "Control mode",
  controlExtension: "Control extension",
  protocolSpecificPort: "Protocol specific port",
  phyControlAndDiscover: "Phy control and discover",
  sharedPortControl: "Shared port control",
  enhancedPhyControl: "Enhanced phy control",
  powerCondition: "Power condition",
  powerConsumption: "Power consumption",
  informationalExceptionsControl: "Informational exceptions control",
  backgroundControl: "Background control",
};

function keyOf(acronym: string): string {
  const plain = acronym.replace(/_\d$/, "");
  return KEYS[plain] ?? plain.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

/** Compares every field that the peer prints for a page, except those in `foreign`. */
export function assertAgreesWithSdparm(page: Loose, text: string, foreign: string[] = []): void {
  const section = text.split(/^(?=\S)/m).find((part) => part.startsWith(TITLES[page.kind]));
  const rows = [...section?.matchAll(/^ +(\w+)(?:\.(\d+))? +(0x[\da-f]+|-?\d+)/gm) ?? []]
    .filter(([, acronym]) => ![...OBSOLETE, ...foreign].includes(acronym));
  assert(rows.length > 0, `sdparm shows no ${page.kind}:\n${text}`);
  for (const [row, acronym, phy = 0, theirs] of rows) {
    const value = page[keyOf(acronym)] ?? page.phys?.[phy][keyOf(acronym)];
    assert(value !== undefined, `${page.kind} has nothing for${row}`);
    const ours = acronym.endsWith("SASA") ? identifier(value) : BigInt(value);
    // The peer prints a field of all ones as -1.
    if (theirs === "-1") assert(/^(ff)+$/.test(ours.toString(16)), `${row}, not ${ours}`);
    else assertEquals(ours, BigInt(theirs), row);
  }
}
