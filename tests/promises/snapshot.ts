/** The snapshot of what releases promise: a text file for each topic, and a line for each promise. */

import { commandLines, exportedNames } from "./interface.ts";
import { layoutPaths, queryPaths } from "./key_paths.ts";
import { reportPaths, values } from "./results.ts";

export const TOPICS: Record<string, () => string[] | Promise<string[]>> = {
  exports: exportedNames,
  commands: commandLines,
  layouts: layoutPaths,
  queries: queryPaths,
  reports: reportPaths,
  v1_results: values,
};

const fileOf = (topic: string) => new URL(`snapshot/${topic}.txt`, import.meta.url);

export function promised(topic: string): Set<string> {
  return new Set(Deno.readTextFileSync(fileOf(topic)).split(/\r?\n/).filter(Boolean));
}

export function promise(topic: string, lines: Iterable<string>): void {
  Deno.writeTextFileSync(fileOf(topic), [...lines].sort().join("\n") + "\n");
}

/** Holds today's code against the file. A line that changed is both `broken` and `added`. */
export async function compare(topic: string) {
  const [before, now] = [promised(topic), new Set(await TOPICS[topic]())];
  return { now, broken: [...before.difference(now)], added: [...now.difference(before)] };
}
