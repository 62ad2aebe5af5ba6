/** The command `size`. */

import { size } from "../../codec/api.ts";
import type { Invocation } from "../command.ts";
import { contextOf } from "../context.ts";
import { Exit, type ExitCode } from "../exit.ts";
import { loadLayout } from "../layout_source.ts";
import { print } from "../output.ts";
import { readValues } from "../value_source.ts";

export async function run(invocation: Invocation): Promise<ExitCode> {
  const [source, path] = invocation.operands;
  const layout = await loadLayout(source);
  const context = contextOf(invocation, layout);
  const values = path === undefined ? [undefined] : await readValues(path, layout, context);
  const sizes = values.map((value) => size(layout, value as never, { context }));
  print(String(sizes.reduce((total, bytes) => total + bytes, 0)));
  return Exit.ok;
}
