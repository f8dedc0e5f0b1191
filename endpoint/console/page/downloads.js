// The Download menu. A download runs the query again, so it is whole even if the table is not.

import { fetchAll } from "./client.js";
import { byId, element } from "./dom.js";
import { outline } from "./language.js";

// Each is [title, format, extension].
const TABULAR = [["CSV", "csv-safe", "csv"], ["TSV", "tsv", "tsv"]];
const NESTED = [["JSON", "json", "json"], ["XML", "xml", "xml"]];
const RDF = [["Turtle", "ttl", "ttl"], ["N-Triples", "nt", "nt"], ["RDF/XML", "rdfxml", "rdf"]];
const DOT = ["Graphviz", "dot", "dot"];
const FORMATS = {
  solutions: [...TABULAR, ...NESTED, DOT],
  boolean: NESTED,
  graph: [...RDF, DOT],
  update: [],
  gql: [...TABULAR, ["JSON", "json-graph", "json"], DOT],
  "gql-write": [],
};

/** How long the browser gets to read a saved answer, in milliseconds. */
const SAVE_TIME = 60_000;

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVE_TIME);
}

const menu = byId("download");
addEventListener("click", ({ target }) => (menu.open &&= menu.contains(target)));
addEventListener("keydown", ({ key }) => (menu.open &&= key !== "Escape"));

/** Fills the menu with the formats that fit a request. */
export function offerDownloads({ text: query, parameters }, runner) {
  const buttons = FORMATS[outline(query).kind].map(([title, format, extension]) => {
    const onclick = () => {
      menu.open = false;
      runner.start(async (signal, report) => {
        const name = `results.${extension}`;
        save(await fetchAll({ query, parameters, format }, signal), name);
        report(`Saved ${name}`);
      });
    };
    return element("button", { onclick }, title);
  });
  byId("formats").replaceChildren(...buttons);
  menu.hidden = buttons.length === 0;
}

export function withdrawDownloads() {
  menu.hidden = true;
}
