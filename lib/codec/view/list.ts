/** The arrays of a view. Their elements are views too, which an array's own methods do not expect. */

import { copyOf } from "../../io/input.ts";
import { isRecord } from "../../layout/spec.ts";

/** Changes a list whole, or not at all. */
export type Assign = (elements: unknown[]) => void;

const IN_PLACE = [
  "copyWithin",
  "fill",
  "pop",
  "push",
  "reverse",
  "shift",
  "sort",
  "splice",
  "unshift",
] as const;

const assigners = new WeakMap<unknown[], Assign>();
const lazy = new WeakSet<object>();

/** It works on a copy. On the list itself, `reverse` would overwrite an element before reading it. */
function guarded(name: typeof IN_PLACE[number]): PropertyDescriptor {
  function value(this: unknown[], ...args: unknown[]): unknown {
    const copy = snapshot(this) as unknown[];
    const result = Reflect.apply(copy[name], copy, args);
    assigners.get(this)!(copy);
    return result === copy ? this : result;
  }
  return { configurable: true, value };
}

const METHODS: PropertyDescriptorMap = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ IN_PLACE.map((name) => [name, guarded(name)]),
);

/** Makes the methods that change an array go through `assign`. */
export function guardMethods(list: unknown[], assign: Assign): void {
  assigners.set(list, assign);
  if (!lazy.has(list)) Object.defineProperties(list, METHODS);
}

/** A value as it is now, whatever is assigned later to the views in it. */
export function snapshot(value: unknown): unknown {
  if (value instanceof Uint8Array) return copyOf(value, 0, value.length);
  if (Array.isArray(value)) return Array.from(value, snapshot);
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, snapshot(part)]));
}

/** Whether an array is one of {@linkcode lazyList}. */
export function isLazy(list: object): boolean {
  return lazy.has(list);
}

/** An array whose elements are found when they are asked for. `refuse` throws for another length. */
export function lazyList(
  length: number,
  element: (index: number) => { value: unknown },
  refuse: () => never,
): unknown[] {
  const isIndex = (key: string | symbol) =>
    typeof key === "string" && /^(0|[1-9]\d*)$/.test(key) && Number(key) < length;
  const list = new Proxy([], {
    get(target, key) {
      if (isIndex(key)) return element(Number(key)).value;
      if (key === "length") return length;
      return Object.hasOwn(METHODS, key) ? METHODS[key].value : Reflect.get(target, key);
    },
    set(_, key, value) {
      if (!isIndex(key)) refuse();
      element(Number(key)).value = value;
      return true;
    },
    has: (target, key) => isIndex(key) || key in target,
    ownKeys: () => [...Array.from({ length }, (_, index) => String(index)), "length"],
    getOwnPropertyDescriptor: (target, key) =>
      isIndex(key)
        ? { get: () => element(Number(key)).value, enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(target, key),
    defineProperty: refuse,
    deleteProperty: refuse,
  });
  lazy.add(list);
  return list;
}
