/** From a decoded value to the form in which it is printed. */

import { DecodeError } from "../../io/errors.ts";
import { toHex } from "../../io/hex.ts";
import type { Descriptor, Names } from "../../layout/descriptor.ts";
import { isUnread } from "../../layout/features/lazy_getter.ts";
import { childPath, isInline, type Member } from "../../layout/plan.ts";
import { identityOf, partialPlanOf } from "../../layout/planner.ts";
import { fieldOf, type Values } from "../../layout/program/fields.ts";
import { PRECOMPILED } from "../precompiled.ts";
import { likelyCase, namesOf } from "./keys.ts";

/** A JSON value in which an integer may be a `bigint`, so that it keeps every digit. */
export type Json = null | boolean | number | bigint | string | readonly Json[] | JsonObject;

/** A JSON object. */
export interface JsonObject {
  /** A member. */
  readonly [key: string]: Json;
}

/** Whether a value is an object, and not an array or `null`. */
export function isJsonObject(json: unknown): json is JsonObject {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

/** How values appear in JSON. */
export interface JsonOptions {
  /** Whether fields wider than 53 bits are numbers, the default, or strings of digits. */
  readonly bigint?: "number" | "string";
  /** The elements of an array are converted only while it is iterated, as for printing. @internal */
  readonly lazy?: boolean;
  /** Is told of a lazy field that fails, which is then left out. Without it, that throws. */
  readonly onWarning?: (error: DecodeError, path: string) => void;
  /** A lazy field beside this path, such as `entries[0].name`, is `null` and is not read. @internal */
  readonly select?: string;
}

/**
 * The JSON form of a decoded value: bytes are hex, a float that is not finite is `"NaN"`,
 * `"Infinity"` or `"-Infinity"`, and a field with `names` gains a `<key>Name` sibling, which is
 * `null` for a value without a name.
 */
export function toJson(layout: Descriptor, value: unknown, options: JsonOptions = {}): Json {
  return formOf(layout, value, options);
}

/**
 * Reads the lazy fields that `toJson` would, and gives the errors by the paths of those that fail.
 * It throws at a limit, which is the whole record's, and if `select` itself cannot be read.
 */
export function readLazyFields(
  layout: Descriptor,
  value: unknown,
  select?: string,
): Map<string, DecodeError> {
  const errors = new Map<string, DecodeError>();
  const onWarning = (error: DecodeError, path: string) => {
    if (error.code === "limit") throw error;
    errors.set(path, error);
  };
  formOf(layout, value, { select, isDry: true, onWarning });
  return errors;
}

function formOf(layout: Descriptor, value: unknown, pass: Pass): Json {
  const root = PRECOMPILED.get(identityOf(layout))?.outline() ?? partialPlanOf(layout).root;
  const { select } = pass;
  let homes: Map<unknown, Home> | undefined;
  const homeOf = (part: unknown) => {
    // Few records have a field that points to another, so only those are searched. With `select`,
    // the part may be in a lazy field that the last search passed over.
    if (!homes || select !== undefined && !homes.has(part)) {
      new Former({ select, isDry: true, homes: homes = new Map() }).value(root, value, "");
    }
    return homes.get(part);
  };
  return new Former({ ...pass, homeOf }).value(root, value, "");
}

const LONG = 1024;

/** Where a struct or a list stands in the record. A list that an expression made has no member. */
interface Home {
  readonly path: string;
  readonly member?: Member;
}

interface Pass extends JsonOptions {
  /** It only walks the value, and converts no leaf. */
  readonly isDry?: boolean;
  /** In the pass that looks for them, takes the home of each struct and list. */
  readonly homes?: Map<unknown, Home>;
  homeOf?(part: unknown): Home | undefined;
}

/** Whether `path` is `outer`, or leads into it. */
function isWithin(path: string, outer: string): boolean {
  return path.startsWith(outer) && (path === outer || ".[".includes(path[outer.length]));
}

class Former {
  constructor(readonly pass: Pass) {}

  value(member: Member, value: unknown, path: string): Json {
    const { node } = member;
    const { pass } = this;
    if (value === undefined) return null;
    if (node.type === "switch") {
      const arm = likelyCase(node, value, {});
      return arm ? this.value(arm.member, value, path) : this.#plain(value);
    }
    if (node.type === "computed") return this.#computed(value, path);
    if (node.type !== "array" && node.type !== "struct") return this.#plain(value);
    pass.homes?.set(value, { path, member });
    if (node.type === "struct") return this.#fields(node.members, value as Values, {}, path);
    const convert = (element: unknown, index: number) =>
      this.value(node.element, element, `${path}[${index}]`);
    const elements = value as unknown[];
    if (!pass.lazy || elements.length < LONG) return elements.map(convert);
    return Object.assign([], { [Symbol.iterator]: () => elements.values().map(convert) });
  }

  #plain(value: unknown): Json {
    return this.pass.isDry ? null : plainToJson(value, this.pass);
  }

  /** A struct or a list that stands elsewhere in the record is its path, so that none contains itself. */
  #computed(value: unknown, path: string): Json {
    const { homes, homeOf, select } = this.pass;
    if (typeof value !== "object" || value instanceof Uint8Array) return this.#plain(value);
    if (Array.isArray(value) && homes?.has(value) === false) homes.set(value, { path });
    if (!homeOf) return null;
    const home = homeOf(value) ?? { path };
    // Whoever selects a pointer, or a path through one, wants what it points to.
    const isFollowed = select !== undefined && isWithin(select, path);
    if (isFollowed && home.member) return this.value(home.member, value, path);
    if (!isFollowed && home.path !== path) return home.path || "$root";
    return Array.isArray(value)
      ? value.map((item, i) => this.#computed(item, `${path}[${i}]`))
      : this.#plain(value);
  }

  /** Whether a lazy field is beside the selected path. A search for homes enters any that was read. */
  #passesOver(fields: Values, name: string, path: string): boolean {
    const { select, homes } = this.pass;
    if (select === undefined || homes && !isUnread(fields, name)) return false;
    return !isWithin(path, select) && !isWithin(select, path) && !isWithin(select, `${path}Name`);
  }

  #fields(
    members: readonly Member[],
    fields: Values,
    json: Record<string, Json>,
    path: string,
  ): Json {
    for (const member of members) {
      const { name, node, hidden } = member;
      if (member.lazy && this.#passesOver(fields, name, childPath(path, name))) json[name] = null;
      else if (isInline(member)) this.#fields(member.node.members, fields, json, path);
      else if (node.type === "switch") {
        const { kindKey, cases } = node;
        if (kindKey && Object.hasOwn(fields, kindKey)) json[kindKey] = fields[kindKey] as string;
        const arm = kindKey
          ? cases.find(({ kind }) => kind === fields[kindKey])
          : likelyCase(node, this.#get(fields, name), fields);
        if (arm) this.#fields([arm.member], fields, json, path);
      } else if (!hidden && Object.hasOwn(fields, name)) {
        this.#field(member, fields, json, childPath(path, name));
      }
    }
    return json;
  }

  #field(member: Member, fields: Values, json: Record<string, Json>, path: string): void {
    const { name } = member;
    const field = this.#get(fields, name, path);
    if (field === undefined) return;
    json[name] = this.value(member, field, path);
    const names = namesOf(member);
    if (names) json[`${name}Name`] = nameOf(field, names);
  }

  /** A lazy field may fail. Without its `path`, that is not told. */
  #get(fields: Values, name: string, path?: string): unknown {
    try {
      return fieldOf(fields, name);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const { onWarning, homes, select } = this.pass;
      if (path === undefined || homes) return undefined;
      if (!onWarning || select !== undefined && isWithin(select, path)) throw error;
      onWarning(error, path);
    }
  }
}

function nameOf(value: unknown, names: Names): Json {
  if (Array.isArray(value)) return value.map((element) => nameOf(element, names));
  const number = String(typeof value === "boolean" ? Number(value) : value);
  return Object.hasOwn(names, number) ? (names as Record<string, string>)[number] : null;
}

/** The JSON form of a value that no plan describes, such as what a custom field returns. */
export function plainToJson(value: unknown, options: JsonOptions = {}): Json {
  switch (typeof value) {
    case "boolean":
    case "string":
      return value;
    case "number":
      return Number.isFinite(value) ? value : String(value);
    case "bigint":
      return options.bigint === "string" ? String(value) : value;
    case "object":
      return value === null ? null : objectToJson(value, options);
    default:
      return null;
  }
}

function objectToJson(value: object, options: JsonOptions): Json {
  const convert = (inner: unknown) => plainToJson(inner, options);
  if (value instanceof Uint8Array) return toHex(value);
  if ("toJSON" in value && typeof value.toJSON === "function") return convert(value.toJSON());
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, convert);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(entries.map(([key, inner]) => [key, convert(inner)]));
}
