/** The top layer: what a query is, and what the table says about it. */

import type { Context, Descriptor } from "../layout/descriptor.ts";
import type { Drive, DriveRequest } from "./drive.ts";

/** One response inside a result, with all that is needed to decode it again. */
export interface Part {
  /** Where its value is in `data`: `[]` for all of it, or such as `["pages", 2]`. */
  readonly path: readonly (string | number)[];
  /** What it was decoded with. */
  readonly descriptor: Descriptor;
  /** The context that it was decoded in. */
  readonly context?: Context;
  /** The response. */
  readonly bytes: Uint8Array;
}

/** What a query gives. */
export interface Result<Data = unknown> {
  /** The name of the layout, such as `scsi.inquiry`. */
  readonly layout: string;
  /** The decoded response. */
  readonly data: Data;
  /** What was odd, but did not stop the query. */
  readonly warnings: readonly string[];
  /** The response; where there are several, one after another. */
  readonly bytes: Uint8Array;
  /** Each response. */
  readonly parts: readonly Part[];
}

/** The data of a result with several pages. */
export interface Pages<Page> {
  /** The pages, in the order in which they were read. */
  readonly pages: readonly Page[];
}

/** A response, and the key that a capture files it under. */
export type Filed = readonly [key: string, bytes: Uint8Array];

/** What a query module exports, under the name `query`. */
export interface Query<Options = NoOptions, Data = unknown> {
  /** Reads a drive. The options and the protocol have been held against the table. */
  run(drive: Drive, options: Options): Promise<Result<Data>>;
  /** Decodes a dump of one page or several. Absent where a dump makes no sense. */
  decode?(bytes: Uint8Array, options: Options): Result<Data>;
  /**
   * Yields what a capture should hold; the sweep reads each and survives its failure. Lists of pages
   * come from `drive.recall`, which records too. If that throws, only this query's turn ends.
   */
  sweep(drive: Drive): Iterable<DriveRequest> | AsyncIterable<DriveRequest>;
  /** By the name of a layout: how `capture --from <layout>=<file>` files a dump. */
  readonly dumps?: { readonly [layout: string]: (bytes: Uint8Array) => Iterable<Filed> };
}

/** The options of a query that has none. */
export type NoOptions = Record<never, never>;

/** An option of a query. Its flag is its name in kebab case. */
export interface Option {
  /**
   * What the query gets. `"flag"`: a boolean. `"integer"`: a number. `"bigint"`: a number or a bigint.
   * `"text"`: a string. `"page"`: a number, or a string for `pageNumber`. `"layout"`: a descriptor,
   * which the CLI loads from a file.
   */
  readonly type: "flag" | "integer" | "bigint" | "text" | "page" | "layout";
  /** One line of help. */
  readonly help: string;
  /** The query cannot read a drive without it. */
  readonly required?: boolean;
  /** The largest `"integer"`. The smallest is 0. */
  readonly max?: number;
  /** All the values of a `"text"`, or the short names of a `"page"`. */
  readonly choices?: readonly string[];
}

/** A row of the table of queries. Its key is the name of the method. */
export interface Row {
  /** The name of the command. */
  readonly command: string;
  /** The drives that it is for. `"ata"` is SCSI with a SATA drive behind it. */
  readonly protocols: readonly ("scsi" | "ata" | "nvme")[];
  /** One line of help. */
  readonly summary: string;
  /** The options by name. */
  readonly options?: { readonly [name: string]: Option };
  /** Command lines without the name of the program, such as `inquiry /dev/sg0`. */
  readonly examples: readonly string[];
  /** The command that does the like for the other protocol. */
  readonly counterpart?: string;
  /** Imports the module. With a literal path, Deno needs no read permission for it. */
  load(): Promise<{ readonly query: Query<never> }>;
}

/** A row for each method of an interface. */
export type Rows<Methods> = { readonly [Method in keyof Methods]: Row };
