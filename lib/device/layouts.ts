/** The layouts of responses by name. */

import type { Layout } from "../layout/descriptor.ts";

/** Every bundled layout of what a drive sends. */
export async function responseLayouts(): Promise<Map<string, Layout>> {
  const families = await Promise.all([
    import("../../layouts/scsi/mod.ts"),
    import("../../layouts/nvme/mod.ts"),
    import("../../layouts/ata/mod.ts"),
  ]);
  const exported = families.flatMap((family) => Object.entries<Layout>(family));
  return new Map(
    exported.flatMap(([constant, layout]) =>
      layout.name && !constant.endsWith("Command") ? [[layout.name, layout]] : []
    ),
  );
}
