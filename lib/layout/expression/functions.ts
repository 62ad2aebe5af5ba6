/** The functions of expressions: the types that each takes and gives, and its helper. */

import { type Fail, quote } from "../../io/errors.ts";
import { type Charset, CHARSETS } from "../../io/text.ts";
import { suggest } from "../suggest.ts";
import { call, type Expr, type HelperName, integerExpr } from "./tree.ts";
import { type BoundedInteger, enumOf, mergeTypes, type Type, TYPES } from "./types.ts";
import { describe, expect, loaded, pathOf, stored } from "./values.ts";

type Build = <R>(args: readonly Expr<R>[], fail: Fail) => Expr<R>;

const REFUSES = { refuses: true };

/** The type of an element. Undefined if the type has none. */
export function elementOf(type: Type): Type | undefined {
  if (type.kind === "list") return type.element();
  if (type.kind === "bytes") return TYPES.byte;
  return type.kind === "text" || type.kind === "any" ? type : undefined;
}

/** A list of these terms. */
export function listExpr<R>(elements: readonly Expr<R>[]): Expr<R> {
  const element = mergeTypes(elements.map(({ type }) => type));
  return call("listOf", elements.map(stored), { kind: "list", element: () => element });
}

/** A term that must be text, bytes or a list. */
function sequence<R>(expr: Expr<R>, fail: Fail): Expr<R> {
  if (expr.type.kind === "any") return call("asSequence", [expr], TYPES.any, REFUSES);
  if (elementOf(expr.type)) return expr;
  return fail(`it computes with ${describe(expr)}, where it needs text, bytes or a list`);
}

function extreme(sign: number): Build {
  return (args, fail) => {
    const list = args.length === 1 ? sequence(args[0], fail) : listExpr(args);
    return loaded(call("extremeOf", [list, integerExpr(sign)], elementOf(list.type)!, REFUSES));
  };
}

function roundingDown(helper: HelperName): Build {
  return (args, fail) => {
    const integers = args.map((arg) => expect(arg, "integer", fail));
    const bits = Math.max(...integers.map(({ type }) => (type as BoundedInteger).bits));
    return call(helper, integers, { kind: "integer", bits }, REFUSES);
  };
}

const sum: Build = ([list], fail) => {
  const checked = sequence(list, fail);
  const { kind } = elementOf(checked.type)!;
  const type = kind === "integer" || kind === "float" ? TYPES[kind] : TYPES.any;
  return loaded(call("sumOf", [checked], type, REFUSES));
};

const int: Build = ([value, radix], fail) => {
  const { type } = value;
  if (type.kind === "text" || radix) {
    const args = [expect(value, "text", fail), expect(radix ?? integerExpr(10), "integer", fail)];
    return call("parseInteger", args, TYPES.integer, REFUSES);
  }
  if (type.kind === "float") return call("wholePartOf", [value], TYPES.integer, REFUSES);
  const integer = expect(value, "integer", fail);
  return { ...integer, type: { kind: "integer", bits: (integer.type as BoundedInteger).bits } };
};

const text: Build = ([value, encoding], fail) => {
  if (!encoding) {
    const number = expect(value, value.type.kind === "float" ? "float" : "integer", fail);
    return call("decimalOf", [number], TYPES.text);
  }
  const name = encoding.op === "constant" ? String(encoding.value) : "";
  if (!CHARSETS.includes(name as Charset)) {
    const advice = suggest(name, CHARSETS, 'State one such as "utf-8"');
    fail(`text() has no encoding ${quote(name)}. ${advice}`);
  }
  return call("textOf", [expect(value, "bytes", fail), encoding], TYPES.text, REFUSES);
};

