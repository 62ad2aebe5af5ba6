/** The rows of the commands for captures, for layouts, and for the CLI itself. */

import type { Command } from "../command.ts";
import { BIGINT, CONTEXT, INPUT_FORMAT, TIMEOUT, VIEWS } from "../flags.ts";

const LAYOUT = "A layout is the name of a bundled one, or a descriptor in a .json or .ts file.";

export const TOOL_COMMANDS: readonly Command[] = [
  {
    name: "capture",
    group: "Captures",
    summary: "Record all that a drive answers, in a file that every command takes as a target",
    details:
      "The target is a device, or a capture to copy with --redact. With --from there is none.",
    operands: [{ name: "target", optional: true }],
    flags: [
      { name: "output", letter: "o", value: "FILE", help: "Write here, not to standard output" },
      { name: "force", help: "Replace the file if it exists" },
      {
        name: "from",
        value: "LAYOUT=FILE",
        repeatable: true,
        excludes: ["timeout"],
        help: "Build the capture from a dump",
      },
      { name: "redact", help: "Replace serial numbers and world-wide names" },
      INPUT_FORMAT,
      TIMEOUT,
    ],
    examples: [
      "capture /dev/sg0 -o before.json",
      "capture before.json --redact -o public.json",
      "capture --from nvme.id-ctrl=id.bin --from nvme.smart-log=smart.bin -o drive.json",
    ],
    load: () => import("../commands/capture.ts"),
  },
  {
    name: "decode",
    group: "Layouts",
    summary: "Decode dumps with a layout",
    details: LAYOUT,
    operands: [{ name: "layout" }, { name: "file", repeatable: true }],
    flags: [CONTEXT, ...VIEWS, INPUT_FORMAT],
    examples: [
      "decode scsi.sense sense.hex",
      "decode my_page.json page.bin --explain",
      "decode scsi.log tape_log.bin --context deviceType=1",
    ],
    load: () => import("../commands/decode.ts"),
  },
  {
    name: "encode",
    group: "Layouts",
    summary: "Turn a value in JSON into bytes",
    details: `${LAYOUT} The file holds a value, or a whole document that decode printed. ` +
      "On a terminal the bytes are shown as a hex dump.",
    operands: [{ name: "layout" }, { name: "file" }],
    flags: [CONTEXT, { name: "hex", help: "Print the bytes as a hex dump" }],
    examples: ["encode scsi.inquiry value.json > inquiry.bin", "encode my_page.json - --hex"],
    load: () => import("../commands/encode.ts"),
  },
  {
    name: "size",
    group: "Layouts",
    summary: "Print the size of a layout in bytes",
    details: `${LAYOUT} Where the size depends on the value, the file holds one in JSON.`,
    operands: [{ name: "layout" }, { name: "file", optional: true }],
    flags: [CONTEXT],
    examples: ["size nvme.smart-log", "size scsi.inquiry value.json"],
    load: () => import("../commands/size.ts"),
  },
  {
    name: "layouts",
    group: "Layouts",
    summary: "List the bundled layouts, or show the bytes and bits of one",
    details: LAYOUT,
    operands: [{ name: "layout", optional: true }],
    flags: [],
    examples: ["layouts", "layouts nvme.smart-log", "layouts my_page.json"],
    load: () => import("../commands/layouts.ts"),
  },
  {
    name: "schema",
    group: "Layouts",
    summary: "Print the JSON Schema of the data that a layout gives",
    details: LAYOUT,
    operands: [{ name: "layout" }],
    flags: [{ name: "document", help: "Describe the whole document, not just its data" }, BIGINT],
    examples: ["schema scsi.inquiry", "schema nvme.smart-log --document --bigint string"],
    load: () => import("../commands/schema.ts"),
  },
  {
    name: "completion",
    group: "Shell",
    summary: "Print a completion script",
    operands: [{ name: "shell", choices: ["bash", "zsh"] }],
    flags: [],
    examples: [
      "completion bash > ~/.local/share/bash-completion/completions/bitframe",
      "completion zsh > ~/.zfunc/_bitframe",
    ],
    load: () => import("../commands/completion.ts"),
  },
];
