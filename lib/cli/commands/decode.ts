/** The command `decode`. */

import type { Result } from "../../device/query.ts";
import { decoded, warned } from "../../device/result.ts";
import { decodePages, splitPages } from "../../device/scsi/dump_pages.ts";
import { declaredBy } from "../../device/scsi/sized.ts";
import { count } from "../../io/errors.ts";
import type { Context, Descriptor, Layout } from "../../layout/descriptor.ts";
import { planOf } from "../../layout/planner.ts";
import type { Invocation } from "../command.ts";
import { contextOf } from "../context.ts";
import type { ExitCode } from "../exit.ts";
import { fileType, readStart } from "../files.ts";
import { loadLayout } from "../layout_source.ts";
import { readDumpFile } from "../targets.ts";
import { showResults } from "../views.ts";

/** How much of a block device is read: all that comes before a disk's first partition. */
const MEDIUM_BYTES = 1024 * 1024;

/** The bundled layouts of which a dump may hold several, one after another. */
const PAGED = ["scsi.vpd", "scsi.log", "scsi.ses"];

export async function run(invocation: Invocation): Promise<ExitCode> {
  const [source, ...paths] = invocation.operands;
  const layout = await loadLayout(source);
  const context = contextOf(invocation, layout);
  return await showResults(invocation, paths, async (path) => {
    if (fileType(path) === "block device") return await decodeMedium(layout, path, context);
    const bytes = await readDumpFile(path, invocation);
    const pages = PAGED.includes(source)
      ? splitPages(bytes, declaredBy(layout as Layout, "pageLength"))
      : [];
    return pages.length > 1 ? decodePages(layout, pages, context) : decoded(layout, bytes, context);
  });
}

async function decodeMedium(layout: Descriptor, path: string, context: Context): Promise<Result> {
  const bytes = await readStart(path, Math.min(planOf(layout).fixedSize ?? Infinity, MEDIUM_BYTES));
  const start = `the first ${count(bytes.length, "byte")} stored on a block device`;
  return warned(decoded(layout, bytes, context), `this is ${start}, not its answer to a query`);
}
