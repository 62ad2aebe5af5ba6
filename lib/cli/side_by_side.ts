/** Works on many targets side by side, and gives the outcomes in the order of the arguments. */

import { UsageError } from "./exit.ts";
import { showProgress } from "./output.ts";

/** How many targets are open at once. One that hangs keeps its place only until its time-out. */
const SIDE_BY_SIDE = 64;

/** What came of one target. */
export type TargetOutcome<T> =
  | { readonly target: string; readonly value: T }
  | { readonly target: string; readonly error: unknown };

/** The work for one target. */
export type Work<T> = (target: string) => Promise<T>;

/** Yields each outcome as soon as those before it are out. An error costs only its own target. */
export async function* sideBySide<T>(
  targets: readonly string[],
  work: Work<T>,
  status?: () => string,
): AsyncGenerator<TargetOutcome<T>> {
  if (targets.indexOf("-") !== targets.lastIndexOf("-")) {
    throw new UsageError('Standard input can be read only once, but "-" is given again');
  }
  const pending = targets.map(() => Promise.withResolvers<TargetOutcome<T>>());
  const running = new Map<number, string>();
  let started = 0;

  async function lane(): Promise<void> {
    while (started < targets.length) {
      const index = started++;
      const target = targets[index];
      running.set(index, target);
      try {
        pending[index].resolve({ target, value: await work(target) });
      } catch (error) {
        pending[index].resolve({ target, error });
      }
      running.delete(index);
    }
  }

  using _progress = showProgress(() => status?.() || statusOf(running, started, targets.length));
  for (let i = 0; i < Math.min(SIDE_BY_SIDE, targets.length); i++) lane();
  for (let index = 0; index < targets.length; index++) {
    yield await pending[index].promise;
    // Thousands of results must not all stay in memory.
    delete pending[index];
  }
}

function statusOf(running: ReadonlyMap<number, string>, started: number, total: number): string {
  const [oldest] = running.values();
  if (oldest === undefined) return "";
  return `${total > 1 ? `${started - running.size} of ${total} done. ` : ""}Reading ${oldest}`;
}
