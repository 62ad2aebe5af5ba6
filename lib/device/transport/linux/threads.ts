/**
 * Runs the libc calls that can hang, on threads of our own.
 *
 * On the main thread, Deno's `nonblocking` calls will not do: they share a bounded pool that hung
 * drives would fill, and they keep the process alive. Nor will a Web Worker, for the last reason.
 * A worker of `node:worker_threads` can be unreferenced, and from source text it needs no permission.
 *
 * A worker is slow to start. With `nonblocking` calls one serves many drives, but loses `errno`.
 */

import type { Worker } from "node:worker_threads";
import { LIBC, type LibcResult } from "./libc.ts";

/** A call of a libc function that returns an `int`. */
export interface Call {
  /** The name of the function. */
  readonly symbol: string;
  /** The types of its parameters. */
  readonly parameters: readonly Deno.NativeType[];
  /** Bytes are copied to the thread, unless a `SharedArrayBuffer` holds them. */
  readonly args: readonly (number | bigint | Uint8Array | null)[];
  /** It is known to keep a thread busy, so it does not wait for one that is. */
  readonly slow?: boolean;
  /** It may share a worker with other calls. Its `errno` is then 0. */
  readonly shared?: boolean;
}

/** What a call returned, and how long it took on its thread. */
export interface TimedOutcome extends LibcResult {
  readonly milliseconds: number;
}

/** A call that has begun. It does not keep the process alive: wait for it {@linkcode within} a time. */
export interface Running {
  /** Settles when the function returns, which may be never. */
  readonly outcome: Promise<TimedOutcome>;
}

const THREAD_SOURCE = `
  const { parentPort, workerData: inCall } = require("node:worker_threads");
  const bind = (name, type) => Deno.dlopen("${LIBC}", { [name]: type }).symbols[name];
  const errno = new Deno.UnsafePointerView(
    bind("__errno_location", { parameters: [], result: "pointer" })(),
  );
  const bound = {};
  // The kernel writes to the buffers of a call until it returns.
  const held = new Set();
  parentPort.on("message", ({ id, symbol, parameters, args, shared }) => {
    bound[symbol] ??= bind(symbol, { parameters, result: "i32", nonblocking: Boolean(shared) });
    held.add(args);
    Atomics.add(inCall, 0, 1);
    const start = performance.now();
    const answer = (result, errno) => {
      held.delete(args);
      Atomics.sub(inCall, 0, 1);
      parentPort.postMessage({ id, result, errno, milliseconds: performance.now() - start });
    };
    const result = bound[symbol](...args);
    if (shared) result.then((result) => answer(result, 0));
    else answer(result, errno.getInt32());
  });
  parentPort.postMessage({ id: 0 });
`;

/** How long a call waits for a busy thread before it is worth a new one, in milliseconds. */
const PATIENCE = 50;

/** How long after a deadline an answer still counts, in milliseconds. */
const LAST_CALL = 20;

/** Each thread costs about 12 MB, so a burst does not leave more than these behind. */
const MAX_IDLE = 8;

/** Deno runs this many `nonblocking` calls of one worker at once, and queues the rest. */
const NONBLOCKING_CALLS = 32;

/** A worker, and the calls that it has been given. */
class Thread {
  readonly #worker: Worker;
  readonly #pending = new Map<number, PromiseWithResolvers<TimedOutcome>>();
  /** How many of them the worker has begun. */
  readonly #inCall = new Int32Array(new SharedArrayBuffer(4));
  #lastId = 0;
  readonly ready: Promise<unknown>;

