/**
 * The Device Statistics log, 04h (ACS). Each revision of the standard appends statistics, so the end
 * of a page is skipped rather than reserved.
 */

import type { Layout } from "../../lib/layout/descriptor.ts";
import {
  Statistic16,
  Statistic32,
  Statistic48,
  Statistic56,
  Statistic8,
  Temperature,
} from "./statistic.ts";

/** Page 01h: general statistics. */
export const GeneralStatistics = {
  fields: {
    lifetimePowerOnResets: { struct: Statistic32 as typeof Statistic32, at: 8 },
    powerOnHours: { struct: Statistic32 as typeof Statistic32, at: 16 },
    logicalSectorsWritten: { struct: Statistic48 as typeof Statistic48, at: 24 },
    writeCommands: { struct: Statistic48 as typeof Statistic48, at: 32 },
    logicalSectorsRead: { struct: Statistic48 as typeof Statistic48, at: 40 },
    readCommands: { struct: Statistic48 as typeof Statistic48, at: 48 },
    timestampMilliseconds: { struct: Statistic48 as typeof Statistic48, at: 56 },
    pendingErrorCount: { struct: Statistic32 as typeof Statistic32, at: 64 },
    workloadUtilization: { struct: Statistic16 as typeof Statistic16, at: 72 },
    utilizationUsageRate: { struct: Statistic56 as typeof Statistic56, at: 80 },
    resourceAvailability: { struct: Statistic56 as typeof Statistic56, at: 88 },
    randomWriteResourcesUsed: { struct: Statistic8 as typeof Statistic8, at: 96 },
    _104: { skip: 408 },
  },
} as const satisfies Layout;

/** Page 02h: free-fall statistics. */
export const FreeFallStatistics = {
  fields: {
    freeFallEvents: { struct: Statistic32 as typeof Statistic32, at: 8 },
    overlimitShockEvents: { struct: Statistic32 as typeof Statistic32, at: 16 },
    _24: { skip: 488 },
  },
} as const satisfies Layout;

/** Page 03h: rotating media statistics. */
export const RotatingMediaStatistics = {
  fields: {
    spindleMotorPowerOnHours: { struct: Statistic32 as typeof Statistic32, at: 8 },
    headFlyingHours: { struct: Statistic32 as typeof Statistic32, at: 16 },
    headLoadEvents: { struct: Statistic32 as typeof Statistic32, at: 24 },
    reallocatedLogicalSectors: { struct: Statistic32 as typeof Statistic32, at: 32 },
    readRecoveryAttempts: { struct: Statistic32 as typeof Statistic32, at: 40 },
    mechanicalStartFailures: { struct: Statistic32 as typeof Statistic32, at: 48 },
    reallocationCandidateLogicalSectors: { struct: Statistic32 as typeof Statistic32, at: 56 },
    highPriorityUnloadEvents: { struct: Statistic32 as typeof Statistic32, at: 64 },
    _72: { skip: 440 },
  },
} as const satisfies Layout;

/** Page 04h: general errors statistics. */
export const ErrorStatistics = {
  fields: {
    reportedUncorrectableErrors: { struct: Statistic32 as typeof Statistic32, at: 8 },
    resetsDuringCommands: { struct: Statistic32 as typeof Statistic32, at: 16 },
    physicalElementStatusChanged: { struct: Statistic32 as typeof Statistic32, at: 24 },
    _32: { skip: 480 },
  },
} as const satisfies Layout;

/** Page 05h: temperature statistics. */
export const TemperatureStatistics = {
  fields: {
    currentTemperature: { struct: Temperature as typeof Temperature, at: 8 },
    averageShortTermTemperature: { struct: Temperature as typeof Temperature, at: 16 },
    averageLongTermTemperature: { struct: Temperature as typeof Temperature, at: 24 },
    highestTemperature: { struct: Temperature as typeof Temperature, at: 32 },
    lowestTemperature: { struct: Temperature as typeof Temperature, at: 40 },
    highestAverageShortTermTemperature: { struct: Temperature as typeof Temperature, at: 48 },
    lowestAverageShortTermTemperature: { struct: Temperature as typeof Temperature, at: 56 },
    highestAverageLongTermTemperature: { struct: Temperature as typeof Temperature, at: 64 },
    lowestAverageLongTermTemperature: { struct: Temperature as typeof Temperature, at: 72 },
    minutesOverTemperature: { struct: Statistic32 as typeof Statistic32, at: 80 },
    maximumOperatingTemperature: { struct: Temperature as typeof Temperature, at: 88 },
    minutesUnderTemperature: { struct: Statistic32 as typeof Statistic32, at: 96 },
    minimumOperatingTemperature: { struct: Temperature as typeof Temperature, at: 104 },
    _112: { skip: 400 },
  },
} as const satisfies Layout;

/** Page 06h: transport statistics. */
export const TransportStatistics = {
  fields: {
    hardwareResets: { struct: Statistic32 as typeof Statistic32, at: 8 },
    asrEvents: { struct: Statistic32 as typeof Statistic32, at: 16 },
    interfaceCrcErrors: { struct: Statistic32 as typeof Statistic32, at: 24 },
    _32: { skip: 480 },
  },
} as const satisfies Layout;

/** Page 07h: solid state device statistics. */
export const SolidStateStatistics = {
  fields: {
    percentageUsedEndurance: { struct: Statistic8 as typeof Statistic8, at: 8 },
    _16: { skip: 496 },
  },
} as const satisfies Layout;

/** Any one page of the log. */
export const AtaDeviceStatistics = {
  name: "ata.device-statistics",
  title: "Device Statistics log page",
  endian: "little",
  size: 512,
  fields: {
    revision: "u16",
    pageNumber: "u8",
    _3: { reserved: 5 },
    page: {
      switch: "pageNumber",
      cases: {
        supportedPages: {
          when: 0,
          inline: true,
          struct: {
            fields: {
              numberOfEntries: { type: "u8", at: 8 },
              pages: { array: "u8", length: "numberOfEntries" },
              _9: { reserved: "503 - numberOfEntries" },
            },
          },
        },
        general: { when: 1, struct: GeneralStatistics as typeof GeneralStatistics, inline: true },
        freeFall: {
          when: 2,
          struct: FreeFallStatistics as typeof FreeFallStatistics,
          inline: true,
        },
        rotatingMedia: {
          when: 3,
          struct: RotatingMediaStatistics as typeof RotatingMediaStatistics,
          inline: true,
        },
        generalErrors: { when: 4, struct: ErrorStatistics as typeof ErrorStatistics, inline: true },
        temperature: {
          when: 5,
          struct: TemperatureStatistics as typeof TemperatureStatistics,
          inline: true,
        },
        transport: {
          when: 6,
          struct: TransportStatistics as typeof TransportStatistics,
          inline: true,
        },
        solidState: {
          when: 7,
          struct: SolidStateStatistics as typeof SolidStateStatistics,
          inline: true,
        },
        unknown: {
          inline: true,
          struct: {
            fields: {
              statistics: { array: { struct: Statistic56 as typeof Statistic56 }, length: 63 },
            },
          },
        },
      },
    },
  },
} as const satisfies Layout;
