import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { decodeWithDoubts, DOUBTS } from "../../lib/codec/doubts.ts";
import { planOf } from "../../lib/layout/planner.ts";
import { decode, DecodeStream, encode, inspect, Reader, size } from "../../mod.ts";
import { enginesOf, outcome, told } from "../support/engines.ts";
import { fuzzing } from "../support/fuzz.ts";
import { DERIVED, inputs, layouts } from "./random_layouts.ts";

const batches = fc.array(inputs, { minLength: 6, maxLength: 6 });

/** Runs a check on random layouts and inputs. It says whether it had anything to check. */
function forRecords(check, options) {
  let [all, checked] = [0, 0];
  const property = fc.property(layouts(options), batches, (layout, batch) => {
    const { result: engines } = outcome(() => enginesOf(layout));
    for (const bytes of batch) {
      all++;
      if (engines && check(layout, bytes, engines) !== false) checked++;
    }
  });
  fc.assert(property, fuzzing(400));
  assert(checked > all / 5, `only ${checked} of ${all} cases had anything to check`);
}

function mapKeys(value, change) {
  if (Array.isArray(value)) return value.map((item) => mapKeys(item, change));
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, change(key, item)]);
  const kept = entries.filter(([, item]) => item !== undefined);
  return Object.fromEntries(kept.map(([key, item]) => [key, mapKeys(item, change)]));
}

const withoutDerived = (value) =>
  mapKeys(value, (key, item) => DERIVED.test(key) ? undefined : item);
const inOrder = (value) => Deno.inspect(value, { depth: Infinity, iterableLimit: Infinity });
const mentions = (layout, text) => JSON.stringify(layout).includes(text);
const mayBeCutShort = (layout) => mentions(layout, '"truncate":true');

Deno.test("any bytes give the same value on both engines, or one of our errors", () => {
  forRecords((layout, bytes, { interpreted, compiled }) => {
    const { result, error } = outcome(() => interpreted.decode(bytes));
    // `inspect` also reads hidden fields, so it may reach the limit on reading a little sooner.
    const words = (error) => error?.code === "limit" ? error.reason : error?.message;
    assertEquals(words(inspect(layout, bytes).error), words(error));
    assertEquals(
      inOrder(told(() => compiled.decode(bytes))),
      inOrder(told(() => interpreted.decode(bytes))),
    );
    return result !== undefined;
  }, { seeks: true });
});

Deno.test("the size without a value is what decode reads, whatever the bytes are", () => {
  let checked = 0;
  const property = fc.property(layouts({ seeks: true }), fc.nat(3), (layout, fill) => {
    const { result: measured } = outcome(() => size(layout));
    // A stored size may not let its record be whole, and a stored count may cut an array.
    if (measured === undefined || mentions(layout, '"sizeOf"')) return;
    const bytes = new Uint8Array(4096).fill(mentions(layout, '"countOf"') ? 0 : fill);
    const { error, bytesUsed } = inspect(layout, bytes);
    if (error) return;
    assertEquals(measured, bytesUsed);
    checked++;
  });
  fc.assert(property, fuzzing(2000));
  assert(checked > 100, `only ${checked} layouts had anything to check`);
});

/** A `truncate` container of which nothing is there may be empty or absent. */
function comparable(value) {
  const isEmpty = (item) =>
    typeof item === "object" && !ArrayBuffer.isView(item) &&
    (Array.isArray(item) ? item.length === 0 : Object.values(item).every(isEmpty));
  return inOrder(mapKeys(withoutDerived(value), (_, item) => isEmpty(item) ? undefined : item));
}

/** Encode fills in a `kind` too, so a switch right at a cut may have one where it had none. */
function withKindsOf(given, read) {
  if (Array.isArray(read)) return read.map((item, index) => withKindsOf(given?.[index], item));
  if (typeof read !== "object" || read instanceof Uint8Array) return read;
  const entries = Object.entries(read).filter(([key]) => key !== "kind" || given?.kind);
  return Object.fromEntries(entries.map(([key, item]) => [key, withKindsOf(given?.[key], item)]));
}

for (const seeks of [false, true]) {
  Deno.test(`encode throws, or its bytes decode to its value${seeks ? ", with offsets" : ""}`, () => {
    forRecords((layout, bytes) => {
      const { value, error } = inspect(layout, bytes);
      if (error) return false;
      const results = [value, withoutDerived(value)].map((given) => {
        const { result: encoded } = outcome(() => encode(layout, given));
        if (!encoded) return false;
        assertEquals(size(layout, given), encoded.length);
        const again = inspect(layout, encoded);
        // A computed field is decode's own check, and may fail for a size that is new.
        if (
          again.error && DERIVED.test(again.error.path.split(".").at(-1)) &&
          mentions(layout, "computed")
        ) return false;
        assertEquals(again.error, undefined);
        assertEquals(comparable(withKindsOf(value, again.value)), comparable(value));
        assertEquals(again.findings.filter(({ kind }) => kind === "checksum"), []);
        return true;
      });
      return results[0];
    }, { seeks });
  });
}

