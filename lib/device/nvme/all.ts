/** The option `all` of `get-log` and `get-feature`. */

import { quote } from "../../io/errors.ts";
import type { Drive } from "../drive.ts";
import { OptionError, UnavailableError } from "../errors.ts";
import type { Pages, Result } from "../query.ts";
import { readEach } from "../read_each.ts";
import { paged } from "../result.ts";

/** Throws unless the options have either `one`, or `all` with nothing but those in `shared`. */
export function requireOneOrAll(
  command: string,
  one: string,
  options: object,
  shared: readonly string[] = [],
): void {
  const given = Object.entries(options)
    .flatMap(([name, value]) => value === undefined || value === false ? [] : [name]);
  if (!given.includes("all")) {
    if (given.includes(one)) return;
    throw new OptionError(`${command} needs the option ${quote(one)} or "all"`);
  }
  const stray = given.find((name) => name !== "all" && !shared.includes(name));
  if (stray) throw new OptionError(`${command} cannot take ${quote(stray)} together with "all"`);
}

/** Reads one page after another. One that cannot be had costs a warning, unless none can. */
export async function readAll<Item, Page>(
  drive: Drive,
  layout: string,
  items: AsyncIterable<Item>,
  what: (item: Item) => string,
  read: (item: Item) => Promise<Result<Page>>,
): Promise<Result<Pages<Page>>> {
  const { results, warnings } = await readEach(await Array.fromAsync(items), what, read);
  if (results.length === 0 && warnings.length > 0) {
    throw new UnavailableError(drive, "any page", warnings[0]);
  }
  return paged(layout, results, warnings);
}
