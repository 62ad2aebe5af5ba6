/** Loads a module for the first drive that needs it. */

/** Keeps the promise, since each `import()` takes a millisecond even when the module is loaded. */
export function once<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return () => loading ??= load();
}
