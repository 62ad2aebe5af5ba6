/** What `health`, `check` and `diff` share: their targets, their formats and their exit codes. */

import type { HealthOptions } from "../../check/health/health.ts";
import { PROFILES } from "../../check/profiles.ts";
import { errored, type Report } from "../../check/report.ts";
import { parseRules, type Rules } from "../../check/rules/file.ts";
import { FLAWS } from "../../check/source.ts";
import { plainToJson } from "../../codec/json/form.ts";
import type { Cause } from "../../device/core/missing.ts";
import type { Flaw } from "../../device/core/result.ts";
import { type Disk, diskOf } from "../../device/disk.ts";
import { quote } from "../../io/errors.ts";
import type { Flag, Invocation } from "../command.ts";
import { jsonOptionsOf, printJson } from "../documents.ts";
import { Exit, type ExitCode, exitCodeOf, messageOf, UsageError, worst } from "../exit.ts";
import { isStandardInput, readInput } from "../files.ts";
import { BIGINT, INPUT_FORMAT, PAGES, QUIRKS, TIMEOUT, VIA } from "../flags.ts";
import { notADrive, openOperand } from "../targets.ts";

export const ABOUT_TARGETS = "A target is a device, a capture, a report of smartctl, a folder of " +
  "captures and reports, or with --as a dump.";

/** The flags that choose the output, with the formats that are a command's own. */
export function formatFlags(...formats: string[]): Flag[] {
  return [
    {
      name: "format",
      value: "FORMAT",
      choices: ["table", "json", "csv", "html", ...formats],
      help: "How to print the result; the default is table",
    },
    { name: "json", excludes: ["format"], help: "The same as --format json" },
    { name: "verbose", help: "With several drives, print all of each and not one row" },
    BIGINT,
  ];
}

/** The flags that say how to read a drive. */
export const DRIVE_FLAGS: readonly Flag[] = [
  {
    name: "accept",
    value: "FLAW",
    choices: FLAWS,
    repeatable: true,
    help: "A flaw of the firmware or the bridge to overlook. The report records it",
  },
  QUIRKS,
  PAGES,
  TIMEOUT,
  VIA,
];

/** The flags that say how to read a dump. */
export const DUMP_FLAGS: readonly Flag[] = [
  { name: "as", value: "LAYOUT", help: "What the dumps hold, such as nvme.smart-log" },
  INPUT_FORMAT,
];

export const IF_AWAKE: Flag = {
  name: "if-awake",
  help: "Ask for the power mode first, and send a sleeping drive nothing more",
};

export const TOLERATE: Flag = {
  name: "tolerate",
  value: "PATH=N",
  repeatable: true,
  form: {
    accepts: (text) => /^.+=\d+$/.test(text),
    words: "the end of a path and a count, such as pcieCorrectableErrorCount=50",
  },
  help: "Let a count rise by up to N",
};

/** What `--tolerate` asks for. */
export function tolerancesOf(invocation: Invocation): Record<string, bigint> {
  const pairs = invocation.values("tolerate").map((text) => /^(.+)=(\d+)$/.exec(text)!);
  return Object.fromEntries(pairs.map(([, path, most]) => [path, BigInt(most)]));
}

export const PROFILE: Flag = {
  name: "profile",
  value: "NAME",
  choices: Object.keys(PROFILES),
  help: 'Shipped rules for used, new or OCP drives. "profile" prints them',
};

export const RULES: Flag = {
  name: "rules",
  value: "FILE",
  repeatable: true,
  help: "Your rules, in JSON or YAML",
};

export const EXPECT: Flag = {
  name: "expect",
  value: "RULE",
  repeatable: true,
  help: "One rule: <query>.<path>, then == != < <= > >= in, not in, matches, present or absent",
};

/** The files of `--rules`, if there are any. */
export async function rulesOf(invocation: Invocation): Promise<Rules[] | undefined> {
  const paths = invocation.values("rules");
  if ([...paths, ...invocation.operands].filter(isStandardInput).length > 1) {
    throw new UsageError('Standard input can be read only once, but "-" is given again');
  }
  const rules: Rules[] = [];
  for (const path of paths) rules.push(await parseRules(await readInput(path), path));
  return paths.length > 0 ? rules : undefined;
}

/** What `--accept` and `--if-awake` ask for. */
export function readingOf(invocation: Invocation): HealthOptions {
  return { accept: invocation.values("accept") as Flaw[], ifAwake: invocation.has("if-awake") };
}

/** The exit code for each reason why something could not be tested. */
export const EXIT_CODES: { readonly [cause in Cause]: ExitCode } = {
  usage: Exit.usage,
  access: Exit.access,
  unsupported: Exit.refused,
  unrecorded: Exit.refused,
  inapplicable: Exit.refused,
  refused: Exit.refused,
  transport: Exit.transport,
  undecodable: Exit.undecodable,
};

/** The format that is asked for. Flags that could have no effect are refused before any work. */
export async function formatOf(invocation: Invocation): Promise<string> {
  const format = invocation.has("json") ? "json" : invocation.value("format") ?? "table";
  if (invocation.has("bigint") && format !== "json") throw new UsageError("--bigint is for --json");
  const layout = invocation.value("as");
  if (layout) (await import("../../check/dump.ts")).responseLayout(layout);
  return format;
}

/** Opens a device or a capture, or with `--as` a dump. */
export async function openDisk(path: string, invocation: Invocation): Promise<Disk> {
  const layout = invocation.value("as");
  const target = await openOperand(path, invocation, { reports: layout === undefined });
  if (target.type === "drive") {
    if (layout === undefined) return diskOf(target.drive);
    target.drive.close();
    throw new UsageError(`--as is for dumps, and ${quote(path)} is a device or a capture`);
  }
  if (layout === undefined) {
    const advice = "Say what it holds, such as --as nvme.smart-log or --as ata.smart-data";
    throw notADrive(path, target.bytes, advice);
  }
  return await (await import("../../check/dump.ts")).openDump(layout, target.bytes, path);
}

/** Prints `{ target, layout, data, warnings }`, as every query does. */
export function printDocument(
  invocation: Invocation,
  { target, warnings, ...data }: { readonly target: string; readonly warnings: readonly string[] },
): void {
  const document = { target, layout: invocation.command.name, data, warnings };
  printJson(plainToJson(document, jsonOptionsOf(invocation)));
}

/** The report of a target that gave none, so that no format can lose it. */
export function failedReport(target: string, error: unknown): Report {
  const causes = Object.keys(EXIT_CODES) as Cause[];
  const cause = causes.find((cause) => EXIT_CODES[cause] === exitCodeOf(error)) ?? "usage";
  const checks = [errored("read", { cause, reason: messageOf(error) })];
  return { target, verdict: "error", drive: null, checks, warnings: [] };
}

/** 0 only for a pass. */
export function exitCodeFor({ verdict, checks }: Report): ExitCode {
  if (verdict !== "error") return verdict === "pass" ? Exit.ok : Exit.failed;
  const causes = checks.filter(({ status, cause }) => status === "error" && cause).map((
    { cause },
  ) => cause!);
  return worst(causes.map((cause) => EXIT_CODES[cause])) || Exit.refused;
}
