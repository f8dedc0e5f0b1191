// Queries to start from, made to fit the loaded data.

import { lookUp } from "./client.js";
import { shorten } from "./dom.js";
import { edgeStarters, findEdgeProperties } from "./edge_starters.js";
import { gqlStarters } from "./gql_starters.js";
import { fetchLabels } from "./labels.js";
import { localStart } from "./prefixes.js";
import { findRoute } from "./survey.js";

const ANY_STEP = "(!()|^!())";

const OVERVIEW = {
  title: "Predicates",
  query: `# The predicates, and how often each is used.
SELECT ?predicate (COUNT(*) AS ?triples)
WHERE { ?s ?predicate ?o }
GROUP BY ?predicate
ORDER BY DESC(?triples)`,
};

const NAMED_GRAPHS = {
  title: "Named graphs",
  query: `# The named graphs, and their sizes.
SELECT ?graph (COUNT(*) AS ?triples)
WHERE { GRAPH ?graph { ?s ?p ?o } }
GROUP BY ?graph`,
};

/** `start`, `step` and `end` are as a query spells them. */
const fromStart = (start, step, name) => [
  {
    title: `Paths from ${name}`,
    query: `# One shortest path to each node.
SELECT ?to ?path WHERE {
  ${start}
    ANY SHORTEST (${step}+ AS ?path) ?to
}
LIMIT 12`,
  },
  {
    title: "Trails",
    query: `# Paths that use no edge twice.
SELECT (path:length(?path) AS ?steps) ?path
WHERE {
  ${start}
    TRAIL (${step}{2,3} AS ?path) ?to
}
LIMIT 12`,
  },
];

const betweenEnds = (start, step, end, name) => [
  {
    title: `Ways to ${name}`,
    query: `# All shortest paths over any edge, in
# either direction, through IRIs only.
SELECT ?path WHERE {
  ${start}
    ALL SHORTEST (${ANY_STEP}+ AS ?path
      EACH (?from, ?edge, ?to) {
        FILTER isIRI(?to)
      })
  ${end}
}
LIMIT 12`,
  },
  {
    title: "Step by step",
    query: `# The steps of a path, one to a row.
SELECT ?step ?from ?edge ?to ?path WHERE {
  ${start}
    ANY SHORTEST (${step}+ AS ?path)
  ${end} .
  UNFOLD(?path AS ?from, ?edge, ?to, ?step)
}`,
  },
];

/** Those of `starters` that give a row in good time. */
async function thoseWithRows(starters) {
  const answers = await Promise.all(starters.map(({ query }) => lookUp(query)));
  return starters.filter((_, index) => answers[index].length > 0);
}

/** Each starter is a `title` and a `query`. The first shows paths, if the data has any. */
export async function findStarters(vocabulary) {
  const { prefixes, stored, predicates } = vocabulary;
  const route = await findRoute(predicates);
  const inGql = await gqlStarters(route, vocabulary);
  if (!route) return [OVERVIEW, NAMED_GRAPHS, ...inGql];
  const properties = route.predicate ? await findEdgeProperties(route.predicate) : [];

  const iris = [route.start, route.predicate, route.end].filter(Boolean);
  const withPrologue = (used) => {
    used.forEach((iri) => prefixes.cover(iri));
    const names = [...new Set(used.map((iri) => prefixes.nameFor(iri)))];
    const needed = names.filter((name) => name !== undefined && !stored.has(name));
    const prologue = needed.map((name) => prefixes.declaration(name)).join("");
    return ({ title, query }) => ({ title, query: `${prologue}\n${query}`.trim() });
  };
  const forPaths = withPrologue(iris);
  const forEdges = withPrologue([...iris, ...properties.map(({ key }) => key)]);

  const labels = await fetchLabels(iris, prefixes);
  const nameOf = (iri) => {
    const local = iri.slice(localStart(iri));
    // A bare number, as a table's ids often are, would read as a count.
    return shorten(labels.get(iri) ?? (/^\d*$/.test(local) ? prefixes.iri(iri) : local), 24);
  };
  const start = prefixes.iri(route.start);
  const step = route.predicate ? prefixes.iri(route.predicate) : ANY_STEP;
  const ofPaths = [
    ...fromStart(start, step, nameOf(route.start)),
    ...(route.end ? betweenEnds(start, step, prefixes.iri(route.end), nameOf(route.end)) : []),
  ];
  const ofEdges = edgeStarters(start, step, nameOf(route.start), properties, prefixes);
  const withRows = await thoseWithRows(ofEdges.map(forEdges));
  return [...ofPaths.map(forPaths), ...withRows, OVERVIEW, ...inGql];
}
