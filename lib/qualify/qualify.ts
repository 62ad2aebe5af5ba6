/** The acceptance of a lot: capture, check, test, capture again and compare. */

import { type CheckOptions, type CheckPlan, concludeLot, planCheck } from "../check/check.ts";
import type { DiffOptions } from "../check/diff/diff.ts";
import { errored, type Report } from "../check/report.ts";
import type { Capture } from "../device/core/capture.ts";
import { type Absence, attempt, Missing } from "../device/core/missing.ts";
import type { Disk } from "../device/disk.ts";
import { asAbsent, isWorthReporting, joinUnreached } from "./absent.ts";
import { withFindings } from "./findings.ts";
import { LotFolder, type Side } from "./folder.ts";
import { judge, type Terms } from "./judge.ts";
import { eachOf, enrol, type Enrolled, isMember, type LotDrive } from "./lot.ts";
import { checkTestOptions, runTests, type TestOptions } from "./tests.ts";

/** The options of {@linkcode qualify}. The profile is `"used"` unless it says otherwise. */
export interface QualifyOptions
  extends
    TestOptions,
    Pick<CheckOptions, "profile" | "rules" | "expect">,
    Pick<DiffOptions, "tolerances"> {}

/**
 * Qualifies drives side by side, and keeps the captures and the progress in `folder`. Called again
 * with that folder it goes on where it was, and also reports the drives that are no longer given, as
 * `absent`. One drive that hangs, overheats or vanishes stops only itself. After the signal, each
 * that had not ended is an error. It rejects while another run has the folder.
 *
 * @example
 * ```ts ignore
 * const disks = ["/dev/sda", "/dev/sdb"].map((path) => open(path));
 * const reports = await qualify(disks, "lot-17", { selfTest: "short", surface: true });
 * ```
 */
export async function qualify(
  disks: readonly Disk[],
  folder: string,
  options: QualifyOptions = {},
): Promise<Report[]> {
  const terms = await termsOf(options);
  const lot = await LotFolder.open(folder, options);
  try {
    return await qualifyIn(lot, disks, terms, options);
  } finally {
    lot.close();
  }
}

/** Refuses wrong options before the folder is touched. */
export async function termsOf(options: QualifyOptions): Promise<Terms> {
  const { profile = "used", rules, expect, accept, tolerances } = options;
  checkTestOptions(options);
  return { plan: await planCheck({ profile, rules, expect, accept }), accept, tolerances };
}

/** The same as {@linkcode qualify}, for a caller that keeps the folder open to write reports. */
export async function qualifyIn(
  folder: LotFolder,
  disks: readonly Disk[],
  terms: Terms,
  options: TestOptions,
): Promise<Report[]> {
  const enrolled = await enrol(disks, folder.journal, options);
  await eachOf(enrolled, options, (member) => qualifyOne(folder, member, options));

  const present: Report[] = [];
  for (const each of enrolled) {
    present.push(isMember(each) ? await reportOn(folder, each, terms, options) : each);
  }
  const absent = await reportsOnAbsent(folder, enrolled, terms, options);
  return joinUnreached(conclude(present, absent, terms.plan));
}

async function qualifyOne(
  folder: LotFolder,
  member: LotDrive,
  options: TestOptions,
): Promise<void> {
  const { disk, name, entry } = member;
  const save = () => folder.journal.save(name);

  async function capture(side: Side): Promise<boolean> {
    options.onProgress?.(entry.target, "capture", { fraction: null, millisecondsLeft: null });
    const swept = await attempt(() => disk.capture({ signal: options.signal }));
    const problem = swept instanceof Missing ? swept : outageIn(swept.capture);
    if (problem) entry.errors[`capture ${side}`] = { cause: problem.cause, reason: problem.reason };
    // A capture in which the drive stopped answering is evidence, but the next run takes another.
    if (!(swept instanceof Missing)) {
      await folder.keep(problem ? "partial" : side, name, entry.number, swept.capture);
      entry.captures = (entry.captures ?? 0) + 1;
    }
    return !problem;
  }

  await folder.makeRoom(name, entry);
  await save();
  entry.captured ||= await capture("before");
  if (entry.captured) {
    await save();
    const finished = await runTests(disk, entry, save, options);
    // A drive that was stopped may still tell what has become of it.
    await capture("after");
    entry.finished = finished;
  }
  await save();
}

function outageIn({ responses }: Capture): Absence | undefined {
  for (const recorded of responses.values()) {
    if ("reason" in recorded && ["transport", "timeout"].includes(recorded.error)) {
      return { cause: "transport", reason: recorded.reason };
    }
  }
}

async function reportOn(
  folder: LotFolder,
  member: LotDrive,
  terms: Terms,
  asked: TestOptions,
): Promise<Report> {
  const { name, entry, report: seen } = member;
  const judged = await judge(folder, name, entry, terms);
  const report = {
    ...seen,
    ...judged,
    // A capture does not know the host's way to the drive.
    ...seen.reachedBy && { reachedBy: seen.reachedBy },
    warnings: [...judged.warnings, ...seen.warnings],
  };
  return withFindings(report, member, asked);
}

/** The drives of earlier runs that are not among the targets, in the order in which they came. */
async function reportsOnAbsent(
  folder: LotFolder,
  enrolled: readonly Enrolled[],
  terms: Terms,
  asked: TestOptions,
): Promise<Report[]> {
  const { journal } = folder;
  const present = enrolled.filter(isMember).map(({ report }) => report);
  const entries = [...journal.entries].filter(([name]) => !journal.isClaimed(name))
    .sort(([, a], [, b]) => (a.start?.time ?? 0) - (b.start?.time ?? 0));
  const reports: Report[] = [];
  for (const [name, entry] of entries) {
    const judged = await judge(folder, name, entry, terms);
    const report = withFindings(judged, { entry, resumed: false }, asked);
    if (isWorthReporting(report, entry, present)) reports.push(asAbsent(report, entry));
  }
  for (const [name, problem] of journal.damaged) {
    if (journal.isClaimed(name)) continue;
    const [target, checks] = [journal.pathOf(name), [errored("journal", problem)]];
    reports.push({ target, verdict: "error", drive: null, checks, absent: true, warnings: [] });
  }
  return reports;
}

/** An NVMe drive that was once named by its namespace has two entries, and is not its own twin. */
function conclude(present: Report[], absent: Report[], plan: CheckPlan): Report[] {
  const isHere = ({ health: then, reachedBy: way }: Report) =>
    present.some(({ health, reachedBy }) =>
      then?.protocol === "nvme" && then.serial === health?.serial && then.wwn === health.wwn &&
      way?.nsid !== reachedBy?.nsid
    );
  const others = absent.filter((report) => !isHere(report));
  return [...concludeLot([...present, ...others], plan), ...absent.filter(isHere)];
}
