// A quick look at the loaded data, for completion and for the starter queries.

import { fetchStoredPrefixes, lookUp } from "./client.js";
import { Prefixes, RDF, REIFIES, bracketed } from "./prefixes.js";

const MOST_PREDICATES = 2000;
const TRIED_PREDICATES = 12;
const SAMPLE = 100_000;

/**
 * The `predicates` of the triples that `pattern` gives, commonest first, with `prefixes` for them
 * that include the `stored` ones, and the number of `triples`. There are none if counting takes
 * too long.
 */
async function vocabularyOf(pattern, stored) {
  const rows = await lookUp(`
    SELECT ?p (COUNT(*) AS ?n) { ${pattern} } GROUP BY ?p
    ORDER BY DESC(?n) ?p LIMIT ${MOST_PREDICATES}`);
  const predicates = rows.map(({ p }) => p);
  const prefixes = stored.before(Prefixes.wellKnown());
  predicates.forEach((iri) => prefixes.cover(iri));
  return { predicates, prefixes, stored, triples: d3.sum(rows, ({ n }) => n) };
}

/** The vocabulary of the first triples, which is quick on a store of any size. */
export async function sampleVocabulary() {
  const first = `SELECT ?p { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } LIMIT ${SAMPLE}`;
  return vocabularyOf(first, await fetchStoredPrefixes());
}

/** The vocabulary of the default graph, if `sample` was only a part and that can be had in time. */
export async function widenVocabulary(sample) {
  const whole = sample.triples === SAMPLE && (await vocabularyOf("?s ?p ?o", sample.stored));
  return whole?.triples >= SAMPLE ? whole : sample;
}

/**
 * The predicates that may form chains, likeliest first. The commonest of all may not: a table can
 * have more columns than are tried.
 */
async function findLinks(predicates) {
  const rows = await lookUp(`
    SELECT ?p { SELECT ?p { ?s ?p ?o FILTER (isIRI(?o) || isBLANK(?o)) } LIMIT ${SAMPLE} }
    GROUP BY ?p ORDER BY DESC(COUNT(*)) ?p LIMIT ${TRIED_PREDICATES}`);
  const links = new Set([...rows.map(({ p }) => p), ...predicates]);
  return [...links].filter((iri) => iri !== `${RDF}type` && iri !== REIFIES);
}

/**
 * A `start` from which paths lead somewhere, and an `end` that one reaches. If some common
 * `predicate` forms chains, they are along that. Undefined if the data has no subject to start at.
 */
export async function findRoute(predicates) {
  for (const predicate of (await findLinks(predicates)).slice(0, TRIED_PREDICATES)) {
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
