/** Settings for `fc.assert`: seeded and brief, unless `FUZZ_RUNS` or `FUZZ_SEED` says otherwise. */
export function fuzzing(runs = 200): { numRuns: number; seed: number } {
  return {
    numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? runs),
    seed: Number(Deno.env.get("FUZZ_SEED") ?? 1),
  };
}
