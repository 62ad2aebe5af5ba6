/** Layouts by name. */

import { LayoutError } from "../io/errors.ts";
import type { Layout } from "./descriptor.ts";
import { isScalar } from "./scalars.ts";
import { checkLayout } from "./spec.ts";
import { suggest } from "./suggest.ts";

const layouts = new Map<string, Layout>();

/**
 * Makes a layout's name work wherever a layout does, also as `{ struct: name }` inside itself. Its
 * fields are checked at first use, so layouts may be registered in any order.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { decode, register } from "@bitframe/bitframe";
 *
 * register({ name: "demo.pair", fields: { a: "u8", b: "u8" } });
 * assertEquals(decode("demo.pair", Uint8Array.of(1, 2)), { a: 1, b: 2 });
 * ```
 */
export function register<const L extends Layout>(layout: L): L {
  const fail = (reason: string): never => {
    const name = typeof layout?.name === "string" ? layout.name : undefined;
    throw new LayoutError({ layout: name }, reason);
  };
  const name = checkLayout(layout, fail).name || fail('it has no "name" to be registered by');
  if (isScalar(name)) fail("that is the name of a scalar. Choose another");
  if ((layouts.get(name) ?? layout) !== layout) fail("another layout has that name. Rename one");
  layouts.set(name, layout);
  return layout;
}

/** The layout that is registered by a name. It is an error if there is none. */
export function lookup(name: string): Layout {
  const layout = layouts.get(name);
  if (layout === undefined) throw new LayoutError({ layout: name }, unregistered(name));
  return layout;
}

/** The registered names, in the order of registration. */
export function registered(): string[] {
  return [...layouts.keys()];
}

/** The layout of a name, if there is one. */
export function find(name: string): Layout | undefined {
  return layouts.get(name);
}

/** The reason for a name that {@linkcode find} does not know. It may have meant `others`. */
export function unregistered(name: string, others: Iterable<string> = []): string {
  const advice = suggest(name, [...layouts.keys(), ...others], "Call register() first");
  return `no layout has that name. ${advice}`;
}
