// The words of GQL and Cypher, and what can be told of a text without parsing it.

import { anyOf, words } from "./words.js";

const WRITES = words("CREATE INSERT MERGE SET REMOVE DELETE FOREACH DROP");

/** The words that start a text of GQL, and none of SPARQL. */
export const GQL_STARTS = words("MATCH UNWIND RETURN MERGE CALL LET FOR");

export const GQL_KEYWORDS = words(`
  MATCH OPTIONAL WHERE WITH UNWIND RETURN DISTINCT AS ORDER BY ASC DESC SKIP OFFSET LIMIT UNION
  GROUP LET FILTER FOR NEXT CALL DETACH ON AND OR XOR NOT IN IS NULL STARTS ENDS CONTAINS CASE WHEN
  THEN ELSE END EXISTS`).concat(WRITES);

export const GQL_PATH_KEYWORDS = words(`
  ANY ALL SHORTEST CHEAPEST GROUPS PATH PATHS WALK TRAIL SIMPLE ACYCLIC WHILE PREV COST REPEATABLE
  ELEMENTS DIFFERENT EDGES`);

export const GQL_FUNCTIONS = words(`
  shortestPath allShortestPaths count sum avg min max collect stDev percentileCont percentileDisc
  elementId labels type keys properties nodes relationships length startNode endNode size head last
  tail range reverse reduce none single isEmpty coalesce toString toInteger toFloat toBoolean
  toLower toUpper trim split replace substring left right abs ceil floor round sign sqrt exp log
  rand date datetime localdatetime time localtime duration timestamp`);

const NAME = /[\p{L}\p{N}_]+/u.source;
const QUOTED = /"(?:[^"\\]|\\[^])*"?|'(?:[^'\\]|\\[^])*'?|`[^`]*`?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

// The first rule that matches wins, so a label or a key is never taken for a keyword.
const RULES = {
  start: [
    { regex: /\/\/.*/, token: "comment" },
    { regex: /\/\*/, token: "comment", next: "comment" },
    { regex: /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/, token: "string" },
    { regex: /[$?][\w\u00B7-\uFFFF]+/, token: "variable" },
    { regex: /:?`[^`]*`?|:[a-zA-Z_\u00C0-\uFFFF][\w\u00B7-\uFFFF]*/, token: "label" },
    { regex: /\.\./, token: "operator" },
    { regex: /\.[a-zA-Z_\u00C0-\uFFFF][\w\u00B7-\uFFFF]*/, token: null },
    { regex: /\d*\.?\d+(?:e[+-]?\d+)?|(?:true|false)(?!\w)/i, token: "number" },
    { regex: /\w+(?=:)/, token: null },
    { regex: new RegExp(`(?:${GQL_FUNCTIONS.join("|")})(?=\\s*[({])`, "i"), token: "function" },
    { regex: anyOf(GQL_PATH_KEYWORDS), token: "path" },
    { regex: anyOf(GQL_KEYWORDS), token: "keyword" },
    { regex: /[\w\u00B7-\uFFFF]+/, token: null },
    { regex: /[{([]/, token: null, indent: true },
    { regex: /[})\]]/, token: null, dedent: true },
    { regex: /[-+*/|^!=<>&~%]/, token: "operator" },
  ],
  comment: [
    { regex: /\*\//, token: "comment", next: "start" },
    { regex: /[^*]+|\*/, token: "comment" },
  ],
  meta: { lineComment: "//", dontIndentStates: ["comment"] },
};

export const GQL_MODE = "gql";
CodeMirror.defineSimpleMode(GQL_MODE, RULES);

/** What follows a word in SPARQL, where both languages can start with it. */
const IN_SPARQL = new Map([
  ["WITH", /^(?:<|[\p{L}\p{N}_.-]*:)/u],
  ["INSERT", /^(?:\{|DATA\b(?!\s*=))/i],
  ["DELETE", /^(?:\{|DATA\b|WHERE\b)/i],
  ["CREATE", /^(?:GRAPH|SILENT)\b(?!\s*=)/i],
  ["DROP", /^(?!INDEX|CONSTRAINT)/i],
  ["OPTIONAL", /^\{/],
  ["LOAD", /^(?!CSV\s)/i],
]);
const OTHER_STARTS = words("FOREACH USE EXPLAIN PROFILE SHOW CYPHER");

/** Whether the first words are those of GQL rather than of SPARQL. */
export function isGql(text) {
  const start = text.trimStart();
  if (/^(?:\/[/*]|--|:(?:begin|param)\s)/.test(start)) return true;
  const [head, word] = start.match(/^([a-z]*)\s*/i);
  const [first, rest] = [word.toUpperCase(), start.slice(head.length)];
  if (!IN_SPARQL.has(first)) return GQL_STARTS.includes(first) || OTHER_STARTS.includes(first);
  return /^[^#]/.test(rest) && !IN_SPARQL.get(first).test(rest);
}

/** `text` without its strings, quoted names and comments. */
export const codeOf = (text) => text.replace(QUOTED, " ");

/** Errs towards true, since what does not write may be run again unasked. */
export const mayWrite = (text) =>
  new RegExp(`(?<![a-z_.:$])(?:${WRITES.join("|")})(?!\\w)`, "i").test(
    // A line that starts so may be a comment, where a quote opens no string.
    /^\s*--/m.test(text) ? text : codeOf(text),
  );

/** The names of the parameters that a text uses, without the "$". */
export function parametersIn(text) {
  const uses = codeOf(text).matchAll(new RegExp(`\\$(${NAME})`, "gu"));
  return [...new Set([...uses].map(([, name]) => name))];
}

/** A label, a type or a key as a query spells it. */
export const spelled = (name) =>
  /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
