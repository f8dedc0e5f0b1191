// The table of results. Only the rows in view exist in the page, so its length does not matter.

import { element } from "./dom.js";
import { pieces, spansOf, textOf } from "./spans.js";

const ROW_HEIGHT = 28;
const SPARE_ROWS = 8;
const MEASURED_ROWS = 50;
const WIDEST_COLUMN = 60;
const WIDEST_LAST_COLUMN = 400;

function spacer(rowCount) {
  const row = element("tr", { className: "spacer", ariaHidden: "true" }, element("td"));
  row.style.height = `${rowCount * ROW_HEIGHT}px`;
  return row;
}

export class Table {
  #scroller;
  #table;
  #onChoose;
  #rows;
  #prefixes;
  #chosen = 0;
  #widths = [];
  /** The rows that are in the page, by index. */
  #shown = new Map();

  /** `onChoose` gets the index of the row that the user has chosen. */
  constructor(scroller, onChoose) {
    this.#scroller = scroller;
    this.#table = scroller.querySelector("table");
    this.#onChoose = onChoose;
    scroller.addEventListener("scroll", () => this.update());
    new ResizeObserver(() => this.update()).observe(scroller);
    this.#table.addEventListener("keydown", (event) => this.#onKey(event));
  }

  show(rows, prefixes) {
    this.#rows = rows;
    this.#prefixes = prefixes;
    this.#chosen = 0;
    this.#shown.clear();
    this.#widths = rows.columns.map((name) => Math.min(name.length + 2, WIDEST_COLUMN));
    const names = rows.columns.map((name) => element("th", { scope: "col" }, rows.mark + name));
    const corner = element("th", { className: "number", scope: "col" }, "#");
    this.#table.tHead.replaceChildren(element("tr", { ariaRowIndex: 1 }, corner, ...names));
    this.#table.tBodies[0].replaceChildren();
    this.#scroller.hidden = false;
    this.#scroller.scrollTo(0, 0);
    for (let index = 0; index < Math.min(rows.length, MEASURED_ROWS); index++) this.#cellsAt(index);
    this.update();
  }

  hide() {
    this.#scroller.hidden = true;
    this.#rows = undefined;
  }

  /** Brings the page in line with the scroll position and with rows that have come since. */
  update() {
    if (!this.#rows) return;
    const { scrollTop, clientHeight } = this.#scroller;
    const count = this.#rows.length;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(count, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);

    const shown = new Map();
    for (let index = first; index < end; index++) {
      shown.set(index, this.#shown.get(index) ?? this.#makeRow(index));
      shown.get(index).ariaSelected = index === this.#chosen;
    }
    this.#shown = shown;
    this.#table.tBodies[0].replaceChildren(spacer(first), ...shown.values(), spacer(count - end));
    this.#table.ariaRowCount = count + 1;
    this.#table.setAttribute("aria-activedescendant", `row-${this.#chosen}`);
    this.#sizeColumns();
  }

  /** Selects a row and scrolls to it. */
  choose(index) {
    this.#chosen = Math.max(0, Math.min(index, this.#rows.length - 1));
    const top = this.#chosen * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.#scroller;
    // The head covers the height of one row.
    const least = top + 2 * ROW_HEIGHT - clientHeight;
    this.#scroller.scrollTop = Math.min(top, Math.max(scrollTop, least));
    this.update();
    if (this.#rows.length > 0) this.#onChoose(this.#chosen);
  }

  /** The cells of a row. Columns grow to hold every row that was seen. */
  #cellsAt(index) {
    const cells = this.#rows.at(index).map((term) => pieces(term, this.#prefixes));
    cells.forEach((cell, column) => {
      const widest = column === cells.length - 1 ? WIDEST_LAST_COLUMN : WIDEST_COLUMN;
      const width = Math.min(textOf(cell).length + 1, widest);
      this.#widths[column] = Math.max(this.#widths[column], width);
    });
    return cells;
  }

  #makeRow(index) {
    const cells = this.#cellsAt(index).map((cell) =>
      element("td", { title: textOf(cell) }, ...spansOf(cell)),
    );
    const number = element("td", { className: "number" }, (index + 1).toLocaleString("en"));
    const row = element("tr", { id: `row-${index}`, ariaRowIndex: index + 2 }, number, ...cells);
    row.addEventListener("click", () => getSelection().isCollapsed && this.choose(index));
    return row;
  }

  /** The last column gets no width, and so takes what the others leave. */
  #sizeColumns() {
    const widths = [this.#rows.length.toLocaleString("en").length + 1, ...this.#widths];
    const padded = widths.map((characters) => characters + 3);
    const heads = this.#table.tHead.rows[0].cells;
    padded.slice(0, -1).forEach((width, column) => (heads[column].style.width = `${width}ch`));
    this.#table.style.width = `${padded.reduce((sum, width) => sum + width)}ch`;
  }

  #onKey(event) {
    const page = Math.floor(this.#scroller.clientHeight / ROW_HEIGHT) - 1;
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page };
    const move = { ...moves, Home: -Infinity, End: Infinity }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    this.choose(this.#chosen + move);
  }
}
