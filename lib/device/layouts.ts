/** Finds a layout by its name: a bundled one, or that of a page which the user added. */

import * as ata from "../../layouts/ata/mod.ts";
import * as linux from "../../layouts/linux/mod.ts";
import * as nvme from "../../layouts/nvme/mod.ts";
import * as scsi from "../../layouts/scsi/mod.ts";
import { isRecord } from "../layout/spec.ts";
import { suggest } from "../layout/suggest.ts";
import { allPages } from "./catalogue.ts";
import type { NamedLayout } from "./core/page.ts";
import { anyLog } from "./nvme/logs.ts";

/** Every layout, by family and then by name. */
export function knownLayouts(): NamedLayout[] {
  return withPages([scsi, nvme, ata, linux].flatMap((family) => namedIn(Object.values(family))));
}

/** The layouts of what a drive sends. */
export function responseLayouts(): NamedLayout[] {
  const exported = [scsi, nvme, ata].flatMap((family) => Object.entries(family));
  const responses = exported.filter(([name]) => !name.endsWith("Command"));
  return withPages(namedIn(responses.map(([, value]) => value)));
}

function withPages(bundled: readonly NamedLayout[]): NamedLayout[] {
  // A layout with a case for each page, such as `scsi.log`, takes in the pages that were added.
  const current = [...allPages().map(({ layout }) => layout), anyLog()];
  return [...new Map([...bundled, ...current].map((layout) => [layout.name, layout])).values()];
}

function namedIn(values: readonly unknown[]): NamedLayout[] {
  return values.filter((value): value is NamedLayout =>
    isRecord(value) && "fields" in value && "name" in value
  )
    .sort((a, b) => a.name < b.name ? -1 : 1);
}

/** The layout of this name, if there is one. */
export function findLayout(name: string): NamedLayout | undefined {
  return knownLayouts().find((layout) => layout.name === name);
}

/** What to say of a name that none of `layouts` has. It may lack its family, or be misspelt. */
export function adviceOnLayout(
  name: string,
  layouts: readonly NamedLayout[],
  otherwise: string,
): string {
  const names = layouts.map((layout) => layout.name);
  return suggest(names.find((full) => full.endsWith(`.${name}`)) ?? name, names, otherwise);
}
