"""Generators of benchmark graphs. Each yields N-Triples or CSV as chunks of whole lines."""

EXAMPLE = "http://example.org/"
XSD = "http://www.w3.org/2001/XMLSchema#"
RDF_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"


def local_name(iri: str) -> str:
    """`type` for `<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>`."""
    return iri.rstrip(">").replace("#", "/").rpartition("/")[2]
