/** Where a generated decoder reads: `offset` bits after the variable `p`, in the bytes `b`. */

import { type Code, GIVE_UP, offsetFrom, type Program } from "./program.ts";

/** How far code may read, and what it does when it needs more. */
export interface Bounds {
  /** Where the window is declared to end. */
  readonly end: Code;
  /** Where reading ends, which is sooner if the window is clipped. */
  readonly limit: Code;
  readonly windowed: boolean;
  /** Gives up, or jumps out of the nearest `truncate` field. */
  readonly short: Code;
}

/** Fields of a fixed size cost no arithmetic: `p` moves only before something that varies. */
export class ReadHead {
  offset = 0;
  bounds: Bounds = { end: "end", limit: "end", windowed: false, short: GIVE_UP };
  /** Whether the variable `view` is a DataView of `b`. Only a loop earns its cost back. */
  hasView = false;
  /** The bytes after `p` that are known to be within bounds. */
  #checked = 0;

  constructor(readonly program: Program) {}

  /** The byte at hand. */
  get position(): Code {
    return offsetFrom("p", Math.floor(this.offset / 8));
  }

  /** Makes sure of the next `bits`. */
  need(bits: number): void {
    const bytes = Math.ceil((this.offset + bits) / 8);
    if (bytes <= this.#checked) return;
    this.program.line(`if (p + ${bytes} > ${this.bounds.limit}) ${this.bounds.short}`);
    this.#checked = bytes;
  }

  /** Makes sure of the next `size` bytes, lets `read` use them, and passes them. */
  take<T>(size: Code, read: (at: Code) => T): T {
    if (/^\d+$/.test(size)) {
      this.need(8 * Number(size));
      const result = read(this.position);
      this.offset += 8 * Number(size);
      return result;
    }
    this.settle();
    this.program.line(`if (${size} > ${this.bounds.limit} - p) ${this.bounds.short}`);
    const result = read("p");
    this.program.line(`p += ${size};`);
    return result;
  }

  /** Brings `p` up to the byte at hand, and forgets what was checked. */
  settle(): void {
    if (this.offset >= 8) this.program.line(`p += ${Math.floor(this.offset / 8)};`);
    this.offset %= 8;
    this.#checked = 0;
  }

  /** A block that may not run, or may run again. */
  block(head: Code, body: () => void): void {
    this.settle();
    this.program.block(head, () => {
      body();
      this.settle();
    });
  }

  within(bounds: Bounds, body: () => void): void {
    const outer = this.bounds;
    this.settle();
    this.bounds = bounds;
    body();
    this.settle();
    this.bounds = outer;
  }

  /** The walker's `attempt`: where `body` runs short, the remains are passed and `cut` is set. */
  attempt(body: (leave: Code) => void): void {
    const [done, short] = [this.program.name("done"), this.program.name("short")];
    this.block(`${done}:`, () => {
      this.program.block(`${short}:`, () => {
        this.within({ ...this.bounds, short: `break ${short};` }, () => body(`break ${done};`));
        this.program.line(`break ${done};`);
      });
      this.program.line(`p = ${this.bounds.limit}; cut = true;`);
    });
  }
}
