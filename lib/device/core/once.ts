/** Loads a module for the first drive that needs it. */

/** An `import()` takes a millisecond even for a module that is loaded, and a lot has many drives. */
export function once<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return () => loading ??= load();
}