Deno.test("a whole, well-formed record can be encoded, also without its sizes and counts", () => {
  forRecords((layout, bytes) => {
    const { value, findings } = inspect(layout, bytes);
    const harmless = ({ kind }) => ["reserved", "unprintable", "checksum"].includes(kind);
    if (!findings.every(harmless) || mayBeCutShort(layout)) return false;
    // Checksums may cover one another, and an expression may read what encode then changes.
    if (planOf(layout).features.has("later bytes")) return false;
    // An integer that took an empty rest is written as one byte, for which there may be no room.
    if (
      mentions(layout, '"integer":"rest"') &&
      inspect(layout, bytes).fields.some(({ bits }) => bits === 0)
    ) return false;
    // A size that is filled in counts a terminator, for which a window may have no room.
    if (!mentions(layout, '"window"')) encode(layout, withoutDerived(value));
    // A varint may have been longer than it needs to be, and then a size that covers it is too.
    if (!mentions(layout, 'varint"')) encode(layout, value);
  }, { empties: false });
});

Deno.test("any value gives the same bytes on both engines, or one of our errors", () => {
  const junk = [undefined, null, NaN, 1.5, -1, 256, 2 ** 53, 2n ** 128n, 0, 1n, "é€", [], {}, true];
  forRecords((layout, bytes, { interpreted, compiled }) => {
    const { value, error } = inspect(layout, bytes);
    if (error) return false;
    let countdown = bytes.length % 7;
    const spoil = (_, item) => countdown-- === 0 ? junk[bytes[0] % junk.length] ?? undefined : item;
    for (const given of [value, withoutDerived(value), mapKeys(value, spoil)]) {
      const expected = told(() => interpreted.encode(given));
      const dirty = new Uint8Array(expected instanceof Uint8Array ? expected.length : 99).fill(
        0xaa,
      );
      assertEquals(told(() => compiled.encode(given, dirty)), expected);
      if (!(expected instanceof Uint8Array)) assert(dirty.every((byte) => byte === 0xaa));
    }
  }, { seeks: true });
});

Deno.test("a file that gives a byte at a time decodes as its bytes do", () => {
  forRecords((layout, bytes) => {
    let position = 0;
    const readSync = (into) => position < bytes.length ? (into[0] = bytes[position++], 1) : null;
    const seekSync = (offset, whence) => position = [0, position, bytes.length][whence] + offset;
    const expected = outcome(() => decode(layout, bytes));
    for (const file of [{ readSync }, { readSync, seekSync }]) {
      position = 0;
      const { result, error } = outcome(() => decode(layout, new Reader(file)));
      assertEquals([inOrder(result), error?.message], [
        inOrder(expected.result),
        expected.error?.message,
      ]);
    }
  }, { seeks: true });
});

Deno.test("a stream gives the same records wherever its chunks are cut", async () => {
  const collect = async (layout, chunks) => {
    const records = [];
    const { readable, writable } = new DecodeStream(layout);
    ReadableStream.from(chunks).pipeTo(writable).catch(() => {});
    try {
      for await (const record of readable) records.push(record);
    } catch (error) {
      return error.message;
    }
    return inOrder(records);
  };
  const property = fc.asyncProperty(layouts({ seeks: true }), inputs, async (layout, bytes) => {
    fc.pre(outcome(() => enginesOf(layout)).result !== undefined);
    const single = Array.from(bytes, (byte) => Uint8Array.of(byte));
    assertEquals(await collect(layout, single), await collect(layout, [bytes]));
  });
  await fc.assert(property, { ...fuzzing(200), endOnFailure: true });
});

Deno.test("the decoder for queries has the value and the doubts of inspect", () => {
  forRecords((layout, bytes) => {
    const { value, findings, error } = inspect(layout, bytes);
    if (error?.code === "limit") return false;
    const doubted = decodeWithDoubts(layout, bytes);
    assertEquals(doubted.findings, findings.filter(({ kind }) => DOUBTS.includes(kind)));
    assertEquals([inOrder(doubted.value), doubted.error?.message], [
      inOrder(value),
      error?.message,
    ]);
  }, { seeks: true });
});
