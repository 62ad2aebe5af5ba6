/** The rows of the commands that judge drives. */

import type { Command, Flag } from "../command.ts";
import { BIGINT, INPUT_FORMAT, TIMEOUT } from "../flags.ts";

const TARGETS = "A target is a device, a capture, or with --as a dump.";

/** The flags that all three have, with the formats that are a command's own. */
function shared(...formats: string[]): Flag[] {
  return [
    { name: "as", value: "LAYOUT", help: "What the dumps hold, such as nvme.smart-log" },
    {
      name: "format",
      value: "FORMAT",
      choices: ["table", "json", ...formats],
      help: "How to print the result; the default is table",
    },
    { name: "json", excludes: ["format"], help: "The same as --format json" },
    BIGINT,
    INPUT_FORMAT,
    TIMEOUT,
  ];
}

export const REPORT_COMMANDS: readonly Command[] = [
  {
    name: "health",
    group: "Validation",
    summary:
      "One summary for any drive: identity, temperature, hours, wear, errors and its verdict",
    details: `${TARGETS} It only reports: for an exit code that judges, use "check".`,
    operands: [{ name: "target", repeatable: true }],
    flags: shared("prometheus"),
    examples: [
      "health /dev/nvme0 /dev/sda",
      "health smart.bin --as nvme.smart-log --json",
      "health /dev/sd? --format prometheus",
    ],
    load: () => import("../commands/health.ts"),
  },
  {
    name: "check",
    group: "Validation",
    summary: "Judge drives by their own thresholds, by your rules, or by the standards",
    details: `${TARGETS} Without rules or --conformance it is the default check: the drive's ` +
      "verdict, critical warnings, spare, temperature, self-tests and pre-fail attributes. " +
      "It exits 1 if a check failed, and 0 only if something was tested and nothing was left open.",
    operands: [{ name: "target", repeatable: true }],
    flags: [
      { name: "rules", value: "FILE", repeatable: true, help: "Your rules, in JSON or YAML" },
      {
        name: "expect",
        value: "RULE",
        repeatable: true,
        help: "One rule: <query>.<path>, then == != < <= > >= in, matches, present or absent",
      },
      { name: "conformance", help: "Hold each response against its layout and the others" },
      { name: "defaults", help: "Add the default check to the rules or to --conformance" },
      ...shared("junit", "ocp"),
    ],
    examples: [
      "check /dev/nvme0 /dev/sda",
      "check /dev/sd? --rules examples/acceptance.yaml --format junit",
      "check /dev/nvme0 --expect 'health.temperature < 60'",
      "check /dev/sda --expect 'ata-smart.attributes[id=5].raw == 0'",
      "check drive.json --conformance",
    ],
    load: () => import("../commands/check.ts"),
  },
  {
    name: "diff",
    group: "Validation",
    summary: "Compare a drive with an earlier capture, field by field",
    details: `${TARGETS} It exits 1 if something changed that use alone does not explain.`,
    operands: [{ name: "before" }, { name: "after" }],
    flags: shared("junit", "ocp"),
    examples: ["diff before.json /dev/sda", "diff before.json after.json --json"],
    load: () => import("../commands/diff.ts"),
  },
];
