/** The response to LOG SENSE. */

import type { Layout } from "../../lib/layout/descriptor.ts";
import { BackgroundScanParameter, PendingDefectParameter } from "./log/background_scan.ts";
import { ErrorCounter, NonMediumErrorCounter, PowerTransitionCounter } from "./log/counters.ts";
import { ExceptionParameter } from "./log/exceptions.ts";
import { OpaqueParameter } from "./log/parameter.ts";
import { PortParameter } from "./log/port.ts";
import { ProvisioningParameter } from "./log/provisioning.ts";
import { SelfTestParameter } from "./log/self_test.ts";
import {
  CacheStatisticsParameter,
  GeneralStatisticsParameter,
  GroupStatisticsParameter,
} from "./log/statistics.ts";
import { LOG_PAGES, SupportedPages, SupportedSubpages } from "./log/supported.ts";
import { SequentialAccessParameter } from "./log/tape.ts";
import { EnvironmentalParameter, TemperatureParameter } from "./log/temperature.ts";
import { SolidStateParameter, StartStopParameter } from "./log/wear.ts";

/**
 * Any log page; `kind` says which. Pages 0Ch, 11h and 15h depend on the context's `deviceType`, a
 * disk by default. A page without a layout gives its parameters with their bytes. With
 * `opaque` in the context, any page gives only its header and bytes.
 */
export const Log = {
  name: "scsi.log",
  title: "Log page",
  endian: "big",
  bitOrder: "msb",
  context: { deviceType: 0, opaque: false },
  fields: {
    ds: { type: "flag", title: "Disable save" },
    spf: { type: "flag", title: "Subpage format" },
    pageCode: { bitfield: 6, names: LOG_PAGES as typeof LOG_PAGES },
    subpageCode: { type: "u8", at: 1 },
    pageLength: { type: "u16", at: 2, sizeOf: "parameters", unit: "bytes" },
    parameters: {
      // Three bytes: the device type where it matters (14h is a zoned disk), page and subpage.
      // Subpage FFh is the same for every page, and so are the groups of page 19h.
      switch:
        "opaque ? -1 : spf && subpageCode == 0xff ? 0xff : spf && pageCode == 0x19 && subpageCode > 0 && subpageCode < 0x20 ? 0x1901 : (pageCode == 0x0c || pageCode == 0x11 || pageCode == 0x15 ? deviceType : 0) << 16 | pageCode << 8 | spf * subpageCode",
      truncate: true,
      cases: {
        supportedPages: {
          when: 0x0000,
          struct: SupportedPages as typeof SupportedPages,
          inline: true,
        },
        supportedSubpages: {
          when: 0x00ff,
          struct: SupportedSubpages as typeof SupportedSubpages,
          inline: true,
        },
        writeErrors: { when: 0x0200, array: { struct: ErrorCounter as typeof ErrorCounter } },
        readErrors: { when: 0x0300, array: { struct: ErrorCounter as typeof ErrorCounter } },
        readReverseErrors: { when: 0x0400, array: { struct: ErrorCounter as typeof ErrorCounter } },
        verifyErrors: { when: 0x0500, array: { struct: ErrorCounter as typeof ErrorCounter } },
        nonMediumErrors: {
          when: 0x0600,
          array: { struct: NonMediumErrorCounter as typeof NonMediumErrorCounter },
        },
        logicalBlockProvisioning: {
          when: [0x0c00, 0x14_0c00],
          array: { struct: ProvisioningParameter as typeof ProvisioningParameter },
        },
        sequentialAccessDevice: {
          when: 0x01_0c00,
          array: { struct: SequentialAccessParameter as typeof SequentialAccessParameter },
        },
        temperature: {
          when: 0x0d00,
          array: { struct: TemperatureParameter as typeof TemperatureParameter },
        },
        environmentalReporting: {
          when: 0x0d01,
          array: { struct: EnvironmentalParameter as typeof EnvironmentalParameter },
        },
        startStopCycles: {
          when: 0x0e00,
          array: { struct: StartStopParameter as typeof StartStopParameter },
        },
        applicationClient: {
          when: 0x0f00,
          array: { struct: OpaqueParameter as typeof OpaqueParameter },
        },
        selfTestResults: {
          when: 0x1000,
          array: { struct: SelfTestParameter as typeof SelfTestParameter },
        },
        solidStateMedia: {
          when: [0x1100, 0x14_1100],
          array: { struct: SolidStateParameter as typeof SolidStateParameter },
        },
        backgroundScan: {
          when: [0x1500, 0x14_1500],
          array: { struct: BackgroundScanParameter as typeof BackgroundScanParameter },
        },
        pendingDefects: {
          when: [0x1501, 0x14_1501],
          array: { struct: PendingDefectParameter as typeof PendingDefectParameter },
        },
        protocolSpecificPort: {
          when: 0x1800,
          array: { struct: PortParameter as typeof PortParameter },
        },
        generalStatistics: {
          when: 0x1900,
          array: { struct: GeneralStatisticsParameter as typeof GeneralStatisticsParameter },
        },
        groupStatistics: {
          when: 0x1901,
          array: { struct: GroupStatisticsParameter as typeof GroupStatisticsParameter },
        },
        cacheStatistics: {
          when: 0x1920,
          array: { struct: CacheStatisticsParameter as typeof CacheStatisticsParameter },
        },
        powerConditionTransitions: {
          when: 0x1a00,
          array: { struct: PowerTransitionCounter as typeof PowerTransitionCounter },
        },
        informationalExceptions: {
          when: 0x2f00,
          array: { struct: ExceptionParameter as typeof ExceptionParameter },
        },
        opaque: { when: -1, bytes: "rest" },
        other: { array: { struct: OpaqueParameter as typeof OpaqueParameter } },
      },
    },
  },
} as const satisfies Layout;
