/** The bundled layouts by name. A name's first word says which family to load. */

import type { Layout } from "../layout/descriptor.ts";

/** A layout that has a name. */
export type NamedLayout = Layout & { readonly name: string };

/** The paths are literal, so that Deno needs no read permission for them. */
export const FAMILIES: ReadonlyMap<string, () => Promise<object>> = new Map(Object.entries({
  scsi: () => import("../../layouts/scsi/mod.ts"),
  nvme: () => import("../../layouts/nvme/mod.ts"),
  ata: () => import("../../layouts/ata/mod.ts"),
  linux: () => import("../../layouts/linux/mod.ts"),
}));

/** Whether a value has the shape of a layout. Only planning tells if it is a good one. */
export function isLayout(value: unknown): value is Layout {
  return typeof value === "object" && value !== null && "fields" in value;
}

/** The bundled layout of this name, if there is one. */
export async function bundledLayout(name: string): Promise<NamedLayout | undefined> {
  const module = await FAMILIES.get(name.split(".")[0])?.();
  return namedIn(module ?? {}).find((layout) => layout.name === name);
}

/** Every bundled layout, by family and then by name. */
export async function bundledLayouts(): Promise<NamedLayout[]> {
  const modules = await Promise.all([...FAMILIES.values()].map((load) => load()));
  return modules.flatMap((module) => namedIn(module).sort((a, b) => a.name < b.name ? -1 : 1));
}

function namedIn(module: object): NamedLayout[] {
  return Object.values(module).filter((value) => isLayout(value) && value.name !== undefined);
}
