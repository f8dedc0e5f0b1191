// Starter queries in GQL, for data that came as a property graph.

import { lookUp } from "./client.js";
import { spelled } from "./gql_language.js";
import { graphName } from "./graph_survey.js";
import { NAMING_KEYS } from "./graph_values.js";
import { XSD, bracketed } from "./prefixes.js";

/** Tables, and writes in GQL, leave these prefixes in the store. */
const isPropertyGraph = (stored) => stored.has("") && stored.has("node");

const LABELS = {
  title: "GQL: labels",
  query: `// The nodes, counted by their labels.
MATCH (n)
RETURN labels(n) AS labels, count(*) AS nodes
ORDER BY nodes DESC`,
};

/** A node pattern that finds `iri` by a property, as a person would write it, if one can. */
async function patternFor(iri, variable, stored) {
  const keys = NAMING_KEYS.map((key, rank) => `(${bracketed(stored.get("") + key)} ${rank})`);
  const [best] = await lookUp(`
    SELECT ?rank ?value (DATATYPE(?value) = <${XSD}integer> AS ?isNumber) {
      VALUES (?key ?rank) { ${keys.join(" ")} } ${bracketed(iri)} ?key ?value
      FILTER (DATATYPE(?value) IN (<${XSD}string>, <${XSD}integer>))
    } ORDER BY ?rank LIMIT 1`);
  if (!best) return `(${variable} WHERE elementId(${variable}) = ${JSON.stringify(iri)})`;
  const value = best.isNumber === "true" ? best.value : JSON.stringify(best.value);
  return `(${variable} {${NAMING_KEYS[best.rank]}: ${value}})`;
}

/** `route` is that of `findRoute`, if there is one. */
export async function gqlStarters(route, { stored, predicates }) {
  if (!isPropertyGraph(stored)) return [];
  if (!route) return [LABELS];
  const start = await patternFor(route.start, "a", stored);
  const type = route.predicate ? `:${spelled(graphName(route.predicate, predicates, stored))}` : "";
  return [
    {
      title: "GQL: neighbours",
      query: `// A node, its edges, and where they lead.
MATCH ${start}-[r]-(b)
RETURN a, r, b
LIMIT 12`,
    },
    {
      title: "GQL: shortest paths",
      query: `// One shortest path to each node.
MATCH p = ANY SHORTEST
  ${start}-[${type}]->+(b)
RETURN length(p) AS steps, p
LIMIT 12`,
    },
    LABELS,
  ];
}
