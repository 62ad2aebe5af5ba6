import { readDump } from "../../lib/io/hex_text/mod.ts";
import { readCorpus } from "./corpus.ts";

/** The response that a file of the corpus holds, as raw bytes or as hex text. */
export function readCorpusDump(name: string): Uint8Array {
  return readDump(readCorpus(name), name);
}
