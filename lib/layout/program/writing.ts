/** The surroundings of a field while its encoding is lowered: its value, and where its bytes go. */

import { show } from "../../io/errors.ts";
import { referencesOf } from "../expression/mod.ts";
import type { Amount, Expr, Member, Plan } from "../plan.ts";
import type { Builder } from "./builder.ts";
import { failOrWait, failValue, isNotYet, remainingIn } from "./draft.ts";
import { Lowering, type Step } from "./lowering.ts";
import {
  binary,
  call,
  get,
  type Helper,
  method,
  or,
  subtract,
  type Term,
  unary,
  words,
} from "./operations.ts";

/** A test of whether decode has given back what encode was given, and the details that it needs. */
export type Comparison = readonly [isSame: Helper, ...details: unknown[]];

export interface WriteStep extends Step<Writing> {
  /** It needs no Draft, so a record that has only such steps is written at fixed places. */
  readonly isFixed?: boolean;
  /** How the value is compared with what decode gives, if the feature has a say in that. */
  comparison?(member: Member): Comparison | undefined;
}

/** Where the bytes of a field go. They start `bit` bits into `bytes[at]`. */
export interface ByteTarget {
  readonly bytes: Term;
  readonly at: Term;
  readonly bit: Term;
  readonly view: Term;
}

/**
 * The bytes of a record in which every field has a fixed place. All runs share them, so V8 knows them
 * as constants. They are written after all checks, since a getter in the value may encode too.
 */
export class FixedBytes {
  /** The position. */
  bits = 0;
  readonly writes: (() => void)[] = [];

  constructor(readonly bytes: Term, readonly view: Term) {}
}

export class Writing extends Lowering {
  /** What is written for the member. It is undefined for one that is hidden or inline. */
  readonly value: Term = undefined;
  /** Whether that comes from the caller, and is no stand-in. */
  readonly isGiven: Term = false;
  /** What the caller gave for the object around the member. */
  readonly object: Term = undefined;
  /** Takes the value as expressions see it, if any does. */
  readonly keep: ((value: Term) => void) | undefined = undefined;
  /** Set for a member that may be cut short. */
  readonly mayStop: boolean = false;
  /** The start of the struct around the member, if that may stop at an absent field. */
  readonly stopsFrom: Term = undefined;
  /** Adds the statements for a member without a value, where that is no error. */
  readonly absent: ((w: Writing) => void) | undefined = undefined;
  /** The field with `sizeOf` that holds the member's size. */
  readonly sizer: Term = undefined;
  /** Whether its `window` is to be worked out from what it takes. */
  readonly isOpenWindow: Term = false;
  /** The bytes of a leaf, where something other than its own length decides. */
  readonly size: Term = undefined;
  /** It is in the content of a field with a `transform`. */
  readonly isTransformed: Term = false;
  /** The `Seeks` of a record with offsets. */
  readonly seeks: Term = undefined;
  /** The value only keeps the place of a size or a count that is filled in later. */
  readonly isBlank: Term = false;
  /** The `Overlay` of the nearest union around the member. */
  readonly overlay: Term = undefined;
  /** Where the nearest struct with `origin` starts. */
  readonly origin: Term = 0;

  constructor(
    plan: Plan,
    code: Builder,
    context: Term,
    /** The `Draft`, unless the bytes are fixed. */
    readonly draft: Term,
    readonly fixed: FixedBytes | undefined,
    /** Lowers a member, with all its features. */
    readonly write: (member: Member, w: Writing) => void,
  ) {
    super(plan, code, context, 0);
  }

  get position(): Term {
    return this.fixed ? Math.floor(this.fixed.bits / 8) : get(this.draft, "position");
  }

  get byteEnd(): Term {
    return get(this.draft, "byteEnd");
  }

  protected place(name: string): Term {
    if (name === "$bit") return this.fixed ? this.fixed.bits % 8 : get(this.draft, "bit");
    if (name === "$offset") return subtract(this.position, this.origin);
    return call(remainingIn, this.draft);
  }

  failure(reason: Term): Term {
    if (!this.fixed) return method(this.draft, "fail", reason);
    return call(failValue, this.plan.name, this.path, this.position, this.value, reason);
  }

  /** Fails if a test says that the value is not of the kind that the field needs. */
  refuseKind(isWrong: Term, needed: string): void {
    this.refuse(isWrong, words`needs ${needed}, got ${call(show, this.value)}`);
  }

