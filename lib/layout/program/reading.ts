/**
 * The surroundings of a field while its decoding is lowered: position, bounds, errors and findings.
 */

import { LIMITS } from "../limits.ts";
import type { Amount, ArrayNode, Member, Plan } from "../plan.ts";
import type { Builder } from "./builder.ts";
import { Lowering, type Step } from "./lowering.ts";
import {
  add,
  and,
  binary,
  type Block,
  call,
  choice,
  get,
  isPrimitive,
  type Label,
  method,
  not,
  subtract,
  type Term,
  type Variable,
} from "./operations.ts";
import {
  availableIn,
  DOUBTS,
  failDecoding,
  failShort,
  type FindingKind,
  giveUp,
  isOverworked,
  report,
  shortageCode,
} from "./scan.ts";

/** Which of a layout's decoding programs is wanted. */
export interface ReadMode {
  /** It reads all of some bytes, the range of them that a `Scan` gives, or the scan's `Input`. */
  readonly source: "whole" | "range" | "paged";
  /** It adds its findings to a `ReportingScan`, or gives up at any error or doubt. */
  readonly findings?: "report" | "give up";
  /** Each struct and array is in the value before it is filled, so that an error leaves a part. */
  readonly early?: boolean;
  /** Only the bytes count: `validate` is not asked, and a computed field that fails is absent. */
  readonly bytesOnly?: boolean;
  /** Steps of the caller's own: around each member that is present, and around each leaf's value. */
  readonly aroundMember?: ReadStep;
  readonly aroundLeaf?: ReadStep;
  /** And around the bytes that hold a struct's content. */
  readonly aroundContent?: ReadStep;
  /** May give a stand-in for `length` elements of one size, which then are not read. */
  standIn?(node: ArrayNode, r: Reading, length: Term): Term;
}

export type ReadStep = Step<Reading>;

/** How far a field may read, and what happens if it needs more. */
export interface Bounds {
  /** Where the window is declared to end. */
  readonly end: Term;
  /** Where reading ends, which is sooner if the window is clipped. */
  readonly limit: Term;
  readonly windowed: Term;
  /** Whether a lack of bytes is no error. Then `escape` adds the statements that follow it. */
  readonly tolerated: Term;
  escape?(): void;
}

/** A part of a member that is kept whole or not at all, should the input end inside it. */
export interface WholePart {
  /** The block or loop that is left then. */
  readonly exit?: Label;
  /** More was declared by a count, and not just by the layout. */
  readonly declared?: Term;
  /** It is not in the value, so nobody misses a piece of it. */
  readonly hidden?: boolean;
  /** Takes out of the value what was put there. */
  undo?(): void;
}

/** How a member that may be cut short reads its parts. */
export interface Tolerance {
  attempt(r: Reading, part: WholePart, read: (r: Reading) => void): void;
  /** Ends the member if no byte is left for the part. */
  stopAtEnd(r: Reading, part: WholePart): void;
}

/** What an error says beside its reason, if not "invalid" at the byte at hand. */
export interface Details {
  readonly at?: Term;
  readonly code?: Term;
  readonly cause?: Term;
}

/** Bytes that are in memory, from the index `at`. */
export interface Loaded {
  readonly bytes: Term;
  readonly at: Term;
}

/**
 * Where a routine reads: a variable of the program, plus an `offset` that is known while it is built.
 * Two `u16` in a row are read at `p` and `p + 2`, and `p` itself is not changed.
 */
export class Head {
  /** The bytes by which the position is past the variable. */
  offset = 0;
  /** The bits that are read of the byte at hand. It is a variable where it may vary. */
  bit: number | Variable = 0;
  /** The bytes after the variable that are known to be within bounds. */
  checked = 0;
  /** Rises whenever the variable may have changed. */
  moves = 0;

  constructor(
    readonly variable: Variable,
    /** Holds whether the input or the window has ended inside a field that may be cut short. */
    readonly cut: Variable,
    /** Holds `bit` where that varies. */
    readonly varyingBit: Variable,
  ) {}
}

/** The input of a program. */
export interface ProgramInput {
  /** The `Uint8Array`, or if it is paged the `Input`. */
  readonly bytes: Term;
  readonly paged: boolean;
  /** Where the record starts, and where the input ends at the latest. */
  readonly start: Term;
  readonly end: Term;
  readonly scan: Term;
  /** Of other bytes than the input's, the byte of the input that errors name. */
  readonly shownAt?: Term;
}

