/** Turns a report into captures of values, so that each drive gets the verdict that it would live. */

import { InputError } from "../../io/text_file.ts";
import type { Capture } from "../core/capture.ts";
import { readCrystalDiskInfo } from "./crystal_disk_info.ts";
import { readNvmeCli } from "./nvme_cli.ts";
import { Printout } from "./printout.ts";
import { ImpossibleValue, recordedOf, type ReportContents, whyIncomplete } from "./responses.ts";
import { readSmartctl } from "./smartctl/mod.ts";
import { UNREAD_TOOLS } from "./sniff.ts";
import { type Piece, splitDrives } from "./split.ts";
import { OMISSION } from "./table.ts";

/** Reads one drive of a report. `name` is what messages call it. */
export type DriveReader = (name: string) => Capture;

/**
 * A reader for each drive of a report, so that one that is garbled does not cost the others.
 *
 * @param source What messages call the file.
 */
export function parseReport(text: string, source: string): DriveReader[] {
  const drives = splitDrives(text, source);
  const unread = UNREAD_TOOLS.find(({ sign }) => sign.test(text));
  // A script may print such a tool's output beside smartctl's. Its lines may look like a model's.
  if (unread && drives.flat().every(({ opens, name }) => opens || name === "json")) {
    const reason = `it is what ${unread.name} prints, which is not read. ${unread.advice}`;
    throw new InputError({ source }, reason);
  }
  if (drives.length === 0) {
    throw new InputError({ source }, 'it describes no drive. Give what "smartctl -x" prints');
  }
  return drives.map((pieces) => (name) => captureOf(pieces, name));
}

function captureOf(pieces: readonly Piece[], source: string): Capture {
  const printedBy = pieces.at(-1)!.tool;
  try {
    const { responses, ...about } = read(pieces, source);
    const incomplete = whyIncomplete(responses) ?? (hasOmission(pieces) ? ABRIDGED : undefined);
    return { ...about, isReport: true, printedBy, incomplete, responses: recordedOf(responses) };
  } catch (error) {
    throw error instanceof ImpossibleValue ? new InputError({ source }, error.message) : error;
  }
}

const ABRIDGED = 'somebody has left a part of it out. Give all of "smartctl -x"';

/** A mark between two tables may stand for a whole log. Only smartctl prints no such line itself. */
function hasOmission(pieces: readonly Piece[]): boolean {
  const lines = pieces.filter(({ tool }) => tool === "smartctl").flatMap(({ lines }) => lines);
  // What stands before the first heading is the greeting of a mail.
  const start = Math.max(0, lines.findIndex((line) => /^=== START OF/.test(line)));
  return lines.slice(start).some((line) => OMISSION.test(line));
}

function read(pieces: readonly Piece[], source: string): ReportContents {
  const { tool, json } = pieces.at(-1)!;
  if (tool === "nvme-cli") {
    const outputs = pieces.map(({ name, json, lines }) =>
      [name, json ?? Printout.ofLines(lines, source)] as const
    );
    return readNvmeCli(new Map(outputs));
  }
  const report = json ?? Printout.ofLines(pieces.flatMap(({ lines }) => lines), source);
  if (tool === "CrystalDiskInfo") return readCrystalDiskInfo(report);
  return readSmartctl(report, pieces.find(({ protocol }) => protocol)?.protocol);
}
