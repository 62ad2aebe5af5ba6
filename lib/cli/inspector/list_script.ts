/** The inspector's script, part 1: a list of any length, of which only the visible rows exist. */

export const LIST_SCRIPT: string = String.raw`
const byId = (id) => document.getElementById(id);

/** Children that are strings become text nodes. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const ROW_PIXELS = 22;
/** Browsers limit an element's height. Past this one, a pixel stands for more of the list. */
const MAX_PIXELS = 8e6;
const PRINTED_ROWS = 2000;
let printing = false;

class List {
  count = 0;
  first = 0;
  height = 0;
  /** The elements in view, by their keys. */
  drawn = new Map();

  /** rowsOf(from, to) gives a { key, make } for each row. Rows with equal keys look the same. */
  constructor(box, rowsOf) {
    this.box = box;
    this.rowsOf = rowsOf;
    this.window = element("div", "window");
    this.spacer = element("div", "spacer", this.window);
    box.append(this.spacer);
    box.addEventListener("scroll", () => this.followScrollBar());
    new ResizeObserver(() => this.measure()).observe(box);
    this.height = box.clientHeight;
  }

  get visible() {
    return Math.max(1, Math.floor(this.height / ROW_PIXELS));
  }

  get lastFirst() {
    return Math.max(0, this.count - this.visible);
  }

  get travel() {
    return Math.min(this.lastFirst * ROW_PIXELS, MAX_PIXELS);
  }

  /** Asking for the height lays the page out, so it is asked only when it has changed. */
  measure() {
    this.height = this.box.clientHeight;
    this.resize(this.count);
  }

  /** Forgets the rows of another response. */
  reset() {
    this.first = 0;
    this.drawn.clear();
  }

  resize(count) {
    this.count = count;
    this.window.style.height = this.height + "px";
    this.spacer.style.height = this.height + this.travel + "px";
    this.scrollTo(this.first);
  }

  /** Brings a row into view, with a few before it if it was far away. */
  reveal(row) {
    const last = this.first + this.visible - 1;
    if (row >= this.first && row <= last) this.draw();
    else if (row === last + 1) this.scrollTo(this.first + 1);
    else this.scrollTo(row === this.first - 1 ? row : row - Math.floor(this.visible / 4));
  }

  scrollTo(first) {
    this.first = Math.max(0, Math.min(first, this.lastFirst));
    this.box.scrollTop = this.first / (this.lastFirst || 1) * this.travel;
    this.scrolledTo = this.box.scrollTop;
    this.draw();
  }

  followScrollBar() {
    if (this.box.scrollTop === this.scrolledTo) return;
    this.scrolledTo = this.box.scrollTop;
    this.first = Math.round(this.scrolledTo / (this.travel || 1) * this.lastFirst);
    this.draw();
  }

  draw() {
    const from = printing ? 0 : this.first;
    const to = Math.min(this.count, printing ? PRINTED_ROWS : from + this.visible + 1);
    const rows = this.rowsOf(from, to);
    if (printing && to < this.count) {
      const key = "\u2026 and " + amount(this.count - to, "more row");
      rows.push({ key, make: () => element("div", "row", key) });
    }
    this.drawn = new Map(rows.map(({ key, make }) => [key, this.drawn.get(key) ?? make()]));
    this.replaceRows(new Set(this.drawn.values()));
  }

  /** Leaves in place the rows that stay, so that the browser need not lay them out again. */
  replaceRows(rows) {
    for (const old of [...this.window.children]) {
      if (!rows.has(old)) old.remove();
    }
    let next = this.window.firstChild;
    for (const row of rows) {
      if (row === next) next = next.nextSibling;
      else this.window.insertBefore(row, next);
    }
  }

  /** By how many rows a key moves, if it is such a key. */
  stepOf(key) {
    const { visible, count } = this;
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -visible, PageDown: visible };
    return { ...steps, Home: -count, End: count }[key];
  }
}

function amount(number, noun) {
  return number.toLocaleString("en-US") + " " + noun + (number === 1 ? "" : "s");
}
`;
