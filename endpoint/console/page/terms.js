// Terms as SPARQL JSON has them, and how to read them from N-Triples.

/** The subject, predicate and object of a triple term. */
export const partsOf = ({ value }) => [value.subject, value.predicate, value.object];

/** The language tag of a literal with its base direction, as in "ar--rtl". Empty if it has none. */
export const languageOf = (term) => [term["xml:lang"], term["its:dir"]].filter(Boolean).join("--");

const identityOf = (term) =>
  term.type === "triple"
    ? partsOf(term).map(identityOf)
    : [term.type, term.value, term.datatype, languageOf(term)];

/** A text that no other term has. */
export const keyOf = (term) => JSON.stringify(identityOf(term));

const ESCAPED = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

const unescaped = (text) =>
  text.replace(/\\(?:u(\w{4})|(.))/g, (_, hex, letter) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPED[letter] ?? letter),
  );

function parseTerm(text) {
  if (text.startsWith("<<( ")) {
    const [subject, predicate, object] = parseTriple(text.slice("<<( ".length, -" )>>".length));
    return { type: "triple", value: { subject, predicate, object } };
  }
  if (text.startsWith("<")) return { type: "uri", value: unescaped(text.slice(1, -1)) };
  if (text.startsWith("_")) return { type: "bnode", value: text.slice(2) };
  const quote = text.lastIndexOf('"');
  const [, tag, typeText] = text.slice(quote + 1).match(/^(?:@(.+)|\^\^<(.+)>)?$/s);
  const [language, direction] = tag?.split("--") ?? [];
  const value = unescaped(text.slice(1, quote));
  const datatype = typeText && unescaped(typeText);
  return { type: "literal", value, datatype, "xml:lang": language, "its:dir": direction };
}

/** Three terms of canonical N-Triples, one space apart. Only the last can hold a space. */
export const parseTriple = (text) => text.match(/^([^ ]+) ([^ ]+) (.+)$/s).slice(1).map(parseTerm);
