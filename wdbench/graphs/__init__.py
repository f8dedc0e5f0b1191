"""Generators of benchmark graphs. Each yields N-Triples as chunks of whole lines."""

EXAMPLE = "http://example.org/"
XSD = "http://www.w3.org/2001/XMLSchema#"
