// What the editor offers in a text of GQL.

import { GQL_FUNCTIONS, GQL_KEYWORDS, GQL_PATH_KEYWORDS, codeOf, spelled } from "./gql_language.js";

export const GQL_WORD = /\$?[\p{L}\p{N}_]*$/u;

const PHRASES = [
  "OPTIONAL MATCH",
  "ORDER BY",
  "DETACH DELETE",
  "ANY SHORTEST",
  "ALL SHORTEST",
  "SHORTEST 3",
  "ANY CHEAPEST",
  "CHEAPEST 3",
  "REPEATABLE ELEMENTS",
];

/** The bracket that is still open at the end of `code`, if any, and what follows it. */
function innermost(code) {
  for (let i = code.length - 1, depth = 0; i >= 0; i--) {
    if (")]}".includes(code[i])) depth++;
    if ("([{".includes(code[i]) && depth-- === 0) return [code[i], code.slice(i + 1)];
  }
  return ["", code];
}

/** Which of "labels", "types" and "keys" can follow the text `before`; undefined if none can. */
export function namesExpected(before) {
  const code = codeOf(before);
  const [bracket, inside] = innermost(code);
  if (/[\p{L}_)\]][\p{N}]*\.$/u.test(code)) return "keys";
  if (bracket === "{") {
    const isSubquery = /\b(?:EXISTS|COUNT|COLLECT|CALL)\s*(?:\([^()]*\)\s*)?\{$/i.test(
      code.slice(0, code.length - inside.length),
    );
    if (!isSubquery) return /(?:^|,)\s*$/.test(inside) ? "keys" : undefined;
  }
  if (!/:(?:[\p{L}\p{N}_ !]*[|&]:?)*!?$/u.test(code.slice(-200))) return undefined;
  return bracket === "[" ? "types" : "labels";
}

/** `graph` has the `labels`, `types` and `keys` of the data. */
export function gqlOffers(query, before, word, graph) {
  const expected = namesExpected(before);
  if (expected) return graph[expected].map((name) => ({ text: spelled(name), alias: name }));
  const own = word.startsWith("$") ? /\$[\p{L}\p{N}_]+/gu : /(?<=[([]|\bAS\s+)\p{L}[\p{L}\p{N}_]*/giu;
  const texts = [
    ...(codeOf(query).match(own) ?? []),
    ...GQL_KEYWORDS,
    ...PHRASES,
    ...GQL_PATH_KEYWORDS,
    ...GQL_FUNCTIONS,
  ];
  return [...new Set(texts)].map((text) => ({ text }));
}
