// The values of json-graph: how to read them, write them as Cypher does, and draw them.

import { shorten } from "./dom.js";
import { spelled } from "./gql_language.js";

const LONGEST_STRING = 2000;
/** About how many pieces a value is shown in; the rest is left out. */
const MOST_PIECES = 400;

/** The properties that people know a node by, likeliest first. */
export const NAMING_KEYS = ["name", "title", "code", "label", "id"];

/** A number as the server wrote it. JavaScript's would round a large integer, and make 2.0 a 2. */
class Numeral {
  constructor(text) {
    this.text = text;
  }
}

export const parseRow = (json) =>
  JSON.parse(json, (_, value, context) =>
    typeof value === "number" ? new Numeral(context?.source ?? String(value)) : value,
  );

// A map of the user's may have the key "type" too, so the whole shape is checked.
const isString = (value) => typeof value === "string";
const isMap = (value) => Boolean(value) && Object.getPrototypeOf(value) === Object.prototype;
const isListOf = (value, test) => Array.isArray(value) && value.every(test);
const isElement = (value, type) => value?.type === type && isString(value.id) && isMap(value.properties);
const isNode = (value) => isElement(value, "node") && isListOf(value.labels, isString);
const isEdge = (value) =>
  isElement(value, "edge") && [value.label, value.start, value.end].every(isString);
const isPath = (value) =>
  value?.type === "path" &&
  isListOf(value.nodes, isNode) &&
  isListOf(value.edges, isEdge) &&
  value.nodes.length === value.edges.length + 1;

const isBackwards = ({ nodes, edges }, step) => edges[step].start !== nodes[step].id;
const mark = (text) => ({ className: "step", text });
const name = (text) => ({ className: "label", text: `:${spelled(text)}` });

function* mapPieces(map) {
  yield mark("{");
  for (const [index, [key, value]] of Object.entries(map).entries()) {
    yield { className: "key", text: `${index > 0 ? ", " : ""}${spelled(key)}: ` };
    yield* allPieces(value);
  }
  yield mark("}");
}

function* elementPieces([open, close], names, { id, properties }) {
  const hasProperties = Object.keys(properties).length > 0;
  yield mark(open);
  yield* names.map(name);
  if (hasProperties && names.length > 0) yield mark(" ");
  if (hasProperties) yield* mapPieces(properties);
  else if (names.length === 0) yield mark(shorten(id, LONGEST_STRING));
  yield mark(close);
}

function* allPieces(value) {
  if (isNode(value)) yield* elementPieces("()", value.labels, value);
  else if (isEdge(value)) yield* elementPieces("[]", [value.label], value);
  else if (isPath(value)) {
    yield* allPieces(value.nodes[0]);
    for (const [step, edge] of value.edges.entries()) {
      const [tail, head] = isBackwards(value, step) ? ["<-", "-"] : ["-", "->"];
      yield* [mark(tail), ...allPieces(edge), mark(head)];
      yield* allPieces(value.nodes[step + 1]);
    }
  } else if (Array.isArray(value)) {
    yield mark("[");
    for (const [index, item] of value.entries()) {
      if (index > 0) yield mark(", ");
      yield* allPieces(item);
    }
    yield mark("]");
  } else if (isMap(value)) yield* mapPieces(value);
  else if (value === null) yield mark("null");
  else {
    const text = isString(value) ? JSON.stringify(shorten(value, LONGEST_STRING)) : value.text;
    yield { className: "literal", text: text ?? String(value) };
  }
}

/** Each piece has a `className` and a `text`. */
export function valuePieces(value) {
  const pieces = [];
  for (const piece of allPieces(value)) {
    if (pieces.length === MOST_PIECES) return [...pieces, mark(" …")];
    pieces.push(piece);
  }
  return pieces;
}

const describe = (value) => valuePieces(value).map(({ text }) => text).join("");

/** A node that is known only by its id is drawn as that term would be. */
const termOf = (id) =>
  /^[a-z][a-z\d+.-]*:/i.test(id)
    ? { type: "uri", value: id }
    : { type: "bnode", value: id.replace(/^_:/, "") };

function nodeTerm(node) {
  const values = Object.entries(node.properties);
  const named = NAMING_KEYS.map((key) => values.find(([own]) => own.toLowerCase() === key));
  const best = named.find(Boolean) ?? values.find(([, value]) => isString(value));
  const term = termOf(node.id);
  const labels = term.type === "bnode" ? node.labels.map((label) => `:${label}`).join("") : "";
  const name = best ? (isString(best[1]) ? best[1] : describe(best[1])) : labels;
  return { ...term, name: name || undefined, details: describe(node) };
}

const stepOf = (edge, inverse) => ({
  edge: { type: "type", value: edge.label, name: edge.label, details: describe(edge) },
  id: edge.id,
  inverse,
});

function* elementsIn(value) {
  if (isNode(value) || isEdge(value) || isPath(value)) yield value;
  else if (Array.isArray(value) || isMap(value)) {
    for (const item of Object.values(value)) yield* elementsIn(item);
  }
}

/**
 * The nodes, edges and paths anywhere in a row, as the arrays of json-paths. Their terms have a
 * `name` and `details`, and their steps an `id`.
 */
export function pathsIn(row) {
  const found = [...elementsIn(row)];
  const nodes = new Map(found.filter(isNode).map((node) => [node.id, node]));
  const passed = new Set();
  const pass = (id, node = nodes.get(id)) => {
    passed.add(id);
    return { node: node ? nodeTerm(node) : termOf(id) };
  };
  const ofPath = (path) =>
    path.nodes.flatMap((node, index) => [
      ...(index > 0 ? [stepOf(path.edges[index - 1], isBackwards(path, index - 1))] : []),
      pass(node.id, node),
    ]);
  const paths = [
    ...found.filter(isPath).map(ofPath),
    ...found.filter(isEdge).map((edge) => [pass(edge.start), stepOf(edge, false), pass(edge.end)]),
  ];
  return [...paths, ...[...nodes.keys()].filter((id) => !passed.has(id)).map((id) => [pass(id)])];
}