export class Reading extends Lowering {
  readonly head: Head;
  readonly bounds: Bounds;
  /** Where the nearest struct with `origin` starts, or else the record. */
  readonly origin: Term;
  /** A DataView of the bytes. Only a loop earns its cost back. */
  readonly view: Term = undefined;
  /** The object or array, and the key, that the value goes to. Only `early` programs have them. */
  readonly slot: { readonly into: Term; readonly key: Term } | undefined = undefined;
  /** Takes the member's value. Nothing does for a hidden one, which then need not be read. */
  readonly put: ((value: Term) => void) | undefined = undefined;
  /** Something inside the member may look at it before it is whole. */
  readonly isSeenUnfinished: boolean = true;
  /** Set for a member that may be cut short. */
  readonly tolerance: Tolerance | undefined = undefined;
  /** The member is inside a window of its own. */
  readonly sized: boolean = false;
  /** The bytes of a leaf, where something other than its own length decides. */
  readonly size: Term = undefined;

  constructor(
    plan: Plan,
    code: Builder,
    context: Term,
    readonly mode: ReadMode,
    readonly source: ProgramInput,
    /** Lowers a member, with all its features. */
    readonly read: (member: Member, r: Reading) => void,
  ) {
    super(plan, code, context, source.start);
    this.origin = source.start;
    this.head = new Head(code.mutable(source.start), code.mutable(false), code.mutable(0));
    this.bounds = { end: source.end, limit: source.end, windowed: false, tolerated: false };
  }

  get position(): Term {
    return add(this.head.variable, this.head.offset);
  }

  get byteEnd(): Term {
    const { bit } = this.head;
    const begun = typeof bit === "number" ? Number(bit > 0) : choice(binary(bit, ">", 0), 1, 0);
    return add(this.position, begun);
  }

  /** The end of the furthest read. */
  get furthest(): Term {
    return call(Math.max, get(this.source.scan, "furthest"), this.position);
  }

  /** Call it before the position goes back. */
  noteFurthest(): void {
    this.code.set(this.source.scan, "furthest", this.furthest);
  }

  protected place(name: string): Term {
    if (name === "$bit") return this.head.bit;
    if (name === "$offset") return subtract(this.position, this.origin);
    if (this.bounds.windowed !== true) this.noteEndSeen();
    return this.available();
  }

  /** Notes that the value depends on where the input ends, which a stream may not know yet. */
  noteEndSeen(): void {
    if (this.mode.source === "range") this.code.set(this.source.scan, "sawEnd", true);
  }

  /** The bytes that are left. A pipe is not read past the next `size`, so it may say no more. */
  available(size: Term = Infinity): Term {
    const { source, position, bounds: { limit } } = this;
    if (source.paged) return call(availableIn, source.bytes, position, size, limit);
    return subtract(limit, position);
  }

  /** The position at which the input ends, or else `limit`. */
  reach(limit: Term): Term {
    return this.source.paged ? method(this.source.bytes, "reach", limit) : limit;
  }

  /** The declared bytes that are left. In a clipped window, not all of them are there. */
  get rest(): Term {
    const { end, windowed } = this.bounds;
    const declared = subtract(end, this.position);
    return this.source.paged ? choice(windowed, declared, this.available()) : declared;
  }

  /** Whether any byte is declared to be left. */
  get hasMore(): Term {
    const { end, windowed } = this.bounds;
    const declared = binary(this.position, "<", end);
    return this.source.paged ? choice(windowed, declared, not(this.lacks(1))) : declared;
  }

  /** Whether the window at hand is declared to go on after the input ends. */
  get isClipped(): Term {
    const { end, limit, windowed } = this.bounds;
    return and(windowed, end !== limit && binary(limit, "<", end));
  }

  /** Whether fewer than `size` bytes are left. */
  lacks(size: Term): Term {
    if (this.source.paged || typeof size !== "number") {
      return binary(size, ">", this.available(size));
    }
    return binary(add(this.position, size), ">", this.bounds.limit);
  }

  /** Makes sure of the next `size` bytes. */
  need(size: Term): void {
    const { head } = this;
    if (typeof size === "number") {
      if (head.offset + size <= head.checked) return;
      head.checked = head.offset + size;
    }
    this.stopIf(this.lacks(size), () => this.short(size));
  }

