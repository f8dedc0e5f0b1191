// Runs a query or an update, and shows what it gives: a table and a picture, or a word.

import { fetchAll, fetchLines, fetchStoredPrefixes } from "./client.js";
import { byId, counted } from "./dom.js";
import { EdgeList } from "./edge_list.js";
import { outline } from "./language.js";
import { Picture } from "./picture.js";
import { Prefixes } from "./prefixes.js";
import { GraphRows, Solutions, Triples } from "./rows.js";
import { Table } from "./table.js";
import { showWarnings } from "./warnings.js";

/** While rows stream in, the page is redrawn at most this often, in milliseconds. */
const REDRAW_INTERVAL = 200;

export class Results {
  #table = new Table(byId("table"), (row) => {
    this.#picture.choose(row);
    this.#edges.choose(row);
  });
  #picture = new Picture(byId("picture"), (row) => this.#table.choose(row));
  #edges = new EdgeList(byId("edge-list"));
  #shownRows;

  /** Calls `report` with how much has come so far. Rows that came before a failure stay. */
  async run({ text, parameters }, signal, report) {
    const { kind, prefixes } = outline(text);
    this.#say("");
    if (kind === "update") {
      await fetchAll({ update: text }, signal, showWarnings);
      this.#say("The update is done.");
    } else if (kind === "boolean") {
      const answer = await fetchAll({ query: text, format: "json" }, signal, showWarnings);
      this.#say(String(JSON.parse(await answer.text()).boolean));
    } else if (kind.startsWith("gql")) {
      await this.#stream({ query: text, parameters }, new GraphRows(), prefixes, signal, report);
    } else {
      const rows = kind === "graph" ? new Triples() : new Solutions();
      await this.#stream({ query: text }, rows, prefixes, signal, report);
    }
  }

  async #stream(request, rows, declared, signal, report) {
    // Asked for each time, as a load may have brought more, and beside the query, not before it.
    const stored = fetchStoredPrefixes();
    let prefixes;
    let timer;
    const redraw = () => {
      clearTimeout(timer);
      timer = undefined;
      this.#show(rows, prefixes);
    };
    try {
      const fields = { ...request, format: rows.format };
      for await (const lines of fetchLines(fields, signal, showWarnings)) {
        prefixes ??= declared.before(await stored).before(Prefixes.wellKnown());
        for (const line of lines) {
          if (rows.full) return report(`Stopped at ${counted(rows.length, rows.noun)}`);
          rows.add(line);
        }
        report(counted(rows.length, rows.noun));
        timer ??= setTimeout(redraw, REDRAW_INTERVAL);
      }
      // A write without RETURN has no answer at all.
      if (!prefixes) return this.#say("The update is done.");
      report(counted(rows.length, rows.noun));
      if (rows.length === 0) this.#say("No results.");
    } finally {
      redraw();
    }
  }

  #show(rows, prefixes) {
    if (rows.length === 0) return;
    for (const view of [this.#picture, this.#table]) {
      if (rows === this.#shownRows) view.update();
      else view.show(rows, prefixes);
    }
    if (rows !== this.#shownRows) this.#edges.show(rows, prefixes);
    this.#shownRows = rows;
    byId("message").hidden = true;
  }

  #say(message) {
    this.#table.hide();
    this.#picture.hide();
    this.#edges.hide();
    this.#shownRows = undefined;
    Object.assign(byId("message"), { hidden: false, textContent: message });
  }
}
