// What the editor offers for the word in front of the cursor.

import { GQL_WORD, gqlOffers, namesExpected } from "./gql_completion.js";
import { GQL_MODE, GQL_STARTS } from "./gql_language.js";
import { FUNCTIONS, KEYWORDS, PATH_FUNCTIONS, PATH_KEYWORDS, outline } from "./language.js";
import { Prefixes, bracketed, localStart } from "./prefixes.js";

const MOST_OFFERS = 50;
/** Neither bracket of "<<" starts an IRI. */
const WORD = /(?:(?<!(?<!<)<)<(?!<)[^\s<>]*|[?$]?[\p{L}\p{N}_:-]*)$/u;

const PATH_PHRASES = [
  "ANY SHORTEST",
  "ALL SHORTEST",
  "SHORTEST 3",
  "SHORTEST 3 GROUPS",
  "ANY CHEAPEST",
  "CHEAPEST 3",
  "EACH (?from, ?predicate, ?to) { }",
  "EACH (?from, ?predicate, ?to ~ ?edge) { }",
  "WITH (?limit)",
  "WHILE (?time > PREV(?time))",
  "COST (?weight AS ?total)",
  "UNFOLD(?path AS ?from, ?predicate, ?to)",
  "UNFOLD(?path AS ?from, ?predicate, ?to ~ ?edge)",
];
const RDF_12_PHRASES = [
  { text: 'VERSION "1.2"' },
  { text: "<<( ?s ?p ?o )>>", alias: "triple" },
  { text: "<< ?s ?p ?o ~ ?edge >>", alias: "reifier" },
  { text: "{| ?key ?value |}", alias: "annotation" },
];
const PLAIN_WORDS = [...PATH_KEYWORDS, ...KEYWORDS, ...FUNCTIONS];

/** An offer of a prefixed name, which declares its prefix unless that is among `usable`. */
function nameOffer(text, prefixes, usable) {
  const name = text.slice(0, text.indexOf(":"));
  if (text.startsWith("<") || usable.has(name) || name === "path") return { text };
  const hint = (editor, { from, to }) => {
    editor.replaceRange(text, from, to, "complete");
    editor.replaceRange(prefixes.declaration(name), { line: 0, ch: 0 }, null, "complete");
  };
  return { text, hint };
}

/** Each offer has its `text`, and may have an `alias` that also calls it up. */
function offers(query, before, word, { prefixes: known, stored, predicates }) {
  const declared = outline(query).prefixes;
  const taken = new Set(declared.values());
  const undeclared = [...known].filter(([name, iri]) => !declared.has(name) && !taken.has(iri));
  const prefixes = new Prefixes([...declared, ...undeclared]);
  const usable = declared.before(stored);

  if (/\bPREFIX\s+$/i.test(before)) {
    return undeclared.map(([name, iri]) => ({ text: `${name}: ${bracketed(iri)}` }));
  }
  if (/["']@$/.test(before)) {
    const [tag, direction] = word.split("--");
    return direction === undefined ? [] : ["ltr", "rtl"].map((way) => ({ text: `${tag}--${way}` }));
  }
  if (/^[?$]/.test(word)) {
    const variables = new Set(query.match(/[?$][\p{L}\p{N}_]+/gu));
    return [...variables].map((text) => ({ text }));
  }
  if (word.startsWith("<")) return predicates.map((iri) => ({ text: bracketed(iri) }));
  return [
    ...[...PATH_PHRASES, ...PLAIN_WORDS].map((text) => ({ text })),
    ...(query.trim() === "" ? GQL_STARTS : []).map((text) => ({ text })),
    ...RDF_12_PHRASES,
    ...[...prefixes.keys()].map((name) => nameOffer(`${name}:`, prefixes, usable)),
    ...PATH_FUNCTIONS.map((name) => ({ text: `path:${name}(`, alias: name })),
    ...predicates.map((iri) => ({
      ...nameOffer(prefixes.iri(iri), prefixes, usable),
      alias: iri.slice(localStart(iri)),
    })),
  ];
}

/**
 * The completions at the cursor, as CodeMirror's show-hint takes them. `vocabulary` is the
 * `prefixes`, `stored` prefixes and `predicates` of the data, and `graph` its names in GQL. Unless
 * `asked`, it keeps quiet where the word may be finished, since Enter would then take an offer
 * instead of starting a line.
 */
export function complete(editor, { vocabulary, graph }, asked) {
  const to = editor.getCursor();
  if (["comment", "string"].includes(editor.getTokenTypeAt(to))) return null;
  const line = editor.getLine(to.line).slice(Math.max(0, to.ch - 200), to.ch);
  const inGql = editor.getOption("mode") === GQL_MODE;
  const word = line.match(inGql ? GQL_WORD : WORD)[0];
  const from = { line: to.line, ch: to.ch - word.length };

  // Without the word itself, a variable that is being typed is not offered as its own completion.
  const end = { line: editor.lineCount(), ch: 0 };
  const before = editor.getRange({ line: 0, ch: 0 }, from);
  const query = before + editor.getRange(to, end);
  const all = inGql
    ? gqlOffers(query, before, word, graph)
    : offers(query, line.slice(0, line.length - word.length), word, vocabulary);

  const typed = word.toLowerCase();
  const starts = (text) => text?.toLowerCase().startsWith(typed);
  const list = all.filter(({ text, alias }) => starts(text) || starts(alias));
  const finished = !word.endsWith(":") && list.some(({ text }) => text.toLowerCase() === typed);
  const startsName = inGql ? /\S$/.test(line) && namesExpected(before) : word === ":";
  if (!asked && (finished || (word.length < 2 && !startsName))) return null;
  return { from, to, list: list.slice(0, MOST_OFFERS) };
}
