/** What an importer is given, and what it gives. */

import type { TextPlace } from "../io/text_file.ts";
import type { Layout } from "../layout/descriptor.ts";

/** The options of `importLayout`. */
export interface ImportOptions {
  /** Folders in which to look for the source, and for what it includes or imports. */
  readonly include?: readonly string[];
  /** The C compiler with its flags, as a line or as a list of words. The default is `cc`. */
  readonly cc?: string | readonly string[];
}

/** A file, and the type in it that is wanted. */
export interface ImportSource extends ImportOptions {
  readonly path: string;
  /** What followed the `#`. */
  readonly name?: string;
  readonly include: readonly string[];
}

/** Translates one kind of source. It throws an `InputError` for what it cannot translate. */
export type Importer = (source: ImportSource) => Translation | Promise<Translation>;

/** A layout, and what the source says that a descriptor cannot hold. */
export interface Translation {
  readonly layout: Layout;
  /** The source's copyright and licence, in lines. */
  readonly licence?: string;
  /** A layout that has notes is validated, and its errors point into the source. */
  readonly notes?: Notes;
}

/** What the source says about a part of a descriptor. */
export interface Note {
  /** Makes an object a constant of the printed module. A layout with a `name` is one anyway. */
  readonly name?: string;
  /** Printed above it, unless its `title` says the same. */
  readonly comment?: string;
  readonly place?: TextPlace;
}

/** Notes on the objects of a descriptor, and on their keys: a field may be a mere `"u8"`. */
export class Notes {
  #notes = new Map<object, Map<string | undefined, Note>>();

  /** Notes something about an object, or about one key of it, such as of a layout's `fields`. */
  set(note: Note, object: object, key?: string): void {
    this.#notes.set(object, (this.#notes.get(object) ?? new Map()).set(key, note));
  }

  get(object: object, key?: string): Note | undefined {
    return this.#notes.get(object)?.get(key);
  }
}
