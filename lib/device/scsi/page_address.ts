/** How log and mode pages are chosen: by a page code and a subpage code. */

import type { Descriptor } from "../../layout/descriptor.ts";
import { OptionError } from "../errors.ts";
import { hexCode, pageNumber, parseInteger } from "../options.ts";
import { quote } from "../../io/errors.ts";

/** A page code and a subpage code. */
export type Address = readonly [page: number, subpage: number];

/** The subpage code that stands for all the subpages of a page. */
export const ALL_SUBPAGES = 0xff;

/** The options that `log` and `mode` share. */
export interface SubpageOptions {
  /** A page code or a short name, with an optional subpage after a comma: `"0x0d,1"`. */
  readonly page?: number | string;
  /** The subpage code. */
  readonly subpage?: number;
  /** Every page that the device has. */
  readonly all?: boolean;
  /** Decodes the page, from its page code on, in place of the bundled layout. */
  readonly layout?: Descriptor;
  /** The peripheral device type. The default is what the device says, and for a dump a disk. */
  readonly deviceType?: number;
}

/** The page that the options name, if they name one. */
export function addressOf(
  options: SubpageOptions,
  names: { readonly [name: string]: Address },
): Address | undefined {
  checkPageChoice(options);
  if (options.page === undefined) {
    if (options.subpage === undefined) return undefined;
    throw new OptionError('The option "subpage" needs the option "page"');
  }
  const [page, suffix] = typeof options.page === "string"
    ? options.page.split(/,(.*)/s)
    : [options.page, undefined] as const;
  const named = pageNumber(page, names, 0x3f);
  const [code, implied] = typeof named === "number" ? [named, 0] : named;
  if (suffix === undefined) return [code, options.subpage ?? implied];
  if (options.subpage !== undefined) throw new OptionError("The subpage is given twice");
  const subpage = parseInteger(suffix);
  if (subpage !== undefined && subpage <= ALL_SUBPAGES) return [code, Number(subpage)];
  throw new OptionError(`Cannot use subpage ${quote(suffix)}: subpages go from 00h to FFh`);
}

/** Throws if the options ask for all pages and also for something that needs a single one. */
export function checkPageChoice(options: SubpageOptions): void {
  const single = (["page", "layout"] as const).find((name) => options[name] !== undefined);
  if (options.all && single) {
    throw new OptionError(`The options "all" and ${quote(single)} exclude each other`);
  }
}

/** `0Dh`, or with a subpage `0Dh/01h`. */
export function addressText([page, subpage]: Address): string {
  return subpage === 0 ? hexCode(page) : `${hexCode(page)}/${hexCode(subpage)}`;
}

/** Whether both name the same page. */
export function sameAddress(a: Address, b: Address): boolean {
  return a[0] === b[0] && a[1] === b[1];
}
