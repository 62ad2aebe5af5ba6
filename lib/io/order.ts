/** Byte order, bit order, and the default that the environment may set. */

import { LayoutError, show } from "./errors.ts";

/** Which end of a number comes first. */
export type Endian = "little" | "big";

/** Which end of a byte the first bits come from. */
export type BitOrder = "lsb" | "msb";

const VARIABLE = "X_STRUCTEX_DEFAULT_ENDIANNESS";

interface Host {
  Deno?: {
    permissions: { querySync(query: { name: "env"; variable: string }): { state: string } };
    env: { get(name: string): string | undefined };
  };
  process?: { env?: Record<string, string | undefined> };
}

/** Asks before it reads, so that Deno never prompts. */
function readVariable(): string | undefined {
  const host = globalThis as Host;
  if (host.Deno === undefined) return host.process?.env?.[VARIABLE];
  const { state } = host.Deno.permissions.querySync({ name: "env", variable: VARIABLE });
  return state === "granted" ? host.Deno.env.get(VARIABLE) : undefined;
}

/** The byte order where nothing states one. An empty variable counts as unset. */
export function defaultEndian(): Endian {
  const stated = readVariable() || "little";
  const endian = stated.toLowerCase();
  if (endian === "little" || endian === "big") return endian;
  throw new LayoutError({}, `${VARIABLE} is ${show(stated)}. Set it to "little" or "big"`);
}

/** Guards callers without types, for whom a misspelt order would silently be the other one. */
export function checkEndian(endian: Endian): Endian {
  if (endian === "little" || endian === "big") return endian;
  throw new LayoutError({}, `the byte order is ${show(endian)}. Use "little" or "big"`);
}

/** As {@linkcode checkEndian}. */
export function checkBitOrder(order: BitOrder): BitOrder {
  if (order === "lsb" || order === "msb") return order;
  throw new LayoutError({}, `the bit order is ${show(order)}. Use "lsb" or "msb"`);
}