  /** Makes sure of the next `size` bytes, and passes them. */
  pass(size: Term): void {
    this.need(size);
    this.advance(size);
  }

  /** Passes bytes that are known to be there. */
  advance(size: Term): void {
    if (typeof size === "number") this.head.offset += size;
    else this.moveTo(add(this.position, size));
    if (this.mode.findings === "report") this.noteFurthest();
  }

  /** Passes the bits that are left of the byte at hand. */
  finishByte(): void {
    const { head, byteEnd } = this;
    if (typeof head.bit === "number") this.advance(Number(head.bit > 0));
    else this.moveTo(byteEnd);
    head.bit = 0;
  }

  /** Keeps the bit in a variable from here on, as paths that end at different ones must. */
  letBitVary(): void {
    const { head } = this;
    if (head.bit !== head.varyingBit) this.code.assign(head.varyingBit, head.bit);
    head.bit = head.varyingBit;
  }

  moveTo(position: Term): void {
    const { head } = this;
    this.code.assign(head.variable, position);
    head.offset = head.checked = 0;
    head.moves++;
  }

  /** Brings bytes that are known to be there into memory. */
  load(position: Term, size: Term): Loaded {
    const { bytes, paged } = this.source;
    if (!paged) return { bytes, at: position };
    return { at: this.code.let(method(bytes, "load", position, size)), bytes: get(bytes, "bytes") };
  }

  /** Makes sure of the next `size` bytes and loads them. It does not pass them. */
  peek(size: Term): Loaded {
    this.need(size);
    this.countWork(size);
    return this.load(this.position, size);
  }

  /** Reads the next `size` bytes as a value, and puts it. */
  take(size: Term, convert: (loaded: Loaded) => Term): void {
    const loaded = this.peek(size);
    const value = this.put && this.code.let(convert(loaded));
    this.advance(size);
    this.put?.(value);
  }

  /** Counts bytes against the limit on reading the input again, which only offsets can reach. */
  countWork(work: Term): void {
    if (!this.plan.features.has("seek")) return;
    const { scan, start } = this.source;
    const isTooMuch = call(isOverworked, scan, work, add(this.position, work), start);
    this.refuse(isTooMuch, `its offsets read the input over ${LIMITS.rereads} times`, {
      code: "limit",
    });
  }

  /** The bytes that a length stands for. With `partial`, the rest is what there is of it. */
  sizeOf(length: Amount, partial = false): Term {
    if (this.size !== undefined) return this.size;
    if (length !== "rest") return this.length(length);
    return this.code.let(partial ? this.available() : this.rest);
  }

  /** The size of a field that ends with the first unit of `unit` bytes for which `isLast` holds. */
  sizeThrough(unit: number, isLast: (last: Loaded, size: Term) => Term): Term {
    const { code } = this;
    const size = code.mutable(unit);
    code.loop((label) => {
      this.need(size);
      const last = this.load(add(add(this.position, size), -unit), unit);
      code.when(isLast(last, size), () => code.leave(label));
      code.assign(size, add(size, unit));
    });
    return size;
  }

  /**
   * Adds `head.offset` to the variable. Paths into or out of a block may have passed different
   * numbers of bytes, so each must do this first.
   */
  flushOffset(): void {
    if (this.head.offset > 0) this.moveTo(this.position);
    this.head.checked = 0;
    this.head.moves++;
  }

  /** A block that may read. Call `flushOffset` before the term that decides whether it runs. */
  block(body: () => void): Block {
    const { bit } = this.head;
    return this.code.block(() => this.resume(0, bit, body, true));
  }

  /** As {@linkcode Reading.block}, built when it is first run. */
  later(body: () => void): Block {
    const { bit } = this.head;
    return this.code.later(() => this.resume(0, bit, body, true));
  }

  /** Reads one thing or another. Both end at the same bit of a byte, unless that varies already. */
  branch(test: () => Term, yes: () => void, no?: () => void): void {
    this.flushOffset();
    const [holds, { bit }] = [test(), this.head];
    if (isPrimitive(holds)) return holds ? yes() : no?.();
    const otherwise = no && this.block(no);
    this.head.bit = bit;
    this.code.add({ op: "if", test: holds, yes: this.block(yes), no: otherwise });
  }

  /** A block or a loop that `body` may leave by its label. */
  labelled(op: "block" | "loop", body: (label: Label) => void): void {
    this.flushOffset();
    const label = this.code.label();
    this.code.add({ op, label, body: this.block(() => body(label)) });
  }

