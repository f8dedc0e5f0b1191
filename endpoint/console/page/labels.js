// The rdfs:label of IRIs.

import { lookUp } from "./client.js";
import { bracketed } from "./prefixes.js";

const LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>";

/**
 * A map from those of `iris` that have a label to one of them: in the reader's language, else in
 * none, else in English, else in any.
 */
export async function fetchLabels(iris) {
  if (iris.length === 0) return new Map();
  const language = navigator.language.match(/^[a-z]*/i)[0];
  const values = `VALUES ?iri { ${iris.map(bracketed).join(" ")} }`;
  // The least of the labels, each behind a digit for its rank, is the best.
  const rows = await lookUp(`
    SELECT ?iri (MIN(CONCAT(?rank, STR(?label))) AS ?best) {
      { ${values} ?iri ${LABEL} ?label } UNION { ${values} GRAPH ?g { ?iri ${LABEL} ?label } }
      BIND (LANG(?label) AS ?tag)
      BIND (IF(LANGMATCHES(?tag, "${language}"), "0",
            IF(?tag = "", "1", IF(LANGMATCHES(?tag, "en"), "2", "3"))) AS ?rank)
      FILTER (isLITERAL(?label) && STR(?label) != "")
    } GROUP BY ?iri`);
  return new Map(rows.filter(({ best }) => best).map(({ iri, best }) => [iri, best.slice(1)]));
}
