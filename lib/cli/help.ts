/** The help, from what each command says of itself. */

import { spellingsOf, usageOf, valueOf } from "./arguments.ts";
import type { Command, Flag } from "./command.ts";
import { wrap } from "./text_table.ts";

const TARGETS = "A target is a device, a capture, a dump (raw bytes or hex text), or - for " +
  "standard input. A device needs Deno's --allow-ffi, and a file --allow-read.";

const EXIT_CODES = "Exit codes: 0 done, 1 a check failed, 2 wrong usage or a bad file, " +
  "3 cannot open or no permission, 4 refused or not supported, 5 transport error or time-out, " +
  "6 cannot decode.";

type HelpRow = readonly [term: string, meaning: string];

/** What `bitframe --help` prints. */
export function overview(all: readonly Command[]): string {
  const width = Math.max(...all.map(({ name }) => name.length));
  const groups = [...Map.groupBy(all, ({ group }) => group)].map(([group, commands]) =>
    section(group, commands.map(({ name, summary }) => [name, summary]), width)
  );
  return [
    "bitframe reads SCSI, NVMe and SATA drives, and decodes binary layouts. It never changes a drive.",
    "Usage: bitframe <command> <target>... [flags]\n" +
    "       bitframe <command> --help\n" +
    "       bitframe --version",
    wrap(TARGETS),
    ...groups,
    wrap(EXIT_CODES),
  ].join("\n\n");
}

/** What `bitframe <command> --help` prints. */
export function commandHelp(command: Command): string {
  const { summary, details, operands, flags, examples } = command;
  const entries = flags.map(flagEntry);
  const width = Math.max(0, ...entries.map(([term]) => term.length));
  return [
    wrap(`${summary}.`),
    `Usage: ${usageOf(command)}`,
    details ? wrap(details) : operands[0]?.name === "target" && wrap(TARGETS),
    flags.length > 0 && section("Flags", entries, width),
    ["Examples:", ...examples.map((example) => `  bitframe ${example}`)].join("\n"),
  ].filter(Boolean).join("\n\n");
}

function flagEntry(flag: Flag): HelpRow {
  // A long list of choices would leave the other column no room.
  const named = flag.value && valueOf(flag).length > 32;
  const sentences = [
    flag.help,
    named && `One of ${flag.choices!.join(", ")}`,
    flag.repeatable && "May be repeated",
    flag.hints && `Short names: ${flag.hints.join(", ")}`,
  ];
  const term = `${spellingsOf(flag).join(", ")} ${named ? flag.value : valueOf(flag)}`.trimEnd();
  return [term, sentences.filter(Boolean).join(". ")];
}

function section(heading: string, entries: readonly HelpRow[], width: number): string {
  const lines = entries.map(([term, meaning]) => wrap(meaning, `  ${term.padEnd(width)}  `));
  return [`${heading}:`, ...lines].join("\n");
}