  /** Leaves a block or a loop if a test holds, after passing `size` bytes. */
  leaveIf(test: Term, label: Label, size = 0): void {
    const { code, head } = this;
    code.when(test, () => {
      if (head.offset + size > 0) code.assign(head.variable, add(this.position, size));
      code.leave(label);
    });
  }

  /** If a test holds, runs statements that end in an error or a jump. Most are never even built. */
  stopIf(test: Term, body: () => void): void {
    const { offset, bit } = this.head;
    if (test === false) return;
    const yes = this.code.later(() => this.resume(offset, bit, body, false));
    this.code.add({ op: "if", test, yes, no: undefined });
  }

  private resume(offset: number, bit: Head["bit"], body: () => void, goesOn: boolean): void {
    Object.assign(this.head, { offset, bit, checked: 0 });
    body();
    if (!goesOn) return;
    if (typeof bit !== "number") this.letBitVary();
    this.flushOffset();
  }

  /** Reads a part of the member, which is dropped if the member may be cut short and is. */
  whole(part: WholePart, read: (r: Reading) => void): void {
    if (this.tolerance) this.tolerance.attempt(this, part, read);
    else read(this);
  }

  failure(reason: Term, { at = this.position, code, cause }: Details = {}): Term {
    if (this.mode.findings === "give up") return call(giveUp);
    const details = cause !== undefined ? [code, cause] : code !== undefined ? [code] : [];
    const { shownAt } = this.source;
    const shown = shownAt === undefined ? at : binary(shownAt, "??", at);
    return call(failDecoding, this.plan.name, this.path, shown, reason, ...details);
  }

  override refuse(isWrong: Term, reason: Term, details?: Details): void {
    this.code.when(isWrong, () => this.code.do(this.failure(reason, details)));
  }

  /**
   * Ends a field that needs `size` bytes and has fewer: quietly if it may be cut short, else with an error.
   * A custom field gives the reason of its `own`.
   */
  short(size: Term, own?: { reason: Term; at: Term }): void {
    const { bounds, position, source: { start, end, paged } } = this;
    this.code.when(bounds.tolerated, () => bounds.escape!(), () => {
      const first = paged ? this.reach(call(Math.min, add(start, 1), end)) : end;
      const circumstances = [binary(first, "<=", start)];
      if (bounds.windowed) circumstances.push(and(bounds.windowed, not(this.isClipped)));
      if (own || this.mode.findings === "give up") {
        const code = call(shortageCode, ...circumstances);
        return this.code.do(this.failure(own?.reason, { at: own?.at, code }));
      }
      const reached = paged ? add(position, this.available(size)) : bounds.limit;
      this.code.do(
        call(failShort, this.plan.name, this.path, position, size, reached, ...circumstances),
      );
    });
  }

  /** Adds a finding for `inspect` if the test holds. A mode that wants no findings ignores it. */
  noteFinding(test: Term, kind: FindingKind, message: Term, at: Term = this.position): void {
    const { code, mode: { findings } } = this;
    if (findings === "report") {
      code.when(test, () => code.do(call(report, this.source.scan, kind, this.path, at, message)));
    } else if (findings && DOUBTS.includes(kind)) code.when(test, () => code.do(call(giveUp)));
  }

  /** Whether structs and arrays are in the value before they are filled. */
  get isEarly(): boolean {
    return this.isAllEarly || this.isSeenUnfinished && this.plan.features.has("early");
  }

  /** Whether that holds for all of them, and not just for those that an expression sees unfinished. */
  get isAllEarly(): boolean {
    return this.mode.early === true || this.plan.isHuge;
  }

  /** The same surroundings inside a routine, which has a position of its own. */
  restartedAt(position: Term, cut: Term = false): Reading {
    const { code } = this;
    const head = new Head(code.mutable(position), code.mutable(cut), code.mutable(0));
    const bounds = { ...this.bounds, tolerated: false, escape: undefined };
    return this.with({ head, bounds, view: undefined } as Partial<this>);
  }

  /** The surroundings of a part of this member, whose value `put` takes. */
  inner(changes: Partial<Reading> & Pick<Reading, "put">): Reading {
    return this.with(
      { tolerance: undefined, sized: false, size: undefined, ...changes } as Partial<this>,
    );
  }
}
