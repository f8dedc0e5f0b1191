// The steps of the chosen row that have a reifier, each with that reifier's properties.

import { lookUpTerms } from "./client.js";
import { counted, element } from "./dom.js";
import { Prefixes, REIFIES, bracketed } from "./prefixes.js";
import { pieces, spansOf, stepPieces } from "./spans.js";
import { keyOf, partsOf } from "./terms.js";

const MOST_STEPS = 40;
const MOST_PROPERTIES = 20;
const MOST_TRIPLES = 5000;
/** A key that is held down passes many rows, which are not worth a query each. In milliseconds. */
const PAUSE = 100;

/** Each is { from, step, to }. */
function reifiedSteps(path) {
  return path.flatMap((step, i) =>
    step.reifier ? [{ from: path[i - 1].node, step, to: path[i + 1].node }] : [],
  );
}

/** A term in a triple pattern. No query can name a blank node, so any term may stand for it. */
function asPattern(term) {
  if (term.type === "bnode") return "[]";
  if (term.type === "triple") return `<<( ${partsOf(term).map(asPattern).join(" ")} )>>`;
  if (term.type === "uri") return bracketed(term.value);
  const suffix = new Prefixes().term({ ...term, value: "" }).slice('""'.length);
  return JSON.stringify(term.value) + suffix;
}

/** A pattern that binds ?reifier to that of a step, and perhaps to others. */
function reifierPattern({ from, step: { edge, inverse, reifier }, to }) {
  if (reifier.type === "uri") return `{ VALUES ?reifier { ${bracketed(reifier.value)} } }`;
  const [subject, object] = inverse ? [to, from] : [from, to];
  const triple = asPattern({ type: "triple", value: { subject, predicate: edge, object } });
  return `{ ?reifier ${bracketed(REIFIES)} ${triple} }`;
}

/** A blank node has the same label in every answer, which tells its rows from the rest. */
function fetchProperties(steps) {
  const pattern = `{ ${steps.map(reifierPattern).join(" UNION ")} } ?reifier ?key ?value`;
  return lookUpTerms(`
    SELECT DISTINCT ?reifier ?key ?value {
      { ${pattern} } UNION { GRAPH ?g { ${pattern} } }
      FILTER (?key != ${bracketed(REIFIES)})
    } LIMIT ${MOST_TRIPLES}`);
}

export class EdgeList {
  #list;
  #rows;
  #prefixes;
  #steps = [];

  constructor(list) {
    this.#list = list;
  }

  show(rows, prefixes) {
    this.#rows = rows;
    this.#prefixes = prefixes;
    this.choose(0);
  }

  hide() {
    this.#list.hidden = true;
    this.#steps = [];
  }

  async choose(row) {
    const all = this.#rows.pathsAt(row).flatMap(reifiedSteps);
    const steps = (this.#steps = all.slice(0, MOST_STEPS));
    this.#list.hidden = steps.length === 0;
    if (this.#list.hidden) return;
    this.#draw([], all.length - steps.length);

    await new Promise((resolve) => setTimeout(resolve, PAUSE));
    if (steps !== this.#steps) return;
    const properties = await fetchProperties(steps);
    if (steps === this.#steps) this.#draw(properties, all.length - steps.length);
  }

  #draw(properties, stepsLeftOut) {
    const spans = (term) => spansOf(pieces(term, this.#prefixes));
    const more = (count, noun) => (count > 0 ? [`… ${counted(count, noun)}`] : []);
    const lines = this.#steps.flatMap(({ from, step, to }) => {
      const wanted = keyOf(step.reifier);
      const own = properties.filter(({ reifier }) => keyOf(reifier) === wanted);
      own.sort((a, b) => d3.ascending(a.key.value, b.key.value));
      const pair = ({ key, value }) => element("div", {}, ...spans(key), " ", ...spans(value));
      const pairs = own.slice(0, MOST_PROPERTIES).map(pair);
      const arrow = spansOf(stepPieces(step, this.#prefixes));
      return [
        element("dt", {}, ...spans(from), ...arrow, ...spans(to)),
        element("dd", {}, ...pairs, ...more(own.length - pairs.length, "more value")),
      ];
    });
    const rest = more(stepsLeftOut, "more step").map((text) => element("dt", {}, text));
    this.#list.replaceChildren(...lines, ...rest);
  }
}