  constructor(type: typeof Worker, onError: () => void) {
    // By default the environment is copied, which Deno would prompt for.
    this.#worker = new type(THREAD_SOURCE, { eval: true, env: {}, workerData: this.#inCall });
    this.#worker.on("message", ({ id, ...outcome }: TimedOutcome & { id: number }) => {
      this.#pending.get(id)!.resolve(outcome);
      this.#pending.delete(id);
    }).on("error", (error: unknown) => {
      onError();
      for (const { reject } of this.#pending.values()) reject(error);
    });
    this.ready = this.#expect(0).then(() => this.#worker.unref());
  }

  get inCall(): number {
    return Atomics.load(this.#inCall, 0);
  }

  run(call: Call): Promise<TimedOutcome> {
    const id = ++this.#lastId;
    this.#worker.postMessage({ ...call, id });
    return this.#expect(id);
  }

  terminate(): void {
    this.#worker.terminate();
  }

  #expect(id: number): Promise<TimedOutcome> {
    const answer = Promise.withResolvers<TimedOutcome>();
    this.#pending.set(id, answer);
    return answer.promise;
  }
}

interface Waiter {
  readonly resolve: (thread: Thread) => void;
  readonly reject: (error: unknown) => void;
  impatient: boolean;
}

/** Threads that each run up to `width` calls at once. There is no limit that hung calls could use up. */
class Pool {
  readonly #threads = new Set<Thread>();
  /** A thread is here once for each further call that it can take. */
  #idle: Thread[] = [];
  readonly #waiting: Waiter[] = [];
  #starting = false;

  constructor(readonly width: number) {}

  async begin(call: Call): Promise<Running> {
    const thread = this.#idle.pop() ?? await this.#next(call.slow);
    const outcome = thread.run(call).then((outcome) => {
      this.#release(thread);
      return outcome;
    });
    return { outcome };
  }

  async #next(impatient = false): Promise<Thread> {
    const { promise, resolve, reject } = Promise.withResolvers<Thread>();
    const waiter = { resolve, reject, impatient };
    this.#waiting.push(waiter);
    const timer = setInterval(() => {
      // A thread that is between calls waits for the main one, which a new thread would only slow.
      waiter.impatient ||= !this.#starting &&
        this.#threads.values().every(({ inCall }) => inCall === this.width);
      this.#grow();
    }, PATIENCE);
    this.#grow();
    return await promise.finally(() => clearInterval(timer));
  }

  /** Starts threads one at a time, so that quick drives share a few however many they are. */
  async #grow(): Promise<void> {
    const [first] = this.#waiting;
    if (this.#starting || !first || !first.impatient && this.#threads.size > 0) return;
    this.#starting = true;
    try {
      // In the single file a static import would load Node's modules for every command.
      const { Worker } = await import("node:worker_threads");
      const thread: Thread = new Thread(Worker, () => this.#forget(thread));
      this.#threads.add(thread);
      await thread.ready;
      for (let call = 0; call < this.width; call++) this.#release(thread);
    } catch (error) {
      this.#waiting.shift()?.reject(error);
    }
    this.#starting = false;
    this.#grow();
  }

  #release(thread: Thread): void {
    const waiter = this.#waiting.shift();
    if (waiter) waiter.resolve(thread);
    else if (this.width > 1 || this.#idle.length < MAX_IDLE) this.#idle.push(thread);
    else {
      this.#forget(thread);
      thread.terminate();
    }
  }

  #forget(thread: Thread): void {
    this.#threads.delete(thread);
    this.#idle = this.#idle.filter((other) => other !== thread);
  }
}

const [alone, together] = [new Pool(1), new Pool(NONBLOCKING_CALLS)];

/** Begins a call as soon as a thread has room for it. */
export function begin(call: Call): Promise<Running> {
  return (call.shared ? together : alone).begin(call);
}

/** What the promise gives, or undefined once the time is up. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  const deadline = Promise.withResolvers<undefined>();
  let timer = setTimeout(() => {
    // If this thread was held up, as by a paused pager, the answer may be waiting behind the timer.
    timer = setTimeout(() => deadline.resolve(undefined), LAST_CALL);
  }, milliseconds);
  try {
    return await Promise.race([promise, deadline.promise]);
  } finally {
    clearTimeout(timer);
  }
}