/** `enum(x, 4, "dog", 7, "cat")`, for a name or a number whose enum the layout does not show. */
const asEnum: Build = ([value, ...pairs], fail) => {
  const literals = pairs.map((one) => one.op === "constant" ? one.value : undefined);
  const names: Record<string, string> = {};
  for (let i = 0; i < literals.length; i += 2) {
    const name = literals[i + 1];
    const isPair = literals[i] !== undefined && pairs[i].type.kind === "integer" &&
      typeof name === "string";
    if (!isPair) return fail('enum() takes a value, and then pairs of literals such as 4, "dog"');
    names[`${literals[i]}`] = name;
  }
  const type = { ...TYPES.integer, enum: enumOf(names) };
  const numbers = { op: "constant", type: TYPES.any, value: type.enum.numbers } as const;
  const given = call("asSelector", [stored(value)], TYPES.any, REFUSES);
  return call("enumNumber", [given, numbers], type, REFUSES);
};

const has: Build = ([term], fail) => {
  const path = pathOf(term) ?? fail("has() takes the name of a field");
  return call("isPresent", [{ ...path, required: false }], TYPES.flag);
};

/** Each function, with the fewest and the most arguments that it takes. */
const FUNCTIONS: Record<string, readonly [least: number, most: number, build: Build]> = {
  len: [1, 1, ([list], fail) => call("lengthOf", [sequence(list, fail)], TYPES.length)],
  last: [1, 1, ([list], fail) => {
    return loaded(call("lastOf", [sequence(list, fail)], elementOf(list.type)!, REFUSES));
  }],
  min: [1, Infinity, /* @__PURE__ */ extreme(-1)],
  max: [1, Infinity, /* @__PURE__ */ extreme(1)],
  sum: [1, 1, sum],
  slice: [2, 3, ([list, ...ends], fail) => {
    const args = [sequence(list, fail), ...ends.map((end) => expect(end, "integer", fail))];
    return call("sliceOf", args, list.type);
  }],
  reverse: [1, 1, ([list], fail) => call("reversed", [sequence(list, fail)], list.type)],
  div: [2, 2, /* @__PURE__ */ roundingDown("divideDown")],
  mod: [2, 2, /* @__PURE__ */ roundingDown("modulo")],
  int: [1, 2, int],
  float: [1, 1, ([value], fail) => expect(value, "float", fail)],
  text: [1, 2, text],
  bytes: [1, 1, ([list], fail) => call("bytesOf", [sequence(list, fail)], TYPES.bytes, REFUSES)],
  hex: [1, 1, ([bytes], fail) => call("hexOf", [expect(bytes, "bytes", fail)], TYPES.text)],
  enum: [1, Infinity, asEnum],
  has: [1, 1, has],
  windowSize: [1, 1, ([struct], fail) => {
    const { kind } = struct.type;
    if (kind !== "struct" && kind !== "any") {
      fail(`windowSize() takes a struct, and has ${describe(struct)}`);
    }
    return call("windowSizeOf", [struct], TYPES.length, REFUSES);
  }],
  any: [1, 1, ([value]) => {
    const start = stored(value);
    return {
      op: "path",
      type: TYPES.any,
      start,
      steps: [],
      label: pathOf(value)?.label ?? ["any()"],
      required: false,
    };
  }],
  fail: [
    1,
    1,
    ([reason], fail) => call("failWith", [expect(reason, "text", fail)], TYPES.any, REFUSES),
  ],
};

/** A call of a function. */
export function applied<R>(name: string, args: readonly Expr<R>[], fail: Fail): Expr<R> {
  if (!Object.hasOwn(FUNCTIONS, name)) {
    const names = Object.keys(FUNCTIONS);
    fail(`there is no function ${quote(name)}. ${suggest(name, names, `Use ${names.join(", ")}`)}`);
  }
  const [least, most, build] = FUNCTIONS[name];
  if (args.length < least || args.length > most) {
    const wanted = most === least ? least : `${least} or ${most === Infinity ? "more" : most}`;
    fail(`${name}() takes ${wanted} argument${most === 1 ? "" : "s"}, and has ${args.length}`);
  }
  return build(args, fail);
}
