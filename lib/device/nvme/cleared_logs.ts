/**
 * The logs that reading empties: lists of changed namespaces and zones, and reservation
 * notifications. RAE retains only their event.
 */
export const CLEARED_BY_READING: ReadonlySet<number> = new Set([0x04, 0x1c, 0x80, 0xbf]);