  /** Fails unless the value is an object, and no array. */
  needObject(needed = "an object"): void {
    const { value } = this;
    const isOther = binary(unary("typeof", value), "!==", "object");
    this.refuseKind(
      or(isOther, binary(value, "==", undefined), call(Array.isArray, value)),
      needed,
    );
  }

  override expressionFailure(reason: Term): Term {
    return this.isGuessing ? call(failOrWait, this.draft, reason) : this.failure(reason);
  }

  /** Whether this pass has left a gap for a field that is still unknown. */
  get isGuessing(): Term {
    return this.plan.features.has("unknowns") && get(this.draft, "isGuessing");
  }

  /** Whether this pass only serves to learn something for the next, so that positions mean little. */
  get isProvisional(): Term {
    return or(this.isGuessing, this.seeks !== undefined && get(this.seeks, "provisional"));
  }

  /** Whether an expression may need what is not known yet. */
  mayWait(expr: Expr): boolean {
    return needsEnd(expr) || this.isGuessing !== false && expr.op !== "constant";
  }

  /** Calls a method of the `Draft`. A record of fixed bytes has no draft, so then it does nothing. */
  callDraft(name: string, ...args: Term[]): void {
    if (!this.fixed) this.code.do(method(this.draft, name, ...args));
  }

  /** Names the field at hand in the errors to come. */
  at(step: Term): void {
    if (!this.fixed) this.code.set(this.draft, "step", step);
  }

  /** If the caller gave this member, a record that is cut short later keeps all bytes up to here. */
  markGiven(): void {
    if (this.plan.features.has("cut")) this.code.when(this.isGiven, () => this.callDraft("given"));
  }

  /** Passes `size` bytes, which `write` may fill. */
  put(size: Term, write?: (target: ByteTarget) => void): void {
    if (this.fixed) return this.putBits(8 * (size as number), 0, write);
    const at = this.code.let(method(this.draft, "take", size));
    write?.({ bytes: get(this.draft, "bytes"), at, bit: 0, view: undefined });
  }

  /** Passes some bits. `start` is the bit of its byte at which they start, if that never varies. */
  putBits(bits: number, start: number | undefined, write?: (target: ByteTarget) => void): void {
    const { code, draft, fixed } = this;
    if (fixed) {
      const target = { ...fixed, at: Math.floor(fixed.bits / 8), bit: fixed.bits % 8 };
      if (write) fixed.writes.push(() => write(target));
      fixed.bits += bits;
      return;
    }
    const bit = start ?? code.let(get(draft, "bit"));
    const at = code.let(method(draft, "takeBits", bits));
    write?.({ bytes: get(draft, "bytes"), at, bit, view: undefined });
  }

  /**
   * Works out a term that uses an expression. It is undefined if that needs what is not yet known.
   */
  ifKnown(expr: Expr, work: () => Term): Term {
    const { code } = this;
    if (!this.mayWait(expr)) return code.let(work());
    const result = code.mutable(undefined);
    code.try(isNotYet, () => code.assign(result, work()));
    return result;
  }

  /** Whether an expression holds. If that is not known yet, `otherwise` says. */
  testOr(expr: Expr, otherwise: () => Term): Term {
    const holds = this.ifKnown(expr, () => this.test(expr));
    return this.mayWait(expr) ? binary(holds, "??", otherwise()) : holds;
  }

  /** The bytes or elements that a length states. It is undefined if only the value can say. */
  statedLength(amount: Amount): Term {
    if (this.size !== undefined) return this.size;
    if (typeof amount !== "object") return amount === "rest" ? undefined : amount;
    return this.ifKnown(amount, () => call(Number, this.length(amount)));
  }

  /** The bytes of a leaf: those that its length states, or else `natural`. */
  sizeOr(stated: Term, natural: Term): Term {
    if (typeof stated === "number") return stated;
    return this.code.let(stated === undefined ? natural : binary(stated, "??", natural));
  }

  /** The surroundings of a part of this member. */
  inner(changes: Partial<Writing> & Pick<Writing, "value" | "keep">): Writing {
    const fresh = {
      isOpenWindow: false,
      mayStop: false,
      absent: undefined,
      sizer: undefined,
      size: undefined,
    };
    return this.with({ ...fresh, ...changes } as Partial<this>);
  }
}

/** Whether an expression depends on where the window or the record ends. */
export function needsEnd(expr: Expr): boolean {
  return referencesOf(expr).some((each) => each.op === "place" && each.name === "$remaining");
}
