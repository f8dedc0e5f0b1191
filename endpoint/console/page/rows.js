// The rows of an answer. They stay as the lines that the server sent and are parsed only when
// shown, so a large answer costs little more than its bytes.

import { parseRow, pathsIn } from "./graph_values.js";
import { parseTriple } from "./terms.js";

const MOST_ROWS = 250_000;
const MOST_CHARACTERS = 256 * 2 ** 20;

class Rows {
  /** The names of the columns. */
  columns = [];
  /** What the table puts before each of them. */
  mark = "?";
  #lines = [];
  #characters = 0;

  get length() {
    return this.#lines.length;
  }

  /** Whether the page should take no more. */
  get full() {
    return this.length >= MOST_ROWS || this.#characters >= MOST_CHARACTERS;
  }

  add(line) {
    this.#lines.push(line);
    this.#characters += line.length;
  }

  /** A term of json-paths for each column, undefined where it is unbound. */
  at(index) {
    return this.parse(this.#lines[index]);
  }
}

/** The answer to SELECT. The server writes the head on one line, and each solution on another. */
export class Solutions extends Rows {
  format = "json-paths";
  noun = "row";
  #hasHead = false;

  add(line) {
    if (!this.#hasHead) this.columns = JSON.parse(line + "]}}").head.vars;
    else if (line.startsWith("{")) super.add(line);
    this.#hasHead = true;
  }

  parse(line) {
    const solution = new Map(Object.entries(JSON.parse(line.replace(/,$/, ""))));
    return this.columns.map((name) => solution.get(name));
  }

  /** The paths in a row, each as the array of json-paths. */
  pathsAt(index) {
    return this.at(index).flatMap((term) => (term?.type === "path" ? [term.value] : []));
  }
}

/** The answer to GQL, which also has its head and each row on a line. */
export class GraphRows extends Rows {
  format = "json-graph";
  noun = "row";
  mark = "";
  #hasHead = false;

  add(line) {
    if (!this.#hasHead) this.columns = JSON.parse(line + "]}").columns;
    else if (line.startsWith("[")) super.add(line);
    this.#hasHead = true;
  }

  parse(line) {
    return parseRow(line.replace(/,$/, "")).map((value) => ({ type: "value", value }));
  }

  pathsAt(index) {
    return pathsIn(this.at(index).map(({ value }) => value));
  }
}

/** The answer to CONSTRUCT or DESCRIBE. A triple is drawn as a path of one step. */
export class Triples extends Rows {
  format = "nt";
  noun = "triple";
  columns = ["subject", "predicate", "object"];

  parse(line) {
    return parseTriple(line.slice(0, -" .".length));
  }

  pathsAt(index) {
    const [subject, predicate, object] = this.at(index);
    return [[{ node: subject }, { edge: predicate, inverse: false }, { node: object }]];
  }
}
