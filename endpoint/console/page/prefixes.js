// Prefixes, and terms of SPARQL JSON written short with them.

import { languageOf, partsOf } from "./terms.js";

export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const XSD = "http://www.w3.org/2001/XMLSchema#";
export const REIFIES = `${RDF}reifies`;

const WELL_KNOWN = [
  ["rdf", RDF],
  ["rdfs", "http://www.w3.org/2000/01/rdf-schema#"],
  ["xsd", XSD],
  ["owl", "http://www.w3.org/2002/07/owl#"],
  ["skos", "http://www.w3.org/2004/02/skos/core#"],
  ["foaf", "http://xmlns.com/foaf/0.1/"],
  ["dct", "http://purl.org/dc/terms/"],
  ["schema", "http://schema.org/"],
  ["wd", "http://www.wikidata.org/entity/"],
  ["wdt", "http://www.wikidata.org/prop/direct/"],
  ["path", "urn:pathfinder:"],
];

const LOCAL_NAME = /^(?![.-])(?:[\p{L}\p{N}_.-]|%[\dA-Fa-f]{2})*(?<!\.)$/u;
const BARE_DATATYPES = ["integer", "decimal", "double", "boolean"].map((name) => XSD + name);
const BARE_VALUE = /^([+-]?\d*\.?\d+(e[+-]?\d+)?|true|false)$/i;

const escaped = (character) =>
  `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;

/** An IRI in full, as a query spells it. */
export const bracketed = (iri) => `<${iri.replace(/["\\^`{|}]/g, escaped)}>`;

/** Where the last part of an IRI starts. */
export const localStart = (iri) => Math.max(...["#", "/", ":"].map((c) => iri.lastIndexOf(c))) + 1;

/** A map from names, without their colon, to namespaces. */
export class Prefixes extends Map {
  static wellKnown() {
    return new Prefixes(WELL_KNOWN);
  }

  /** These, and those of `others` whose names are free. */
  before(others) {
    return new Prefixes([...this, ...[...others].filter(([name]) => !this.has(name))]);
  }

  /** Makes up a name for the namespace of `iri`, unless it has one. */
  cover(iri) {
    const namespace = iri.slice(0, localStart(iri));
    if (this.nameFor(iri) !== undefined || !LOCAL_NAME.test(iri.slice(namespace.length))) return;
    const word = namespace.toLowerCase().match(/([a-z]{1,12})[^a-z]*$/)?.[1] ?? "ns";
    let name = this.has("") ? word : "";
    for (let number = 2; this.has(name); number++) name = word + number;
    this.set(name, namespace);
  }

  /** The name that writes `iri` shortest, if any can write it. */
  nameFor(iri) {
    let best;
    for (const [name, namespace] of this) {
      const fits = iri.startsWith(namespace) && LOCAL_NAME.test(iri.slice(namespace.length));
      if (fits && (best === undefined || namespace.length > this.get(best).length)) best = name;
    }
    return best;
  }

  declaration(name) {
    return `PREFIX ${name}: ${bracketed(this.get(name))}\n`;
  }

  /** An IRI as a query can spell it. */
  iri(iri) {
    const name = this.nameFor(iri);
    return name === undefined ? bracketed(iri) : `${name}:${iri.slice(this.get(name).length)}`;
  }

  /** A term of SPARQL JSON, for people. */
  term(term) {
    const { type, value, datatype } = term;
    if (type === "triple") return `<<( ${partsOf(term).map(this.term, this).join(" ")} )>>`;
    if (type === "uri") return this.iri(value);
    if (type === "bnode") return `_:${value}`;
    if (BARE_DATATYPES.includes(datatype) && BARE_VALUE.test(value)) return value;
    const language = languageOf(term);
    const suffix = language ? `@${language}` : datatype ? `^^${this.iri(datatype)}` : "";
    return `"${value.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"${suffix}`;
  }
}
