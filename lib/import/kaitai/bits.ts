/**
 * Where a `seq` stands inside a byte. Kaitai drops the left-over bits before anything that is not
 * bits. A type without a `size` leaves them to what follows it, so two of four bits share a byte.
 */

import type { BitOrder } from "../../io/order.ts";
import type { Graph } from "./graph.ts";
import { hasSubstream, type PossibleType, readingsOf, switchOf } from "./readings.ts";
import type { Attribute, Type } from "./spec.ts";
import { integerOf } from "./syntax.ts";

/** The bits that have been read of a byte, from 0 to 7. `NaN` where the data decides. */
type Phase = number;

/** The places in a `seq` at which left-over bits are dropped. */
export interface Padding {
  readonly before: ReadonlySet<Attribute>;
  readonly atEnd: boolean;
  /** After all of it. */
  readonly phase: Phase;
  readonly mayStopInByte: boolean;
}

/** Kaitai's JavaScript starts a switch on a byte, even one between bits. */
function readsBits(attribute: Attribute): boolean {
  return !switchOf(attribute) && readingsOf(attribute).every(({ is }) => is === "bits");
}

/** Its readings that may start or end inside a byte. */
function openReadings(attribute: Attribute): PossibleType[] {
  return readingsOf(attribute).filter(({ is }) =>
    is === "bits" || is === "user" && !hasSubstream(attribute)
  );
}

export class Bits {
  readonly #paddings = new Map<Type, Padding | undefined>();

  constructor(readonly graph: Graph) {}

  /** Whether an expression of the type may be worked out inside a byte. */
  mayStopInByte(type: Type): boolean {
    return this.paddingOf(type).mayStopInByte;
  }

  /** The orders in which an attribute may take its first bits. None if it starts on a byte. */
  firstOrders(attribute: Attribute | undefined, seen = new Set<Attribute>()): BitOrder[] {
    if (!attribute || seen.has(attribute)) return [];
    seen.add(attribute);
    return openReadings(attribute).flatMap((reading) => {
      if (reading.is === "user") return this.firstOrders(reading.type.seq[0], seen);
      return reading.is === "bits" ? [reading.order] : [];
    });
  }

  /** Whether what an attribute reads once may be no whole bytes. */
  leavesBits(attribute: Attribute): boolean {
    return this.#elementPhase(attribute) !== 0;
  }

  paddingOf(type: Type): Padding {
    if (!this.#paddings.has(type)) {
      this.#paddings.set(type, undefined);
      this.#paddings.set(type, this.#walk(type));
    }
    // A type that contains itself is taken to end on a byte, and the engine refuses it if not.
    return this.#paddings.get(type) ??
      { before: new Set(), atEnd: false, phase: 0, mayStopInByte: true };
  }

  #walk(type: Type): Padding {
    const before = new Set<Attribute>();
    let phase = 0;
    let mayStopInByte = this.#isFollowedByBits(type);
    for (const [index, attribute] of type.seq.entries()) {
      if (phase !== 0 && !this.#goesOn(type.seq[index - 1], attribute)) {
        before.add(attribute);
        phase = 0;
      }
      if (phase !== 0) this.#checkOrder(type.seq[index - 1], attribute, phase);
      mayStopInByte ||= this.leavesBits(attribute);
      phase = (phase + this.#phaseOf(attribute)) % 8;
    }
    const atEnd = phase !== 0 && !this.#isFollowedByBits(type);
    if (phase > 0 && !atEnd) this.#checkLeaving(type, phase);
    return { before, atEnd, phase: atEnd ? 0 : phase, mayStopInByte };
  }

  /** Whether an attribute takes the bits that the one before it has left. */
  #goesOn(previous: Attribute, next: Attribute): boolean {
    return readsBits(previous) ? readsBits(next) : this.firstOrders(next).length > 0;
  }

  #checkOrder(previous: Attribute, next: Attribute, phase: Phase): void {
    if (!readsBits(previous) || Number.isNaN(phase)) return;
    if (new Set([...this.firstOrders(previous), ...this.firstOrders(next)]).size > 1) {
      next.node.fail("big-endian and little-endian bits cannot share a byte");
    }
  }

  /** The engine would refuse it too, but with advice on a descriptor that the user has not seen. */
  #checkLeaving(type: Type, phase: Phase): void {
    const startsWithBits = this.firstOrders(type.seq[0]).length > 0;
    if (startsWithBits && !this.graph.usesOf(type).some(hasSubstream)) return;
    type.seq.at(-1)!.node.fail(
      "it leaves bits to the next attribute, which cannot be translated in a type that " +
        (startsWithBits ? 'has a "size" elsewhere' : "starts with bytes") +
        `. If they are padding, add a "b${8 - phase}" after it`,
    );
  }

  /** Whether something may take the bits that a type leaves. */
  #isFollowedByBits(type: Type): boolean {
    const enders = new Set([type]);
    for (const ender of enders) {
      for (const use of this.graph.usesOf(ender)) {
        if (hasSubstream(use)) continue;
        if (use.node.get("repeat") && this.firstOrders(use).length > 0) return true;
        if (use.role !== "seq") continue;
        const next = use.owner.seq[use.owner.seq.indexOf(use) + 1];
        if (this.firstOrders(next).length > 0) return true;
        if (!next) enders.add(use.owner);
      }
    }
    return false;
  }

  #elementPhase(attribute: Attribute): Phase {
    const phases = openReadings(attribute).map((reading) => {
      if (reading.is === "user") return this.paddingOf(reading.type).phase;
      return reading.is === "bits" ? reading.bits % 8 : 0;
    });
    if (phases.every((phase) => phase === 0)) return 0;
    return attribute.node.get("type")!.isMapping ? NaN : phases[0];
  }

  #phaseOf(attribute: Attribute): Phase {
    const { node } = attribute;
    const each = this.#elementPhase(attribute);
    if (each === 0) return 0;
    if (node.get("if")) return NaN;
    if (!node.get("repeat")) return each;
    const count = integerOf(node.get("repeat-expr")?.text() ?? "");
    // An element that has bytes too starts anew at them.
    return count === undefined || !readsBits(attribute) ? NaN : Number(count % 8n) * each % 8;
  }
}
