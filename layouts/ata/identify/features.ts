/**
 * What the feature words of IDENTIFY DEVICE data mean. These layouts take no bytes: they read the
 * raw words around them, and leave out each flag whose word does not carry its validity pattern.
 */

import type { Layout } from "../../../lib/layout/descriptor.ts";

/** The commands and feature sets that the drive has. */
export const Supported = {
  fields: {
    words82to83: {
      if: "word83 >> 14 == 1",
      inline: true,
      struct: {
        fields: {
          smart: { computed: "word82 >> 0 & 1", type: "flag" },
          security: { computed: "word82 >> 1 & 1", type: "flag" },
          powerManagement: { computed: "word82 >> 3 & 1", type: "flag" },
          packet: { computed: "word82 >> 4 & 1", type: "flag" },
          volatileWriteCache: { computed: "word82 >> 5 & 1", type: "flag" },
          readLookAhead: { computed: "word82 >> 6 & 1", type: "flag" },
          hpa: { computed: "word82 >> 10 & 1", type: "flag", title: "Host protected area" },
          writeBuffer: { computed: "word82 >> 12 & 1", type: "flag" },
          readBuffer: { computed: "word82 >> 13 & 1", type: "flag" },
          nop: { computed: "word82 >> 14 & 1", type: "flag" },
          downloadMicrocode: { computed: "word83 >> 0 & 1", type: "flag" },
          cfa: { computed: "word83 >> 2 & 1", type: "flag", title: "CompactFlash" },
          apm: { computed: "word83 >> 3 & 1", type: "flag", title: "Advanced power management" },
          puis: { computed: "word83 >> 5 & 1", type: "flag", title: "Power-up in standby" },
          setFeaturesSpinUp: { computed: "word83 >> 6 & 1", type: "flag" },
          aam: { computed: "word83 >> 9 & 1", type: "flag", title: "Acoustic management" },
          lba48: { computed: "word83 >> 10 & 1", type: "flag", title: "48-bit addresses" },
          dco: { computed: "word83 >> 11 & 1", type: "flag", title: "Configuration overlay" },
          flushCache: { computed: "word83 >> 12 & 1", type: "flag" },
          flushCacheExt: { computed: "word83 >> 13 & 1", type: "flag" },
        },
      },
    },
    word84Flags: {
      if: "word84 >> 14 == 1",
      inline: true,
      struct: {
        fields: {
          smartErrorLogging: { computed: "word84 >> 0 & 1", type: "flag" },
          smartSelfTest: { computed: "word84 >> 1 & 1", type: "flag" },
          streaming: { computed: "word84 >> 4 & 1", type: "flag" },
          gpl: { computed: "word84 >> 5 & 1", type: "flag", title: "General purpose logging" },
          writeFuaExt: { computed: "word84 >> 6 & 1", type: "flag" },
          wwn: { computed: "word84 >> 8 & 1", type: "flag" },
          idleImmediateUnload: { computed: "word84 >> 13 & 1", type: "flag" },
        },
      },
    },
    word119Flags: {
      if: "word86 >> 15 && word119 >> 14 == 1",
      inline: true,
      struct: {
        fields: {
          writeReadVerify: { computed: "word119 >> 1 & 1", type: "flag" },
          writeUncorrectableExt: { computed: "word119 >> 2 & 1", type: "flag" },
          logDmaExt: { computed: "word119 >> 3 & 1", type: "flag" },
          downloadMicrocodeMode3: { computed: "word119 >> 4 & 1", type: "flag" },
          freeFallControl: { computed: "word119 >> 5 & 1", type: "flag" },
          senseDataReporting: { computed: "word119 >> 6 & 1", type: "flag" },
          epc: { computed: "word119 >> 7 & 1", type: "flag", title: "Extended power conditions" },
          accessibleMaxAddress: { computed: "word119 >> 8 & 1", type: "flag" },
          dsn: { computed: "word119 >> 9 & 1", type: "flag", title: "Statistics notification" },
        },
      },
    },
  },
} as const satisfies Layout;

/** The feature sets that can be switched, and whether they are on. */
export const Enabled = {
  fields: {
    words85to86: {
      if: "word87 >> 14 == 1",
      inline: true,
      struct: {
        fields: {
          smart: { computed: "word85 >> 0 & 1", type: "flag" },
          security: { computed: "word85 >> 1 & 1", type: "flag" },
          volatileWriteCache: { computed: "word85 >> 5 & 1", type: "flag" },
          readLookAhead: { computed: "word85 >> 6 & 1", type: "flag" },
          apm: { computed: "word86 >> 3 & 1", type: "flag", title: "Advanced power management" },
          puis: { computed: "word86 >> 5 & 1", type: "flag", title: "Power-up in standby" },
          aam: { computed: "word86 >> 9 & 1", type: "flag", title: "Acoustic management" },
        },
      },
    },
    word120Flags: {
      if: "word86 >> 15 && word120 >> 14 == 1",
      inline: true,
      struct: {
        fields: {
          writeReadVerify: { computed: "word120 >> 1 & 1", type: "flag" },
          freeFallControl: { computed: "word120 >> 5 & 1", type: "flag" },
          senseDataReporting: { computed: "word120 >> 6 & 1", type: "flag" },
          epc: { computed: "word120 >> 7 & 1", type: "flag", title: "Extended power conditions" },
          dsn: { computed: "word120 >> 9 & 1", type: "flag", title: "Statistics notification" },
        },
      },
    },
  },
} as const satisfies Layout;
