/** What tells the elements of a list apart, wherever they stand in it. */

import { isJsonObject, type Json } from "../codec/json/form.ts";

/** By the name of a list, the fields that name an element. An element has those of its own kind. */
const KEYS: ReadonlyMap<string, readonly string[]> = new Map(Object.entries({
  adminCommands: ["opcode"],
  attributes: ["id"],
  commands: ["operationCode", "serviceAction"],
  descriptors: ["nidt"],
  designators: ["association", "designatorType"],
  elements: ["subenclosureIdentifier", "elementType", "index"],
  ioCommands: ["opcode"],
  logs: ["address"],
  pages: ["pageCode", "subpageCode", "logPageIdentifier", "featureIdentifier", "namespace"],
  parameters: ["parameterCode"],
  phyEvents: ["phyEventSource"],
  phys: ["phyIdentifier"],
  ports: ["relativePortIdentifier"],
  supportedPages: ["pageCode", "subpageCode"],
  types: ["subenclosureIdentifier", "elementType"],
  zones: ["zoneStartLba"],
}));

/** Such as `id=5`, for an element of the list at `path`, if that list has keys. */
export function selectorOf(path: string, element: Json): string | undefined {
  if (!isJsonObject(element)) return undefined;
  const keys = KEYS.get(path.slice(path.lastIndexOf(".") + 1)) ?? [];
  const pairs = keys.filter((key) => key in element).map((key) => `${key}=${element[key]}`);
  return pairs.join(",") || undefined;
}
