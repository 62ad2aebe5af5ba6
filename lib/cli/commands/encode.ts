/** The command `encode`. */

import { encodeOnce } from "../../codec/walker/encoder.ts";
import { concat } from "../../device/result.ts";
import { debugDump } from "../../io/hex.ts";
import type { Invocation } from "../command.ts";
import { contextOf } from "../context.ts";
import { Exit, type ExitCode } from "../exit.ts";
import { loadLayout } from "../layout_source.ts";
import { write } from "../output.ts";
import { readValues } from "../value_source.ts";

export async function run(invocation: Invocation): Promise<ExitCode> {
  const [source, path] = invocation.operands;
  const layout = await loadLayout(source);
  const context = contextOf(invocation, layout);
  const values = await readValues(path, layout, context);
  const bytes = concat(values.map((value) => encodeOnce(layout, value as never, { context })));
  write(invocation.has("hex") || Deno.stdout.isTerminal() ? debugDump(bytes) : bytes);
  return Exit.ok;
}
