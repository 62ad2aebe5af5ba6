/** Reads the pages that a device lists, without letting one bad page cost the others. */

import { DecodeError } from "../io/errors.ts";
import { ResponseError, UnavailableError } from "./errors.ts";

/**
 * Reads one page after another. A page that is refused, is another page or does not decode becomes
 * a warning; a device that stops answering is still an error.
 */
export async function readEach<Page, R>(
  pages: readonly Page[],
  what: (page: Page) => string,
  read: (page: Page) => Promise<R>,
): Promise<{ results: R[]; warnings: string[] }> {
  const results = [];
  const warnings = [];
  for (const page of pages) {
    try {
      results.push(await read(page));
    } catch (error) {
      if (error instanceof DecodeError) warnings.push(`${what(page)}: ${error.message}`);
      else if (error instanceof UnavailableError || error instanceof ResponseError) {
        warnings.push(`${what(page)}: ${error.reason}`);
      } else throw error;
    }
  }
  return { results, warnings };
}
