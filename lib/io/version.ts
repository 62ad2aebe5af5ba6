/** The release. `deno.json` has it too, but the npm tarball has no `deno.json`. */
export const VERSION = "0.1.0";
