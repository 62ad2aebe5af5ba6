/** Runs the tests of many drives side by side, each under its entry in a journal. */

import { examine } from "../check/health/examine.ts";
import { identityOf, summaryOf } from "../check/health/health.ts";
import type { Summary } from "../check/health/summary.ts";
import { errored, type Report } from "../check/report.ts";
import { sourceOf } from "../check/source.ts";
import { firstReports, reachedByOf } from "../check/twins.ts";
import { isSimulated } from "../device/core/drive.ts";
import { DeviceError } from "../device/core/errors.ts";
import { type Absence, Missing } from "../device/core/missing.ts";
import type { Disk } from "../device/disk.ts";
import { quote } from "../io/errors.ts";
import { type TestReport, withFindings } from "./findings.ts";
import { type Arrival, type Claim, Journal } from "./journal.ts";
import { clockOf } from "./progress.ts";
import { checkTestOptions, runTests, type TestOptions } from "./tests.ts";

/** A drive of this run. */
export interface LotDrive extends Claim {
  readonly disk: Disk;
  /** Which drive it is. It has no checks. */
  readonly report: Report;
}

/** A member, or the report of a target that cannot be tested. */
export type Enrolled = LotDrive | Report;

export function isMember(enrolled: Enrolled): enrolled is LotDrive {
  return "entry" in enrolled;
}

/** What a target said of itself. Without an `arrival`, the report has the reason. */
interface Sighting {
  readonly disk: Disk;
  readonly report: Report;
  readonly arrival?: Omit<Arrival, "hasTwin">;
}

/** Finds each drive's entry by its identity. A second path to a drive is left out, with a warning. */
export async function enrol(
  disks: readonly Disk[],
  journal: Journal,
  options: TestOptions,
): Promise<Enrolled[]> {
  const drives = withoutSecondPaths(await Promise.all(disks.map((disk) => sight(disk, options))));
  const enrolled: Enrolled[] = [];
  for (const { disk, report, arrival } of drives) {
    if (!arrival) {
      enrolled.push(report);
      continue;
    }
    const hasTwin = drives.filter((each) => each.arrival?.identity === arrival.identity).length > 1;
    const claim = await journal.claim({ ...arrival, hasTwin }, options.restart);
    enrolled.push(
      claim instanceof Missing
        ? { ...report, checks: [errored("journal", claim)] }
        : { ...claim, disk, report },
    );
  }
  return enrolled;
}

async function sight(disk: Disk, options: TestOptions): Promise<Sighting> {
  const source = await sourceOf(disk, options).catch((error) => {
    if (error instanceof DeviceError) return error;
    throw error;
  });
  if (source instanceof DeviceError) {
    return { disk, report: unreached(source.target, Missing.from(source)) };
  }
  const { drive } = source;
  const examination = await examine(source);
  const { model, serial, wwn } = examination.readings;
  // Under half of its identity, a known drive would be taken for a new one, and for its own twin.
  const isCutOff = [model, serial, wwn].some((reading) =>
    reading instanceof Missing && reading.cause === source.outage?.cause
  );
  if (isCutOff) return { disk, report: unreached(drive.target, source.outage!) };

  const [identity, health] = [identityOf(examination), summaryOf(examination)];
  const reachedBy = await reachedByOf(source, examination);
  const simulated = isSimulated(drive);
  const start = {
    time: clockOf(drive, options).now(),
    hours: health.powerOnHours === null ? null : Number(health.powerOnHours),
    usable: !examination.unready && !health.locked,
  };
  const { target, nsid } = drive;
  return {
    disk,
    report: {
      ...{ target, verdict: "error", drive: identity, checks: [], health },
      ...reachedBy && { reachedBy },
      ...simulated && { simulated },
      warnings: [],
    },
    arrival: { identity: keyOf(health, nsid), drive: identity, target, simulated, start },
  };
}

/** Journals hold this, so it must never change. */
function keyOf({ model, serial, wwn }: Summary, nsid: number | undefined): string | null {
  return serial && JSON.stringify([model, serial, wwn, nsid]);
}

function unreached(target: string, why: Absence): Report {
  return { target, verdict: "error", drive: null, checks: [errored("read", why)], warnings: [] };
}

function withoutSecondPaths(sightings: readonly Sighting[]): Sighting[] {
  // Each namespace has a surface of its own.
  const nsidOf = ({ reachedBy }: Report) => reachedBy?.nsid;
  const byNamespace = Map.groupBy(sightings.map(({ report }) => report), nsidOf);
  const firstIn = new Map([...byNamespace].map(([nsid, reports]) => [nsid, firstReports(reports)]));
  const paths = Map.groupBy(sightings, ({ report }) => firstIn.get(nsidOf(report))!(report));
  return [...paths.values()].map(([first, ...others]) => {
    const warnings = others.map(({ report: { target } }) =>
      `${quote(target)} is another path to this drive, and is left out`
    );
    return { ...first, report: { ...first.report, warnings } };
  });
}

/** Works on all members to the end, even if one rejects. The signal's own reason is no failure. */
export async function eachOf(
  enrolled: readonly Enrolled[],
  { signal, onProgress }: TestOptions,
  work: (member: LotDrive) => Promise<void>,
): Promise<void> {
  const outcomes = await Promise.allSettled(
    enrolled.filter(isMember).map(async (member) => {
      await work(member);
      onProgress?.(member.entry.target, "done", { fraction: 1, millisecondsLeft: 0 });
    }),
  );
  for (const outcome of outcomes) {
    if (outcome.status === "rejected" && outcome.reason !== signal?.reason) throw outcome.reason;
  }
}

/** The options of {@linkcode testDrives}. */
export interface TestDrivesOptions extends TestOptions {
  /** A folder in which to keep each drive's progress, until its result has been returned. */
  readonly journal?: string;
}

/**
 * Runs a self-test, a surface read or both on drives side by side. One that hangs, overheats or
 * vanishes stops only itself. After the signal, each that had not ended is an error.
 */
export async function testDrives(
  disks: readonly Disk[],
  options: TestDrivesOptions,
): Promise<TestReport[]> {
  checkTestOptions(options);
  const journal = await Journal.open(options.journal);
  try {
    const reports = await testUnder(journal, disks, options);
    // The run that resumes a lot reports all of it.
    if (!options.signal?.aborted) await journal.forgetFinished();
    return reports;
  } finally {
    journal.close();
  }
}

/** The same, for a caller that keeps the journal open until it has shown the reports. */
export async function testUnder(
  journal: Journal,
  disks: readonly Disk[],
  options: TestOptions,
): Promise<TestReport[]> {
  const enrolled = await enrol(disks, journal, options);
  await eachOf(enrolled, options, async ({ disk, name, entry }) => {
    entry.finished = await runTests(disk, entry, () => journal.save(name), options);
  });
  return enrolled.map((each) =>
    isMember(each)
      ? withFindings(each.report, each, options)
      : { ...each, selfTests: [], surface: null }
  );
}
