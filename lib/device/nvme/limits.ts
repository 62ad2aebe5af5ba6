/** The longest responses. They keep a hostile file from costing minutes and gigabytes. */

/** The most of one log that is read, and of any dump but a zone report. */
export const MAX_LOG_BYTES: number = 8 * 2 ** 20;

/** The most namespaces that are listed. */
export const MAX_NAMESPACES = 65536;

/** The layouts that have a limit of their own. */
const MAX_BYTES: ReadonlyMap<string, number> = new Map([
  // ELPE counts up to 256 entries.
  ["nvme.error-log", 256 * 64],
  // Dword 0 of the completion, and a page of data.
  ["nvme.feature", 4 + 4096],
  ["nvme.list-ns", 4 * MAX_NAMESPACES],
  ["nvme.ns-descs", 4096],
  // Only the zones that are asked for are decoded.
  ["nvme.zones", Infinity],
]);

/** What is wrong with this length for a response of a layout, if anything. */
export function excessOf(layout: string, length: number): string | undefined {
  const most = MAX_BYTES.get(layout) ?? (layout.startsWith("nvme.") ? MAX_LOG_BYTES : Infinity);
  return length > most ? `has ${length} bytes, more than the limit of ${most}` : undefined;
}
