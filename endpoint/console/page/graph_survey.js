// The labels, types and keys of the loaded data, by the names that GQL has for them.

import { lookUp } from "./client.js";
import { RDF, REIFIES, bracketed, localStart } from "./prefixes.js";

const MOST_NAMES = 300;
const SAMPLE = 100_000;
const NO_LABEL = "http://www.w3.org/2000/01/rdf-schema#Resource";

export const NO_GRAPH = { labels: [], types: [], keys: [] };

function localName(iri) {
  const name = iri.slice(localStart(iri));
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** A name that means `iri`: its local name, unless one of `others` has that too. */
export function graphName(iri, others, stored) {
  const name = localName(iri);
  const isOwn = iri.slice(0, localStart(iri)) === stored.get("");
  const isShared = others.some((other) => other !== iri && localName(other) === name);
  return name !== "" && (isOwn || !isShared) ? name : `<${iri}>`;
}

async function findClasses() {
  const commonest = (pattern) =>
    lookUp(`SELECT ?class { ${pattern} FILTER isIRI(?class) }
            GROUP BY ?class ORDER BY DESC(COUNT(*)) ?class LIMIT ${MOST_NAMES}`);
  let rows = await commonest("?node a ?class");
  // Counting them all may take too long.
  if (rows.length === 0) rows = await commonest(`{ SELECT * { ?node a ?class } LIMIT ${SAMPLE} }`);
  return rows.map((row) => row.class).filter((iri) => iri !== NO_LABEL);
}

/** The commonest `labels`, `types` and `keys`. A predicate is told by its first objects. */
export async function surveyGraph({ predicates: all, stored }) {
  const predicates = all.filter((iri) => iri !== `${RDF}type` && iri !== REIFIES);
  const probes = predicates
    .slice(0, MOST_NAMES)
    .map((iri, index) => `{ SELECT (${index} AS ?index) ?o { ?s ${bracketed(iri)} ?o } LIMIT 20 }`);
  const [classes, kinds] = await Promise.all([
    findClasses(),
    lookUp(`SELECT DISTINCT ?index (isLITERAL(?o) AS ?isKey) { ${probes.join(" UNION ")} }
            ORDER BY ?index`),
  ]);
  const namesOf = (iris, others) => iris.map((iri) => graphName(iri, others, stored));
  const having = (isKey) =>
    kinds.filter((row) => row.isKey === String(isKey)).map(({ index }) => predicates[index]);
  return {
    labels: namesOf(classes, classes),
    types: namesOf(having(false), predicates),
    keys: namesOf(having(true), predicates),
  };
}
