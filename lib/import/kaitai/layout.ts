/** Builds the layouts of all the types that a record may hold. */

import { quote } from "../../io/errors.ts";
import type { BitOrder } from "../../io/order.ts";
import type { EndianChoice, Field, Layout, Names } from "../../layout/descriptor.ts";
import { titleOf } from "../comments.ts";
import { FieldList, withKeys } from "../fields.ts";
import type { Notes } from "../translation.ts";
import { Analysis } from "./analysis.ts";
import { Expressions } from "./expressions.ts";
import { FieldBuilder, type Shared } from "./fields.ts";
import type { Graph } from "./graph.ts";
import { parentName, rootName } from "./members.ts";
import type { Node } from "./nodes.ts";
import { orderOf } from "./order.ts";
import { readingsOf } from "./readings.ts";
import { Needs } from "./scope.ts";
import type { Attribute, Enum, Type } from "./spec.ts";
import { endianChoice } from "./switches.ts";

const TO_NEXT_BYTE: Field = { skip: 0, align: 1 };

function docOf(node: Node): string | undefined {
  return node.isMapping ? node.get("doc")?.text().trim() || undefined : undefined;
}

/** Its `doc`, its `doc-ref` and the `#` comments on it and on its keys. */
function commentOf(node: Node): string | undefined {
  const stated = node.isMapping ? node.get("doc-ref") : undefined;
  const references = stated?.isList ? stated.items() : stated ? [stated] : [];
  const parts = [
    docOf(node),
    node.comment,
    ...node.isMapping ? node.entries().map(({ comment }) => comment) : [],
    references.map((reference) => `See ${reference.text().trim()}`).join("\n"),
  ];
  return parts.filter(Boolean).join("\n\n") || undefined;
}

/** The order of the bits that an attribute reads itself. */
function bitOrderOf(attribute: Attribute): BitOrder | undefined {
  const bits = readingsOf(attribute).filter((reading) => reading.is === "bits");
  if (bits.some(({ order }) => order !== bits[0].order)) {
    attribute.node.fail("a switch between big-endian and little-endian bits cannot be translated");
  }
  return bits[0]?.order;
}

export class KaitaiLayouts implements Shared {
  readonly #analysis: Analysis;
  /** They are made empty, so that fields can hold them before they are filled in. */
  readonly #layouts = new Map<Type, Layout>();
  readonly #names = new Map<Enum, Names>();
  readonly #built = new Map<Attribute, { field: Field; needs: Needs }>();

  constructor(readonly graph: Graph, readonly notes: Notes) {
    this.#analysis = new Analysis(graph);
  }

