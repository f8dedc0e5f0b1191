// What people call the things that IRIs name.

import { lookUp } from "./client.js";
import { bracketed } from "./prefixes.js";

const LABEL = "http://www.w3.org/2000/01/rdf-schema#label";
/** A table has no rdfs:label, but often one of these columns, under the prefix ":". */
const NAMING_COLUMNS = ["name", "title", "code"];

/**
 * A map from those of `iris` that have an rdfs:label, or else a naming column, to one value: in the
 * reader's language, else in none, else in English, else in any.
 */
export async function fetchLabels(iris, prefixes) {
  if (iris.length === 0) return new Map();
  const language = navigator.language.match(/^[a-z]*/i)[0];
  const columns = prefixes.has("") ? NAMING_COLUMNS.map((name) => prefixes.get("") + name) : [];
  const keys = [LABEL, ...columns].map((key, place) => `(${bracketed(key)} "${place}")`);
  const values = `VALUES ?iri { ${iris.map(bracketed).join(" ")} }
    VALUES (?key ?place) { ${keys.join(" ")} }`;
  // The least of the labels, each behind two digits for its rank, is the best.
  const rows = await lookUp(`
    SELECT ?iri (MIN(CONCAT(?place, ?rank, STR(?label))) AS ?best) {
      { ${values} ?iri ?key ?label } UNION { ${values} GRAPH ?g { ?iri ?key ?label } }
      BIND (LANG(?label) AS ?tag)
      BIND (IF(LANGMATCHES(?tag, "${language}"), "0",
            IF(?tag = "", "1", IF(LANGMATCHES(?tag, "en"), "2", "3"))) AS ?rank)
      FILTER (isLITERAL(?label) && STR(?label) != "")
    } GROUP BY ?iri`);
  return new Map(rows.filter(({ best }) => best).map(({ iri, best }) => [iri, best.slice(2)]));
}
