/**
 * The inspector's script, part 3: the pane of bytes.
 *
 * A run is a stretch of bytes that the page carries. One row between two runs says what is left out.
 */

export const BYTES_SCRIPT: string = String.raw`
const covers = ({ offset, size }, byte) => byte >= offset && byte < offset + size;
const overlaps = ({ offset, size }, from, to) => size > 0 && offset < to && offset + size > from;
const hex = (number, digits) => number.toString(16).padStart(digits, "0");

class Bytes {
  runs = [];
  fields = [];
  marked = [];

  constructor(box, choose) {
    this.choose = choose;
    this.list = new List(box, (from, to) => this.rowsOf(from, to));
    box.addEventListener("keydown", (event) => this.press(event.key) && event.preventDefault());
    box.addEventListener("click", ({ target }) => {
      if (target.dataset.offset) choose(Number(target.dataset.offset));
    });
    new ResizeObserver(() => this.layOut()).observe(box);
  }

  show(fields, { runs, findings, stop }) {
    this.fields = fields;
    this.runs = runs.map(([offset, base64]) => {
      const bytes = atob(base64);
      return { offset, size: bytes.length, bytes };
    });
    this.findings = new Set(findings.map(([, offset]) => offset));
    this.stop = stop?.offset;
    this.list.reset();
    this.marked = [];
    this.cursor = undefined;
    this.layOut();
  }

  /** Numbers the rows, for as many bytes in each as fit. */
  layOut() {
    this.width = printing || innerWidth >= 700 ? 16 : 8;
    let row = 0;
    for (const run of this.runs) {
      run.row = row;
      run.start = run.offset - run.offset % this.width;
      row += Math.ceil((run.offset + run.size - run.start) / this.width) + 1;
    }
    this.list.resize(Math.max(0, row - 1));
    this.revealCursor();
  }

  revealCursor() {
    const hasCursor = this.cursor !== undefined && this.runs.length > 0;
    if (hasCursor) this.list.reveal(this.rowAt(this.cursor));
    else this.list.draw();
  }

  /** The value of a byte, if the page carries it. */
  at(offset) {
    const run = this.runs.findLast((run) => run.offset <= offset);
    return run && covers(run, offset) ? run.bytes.charCodeAt(offset - run.offset) : undefined;
  }

  rowAt(offset) {
    const run = this.runs.findLast((run) => run.offset <= offset) ?? this.runs[0];
    return run.row + Math.floor((Math.min(offset, run.offset + run.size) - run.start) / this.width);
  }

  /** Marks the bytes of a node's fields, and puts the cursor on one byte. */
  mark(node, cursor) {
    const inside = node?.children ? descendants(node, () => true) : [node];
    this.marked = inside.filter((each) => each?.size && !each.children);
    this.cursor = cursor;
    this.revealCursor();
  }

  /** Whether the key meant something. */
  press(key) {
    const rows = this.list.stepOf(key);
    const step = { ArrowLeft: -1, ArrowRight: 1, Enter: 0 }[key] ?? rows * this.width;
    if (Number.isNaN(step) || this.runs.length === 0) return false;
    const [first, last] = [this.runs[0], this.runs.at(-1)];
    const ends = { Home: first.offset, End: last.offset + last.size - 1 };
    const wanted = ends[key] ?? (this.cursor === undefined ? ends.Home : this.cursor + step);
    const offset = Math.max(ends.Home, Math.min(wanted, ends.End));
    const run = step > 0
      ? this.runs.find((run) => run.offset + run.size > offset)
      : this.runs.findLast((run) => run.offset <= offset);
    this.choose(Math.max(run.offset, Math.min(offset, run.offset + run.size - 1)));
    return true;
  }

  rowsOf(from, to) {
    const places = [];
    for (let row = from; row < to; row++) {
      const index = this.runs.findLastIndex((run) => run.row <= row);
      const run = this.runs[index];
      places.push({ run, next: this.runs[index + 1], start: run.start + (row - run.row) * this.width });
    }
    // One pass over all fields leaves the few that each row must look through.
    const [top, bottom] = [places[0]?.start, places.at(-1)?.start + this.width];
    const inView = (node) => overlaps(node, top, bottom);
    const [fields, marked] = [this.fields.filter(inView), this.marked.filter(inView)];
    return places.map(({ run, next, start }) => {
      const end = run.offset + run.size;
      if (start >= end) {
        const words = "\u2026 " + amount(next.offset - end, "byte") + " not shown";
        return { key: "after " + end, make: () => element("div", "row gap", words) };
      }
      const inRow = (node) => overlaps(node, start, start + this.width);
      const own = [fields.filter(inRow), marked.filter(inRow)];
      const classes = Array.from({ length: this.width }, (_, index) => this.classOf(start + index, run, ...own));
      return { key: start + " " + classes, make: () => this.rowOf(run, start, classes) };
    });
  }

  rowOf(run, start, classes) {
    const [digits, text] = [element("span", "digits"), element("span", "text")];
    for (const [index, className] of classes.entries()) {
      const offset = start + index;
      if (!covers(run, offset)) {
        digits.append(element("span", className, "  "));
        text.append(element("span", "", " "));
        continue;
      }
      const byte = run.bytes.charCodeAt(offset - run.offset);
      const character = byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "\u00b7";
      digits.appendChild(element("span", className, hex(byte, 2))).dataset.offset = offset;
      text.appendChild(element("span", className, character)).dataset.offset = offset;
    }
    const last = this.runs.at(-1);
    const label = hex(start, Math.max(4, hex(last.offset + last.size).length));
    return element("div", "row", element("span", "address", label), digits, text);
  }

  classOf(offset, run, fields, marked) {
    if (!covers(run, offset)) return offset === this.stop ? "stop" : "";
    const own = fields.filter((field) => covers(field, offset));
    const shown = own.find((field) => !field.hidden);
    const classes = [own.length === 0 ? "unread" : shown ? "tint" + shown.index % 2 : "hidden"];
    if (this.findings.has(offset)) classes.push("finding");
    if (offset === this.stop) classes.push("stop");
    if (marked.some((node) => covers(node, offset))) classes.push("chosen");
    if (offset === this.cursor) classes.push("cursor");
    return classes.join(" ");
  }
}
`;
