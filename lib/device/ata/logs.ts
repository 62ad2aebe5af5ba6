/** Reads the two log directories as one list. */

import { AtaLogDirectory, LOG_NAMES } from "../../../layouts/ata/log_directory.ts";
import type { Drive, DriveRequest } from "../drive.ts";
import type { Result } from "../query.ts";
import { combined, decoded } from "../result.ts";
import { attempt } from "./attempt.ts";
import { GPL_DIRECTORY, SMART_DIRECTORY } from "./log_requests.ts";
import type { AtaLog } from "./smart_types.ts";

/** Every log that either directory lists. */
export async function readLogs(drive: Drive): Promise<Result<AtaLog[]>> {
  const read = (request: DriveRequest) =>
    attempt(async () => decoded(AtaLogDirectory, await drive.recall(request)));
  const { value: gpl, error } = await read(GPL_DIRECTORY);
  const { value: smart } = await read(SMART_DIRECTORY);
  const either = gpl ?? smart;
  if (!either) throw error;
  const logs = either.data.pages.map((_, index): AtaLog => ({
    address: index + 1,
    addressName: LOG_NAMES[index + 1] ?? null,
    ...(gpl && { gplPages: gpl.data.pages[index] }),
    ...(smart && { smartPages: smart.data.pages[index] }),
  }));
  const data = logs.filter(({ gplPages, smartPages }) => gplPages || smartPages);
  return { ...combined(AtaLogDirectory.name, { gpl, smart }), data };
}
