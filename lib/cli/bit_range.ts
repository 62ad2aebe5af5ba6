/** Bit positions as specifications write them. */

/**
 * `7:5`, `3`, or "" for whole bytes. `used` counts the bits of the first byte that earlier fields
 * took. A field that crosses bytes is numbered in the integer that those bytes make, in its order.
 */
export function bitRange(used: number, bits: number, msbFirst: boolean): string {
  if (used === 0 && bits % 8 === 0) return "";
  const low = msbFirst ? 8 * Math.ceil((used + bits) / 8) - used - bits : used;
  return bits === 1 ? String(low) : `${low + bits - 1}:${low}`;
}
