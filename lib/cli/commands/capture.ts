/** The command `capture`. */

import type { Capture } from "../../device/capture/capture.ts";
import { checkDestination, writeCapture } from "../../device/capture/file.ts";
import { formatCapture } from "../../device/capture/format.ts";
import { type Dump, fileDumps } from "../../device/capture/from_dumps.ts";
import { redact } from "../../device/capture/redact.ts";
import { sweep as record } from "../../device/capture/sweep.ts";
import { count, quote } from "../../io/errors.ts";
import type { Invocation } from "../command.ts";
import { Exit, type ExitCode, UsageError } from "../exit.ts";
import { showProgress, warn, write } from "../output.ts";
import { openTarget, readDumpFile } from "../targets.ts";

export async function run(invocation: Invocation): Promise<ExitCode> {
  const [target] = invocation.operands;
  const path = invocation.value("output") ?? "-";
  const force = invocation.has("force");
  if ((target !== undefined) === invocation.has("from")) {
    throw new UsageError("capture takes either a target, or dumps with --from LAYOUT=FILE");
  }
  if (target !== undefined && invocation.has("input-format")) {
    throw new UsageError("--input-format is for the dumps of --from");
  }
  if (path === "-" && force) throw new UsageError("--force is for the file of --output");
  if (path !== "-") await checkDestination(path, { force });

  const recorded = target === undefined
    ? await fromDumps(invocation)
    : await fromDrive(target, invocation);
  const capture = invocation.has("redact") ? redact(recorded) : recorded;
  if (path === "-") write(formatCapture(capture));
  else await writeCapture(path, capture, { force });
  return Exit.ok;
}

async function fromDrive(path: string, invocation: Invocation): Promise<Capture> {
  using target = await openTarget(path, invocation);
  if (target.type === "dump") {
    throw new UsageError(`${quote(path)} is a dump. Say what it holds, with --from LAYOUT=FILE`);
  }
  let status = `Reading ${path}`;
  using _progress = showProgress(() => status);
  const { capture, warnings } = await record(target.drive, {
    onProgress: ({ done, what }) => status = `${count(done, "response")} so far. Reading ${what}`,
  });
  for (const warning of warnings) warn(`${path}: warning: ${warning}`);
  return capture;
}

async function fromDumps(invocation: Invocation): Promise<Capture> {
  const dumps: Dump[] = [];
  for (const pair of invocation.values("from")) {
    const [, layout, path] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (path === undefined) {
      throw new UsageError(
        `--from cannot be ${quote(pair)}. It is LAYOUT=FILE, such as nvme.smart-log=smart.bin`,
      );
    }
    dumps.push({ layout, bytes: await readDumpFile(path, invocation) });
  }
  const { capture, warnings } = await fileDumps(dumps);
  for (const warning of warnings) warn(`warning: ${warning}`);
  return capture;
}
