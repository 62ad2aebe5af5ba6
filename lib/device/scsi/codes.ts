/** The codes of SPC on which queries decide what to ask. */

/** The version that INQUIRY gives for SPC-3. */
export const SPC_3 = 5;

/** The version that INQUIRY gives for SPC-4. */
export const SPC_4 = 6;

/** The device type of a host managed zoned disk. */
export const HOST_MANAGED = 0x14;

/** The sense key for a command, or a field of one, that the device does not support. */
export const ILLEGAL_REQUEST = 0x5;
