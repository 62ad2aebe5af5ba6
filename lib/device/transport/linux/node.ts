/** An open device node: one call at a time, each with a deadline. */

import { type ErrorSource, OpenError, TimeoutError, TransportError } from "../../core/errors.ts";
import { cString, describeErrno, Errno, type LibcResult } from "./libc.ts";
import { openFailure } from "./locate.ts";
import { begin, type Call, type TimedOutcome, within } from "./threads.ts";

const O_RDONLY = 0;
const O_RDWR = 2;
const O_NONBLOCK = 0o4000;
const O_CLOEXEC = 0o2000000;
const O_DIRECT = globalThis.Deno?.build.arch === "aarch64" ? 0o200000 : 0o40000;

/** How often a controller that is resetting is tried, in milliseconds. */
const RETRY = 100;

/** How to open a node. */
export interface NodeOptions extends ErrorSource {
  /** The deadline of each call, in milliseconds. */
  readonly timeout: number;
  /** Opens for writing too. */
  readonly allowWrites: boolean;
  /** What the driver asks of a process that sends more than the simplest commands. */
  readonly capability: "CAP_SYS_RAWIO" | "CAP_SYS_ADMIN";
  /** Reads of the medium go past the page cache. */
  readonly direct?: boolean;
  /** Which drive is meant, where one node leads to many. */
  readonly member?: string;
  /** A call that fails has done nothing, so it may be made a second time to learn why. */
  readonly repeatable?: boolean;
}

/** What a transport needs of a node. */
export interface Ioctls extends ErrorSource {
  /** Resolves with what the ioctl returned, and rejects for −1. The argument must be shared. */
  ioctl(request: bigint, argument: Uint8Array | null): Promise<number>;
  /** Releases the node, once no call is using it. */
  close(): void;
}

/**
 * By drive, the calls that missed their deadline and have still not returned. Later calls wait for
 * them, so that a hung drive holds one thread however often it is opened.
 */
const overdue = new Map<string, Promise<unknown>>();

/** An open device node. */
export class DeviceNode implements Ioctls {
  readonly target: string;
  readonly #drive: string;
  readonly #timeout: number;
  readonly #capability: string;
  readonly #repeatable: boolean;
  #descriptor?: number;
  #closed = false;
  /** Settles when the calls so far have returned or timed out. */
  #turn: Promise<unknown> = Promise.resolve();
  /** Settles when the last call has really returned. */
  #returned: Promise<unknown> = Promise.resolve();

  private constructor(
    path: string,
    { target, timeout, capability, member, repeatable = false }: NodeOptions,
  ) {
    this.target = target;
    this.#drive = `${path} ${member}`;
    this.#timeout = timeout;
    this.#capability = capability;
    this.#repeatable = repeatable;
  }

  /** Opens without waiting for a medium, and without changing one. */
  static async open(path: string, options: NodeOptions): Promise<DeviceNode> {
    const node = new DeviceNode(path, options);
    const flags = (options.allowWrites ? O_RDWR : O_RDONLY) | O_CLOEXEC |
      (options.direct ? O_DIRECT : O_NONBLOCK);
    try {
      await node.#open(path, flags);
      return node;
    } catch (error) {
      // An open that timed out may yet succeed.
      node.close();
      throw error;
    }
  }

  async #open(path: string, flags: number): Promise<void> {
    for (const deadline = performance.now() + this.#timeout; performance.now() < deadline;) {
      // int open(const char *path, int flags);
      const { result, errno } = await this.#call(
        { symbol: "open", parameters: ["buffer", "i32"], args: [cString(path), flags] },
        ({ result }) => this.#descriptor = result < 0 ? undefined : result,
      );
      if (result >= 0) return;
      // The NVMe driver gives EAGAIN until the controller is live.
      if (errno !== Errno.EAGAIN) throw new OpenError(this, openFailure(errno));
      await new Promise((resolve) => setTimeout(resolve, RETRY));
    }
    const reason = `its controller is resetting or dead, and was not live within ${this.#seconds}`;
    throw new TimeoutError(this, reason);
  }

  get #seconds(): string {
    return `${this.#timeout / 1000} s`;
  }

  ioctl(request: bigint, argument: Uint8Array | null): Promise<number> {
    const answer = this.#turn.then(async () => {
      // int ioctl(int descriptor, unsigned long request, void *argument);
      const { result, errno } = await this.#call({
        symbol: "ioctl",
        parameters: ["i32", "u64", "buffer"],
        args: [this.#descriptor!, request, argument],
      });
      if (result === -1) throw ioctlError(this, errno, this.#capability);
      return result;
    });
    this.#turn = answer.catch(() => {});
    return answer;
  }

  /** Reads the medium into a shared buffer, one read at a time. */
  pread(buffer: Uint8Array, offset: number): Promise<TimedOutcome> {
    // ssize_t pread(int descriptor, void *buffer, size_t count, off_t offset);
    return this.#call({
      symbol: "pread",
      parameters: ["i32", "buffer", "u64", "i64"],
      // Its first byte gives the address. Posting a view takes time for each byte of it.
      args: [this.#descriptor!, buffer.subarray(0, 1), BigInt(buffer.length), BigInt(offset)],
      slow: true,
    });
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    // Closed any sooner, the number could come to mean another device while a call still uses it.
    this.#turn.then(() => this.#returned).then(async () => {
      if (this.#descriptor === undefined) return;
      // int close(int descriptor);
      const call: Call = { symbol: "close", parameters: ["i32"], args: [this.#descriptor] };
      await (await begin({ ...call, shared: this.#repeatable })).outcome;
    }).catch(() => {}); // Nobody is left to tell, and the kernel frees the number regardless.
  }

  async #call(call: Call, onReturn?: (outcome: LibcResult) => void): Promise<TimedOutcome> {
    if (this.#repeatable) {
      const outcome = await this.#callOnce({ ...call, shared: true }, onReturn);
      if (outcome.result >= 0) return outcome;
    }
    return await this.#callOnce(call, onReturn);
  }

  async #callOnce(call: Call, onReturn?: (outcome: LibcResult) => void): Promise<TimedOutcome> {
    const earlier = overdue.get(this.#drive);
    if (earlier && !await within(this.#timeout, earlier)) {
      throw new TimeoutError(this, "it has still not answered an earlier command");
    }
    if (this.#closed) throw new TransportError(this, "it has been closed");

    const { outcome } = await begin(call);
    const returned = outcome.then(onReturn).then(() => true, () => true);
    this.#returned = returned;
    const answer = await within(this.#timeout, outcome);
    if (answer) return answer;

    overdue.set(this.#drive, returned);
    returned.then(() => overdue.get(this.#drive) === returned && overdue.delete(this.#drive));
    throw new TimeoutError(this, `no answer within ${this.#seconds}`);
  }
}

function ioctlError(source: ErrorSource, errno: number, capability: string): Error {
  switch (errno) {
    case Errno.EPERM:
    case Errno.EACCES:
      return new OpenError(
        source,
        `this command needs ${capability}. Run as root, and give a container that capability`,
      );
    case Errno.ENODEV:
    case Errno.ENXIO:
      return new TransportError(source, "the device is gone or offline");
    case Errno.EINTR:
      // What the NVMe driver returns for a command that it cancelled.
      return new TransportError(source, "the command was cancelled by a time-out or a reset");
    default:
      return new TransportError(source, `the ioctl failed: ${describeErrno(errno)}`);
  }
}
