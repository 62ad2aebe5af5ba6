/** JSON text with every digit, which `JSON.stringify` cannot give. */

import { quote } from "../../io/errors.ts";
import type { Json } from "./form.ts";

/**
 * JSON text in which no character is one that a terminal obeys: DEL, the C1 controls and the
 * bidirectional overrides are escaped too. With an `indent` of 0 it is one line.
 */
export function printableJson(json: Json, indent = 0): string {
  const step = " ".repeat(indent);
  const colon = indent ? ": " : ":";

  function text(value: Json, margin: string): string {
    if (typeof value === "string") return quote(value);
    if (typeof value === "number") return numberText(value);
    if (typeof value !== "object" || value === null) return String(value);
    const inner = margin + step;
    if (Array.isArray(value)) {
      return enclose("[", value.map((element) => text(element, inner)), "]", margin);
    }
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    const items = entries.map(([key, field]) => quote(key) + colon + text(field, inner));
    return enclose("{", items, "}", margin);
  }

  function enclose(open: string, items: string[], close: string, margin: string): string {
    if (items.length === 0) return open + close;
    return open + margin + step + items.join(`,${margin}${step}`) + margin + close;
  }

  return text(json, indent ? "\n" : "");
}

function numberText(value: number): string {
  // Parsers read "-0" as the integer 0, but keep the sign of "-0.0".
  return Object.is(value, -0) ? "-0.0" : JSON.stringify(value);
}
