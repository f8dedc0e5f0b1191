// A quick look at the loaded data, for completion and for the starter queries.

import { lookUp } from "./client.js";
import { Prefixes, bracketed } from "./prefixes.js";

const MOST_PREDICATES = 2000;
const TRIED_PREDICATES = 12;
const SAMPLE = 100_000;

/**
 * The `predicates` of the triples that `pattern` gives, commonest first, with `prefixes` for them
 * and the number of `triples`. There are none if counting takes too long.
 */
async function vocabularyOf(pattern) {
  const rows = await lookUp(`
    SELECT ?p (COUNT(*) AS ?n) { ${pattern} } GROUP BY ?p
    ORDER BY DESC(?n) ?p LIMIT ${MOST_PREDICATES}`);
  const predicates = rows.map(({ p }) => p);
  const prefixes = Prefixes.wellKnown();
  predicates.forEach((iri) => prefixes.cover(iri));
  return { predicates, prefixes, triples: d3.sum(rows, ({ n }) => n) };
}

/** The vocabulary of the first triples, which is quick on a store of any size. */
export const sampleVocabulary = () =>
  vocabularyOf(`SELECT ?p { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } LIMIT ${SAMPLE}`);

/** The vocabulary of the default graph, if `sample` was only a part and that can be had in time. */
export async function widenVocabulary(sample) {
  const whole = sample.triples === SAMPLE && (await vocabularyOf("?s ?p ?o"));
  return whole?.triples >= SAMPLE ? whole : sample;
}

/**
 * A `start` from which paths lead somewhere, and an `end` that one reaches. If some common
 * `predicate` forms chains, they are along that. Undefined if the data has no subject to start at.
 */
export async function findRoute(predicates) {
  for (const predicate of predicates.slice(0, TRIED_PREDICATES)) {
    const step = bracketed(predicate);
    // A start with about three ways out makes a picture that is neither a line nor a star.
    const [chain] = await lookUp(`
      SELECT ?start {
        SELECT ?start ?middle {
          ?start ${step} ?middle . ?middle ${step} ?end
          FILTER (isIRI(?start) && ?start != ?end && ?start != ?middle && ?middle != ?end)
        } LIMIT 5000
      } GROUP BY ?start
      ORDER BY ABS(COUNT(DISTINCT ?middle) - 3) DESC(COUNT(*)) ?start LIMIT 1`);
    if (chain) return { predicate, start: chain.start, end: await findEnd(chain.start, predicate) };
  }
  const [any] = await lookUp("SELECT ?start { ?start ?p ?o FILTER isIRI(?start) } LIMIT 1");
  return any && { start: any.start, end: await findEnd(any.start) };
}

/** The farthest of the first nodes that a search reaches. */
async function findEnd(start, predicate) {
  const from = bracketed(start);
  const step = predicate ? bracketed(predicate) : "(!()|^!())";
  const rows = await lookUp(`
    SELECT ?end {
      ${from} ANY SHORTEST (${step}+) ?end FILTER (isIRI(?end) && ?end != ${from})
    } LIMIT 200`);
  return rows.at(-1)?.end;
}
