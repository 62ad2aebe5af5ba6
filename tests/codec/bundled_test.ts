import { referencesOf } from "../../lib/layout/expression/mod.ts";
import { childrenOf } from "../../lib/layout/plan.ts";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import * as bundled from "../../layouts/mod.ts";
import { decoderOf } from "../../lib/codec/compile.ts";
import { DOUBTS, FAIL_FAST, peek } from "../../lib/codec/doubts.ts";
import { PRECOMPILED } from "../../lib/codec/precompiled.ts";
import { toJson } from "../../lib/codec/json/form.ts";
import { Input } from "../../lib/io/input.ts";
import { zeroOf } from "../../lib/layout/features/default.ts";
import { partialPlanOf, planOf } from "../../lib/layout/planner.ts";
import { ReportingScan } from "../../lib/layout/program/scan.ts";
import { encode, inspect } from "../../mod.ts";
import { precompiledModuleOf } from "../../scripts/single_file/precompile.ts";
import { enginesOf, outcome, told } from "../support/engines.ts";
import { fuzzing } from "../support/fuzz.ts";

/** Unlike a comparison of objects, this sees the order of the keys. */
const stringify = (json) =>
  JSON.stringify(json, (_, value) => typeof value === "bigint" ? `${value}n` : value);

const LAYOUTS = Object.entries(bundled).filter(([, layout]) => "fields" in layout);

/** The numbers that choose a case somewhere in a layout. Random bytes would seldom hit them. */
function casesOf(part) {
  if (typeof part !== "object") return [];
  const inner = Object.entries(part).filter(([key]) => key !== "names");
  return [part.when ?? [], inner.flatMap(([, value]) => casesOf(value))].flat();
}

/** The record in which every field is zero, but for constants, sizes and counts. */
function blankOf(layout) {
  return outcome(() => encode(layout, zeroOf(planOf(layout).root))).result ?? [];
}

/** The blank record with some bytes changed, mostly near its start, and now and then cut short. */
function recordsOf(layout) {
  const blank = blankOf(layout);
  const whole = planOf(layout).fixedSize ?? layout.size ?? Math.max(4096, blank.length);
  const byte = fc.oneof(fc.nat(255), fc.nat(40), fc.constantFrom(0, ...casesOf(layout)));
  const place = fc.oneof(fc.nat(3), fc.nat(15), fc.nat(63), fc.nat(whole));
  const changes = fc.array(fc.tuple(place, byte), { maxLength: 24, size: "max" });
  const length = fc.oneof({ weight: 3, arbitrary: fc.constant(whole) }, fc.nat(whole), fc.nat(64));
  return fc.tuple(fc.oneof(changes, changes.map((all) => all.slice(0, 2))), length)
    .map(([changes, length]) => {
      const bytes = new Uint8Array(whole);
      bytes.set(blank);
      for (const [at, value] of changes) bytes[at] = value;
      return bytes.subarray(0, length);
    });
}

/** The same layout, in which nothing may be cut short. */
function strictOf(layout) {
  return JSON.parse(JSON.stringify(layout, (key, value) => key === "truncate" ? undefined : value));
}

/** Whether a record is whole and well formed. */
function isGood(strict, bytes, context) {
  const { findings } = inspect(strict, bytes, { context });
  return findings.every(({ kind }) => kind === "unprintable" || kind === "checksum");
}

Deno.test("there are bundled layouts to test", () => assert(LAYOUTS.length > 40));

Deno.test("every bundled layout states its byte order", () => {
  assertEquals(LAYOUTS.filter(([, { endian }]) => endian === undefined).map(([name]) => name), []);
});

for (const [name, layout] of LAYOUTS) {
  Deno.test(`${name} gives the same on both engines, with a partial plan and precompiled`, async () => {
    const value = fc.constantFrom(0, 1, ...casesOf(layout));
    const names = [...planOf(layout).contextUses.keys()];
    const contexts = fc.record(Object.fromEntries(names.map((name) => [name, value])));
    const strict = strictOf(layout);
    const engines = {};
    // The original has been planned whole by now.
    const unplanned = structuredClone(layout);
    const source = encodeURIComponent(precompiledModuleOf([layout]));
    const precompiled = (await import(`data:text/javascript,${source}`)).entry0(layout);
    // It has no fields, so only the outline can print it.
    const outlined = {};
    PRECOMPILED.set(outlined, precompiled);
    let good = 0;
    const property = fc.property(recordsOf(layout), contexts, (bytes, context) => {
      const key = JSON.stringify(context);
      const { interpreted, compiled } = engines[key] ??= enginesOf(layout, { context });
      assertEquals(told(() => compiled.decode(bytes)), told(() => interpreted.decode(bytes)));
      const { value, error, findings } = inspect(layout, bytes, { context });
      assertEquals(peek(unplanned, bytes, context), value);
      assertEquals(stringify(toJson(outlined, value)), stringify(toJson(layout, value)));
      if (error) return;
      if (!findings.some(({ kind }) => DOUBTS.includes(kind))) {
        const scan = () => new ReportingScan(0, bytes.length, new Input(bytes));
        assertEquals(decoderOf(partialPlanOf(unplanned), FAIL_FAST)(bytes, context, scan()), value);
        assertEquals(precompiled.decode(bytes, context, scan()), value);
      }
      assertEquals(told(() => compiled.encode(value)), told(() => interpreted.encode(value)));
      if (!isGood(strict, bytes, context)) return;
      good++;
      compiled.encode(value);
    });
    fc.assert(property, fuzzing(40));
    assert(good > 0, "no record was whole and well formed");
  });
}

/** Each member with what ties it to others. With `backwards`, the last case is planned first. */
function tiesOf(member, backwards, open = []) {
  const { name, node, holds, sizedBy, countedBy, mayBeCut, condition, seek, checksum } = member;
  const expressions = [condition, node.on, node.value, node.length, node.until, sizedBy?.stated];
  const names = [...expressions, ...seek?.distances ?? []].filter((each) => each?.op)
    .flatMap(referencesOf).map(({ op, name, owner }) => [op, name, open.lastIndexOf(owner)]);
  const links = [holds, sizedBy, countedBy].map((link) => link && [link.holder, link.target]);
  if (backwards && node.type === "switch") node.cases.toReversed().forEach((arm) => arm.member);
  const parts = childrenOf(member).map((part) => tiesOf(part, backwards, [...open, node]));
  return [name, node.type, node.bits, node.big, mayBeCut, names, links, checksum?.of.length, parts];
}

Deno.test("cases that are planned late, in either order, are those of the whole plan", () => {
  for (const [name, layout] of LAYOUTS) {
    const whole = planOf(layout);
    for (const backwards of [false, true]) {
      const partial = partialPlanOf({ ...layout });
      const before = new Set(partial.features);
      assertEquals(tiesOf(partial.root, backwards), tiesOf(whole.root), name);
      assertEquals(new Set(partial.contextUses.keys()), new Set(whole.contextUses.keys()), name);
      // The program around a late case is built by then, without what these need.
      const late = ["checksum", "early", "lazy", "recursion"].filter((each) =>
        partial.features.has(each) && !before.has(each)
      );
      assertEquals(late, [], name);
    }
  }
});
