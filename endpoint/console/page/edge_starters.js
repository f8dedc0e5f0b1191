// Starter queries for edges that have properties, as those of a table do.

import { lookUp } from "./client.js";
import { XSD, REIFIES, bracketed, localStart } from "./prefixes.js";

const SAMPLE = 2000;
const MOST_COLUMNS = 6;
const NAME_OF_A_TIME = /time|date|day|year|when|depart|^ts?$/i;
const NAME_OF_A_KEY = /(?:^|[^a-z])id$|[a-z]I[dD]$/;

const nameOf = ({ key }) => key.slice(localStart(key));

/** The properties of some edges with this predicate, commonest first. Each has a `key`, its IRI. */
export async function findEdgeProperties(predicate) {
  const rows = await lookUp(`
    SELECT ?key (MIN(isNUMERIC(?value)) AS ?numeric) (SAMPLE(DATATYPE(?value)) AS ?type) {
      SELECT ?key ?value {
        ?edge ${bracketed(REIFIES)} <<( ?from ${bracketed(predicate)} ?to )>> ; ?key ?value
        FILTER isLITERAL(?value)
      } LIMIT ${SAMPLE}
    } GROUP BY ?key ORDER BY DESC(COUNT(*)) ?key LIMIT ${MOST_COLUMNS}`);
  return rows.map((row) => {
    const isDate = [`${XSD}date`, `${XSD}dateTime`].includes(row.type);
    const isNumber = row.numeric === "true" && !NAME_OF_A_KEY.test(nameOf(row));
    const isTime = isDate || (isNumber && NAME_OF_A_TIME.test(nameOf(row)));
    return { key: row.key, isTime, isWeight: isNumber && !isTime };
  });
}

function edgesFrom(start, step, properties, prefixes, name) {
  const variables = ["?to", "?edge"];
  const lines = properties.map((property) => {
    let variable = `?${nameOf(property).replace(/\W/g, "_")}`;
    while (variable === "?" || variables.includes(variable)) variable += "_";
    variables.push(variable);
    return `  OPTIONAL { ?edge ${prefixes.iri(property.key)} ${variable} }`;
  });
  return {
    title: `Edges of ${name}`,
    query: `# Each edge, with its properties.
SELECT ${variables.join(" ")} WHERE {
  ${start} ${step} ?to ~ ?edge .
${lines.join("\n")}
}
LIMIT 100`,
  };
}

const cheapest = (start, step, weight, name) => ({
  title: `Least ${name}`,
  query: `# The path with the least sum to each node.
SELECT ?total ?path WHERE {
  ${start}
    ANY CHEAPEST (${step}+ AS ?path
      EACH (?from, ?p, ?to ~ ?edge) {
        ?edge ${weight} ?cost
      } COST (?cost AS ?total)) ?end
}
LIMIT 12`,
});

const inOrder = (start, step, time, name) => ({
  title: `In order of ${name}`,
  query: `# Paths on which each step is later
# than the one before it.
SELECT ?path WHERE {
  ${start}
    TRAIL (${step}{2,4} AS ?path
      EACH (?from, ?p, ?to ~ ?edge) {
        ?edge ${time} ?time
      } WHILE (?time > PREV(?time))) ?end
}
LIMIT 12`,
});

/** `start` and `step` are as a query spells them. The data may give a starter no rows. */
export function edgeStarters(start, step, name, properties, prefixes) {
  if (properties.length === 0) return [];
  const using = (starter, property) =>
    property ? [starter(start, step, prefixes.iri(property.key), nameOf(property))] : [];
  return [
    edgesFrom(start, step, properties, prefixes, name),
    ...using(cheapest, properties.find(({ isWeight }) => isWeight)),
    ...using(inOrder, properties.find(({ isTime }) => isTime)),
  ];
}
