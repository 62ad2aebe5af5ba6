/** The names of one object while it is planned: what expressions see, and what links wait for. */

import { type Fail, quote } from "../io/errors.ts";
import type { Cover, Link, Member, StructNode } from "./plan.ts";
import { suggest } from "./suggest.ts";

/** A link that has not met its target, with the way to blame its holder. */
export interface Waiting {
  readonly link: Link;
  readonly fail: Fail;
}

/** A struct that is not inline, with the inline structs and cases that share its object. */
export class Scope {
  /** The keys so far. After a switch, a key may come from any of several cases. */
  keys = new Map<string, Member[]>();
  /** The keys of the case that is being planned. */
  #caseKeys: string[] | undefined;
  /** By measure and target. More than one is an error once the target comes. */
  #waiting = new Map<string, Waiting[]>();
  /** Names in expressions that were no key at the time. Each is wrong if it becomes one. */
  readonly unresolved: { name: string; fail: Fail }[] = [];
  /** What checksums cover, until the scope that declares it closes. */
  readonly covers: { cover: Cover; fail: Fail }[] = [];
  /** Every field name, hidden ones too. */
  readonly declared = new Set<string>();
  /** The name of the field that is being planned. */
  current: string | undefined;
  /** Checks of meanings that may name a later field. */
  readonly onClose: (() => void)[] = [];

  /** Gathers the links that meet their targets: the object's own, or those of the case at hand. */
  #links: Link[];

  constructor(
    readonly node: StructNode,
    readonly parent: Scope | undefined,
    /** Its key in the object around it. An element has "". */
    readonly key: string,
  ) {
    this.#links = node.links;
  }

  /** Gives the object a key. Those that JSON output adds have no member. */
  claim(key: string, members: Member[], fail: Fail): void {
    if (this.keys.has(key)) {
      fail(
        `the object would have the key ${quote(key)} twice, counting inline structs, the "kind" ` +
          `of a switch and the "…Name" of a field with names. Rename one, or give a second switch another "kind"`,
      );
    }
    this.keys.set(key, members);
    this.#caseKeys?.push(key);
  }

  /** Keeps a link until its target comes. */
  wait(waiting: Waiting): void {
    append(this.#waiting, `${waiting.link.measure} ${waiting.link.target}`, [waiting]);
  }

  /** Takes the link of one measure that waits for a field. */
  takeLink(target: string, measure: Link["measure"]): Waiting | undefined {
    const key = `${measure} ${target}`;
    const [first, second] = this.#waiting.get(key) ?? [];
    second?.fail(`${quote(first.link.holder)} already holds that ${measure}. Keep one`);
    this.#waiting.delete(key);
    if (!first) return undefined;
    first.link.owner = this.node;
    this.#links.push(first.link);
    return first;
  }

  /** Plans cases, which see what came before their switch but nothing of one another. */
  alternatives<T>(cases: readonly ((links: Link[]) => T)[]): T[] {
    const [waiting, outerKeys, outerLinks] = [this.#waiting, this.#caseKeys, this.#links];
    const merged = new Map<string, Member[]>();
    const planned = cases.map((plan) => {
      this.#caseKeys = [];
      this.#waiting = new Map();
      const result = plan(this.#links = []);
      for (const key of this.#caseKeys) {
        append(merged, key, this.keys.get(key)!);
        this.keys.delete(key);
      }
      for (const [key, links] of this.#waiting) append(waiting, key, links);
      return result;
    });
    for (const [key, members] of merged) this.keys.set(key, members);
    this.#caseKeys = outerKeys && [...outerKeys, ...merged.keys()];
    this.#links = outerLinks;
    this.#waiting = waiting;
    return planned;
  }

  /** Gives the way to plan a case after its object has been, with the keys that are in sight now. */
  later(): <T>(plan: (links: Link[]) => T) => T {
    const inSight = new Map<Scope, Scope["keys"]>();
    for (let scope: Scope | undefined = this as Scope; scope; scope = scope.parent) {
      inSight.set(scope, new Map(scope.keys));
    }
    return (plan) => {
      const whole = new Map([...inSight.keys()].map((scope) => [scope, scope.keys]));
      for (const [scope, keys] of inSight) scope.keys = new Map(keys);
      try {
        return this.withoutLinks(() => this.alternatives([plan]))[0];
      } finally {
        for (const [scope, keys] of whole) scope.keys = keys;
      }
    };
  }

  /** Plans an array's element, which no link may enter or leave. */
  withoutLinks<T>(plan: () => T): T {
    const waiting = this.#waiting;
    this.#waiting = new Map();
    const result = plan();
    this.refuseWaiting();
    this.#waiting = waiting;
    return result;
  }

  /** The nearest scope that has a key. */
  owning(key: string): Scope | undefined {
    return this.keys.get(key)?.length ? this : this.parent?.owning(key);
  }

  /** Every key that an expression can see from here. */
  visible(): string[] {
    return [...this.keys.keys(), ...this.parent?.visible() ?? []];
  }

  /** Hands on to the enclosing scope what is still open, or fails if it can never be settled. */
  close(): void {
    for (const check of this.onClose) check();
    for (const { name, fail } of this.unresolved) {
      if (!this.declared.has(name)) continue;
      fail(
        `it refers to ${quote(name)}, which is not an earlier field with a value. ` +
          `Move that field before this one`,
      );
    }
    for (const { cover, fail } of this.covers) {
      if (this.declared.has(cover.name)) cover.owner = this.node;
      else if (this.parent) this.parent.covers.push({ cover, fail });
      else {
        const advice = suggest(
          cover.name,
          this.declared,
          "Name one of this struct or of an enclosing one",
        );
        fail(`its checksum covers ${quote(cover.name)}, which is no field. ${advice}`);
      }
    }
    if (this.parent) {
      for (const name of this.unresolved) this.parent.unresolved.push(name);
      for (const [key, links] of this.#waiting) append(this.parent.#waiting, key, links);
    } else {
      this.refuseWaiting();
    }
  }

  /** Fails if a link still waits. */
  refuseWaiting(): void {
    const [links] = this.#waiting.values();
    if (links === undefined) return;
    const { link: { target, measure }, fail } = links[0];
    const advice = this.declared.has(target)
      ? "Put the holder first, and in the same array element or case as its target"
      : suggest(target, this.declared, "Name one of this struct or of an enclosing one");
    fail(`${measure}Of names ${quote(target)}, which is no later field. ${advice}`);
  }
}

function append<T>(lists: Map<string, T[]>, key: string, items: readonly T[]): void {
  if (!lists.has(key)) lists.set(key, []);
  for (const item of items) lists.get(key)!.push(item);
}
