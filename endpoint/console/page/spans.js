// Terms and paths as the coloured pieces of a line of text.

import { counted, element, shorten } from "./dom.js";
import { valuePieces } from "./graph_values.js";
import { partsOf } from "./terms.js";

const LONGEST_TERM = 2000;
const MOST_STEPS = 30;

/** The text of a literal runs in its base direction, and its quotes and tag in that of the page. */
function directed(literal, text) {
  const quote = text.lastIndexOf('"');
  const dir = literal["its:dir"];
  return [
    { className: "literal", text: '"' },
    { className: "literal", text: shorten(text.slice(1, quote), LONGEST_TERM), dir },
    { className: "literal", text: text.slice(quote) },
  ];
}

const mark = (text) => ({ className: "step", text });

/** The pieces of a step of json-paths. */
export function stepPieces({ edge, inverse, reifier }, prefixes) {
  const [tail, head] = inverse ? [" ←", "─ "] : [" ─", "→ "];
  const start = tail + shorten(prefixes.term(edge), LONGEST_TERM);
  if (!reifier) return [mark(start + head)];
  const name = shorten(prefixes.term(reifier), LONGEST_TERM);
  return [mark(`${start} `), { className: "reifier", text: `~${name}` }, mark(head)];
}

function pathPieces(path, prefixes) {
  const shown = path.slice(0, 2 * MOST_STEPS + 1);
  const left = (path.length - shown.length) / 2;
  const piecesOf = (part) => (part.node ? pieces(part.node, prefixes) : stepPieces(part, prefixes));
  return [
    ...shown.flatMap(piecesOf),
    ...(left > 0 ? [mark(` … ${counted(left, "more step")}`)] : []),
  ];
}

/** Each piece has a `className` and a `text`, and may have a `dir`. No term gives none. */
export function pieces(term, prefixes) {
  if (!term) return [];
  if (term.type === "value") return valuePieces(term.value);
  if (term.type === "path") return pathPieces(term.value, prefixes);
  if (term.type === "triple") {
    const parts = partsOf(term).flatMap((part) => [mark(" "), ...pieces(part, prefixes)]);
    return [mark("<<("), ...parts, mark(" )>>")];
  }
  const text = prefixes.term(term);
  if (term["its:dir"]) return directed(term, text);
  return [{ className: term.type, text: shorten(text, LONGEST_TERM) }];
}

export const textOf = (some) => some.map(({ text }) => text).join("");

export const spansOf = (some) =>
  some.map(({ text, ...properties }) => element("span", properties, text));
