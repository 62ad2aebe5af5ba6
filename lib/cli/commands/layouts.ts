/** The command `layouts`. */

import { count, printable } from "../../io/errors.ts";
import type { Plan } from "../../layout/plan.ts";
import { planOf } from "../../layout/planner.ts";
import { bundledLayouts } from "../bundled.ts";
import type { Invocation } from "../command.ts";
import { Exit, type ExitCode } from "../exit.ts";
import { loadLayout } from "../layout_source.ts";
import { layoutTable } from "../layout_table.ts";
import { print } from "../output.ts";
import { textTable } from "../text_table.ts";

export async function run({ operands: [source] }: Invocation): Promise<ExitCode> {
  if (source === undefined) {
    const rows = (await bundledLayouts()).map((layout) => [
      layout.name,
      String(planOf(layout).fixedSize ?? "varies"),
      layout.title ?? "",
    ]);
    print(textTable(["Layout", { heading: "Bytes", right: true }, "Title"], rows));
  } else {
    const plan = planOf(await loadLayout(source));
    print([...headingOf(plan, source).map(printable), "", layoutTable(plan)].join("\n"));
  }
  return Exit.ok;
}

function headingOf(
  { name, root, fixedSize, contextUses, contextDefaults }: Plan,
  source: string,
): string[] {
  const title = root.node.type === "struct" ? root.node.layout.title : undefined;
  const context = [...contextUses.keys()].map((name) =>
    Object.hasOwn(contextDefaults, name) ? `${name} (default ${contextDefaults[name]})` : name
  );
  return [
    (name ?? source) + (title ? `: ${title}` : ""),
    `Size: ${fixedSize === undefined ? "varies" : count(fixedSize, "byte")}`,
    ...(context.length > 0 ? [`Context: ${context.join(", ")}`] : []),
  ];
}
