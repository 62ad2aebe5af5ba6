/** The codes of SPC on which queries decide what to ask. */

/** The version that INQUIRY gives for SPC-3. */
export const SPC_3 = 5;

/** The version that INQUIRY gives for SPC-4. */
export const SPC_4 = 6;

/** The device type of a host managed zoned disk. */
export const HOST_MANAGED = 0x14;

/** The sense key for a command, or a field of one, that the device does not support. */
export const ILLEGAL_REQUEST = 0x5;

/**
 * The log pages that reading may change. TapeAlert (2Eh) clears its flags, and TapeAlert Response
 * (12h) may clear TAFC, "flags changed".
 */
export const TAPE_ALERTS: ReadonlySet<number> = new Set([0x12, 0x2e]);
