// The words of SPARQL and of path patterns, and what can be told of a query without parsing it.

import { isGql, mayWrite } from "./gql_language.js";
import { Prefixes } from "./prefixes.js";
import { anyOf, words } from "./words.js";

const UPDATE_FORMS = words("INSERT DELETE WITH LOAD CLEAR DROP CREATE ADD MOVE COPY");

export const KEYWORDS = words(`
  SELECT CONSTRUCT DESCRIBE ASK WHERE PREFIX BASE DISTINCT REDUCED FROM NAMED AS OPTIONAL UNION
  MINUS GRAPH SERVICE SILENT FILTER BIND VALUES UNDEF EXISTS NOT IN GROUP ORDER BY HAVING ASC DESC
  LIMIT OFFSET SEPARATOR DATA USING DEFAULT INTO TO VERSION`).concat(UPDATE_FORMS);

export const FUNCTIONS = words(`
  COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT STR LANG LANGMATCHES DATATYPE BOUND IRI URI BNODE RAND
  ABS CEIL FLOOR ROUND CONCAT SUBSTR STRLEN REPLACE UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS
  STRENDS STRBEFORE STRAFTER YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ NOW UUID STRUUID MD5
  SHA1 SHA256 SHA384 SHA512 COALESCE IF STRLANG STRDT sameTerm isIRI isURI isBLANK isLITERAL
  isNUMERIC REGEX TRIPLE SUBJECT PREDICATE OBJECT isTRIPLE LANGDIR hasLANG hasLANGDIR STRLANGDIR`);

export const PATH_KEYWORDS = words(`
  ANY ALL SHORTEST CHEAPEST GROUPS WALK WALKS TRAIL TRAILS SIMPLE ACYCLIC EACH WHILE PREV COST
  UNFOLD`);

export const PATH_FUNCTIONS = words("length start end node predicate edge contains degree");

// The first rule that matches wins, so names come before the keywords that they may start with.
const RULES = {
  start: [
    { regex: /#.*/, token: "comment" },
    { regex: /"""/, token: "string", next: "longDouble" },
    { regex: /'''/, token: "string", next: "longSingle" },
    { regex: /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/, token: "string" },
    { regex: /@[a-zA-Z][\w-]*/, token: "language" },
    { regex: /<<\(|\{\|/, token: "triple", indent: true },
    { regex: /\)>>|\|\}/, token: "triple", dedent: true },
    { regex: /<<|>>|~/, token: "triple" },
    { regex: /<[^\s<>"{}|^`\\]*>/, token: "iri" },
    { regex: /[?$][\w\u00B7-\uFFFF]+/, token: "variable" },
    { regex: new RegExp(`path:(?:${PATH_FUNCTIONS.join("|")})(?!\\w)`), token: "path" },
    {
      regex: /(?:[a-zA-Z_\u00C0-\uFFFF][\w.\u00B7-\uFFFF-]*)?:(?:[\w:%\u00B7-\uFFFF-]|\\.|\.+(?=\w))*/,
      token: "name",
    },
    { regex: /\d*\.?\d+(?:e[+-]?\d+)?|(?:true|false)(?!\w)/i, token: "number" },
    { regex: anyOf(PATH_KEYWORDS), token: "path" },
    { regex: /WITH(?=\s*\()/i, token: "path" }, // that of an update has an IRI behind it
    { regex: anyOf([...KEYWORDS, "a"]), token: "keyword" },
    { regex: anyOf(FUNCTIONS), token: "function" },
    { regex: /\w+/, token: null },
    { regex: /[{(]/, token: null, indent: true },
    { regex: /[})]/, token: null, dedent: true },
    { regex: /[-+*/|^!?=<>&]/, token: "operator" },
  ],
  longDouble: [
    { regex: /"""/, token: "string", next: "start" },
    { regex: /[^"\\]+|\\.?|"/, token: "string" },
  ],
  longSingle: [
    { regex: /'''/, token: "string", next: "start" },
    { regex: /[^'\\]+|\\.?|'/, token: "string" },
  ],
  meta: { lineComment: "#", electricInput: /^\s*\|?\}$/ },
};

export const MODE = "sparql-paths";
CodeMirror.defineSimpleMode(MODE, RULES);

const GAP = /(?:\s|#.*\n)*/.source;
const PROLOGUE_PART = new RegExp(
  [
    /\s+|#.*/.source,
    `VERSION${GAP}(?:"[^"]*"|'[^']*')`,
    `BASE${GAP}<[^>]*>`,
    `PREFIX${GAP}([^\\s:#]*):${GAP}<([^>]*)>`,
  ].join("|"),
  "giy",
);

/**
 * The prefixes that a text declares, and its kind: "solutions", "boolean", "graph" or "update", or
 * for GQL "gql" or "gql-write".
 */
export function outline(text) {
  const prefixes = new Prefixes();
  if (isGql(text)) return { prefixes, kind: mayWrite(text) ? "gql-write" : "gql" };
  let end = 0;
  for (const [part, name, namespace] of text.matchAll(PROLOGUE_PART)) {
    if (name !== undefined) prefixes.set(name, namespace);
    end += part.length;
  }
  const form = text.slice(end).match(/^[a-z]*/i)[0].toUpperCase();
  if (UPDATE_FORMS.includes(form)) return { prefixes, kind: "update" };
  if (form === "CONSTRUCT" || form === "DESCRIBE") return { prefixes, kind: "graph" };
  return { prefixes, kind: form === "ASK" ? "boolean" : "solutions" };
}
