/** What `self-test`, `surface` and `qualify` share: open drives, progress, and Ctrl-C. */

import type { Report } from "../../check/report.ts";
import type { Disk } from "../../device/disk.ts";
import { count } from "../../io/errors.ts";
import { joinUnreached } from "../../qualify/absent.ts";
import { type TestReport, timeText } from "../../qualify/findings.ts";
import { MAX_BAD_BLOCKS } from "../../qualify/surface.ts";
import type { TestOptions } from "../../qualify/tests.ts";
import type { Flag, Invocation } from "../command.ts";
import { COUNT_FORM } from "../flags.ts";
import { lotOf } from "../lot.ts";
import { warn } from "../output.ts";
import { sideBySide } from "../side_by_side.ts";
import { failedReport, openDisk, readingOf } from "./common.ts";
import type { Lot } from "./lot.ts";
import { progressBoard } from "./progress.ts";

export const KINDS = ["short", "extended"];

export const MAX_TEMPERATURE: Flag = {
  name: "max-temperature",
  value: "CELSIUS",
  form: COUNT_FORM,
  help: "Stop a drive that gets hotter. The default is its own limit, or else 70",
};

export const MAX_BAD: Flag = {
  name: "max-bad-blocks",
  value: "N",
  form: { accepts: (text) => /^[1-9]\d{0,8}$/.test(text), words: "a count from 1 up" },
  help: `Give a drive up at this many bad blocks; the default is ${MAX_BAD_BLOCKS}`,
};

export const RESTART: Flag = { name: "restart", help: "Start again, and do not resume" };

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** What a shell gives a process that SIGINT has ended. */
const INTERRUPTED = 130;

/** Opens the targets, and gives those that opened to `work`. The first Ctrl-C lets it save and report. */
export async function longRun(
  invocation: Invocation,
  work: (disks: Disk[], options: TestOptions) => Promise<Report[]>,
): Promise<Lot> {
  const disks: Disk[] = [];
  const errors = new Map<string, unknown>();
  const { targets, leftOut } = await lotOf(invocation);
  for await (const outcome of sideBySide(targets, (path) => openDisk(path, invocation))) {
    if ("error" in outcome) errors.set(outcome.target, outcome.error);
    else disks.push(outcome.value);
  }
  const stopping = new AbortController();
  function stop(): void {
    if (stopping.signal.aborted) Deno.exit(INTERRUPTED);
    warn("Stopping. The same command resumes. A self-test goes on in the drive");
    stopping.abort();
  }
  const number = (name: string) =>
    invocation.has(name) ? Number(invocation.value(name)) : undefined;
  using board = progressBoard();
  for (const signal of SIGNALS) Deno.addSignalListener(signal, stop);
  try {
    const reports = await work(disks, {
      accept: readingOf(invocation).accept,
      maxTemperature: number(MAX_TEMPERATURE.name),
      maxBadBlocks: number(MAX_BAD.name),
      restart: invocation.has(RESTART.name),
      signal: stopping.signal,
      onProgress: board.update,
    });
    const unopened = [...errors].map(([target, error]) => failedReport(target, error));
    const joined = joinUnreached([...reports, ...unopened]);
    // What is known of a drive that did not open is shown in place of the bare error.
    for (const report of unopened) if (!joined.includes(report)) errors.delete(report.target);
    const notes = notesOnReuse(reports);
    for (const note of notes) warn(note);
    return { reports: joined, errors, leftOut, notes };
  } catch (error) {
    if (stopping.signal.aborted && error === stopping.signal.reason) Deno.exit(INTERRUPTED);
    throw error;
  } finally {
    for (const signal of SIGNALS) Deno.removeSignalListener(signal, stop);
    for (const disk of disks) disk.close();
  }
}

function notesOnReuse(reports: readonly Partial<TestReport>[]): string[] {
  const times = reports.filter(({ resumedFrom }) => resumedFrom).map(({ resumedFrom }) =>
    Date.parse(resumedFrom!)
  );
  if (times.length === 0) return [];
  const since = timeText(Math.min(...times));
  return [
    `For ${count(times.length, "drive")}, what earlier runs measured since ${since} is used.`,
  ];
}
