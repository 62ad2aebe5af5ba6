/** Runs the user's C compiler on a header, without a shell. */

import { printable, quote } from "../../io/errors.ts";
import { InputError } from "../../io/text_file.ts";
import { readBytes, statOf } from "../files.ts";
import { fs, paths } from "../host.ts";
import type { ImportSource } from "../translation.ts";
import { MAX_ELF_BYTES } from "./elf.ts";
import { isElf } from "./program.ts";

/**
 * They follow the user's flags, and so win: describe every type, used or not, in the object file
 * itself, and let no warning stop the build.
 */
const FLAGS = ["-g", "-fno-eliminate-unused-debug-types", "-fno-lto", "-w", "-x", "c"];

const MAX_MESSAGE_LINES = 4;

interface CompilerRun {
  readonly success: boolean;
  readonly stderr: Uint8Array;
}

/** The object file, with debug information, of a source that only includes the header. */
export function compile(header: string, source: ImportSource): Uint8Array {
  const bytes = outputOf("-c", header, source);
  if (isElf(bytes)) return bytes;
  throw new InputError(
    { source: source.path },
    "the compiler made no ELF file. Name a target that has them, " +
      'as in --cc "clang --target=x86_64-linux-gnu"',
  );
}

/** The header and all that it includes, with their macros expanded. */
export function preprocess(header: string, source: ImportSource): string {
  return new TextDecoder().decode(outputOf("-E", header, source));
}

function outputOf(
  stage: "-c" | "-E",
  header: string,
  { path, include, cc = "cc" }: ImportSource,
): Uint8Array {
  const refuse = (reason: string) => new InputError({ source: path }, reason);
  const attempt = <T>(failure: string, step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw reasonFor(error as Error, failure, refuse);
    }
  };
  const [program, ...own] = typeof cc === "string" ? wordsOf(cc) : cc;
  if (!program) throw refuse("--cc names no compiler");
  const folder = attempt("no temporary folder could be made", temporaryFolder);
  try {
    const output = paths.join(folder, "types.o");
    const folders = include.flatMap((folder) => ["-I", folder]);
    // This flag would move the types to another file.
    const kept = own.filter((flag) => !flag.startsWith("-gsplit-dwarf"));
    const args = [...kept, ...folders, stage, ...FLAGS, "-include", header, "-o", output, "-"];
    const outcome = attempt(`${quote(program)} did not start`, () => run(program, args));
    if (outcome === undefined) {
      throw refuse(
        `a header needs a C compiler, and there is no ${quote(program)}. Install gcc or clang, ` +
          'name yours with --cc, or run "bitframe import" where there is one and keep the module',
      );
    }
    if (!outcome.success) {
      throw refuse(`${quote(program)} could not compile it: ${messageIn(outcome.stderr)}`);
    }
    return statOf(output) ? readBytes(output, MAX_ELF_BYTES) : new Uint8Array();
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Splits a line at its spaces, except inside quotes. Nothing else in it is special. */
function wordsOf(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

// Under Deno, Node's modules would need permission to read the environment for these two.

function temporaryFolder(): string {
  if ("Deno" in globalThis) return Deno.makeTempDirSync({ prefix: "bitframe-" });
  return fs.mkdtempSync(paths.join(process.getBuiltinModule("node:os").tmpdir(), "bitframe-"));
}

/** Nothing if there is no such program. */
function run(program: string, args: string[]): CompilerRun | undefined {
  try {
    if ("Deno" in globalThis) {
      return new Deno.Command(program, { args, stdin: "null" }).outputSync();
    }
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const { status, stderr, error } = spawnSync(program, args);
    if (error) throw error;
    return { success: status === 0, stderr };
  } catch (error) {
    const { name, code } = Object(error);
    if (name !== "NotFound" && code !== "ENOENT") throw error;
  }
}

function reasonFor(error: Error, what: string, refuse: (reason: string) => Error): Error {
  if (error.name !== "NotCapable") return refuse(`${what}: ${printable(error.message)}`);
  // It keeps its class, by which the CLI knows a lack of permission.
  const { message } = refuse(
    "to compile it, Deno needs --allow-read, --allow-write and --allow-run",
  );
  return Object.assign(error, { message });
}

/** The compiler's first errors on one line, without its excerpts of the source. */
function messageIn(stderr: Uint8Array): string {
  const lines = new TextDecoder().decode(stderr).split(/\r?\n/).filter((line) => /^\S/.test(line));
  const errors = lines.filter((line) => /(error|note): /.test(line));
  const shown = (errors.length > 0 ? errors : lines).slice(0, MAX_MESSAGE_LINES);
  return printable(shown.join("; ")) || "it gave no reason";
}
