/** Finds the drives in a text: a shell loop writes several, and a script several outputs for each. */

import { parseJson } from "../../io/json_text.ts";
import { InputError } from "../../io/text_file.ts";
import { cleanLines, unquoted } from "./paste.ts";
import { Printout } from "./printout.ts";

/** The tools whose reports are read. */
export type Tool = "smartctl" | "nvme-cli" | "CrystalDiskInfo";

/** A part of a report that no drive has twice. */
interface ReportPart {
  readonly tool: Tool;
  /** For nvme-cli, the command. */
  readonly name: string;
  readonly protocol?: "ata" | "scsi" | "nvme";
  /** It comes before all that tells of health, so after that it belongs to the next drive. */
  readonly opens?: true;
}

/** A part, with its lines or its JSON. */
export interface Piece extends ReportPart {
  readonly lines: string[];
  readonly json?: Printout;
}

const tool = "smartctl";

/** It begins each run of smartctl, of which one drive may have several. */
const BANNER: ReportPart = { tool, name: "banner" };

/** The first line of each part. */
const PARTS: readonly (readonly [RegExp, ReportPart])[] = [
  [/^smartctl (version |pre-)?\d+\.\d/, BANNER],
  [/^=== START OF INFORMATION/, { tool, name: "information", opens: true }],
  [/^Device Model:/, { tool, name: "model", protocol: "ata", opens: true }],
  [/^Model Number:/, { tool, name: "model", protocol: "nvme", opens: true }],
  [/^Product:|^Device: .* Version:/, { tool, name: "model", protocol: "scsi", opens: true }],
  [/^SMART overall-health/, { tool, name: "status" }],
  [/^SMART Health Status:/, { tool, name: "status", protocol: "scsi" }],
  [/^ID# ATTRIBUTE_NAME/, { tool, name: "attributes", protocol: "ata" }],
  [/^SMART Error Log Version/, { tool, name: "errors", protocol: "ata" }],
  [/^SMART Extended Comprehensive Error Log V/, { tool, name: "more errors", protocol: "ata" }],
  [/^SMART Self-test log structure/, { tool, name: "tests", protocol: "ata" }],
  [/^SMART Extended Self-test Log V/, { tool, name: "more tests", protocol: "ata" }],
  [/^Device Statistics \(/, { tool, name: "statistics", protocol: "ata" }],
  [/^Elements in grown defect list/, { tool, name: "defects", protocol: "scsi" }],
  [/^Error counter log/, { tool, name: "errors", protocol: "scsi" }],
  [/^SMART Self-test log$/, { tool, name: "tests", protocol: "scsi" }],
  [/^Background scan results log/, { tool, name: "scan", protocol: "scsi" }],
  [/^Protocol Specific port log/, { tool, name: "ports", protocol: "scsi" }],
  [/^SMART\/Health Information/, { tool, name: "health", protocol: "nvme" }],
  [/^Critical Warning:/, { tool, name: "warning", protocol: "nvme" }],
  [/^Media and Data Integrity Errors:/, { tool, name: "errors", protocol: "nvme" }],
  [/^Self-test Log \(NVMe/, { tool, name: "tests", protocol: "nvme" }],
  [/^NVME Identify Controller/, { tool: "nvme-cli", name: "id-ctrl" }],
  [/^NVME Identify Namespace/, { tool: "nvme-cli", name: "id-ns" }],
  [/^critical_warning\s*:/, { tool: "nvme-cli", name: "smart-log" }],
  [/^Device Self Test Log for/, { tool: "nvme-cli", name: "self-test-log" }],
  [/^Model : /, { tool: "CrystalDiskInfo", name: "model", opens: true }],
  [/^-- S\.M\.A\.R\.T\. --/, { tool: "CrystalDiskInfo", name: "attributes" }],
];

const ANY_PART = new RegExp(PARTS.map(([{ source }]) => source).join("|"));

/** A key that only this command of nvme-cli has. */
const NVME_CLI_KEYS = {
  ssvid: "id-ctrl",
  nsze: "id-ns",
  critical_warning: "smart-log",
  "List of Valid Reports": "self-test-log",
};

/** More than any host has. */
const MAX_DRIVES = 1000;

/** The pieces of each drive, in their order. */
export function splitDrives(text: string, source: string): Piece[][] {
  const drives: Piece[][] = [];
  let banner: Piece | undefined;
  for (const piece of piecesIn(unquoted(text), source)) {
    if (drives.length >= MAX_DRIVES) {
      throw new InputError({ source }, `it reaches the limit of ${MAX_DRIVES} drives`);
    }
    if (piece.name === BANNER.name) {
      // A run that printed nothing of its drive must not vanish among the others.
      if (banner) drives.push([banner]);
      banner = piece;
      continue;
    }
    if (drives.length === 0 || !continues(drives.at(-1)!, piece)) drives.push([]);
    drives.at(-1)!.push(...banner ? [banner] : [], piece);
    banner = undefined;
  }
  if (banner) drives.push([banner]);
  requireOrder(drives, source);
  return drives;
}

function continues(drive: readonly Piece[], piece: Piece): boolean {
  const parts = drive.filter(({ name }) => name !== BANNER.name);
  return parts.length > 0 &&
    parts.every(({ tool, name, protocol, opens }) =>
      tool === piece.tool && name !== piece.name && name !== "json" && piece.name !== "json" &&
      (!protocol || !piece.protocol || protocol === piece.protocol) && (opens || !piece.opens)
    );
}

/** One command for all drives and then the next would give one drive's log to another's name. */
function requireOrder(drives: readonly Piece[][], source: string): void {
  const commands = drives.filter(([{ tool }]) => tool === "nvme-cli")
    .map((pieces) => pieces.map(({ name }) => name));
  if (commands.every(([first]) => first === commands[0][0])) return;
  const reason = "it cannot be told which of its outputs of nvme-cli are of one drive. " +
    "Run the same commands for one drive after another";
  throw new InputError({ source }, reason);
}

function* piecesIn(text: string, source: string): Generator<Piece> {
  const opening = /(?<=^|[\n[,}])[ \t]{0,16}\{\s*("|$)/g;
  let done = 0;
  for (let found; (found = opening.exec(text));) {
    yield* piecesOfText(text.slice(done, found.index));
    done = opening.lastIndex = endOfJson(text, found.index);
    yield pieceOfJson(jsonAt(text, found.index, done, source));
  }
  yield* piecesOfText(text.slice(done));
}

/** What follows a brace that is never closed is for the parser to refuse. */
function endOfJson(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === '"') inString = !inString;
    else if (text[at] === "{" && !inString) depth++;
    else if (text[at] === "}" && !inString && --depth === 0) return at + 1;
  }
  return text.length;
}

function jsonAt(text: string, start: number, end: number, source: string): Printout {
  const json = text.slice(start, end);
  try {
    return Printout.ofJson(parseJson(json, source), source);
  } catch (error) {
    // Again below as many lines as the file has there, for an error with the right line.
    parseJson(text.slice(0, start).replace(/[^\n]/g, "") + json, source);
    throw error;
  }
}

function pieceOfJson(document: Printout): Piece {
  // With --verbose, nvme-cli puts a log under the name of its device.
  const inner = document.keys.length === 1 ? document.members(/nvme/i) : [];
  for (const json of [document, ...inner]) {
    const [, name] = Object.entries(NVME_CLI_KEYS).find(([key]) => json.member(key)) ?? [];
    if (name) return { tool: "nvme-cli", name, lines: [], json };
  }
  return { tool, name: "json", lines: [], json: document };
}

function piecesOfText(text: string): Piece[] {
  // What follows the last line end is no line, so a table that ends there is seen to end the text.
  const lines = cleanLines(text.replace(/\n$/, ""));
  const pieces: Piece[] = [];
  const before: string[] = [];
  let inFarm = false;
  for (const line of lines) {
    const part = ANY_PART.test(line) ? PARTS.find(([start]) => start.test(line))![1] : undefined;
    // Seagate's FARM log repeats the model number.
    const isRepeated = inFarm && line.startsWith("Model Number:");
    inFarm = line.startsWith("Seagate Field Access") || inFarm && !part;
    if (part && !isRepeated) pieces.push({ ...part, lines: before.splice(0) });
    (pieces.at(-1)?.lines ?? before).push(line);
  }
  return pieces;
}
