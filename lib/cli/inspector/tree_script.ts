/**
 * The inspector's script, part 2: the tree of fields.
 *
 * A node has a `name`, a `path`, and the `offset` and `size` of its bytes. A struct or a list has
 * `children`, and a field has what `rowOf` in `page.ts` gives.
 */

export const TREE_SCRIPT: string = String.raw`
function fieldOf([offset, bit, bits, msbFirst, derived, path, value, meaning, hidden, bitRange], index) {
  const size = bits === 0 || derived ? 0 : Math.ceil((bit + bits) / 8);
  return { offset, size, bit, bits, msbFirst, derived, path, value, meaning, hidden, bitRange, index };
}

let nodeCount = 0;

function adopt(parent, node) {
  node.number = nodeCount++;
  node.parent = parent;
  node.depth = parent.depth + 1;
  parent.children.push(node);
  return node;
}

/** Widens the structs and lists around a field to its bytes. */
function enclose({ parent, offset, size }) {
  for (let group = parent; group && size > 0; group = group.parent) {
    const end = Math.max(offset + size, group.size ? group.offset + group.size : 0);
    group.offset = group.size ? Math.min(group.offset, offset) : offset;
    group.size = end - group.offset;
  }
}

/** The findings come first, then the fields by their paths, then the unread bytes. */
function treeOf(fields, { findings, unread, stop }) {
  const root = { children: [], depth: -1 };
  const addList = (name, nodes) => {
    if (nodes.length === 0) return;
    const list = adopt(root, { name, path: name, children: [], open: nodes.length <= 8 });
    for (const node of nodes) adopt(list, node);
  };
  const groups = new Map([["", root]]);
  const place = (node) => {
    const cut = Math.max(0, node.path.lastIndexOf("."), node.path.lastIndexOf("["));
    const path = node.path.slice(0, cut);
    if (!groups.has(path)) groups.set(path, place({ path, children: [], open: fields.length <= 200 }));
    node.name = node.path.slice(cut).replace(/^\./, "") || "(value)";
    return adopt(groups.get(path), node);
  };

  addList("(findings)", findings.map(([path, offset, message]) => (
    { name: path, path, offset, size: 1, finding: message }
  )));
  const messages = new Map(findings.map(([path, , message]) => [path, message]));
  for (const field of fields) {
    field.finding = messages.get(field.path);
    enclose(place(field));
  }
  if (stop) root.stop = place({ ...stop, size: 1, finding: "Decoding stopped here: " + stop.why });
  addList("(unread)", unread.map(({ offset, size }) => (
    { name: "(unread)", path: "(unread)", offset, size, meaning: amount(size, "byte"), unread: true }
  )));
  return root;
}

function descendants(node, descend, found = []) {
  for (const child of node.children ?? []) {
    found.push(child);
    if (descend(child)) descendants(child, descend, found);
  }
  return found;
}

class Tree {
  rows = [];
  query = "";

  constructor(box, choose) {
    this.choose = choose;
    this.list = new List(box, (from, to) => this.rows.slice(from, to).map((node) => ({
      key: [node.number, node.open, node === this.chosen, this.query === ""].join(),
      make: () => this.rowOf(node),
    })));
    box.addEventListener("keydown", (event) => this.press(event.key) && event.preventDefault());
  }

  show(root) {
    this.root = root;
    this.leaves = descendants(root, () => true).filter((node) => !node.children);
    this.chosen = undefined;
    this.list.reset();
    this.filter("");
  }

  /** With a query, the rows are the nodes that have each of its words, under their whole paths. */
  filter(query) {
    this.query = query;
    const words = query.toLowerCase().split(/\s+/);
    const matches = (node) => {
      node.text ??= [node.path, node.value, node.meaning, node.finding].join(" ").toLowerCase();
      return words.every((word) => node.text.includes(word));
    };
    this.rows = query ? this.leaves.filter(matches) : descendants(this.root, (node) => node.open);
    this.list.resize(this.rows.length);
  }

  mark(node) {
    this.chosen = node;
    if (node && !this.rows.includes(node)) {
      for (let group = node.parent; group; group = group.parent) group.open = true;
      this.filter("");
    }
    if (node) this.list.reveal(this.rows.indexOf(node));
    else this.list.draw();
  }

  fold(node, open) {
    node.open = open;
    this.filter(this.query);
  }

  /** Whether the key meant something. */
  press(key) {
    const { chosen, rows } = this;
    const step = this.list.stepOf(key);
    if (step !== undefined) {
      const next = rows[Math.max(0, Math.min(rows.indexOf(chosen) + step, rows.length - 1))];
      if (next) this.choose(next);
    } else if (chosen?.children && (key === "Enter" || key === " ")) {
      this.fold(chosen, !chosen.open);
    } else if (chosen?.children && key === "ArrowRight") {
      if (chosen.open) this.choose(chosen.children[0]);
      else this.fold(chosen, true);
    } else if (chosen && key === "ArrowLeft") {
      if (chosen.open) this.fold(chosen, false);
      else if (chosen.depth > 0) this.choose(chosen.parent);
    } else return false;
    return true;
  }

  rowOf(node) {
    const { children, hidden, finding } = node;
    const sign = children ? (node.open ? "\u25be " : "\u25b8 ") : "  ";
    const label = hidden ? "(" + (hidden === "skip" ? "skipped" : hidden) + ")" : node.name;
    const name = this.query ? node.path : "  ".repeat(node.depth) + sign + label;
    const isList = children?.[0].name.startsWith("[");
    const row = element(
      "div",
      "row",
      element("span", "offset", node.size ? String(node.offset) : node.derived && node.bits ? "+" + node.offset : ""),
      element("span", "bits", node.bitRange ? "[" + node.bitRange + "]" : ""),
      element("span", "name", name),
      element("span", "value", node.value ?? ""),
      element("span", "meaning", finding ?? node.meaning ?? (isList ? amount(children.length, "element") : "")),
    );
    row.classList.toggle("hidden", Boolean(hidden));
    row.classList.toggle("finding", Boolean(finding));
    row.role = "treeitem";
    row.ariaLevel = node.depth + 1;
    if (children) row.ariaExpanded = Boolean(node.open);
    if (node === this.chosen) {
      row.classList.add("chosen");
      row.id = "chosen-row";
      row.ariaSelected = true;
      this.list.box.setAttribute("aria-activedescendant", row.id);
    }
    row.addEventListener("click", () => {
      if (children) this.fold(node, !node.open);
      this.choose(node);
    });
    return row;
  }
}
`;