  /** The layout of the graph's entry. */
  build(): Layout {
    const { types, entry, circular } = this.graph;
    const namesakes = Map.groupBy(types, ({ name }) => name);
    const taken = new Set<string>();
    for (const type of [entry, ...types.filter((type) => type !== entry)]) {
      const isPlain = type === entry || namesakes.get(type.name)!.length === 1;
      let name = isPlain ? type.name : type.path.join("::");
      while (taken.has(name)) name += "_";
      taken.add(name);
      this.#layouts.set(type, { name } as Layout);
    }
    this.#checkParams(entry);
    // Only then is it known which files need their `_root`.
    for (const type of types) for (const one of type.attributes.values()) this.#fieldOf(one);
    const endians = types.map((type) => this.#endianOf(type));
    const bodies = types.map((type, index) => this.#bodyOf(type, endians[index]));
    for (const [index, type] of types.entries()) this.#fill(type, bodies[index]);

    // A type that reads another, which reads it, may be used outside of that one too.
    const mutual = circular.filter(({ attribute, type }) =>
      type !== attribute.owner && type !== entry
    )
      .map(({ type }) => this.#layouts.get(type)!);
    const layouts = Object.fromEntries(mutual.map((layout) => [layout.name, layout]));
    return Object.assign(this.#layouts.get(entry)!, mutual.length > 0 && { layouts });
  }

  layoutOf(type: Type, user: Attribute): Layout | string {
    // Only a cast names a type that no record holds, and its fields are then not used.
    const layout = this.#layouts.get(type) ?? { name: type.name, fields: {} };
    const isCircular = this.graph.circular.some((use) =>
      use.attribute === user && use.type === type
    );
    return isCircular ? layout.name! : layout;
  }

  namesOf(of: Enum): Names {
    if (!this.#names.has(of)) {
      const names: Record<string, string> = {};
      for (const [name, { value, node }] of of.members) {
        names[`${value}`] = name;
        this.notes.set({ comment: commentOf(node) }, names, `${value}`);
      }
      this.notes.set({ name: of.name, comment: of.node.comment }, names);
      this.#names.set(of, names);
    }
    return this.#names.get(of)!;
  }

  /** The parameters of the whole record come from the call's context. */
  #checkParams({ params }: Type): void {
    for (const param of params) {
      if (["integer", "boolean", "enum"].includes(this.#analysis.typeOf(param).is)) continue;
      param.node.fail(
        `the parameter ${quote(param.id)} would come from the context, which holds only integers ` +
          "and booleans. Import a type that gives it an argument",
      );
    }
  }

  #fieldOf(attribute: Attribute): { field: Field; needs: Needs } {
    if (!this.#built.has(attribute)) {
      const builder = new FieldBuilder(attribute, this.#analysis, this);
      this.#built.set(attribute, { field: builder.field(), needs: builder.needs });
    }
    return this.#built.get(attribute)!;
  }

  #add(fields: FieldList, attribute: Attribute, lazy?: true): void {
    const { node, id } = attribute;
    const doc = docOf(node);
    fields.add(withKeys(this.#fieldOf(attribute).field, { lazy, title: doc && titleOf(doc) }), id);
    this.notes.set({ comment: commentOf(node), place: node.place }, fields.all, id);
  }

  /** The byte order of a type, if the data chooses it. */
  #endianOf(type: Type): EndianChoice | undefined {
    const node = type.node.get("meta")?.get("endian");
    if (!node?.isMapping) return undefined;
    const scope = { owner: type, needs: new Needs() };
    const choice = endianChoice(node, (at) => new Expressions(this.#analysis, scope, at));
    const own = [...scope.needs.own.keys()].find(({ role }) => role !== "param");
    if (own) node.fail(`the byte order needs ${quote(own.id)}, which is read in that order`);
    // Whatever reads the type needs these too.
    for (const use of this.graph.usesOf(type)) {
      for (const attribute of scope.needs.all) this.#fieldOf(use).needs.all.add(attribute);
    }
    return choice;
  }

  /** The fields of a type, and its bit order. */
  #bodyOf(type: Type, endian: EndianChoice | undefined): Layout {
    const bitOrder = type.seq.concat(type.instances).map(bitOrderOf).find(Boolean);
    const outer = new FieldList([]);
    for (const param of type.params) this.#add(outer, param);
    if (this.#analysis.keepsParent.has(type)) {
      const parent = this.graph.isAdopted(type) ? parentName(type) : "$parent";
      outer.add({ computed: `any(${parent})`, lazy: true }, "_parent");
    }
    if (endian) {
      const inner = new FieldList([]);
      this.#addAll(inner, type, bitOrder);
      outer.add({ struct: { fields: inner.all }, inline: true, endian });
    } else this.#addAll(outer, type, bitOrder);
    return { ...bitOrder === "msb" && { bitOrder }, fields: outer.all };
  }

  #addAll(fields: FieldList, type: Type, bitOrder: BitOrder | undefined): void {
    const padding = this.#analysis.bits.paddingOf(type);
    const ready = new Set(type.params);
    // Bits of the other order stand in an inline struct, with all that follows them in their byte.
    let target = fields;
    let order = bitOrder;
    for (const attribute of orderOf(type, this.graph, (one) => this.#fieldOf(one).needs)) {
      const wanted = bitOrderOf(attribute) ?? (attribute.role === "seq" ? bitOrder : order);
      if (padding.before.has(attribute)) target.add(TO_NEXT_BYTE);
      if (wanted !== order) {
        order = wanted;
        target = order === bitOrder ? fields : new FieldList([]);
        if (target !== fields) {
          fields.add({ struct: { bitOrder: order, fields: target.all }, inline: true });
        }
      }
      // A getter costs time, so a value that cannot fail is worked out at once.
      const isEager = attribute.role === "seq" || this.#analysis.isTotal(attribute) &&
          [...this.#fieldOf(attribute).needs.own.keys()].every((one) => ready.has(one));
      if (isEager) ready.add(attribute);
      this.#add(target, attribute, isEager ? undefined : true);
      if (padding.atEnd && attribute === type.seq.at(-1)) target.add(TO_NEXT_BYTE);
    }
  }

  #fill(type: Type, { fields, ...keys }: Layout): void {
    const { node, file } = type;
    const layout = this.#layouts.get(type)!;
    const doc = docOf(node);
    const title = node.get("meta")?.get("title")?.text().trim() ?? (doc && titleOf(doc));
    const hasRoot = type === file.root && this.#analysis.rooted.has(file);
    const args = { [rootName(file)]: "$this" };
    // As in Kaitai's JavaScript, bytes are views of the input.
    Object.assign(layout, title && { title }, type === this.graph.entry && { copy: false }, keys, {
      fields: hasRoot ? { _0: { struct: { fields }, inline: true, args } } : fields,
    });
    this.notes.set({ comment: commentOf(node), place: node.place }, layout);
  }
}
