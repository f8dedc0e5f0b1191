// A quick look at the loaded data, for completion and for the starter queries.

import { lookUp } from "./client.js";
import { Prefixes } from "./prefixes.js";

const MOST_PREDICATES = 2000;
const TRIED_PREDICATES = 12;
const SAMPLE = 100_000;

/** The predicates, commonest first. A store too large to count in time is sampled. */
async function findPredicates() {
  const among = (pattern) =>
    lookUp(`SELECT ?p (COUNT(*) AS ?n) { ${pattern} } GROUP BY ?p
            ORDER BY DESC(?n) ?p LIMIT ${MOST_PREDICATES}`);
  let rows = await among("?s ?p ?o");
  if (rows.length === 0) {
    const anywhere = "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }";
    rows = await among(`SELECT ?p { ${anywhere} } LIMIT ${SAMPLE}`);
  }
  return rows.map(({ p }) => p);
}

/** The `prefixes` and `predicates` of the data. */
export async function surveyVocabulary() {
  const predicates = await findPredicates();
  const prefixes = Prefixes.wellKnown();
  predicates.forEach((iri) => prefixes.cover(iri));
  return { prefixes, predicates };
}

/**
 * A `start` from which paths lead somewhere, and an `end` that one reaches. If some common
 * `predicate` forms chains, they are along that. Undefined if the data has no subject to start at.
 */
export async function findRoute(predicates) {
  for (const predicate of predicates.slice(0, TRIED_PREDICATES)) {
    const [chain] = await lookUp(`
      SELECT ?start (COUNT(*) AS ?n) {
        SELECT ?start {
          ?start <${predicate}> ?middle . ?middle <${predicate}> ?end
          FILTER (isIRI(?start) && ?start != ?end && ?start != ?middle && ?middle != ?end)
        } LIMIT 300
      } GROUP BY ?start ORDER BY DESC(?n) ?start LIMIT 1`);
    if (chain) return { predicate, start: chain.start, end: await findEnd(chain.start, predicate) };
  }
  const [any] = await lookUp("SELECT ?start { ?start ?p ?o FILTER isIRI(?start) } LIMIT 1");
  return any && { start: any.start, end: await findEnd(any.start) };
}

/** The farthest of the first nodes that a search reaches. */
async function findEnd(start, predicate) {
  const step = predicate ? `<${predicate}>` : "(!()|^!())";
  const rows = await lookUp(`
    SELECT ?end {
      <${start}> ANY SHORTEST (${step}+) ?end FILTER (isIRI(?end) && ?end != <${start}>)
    } LIMIT 200`);
  return rows.at(-1)?.end;
}
