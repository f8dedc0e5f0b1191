// The paths of some rows, merged into one graph that is small enough to read.

import { counted } from "./dom.js";
import { keyOf } from "./terms.js";

const MOST_NODES = 60;
const MOST_EDGES = 120;
/** Rows that add nothing new still take time to read. */
const MOST_ROWS = 500;
const MOST_TERMS_READ = 50_000;
/**
 * How many nodes may be the same number of steps from a start, and how many edges may have the same
 * triple. Either stand in one column.
 */
const MOST_ABREAST = 12;
/** A longer path is drawn as its two ends, with a gap between them. */
const MOST_STEPS = 40;

function withGap(path) {
  const steps = (path.length - 1) / 2;
  if (steps <= MOST_STEPS) return path;
  const gap = { node: { type: "gap", value: counted(steps - MOST_STEPS, "more step") } };
  return [...path.slice(0, MOST_STEPS + 1), {}, gap, {}, ...path.slice(-MOST_STEPS - 1)];
}

export class PathGraph {
  /** Each is { key, term, rows, endOf }: the rows whose paths pass it, and start or end at it. */
  nodes = new Map();
  /**
   * Each is { key, from, to, term, reifier, inverse, rows }. `from` and `to` are keys of nodes, in
   * the order of the first path that took the edge. An edge into or out of a gap has no term.
   */
  edges = new Map();
  /** Whether a part of the last row is left out. */
  isCut = false;

  /** By the number of steps, how many nodes were first met after that many. */
  #abreast = [];
  /** By triple, how many edges have it. */
  #parallel = new Map();
  #termsRead = 0;

  /**
   * Takes rows while there is room, from `start` on in a `direction` of 1 or -1. It then holds
   * those from `first` up to, but not including, `end`.
   */
  constructor(rows, start, direction) {
    this.first = this.end = start;
    for (let row = start; row >= 0 && row < rows.length && this.hasRoom(); row += direction) {
      for (const path of rows.pathsAt(row)) {
        // One row of GQL can hold the whole graph in a list.
        this.isCut ||= this.nodes.size >= 2 * MOST_NODES || this.edges.size >= 2 * MOST_EDGES;
        if (this.isCut) break;
        this.#termsRead += path.length;
        this.#addPath(withGap(path), row);
      }
      this.first = Math.min(this.first, row);
      this.end = Math.max(this.end, row + 1);
    }
  }

  holds(row) {
    return this.first <= row && row < this.end;
  }

  hasRoom() {
    return (
      this.end - this.first < MOST_ROWS &&
      this.#termsRead < MOST_TERMS_READ &&
      this.nodes.size < MOST_NODES &&
      this.edges.size < MOST_EDGES &&
      [...this.#abreast, ...this.#parallel.values()].every((count = 0) => count < MOST_ABREAST)
    );
  }

  #addPath(path, row) {
    let from = this.#addNode(path[0].node, 0, row);
    from.endOf.add(row);
    for (let i = 1; i < path.length; i += 2) {
      const to = this.#addNode(path[i + 1].node, (i + 1) / 2, row);
      this.#addEdge(from.key, path[i], to.key, row);
      from = to;
    }
    from.endOf.add(row);
  }

  #addNode(term, steps, row) {
    const key = keyOf(term);
    if (!this.nodes.has(key)) {
      this.nodes.set(key, { key, term, rows: new Set(), endOf: new Set() });
      this.#abreast[steps] = (this.#abreast[steps] ?? 0) + 1;
    }
    const node = this.nodes.get(key);
    // It may have been known only as the end of an edge so far.
    if (term.details) node.term = term;
    node.rows.add(row);
    return node;
  }

  #addEdge(from, { edge: term, reifier, id = "", inverse }, to, row) {
    // A triple is one arrow for each of its reifiers or ids, whichever way it is followed.
    const triple = JSON.stringify(inverse ? [to, term?.value, from] : [from, term?.value, to]);
    const key = triple + (reifier ? keyOf(reifier) : id);
    if (!this.edges.has(key)) {
      this.edges.set(key, { key, from, to, term, reifier, inverse, rows: new Set() });
      this.#parallel.set(triple, (this.#parallel.get(triple) ?? 0) + 1);
    }
    this.edges.get(key).rows.add(row);
  }
}
