// The picture of the paths in an answer, with those of the chosen row lit.

import { counted, shorten } from "./dom.js";
import { fetchLabels } from "./labels.js";
import { layOut } from "./layout.js";
import { PathGraph } from "./path_graph.js";
import { bracketed, localStart } from "./prefixes.js";
import { Viewport } from "./viewport.js";

const LONGEST_TOOLTIP = 500;

const curve = d3.line().x(({ x }) => x).y(({ y }) => y).curve(d3.curveBasis);

export class Picture {
  #figure;
  #scene;
  #viewport;
  #onChoose;
  #rows;
  #prefixes;
  #graph;
  #labels = new Map();
  #chosen = 0;

  /** A click on a node or an arrow gives `onChoose` the index of a row that has it. */
  constructor(figure, onChoose) {
    this.#figure = figure;
    this.#scene = d3.select(figure).select(".scene");
    this.#viewport = new Viewport(figure);
    this.#onChoose = onChoose;
  }

  show(rows, prefixes) {
    this.#rows = rows;
    this.#prefixes = prefixes;
    this.#labels = new Map();
    this.#chosen = 0;
    this.#build(0);
  }

  hide() {
    this.#figure.hidden = true;
    this.#graph = this.#rows = undefined;
  }

  /** Takes in rows that have come since. */
  update() {
    const { first, end } = this.#graph;
    if (this.#graph.hasRoom() && end < this.#rows.length) this.#build(first);
    else this.#writeCaption();
  }

  /** Lights a row, and moves on to other rows if it is not among those drawn. */
  choose(row) {
    this.#chosen = row;
    if (this.#graph.holds(row)) this.#light();
    else this.#build(row, row < this.#graph.first ? -1 : 1);
  }

  async #build(start, direction = 1) {
    const graph = (this.#graph = new PathGraph(this.#rows, start, direction));
    this.#figure.hidden = graph.nodes.size === 0;
    if (this.#figure.hidden) return;
    this.#draw();

    const terms = [...graph.nodes.values(), ...graph.edges.values()].map(({ term }) => term);
    const unnamed = terms.filter((term) => term?.type === "uri" && !term.name);
    const iris = new Set(unnamed.map(({ value }) => value));
    const unlabelled = [...iris].filter((iri) => !this.#labels.has(iri));
    const labels = await fetchLabels(unlabelled, this.#prefixes);
    if (graph !== this.#graph || labels.size === 0) return;
    labels.forEach((label, iri) => this.#labels.set(iri, label));
    this.#draw();
  }

  #nameOf(term) {
    if (term.name) return term.name;
    if (term.type === "gap") return term.value;
    if (term.type !== "uri") return this.#prefixes.term(term);
    const name = this.#labels.get(term.value) ?? this.#prefixes.iri(term.value);
    // Of an IRI with no prefix, the end says most.
    return name === bracketed(term.value) ? term.value.slice(localStart(term.value)) || name : name;
  }

  #draw() {
    const { nodes, edges } = layOut(this.#graph, (term) => this.#nameOf(term));

    const arrows = this.#fill(".edges", edges, ({ term }) => (term ? "edge" : "edge gap"));
    arrows.append("path").attr("d", ({ points }) => curve(points));
    const boxes = this.#fill(".nodes", nodes, ({ term }) => `node ${term.type}`);
    boxes
      .append("rect")
      .attr("x", ({ x, width }) => x - width / 2)
      .attr("y", ({ y, height }) => y - height / 2)
      .attr("width", ({ width }) => width)
      .attr("height", ({ height }) => height)
      .attr("rx", ({ term }) => (term.type === "literal" ? 2 : 9));
    for (const groups of [arrows, boxes]) {
      const texts = groups.append("text").text(({ label }) => label);
      texts.attr("x", ({ x }) => x).attr("y", ({ y }) => y);
    }

    this.#viewport.reset([...nodes, ...edges]);
    this.#light();
    this.#writeCaption();
  }

  /** Empties a layer, and gives it a group with a tooltip for each item. */
  #fill(layer, items, classOf) {
    const groups = this.#scene.select(layer).text("").selectAll("g").data(items).join("g");
    groups.attr("class", classOf).on("click", ({ rows }) => this.#chooseAmong([...rows]));
    groups
      .filter(({ term }) => term && term.type !== "gap")
      .append("title")
      .text(({ term, reifier }) => {
        if (term.details) return shorten(term.details, LONGEST_TOOLTIP);
        const label = term.type === "uri" && this.#labels.get(term.value);
        const names = [term, reifier].filter(Boolean).map((each) => this.#prefixes.term(each));
        return shorten((label ? `${label}\n` : "") + names.join(" ~"), LONGEST_TOOLTIP);
      });
    return groups;
  }

  /** Each click on a shared part moves on to the next row that has it. */
  #chooseAmong(rows) {
    this.#onChoose(rows[(rows.indexOf(this.#chosen) + 1) % rows.length]);
  }

  #light() {
    const isLit = ({ rows }) => rows.has(this.#chosen);
    const lit = this.#scene.selectAll(".node, .edge").classed("lit", isLit).filter(isLit).raise();
    this.#scene.selectAll(".node").classed("end", ({ endOf }) => endOf.has(this.#chosen));
    this.#scene
      .selectAll(".edge:not(.gap) path")
      .attr("marker-end", (edge) => (isLit(edge) ? "url(#arrow-lit)" : "url(#arrow)"));
    this.#viewport.focusOn(lit.data());
  }

  #writeCaption() {
    const { first, end, nodes, edges, isCut } = this.#graph;
    const [from, to] = [first + 1, end].map((number) => number.toLocaleString("en"));
    const range = from === to ? `Row ${from}` : `Rows ${from} to ${to}`;
    const isPart = isCut || end - first < this.#rows.length;
    const part = isPart ? `${range}${isCut ? ", in part" : ""} · ` : "";
    this.#figure.querySelector("figcaption").textContent =
      `${part}${counted(nodes.size, "node")} · ${counted(edges.size, "edge")}`;
  }
}
