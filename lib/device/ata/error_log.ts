/** Puts the ring of an error log in order. */

import type { AtaErrorLog, AtaExtendedErrorLog } from "../../../layouts/ata/error_log.ts";
import type { Value } from "../../layout/infer.ts";
import { paged, type Result, warned } from "../core/result.ts";

type LogPage = Value<typeof AtaErrorLog> | Value<typeof AtaExtendedErrorLog>;
type ErrorLogEntry = LogPage["entries"][number];

/** The pages of a log as one, with only the entries in use, newest first. */
export function joinErrors(pages: readonly Result[]): Result {
  const [first] = pages;
  const head = first.data as LogPage;
  const ring = pages.flatMap(({ data }): readonly ErrorLogEntry[] => (data as LogPage).entries);
  const index = head.index || ("oldIndex" in head ? head.oldIndex : 0);
  const used = [...ring.slice(index), ...ring.slice(0, index)].reverse()
    .filter(({ status, error, command, lifeTimestamp }) =>
      status || error || command || lifeTimestamp
    );
  const ordered = index > 0 && index <= ring.length;
  const entries = used.map((entry) => ({
    ...entry,
    earlierCommands: [...entry.earlierCommands].filter((sent) =>
      sent.command || sent.timestamp || sent.deviceControl
    ),
  }));
  const { parts: [, ...others], warnings, bytes } = paged(first.layout, pages);
  const parts = [...first.parts, ...others];
  const result = { ...first, data: { ...head, entries }, parts, warnings, bytes };
  if (ordered || used.length === 0) return result;
  return warned(
    result,
    `its index, ${index}, points at none of its ${ring.length} entries, so their order is not known`,
  );
}
