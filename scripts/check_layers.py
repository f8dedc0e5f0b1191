#!/usr/bin/env python3
"""Check that no folder includes one above it, and that each heavy library stays in its folder."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Lowest first. A layer may include itself and those before it. A file belongs to the layer whose
# name is the longest that its path starts with.
LAYERS = [
    "support/", "pathmodes/", "rdf_store/", "loader/",
    "query/values/", "query/functions/xsd/", "query/functions/datatype",
    "query/property_graph/", "query/algebra/",
    "query/options", "query/functions/", "query/remote/",
    "query/optimiser/", "query/exec/", "query/diagnosis/", "query/",
    "results/", "parsing/", "sparql/", "gql/", "languages/", "include/", "api/", "endpoint/",
    "cli/", "wdbench/", "tests/",
]
# Earlier layers that a layer must do without all the same.
KEPT_APART = {
    "rdf_store/": {"pathmodes/"},
    "loader/": {"pathmodes/"},
    "query/exec/": {"query/optimiser/"},
    "gql/": {"sparql/"},
    "include/": set(LAYERS) - {"include/"},
    "endpoint/": {"api/"},
    "cli/": {"api/"},
}
CHECKED = sorted({layer.split("/")[0] for layer in LAYERS} - {"tests", "wdbench"})

# The start of a library's header names, and the one place that may include them.
HOME_OF_LIBRARY = {
    "rocksdb/": "rdf_store/",
    "antlr4": "parsing/",
    "boost/beast": "endpoint/",
    "boost/asio": "endpoint/",
    "serd/": "loader/",
    "sord/": "loader/",
    "libxml/": "loader/",
    "CLI/": "cli/",
}

INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)


def layer_of(path: str) -> str | None:
    layers = [layer for layer in LAYERS if path.startswith(layer)]
    return max(layers, key=len) if layers else None


def may_include(layer: str, other: str) -> bool:
    return LAYERS.index(other) <= LAYERS.index(layer) and other not in KEPT_APART.get(layer, ())


def faults_in(path: str, text: str) -> Iterator[str]:
    """What is wrong with the includes of the file at `path`, which is relative to the root."""
    layer = layer_of(path)
    for header in INCLUDE.findall(text):
        other = layer_of(header)
        if layer and other and not may_include(layer, other):
            yield f"{path}: {layer} may not include {header}"
        for library, home in HOME_OF_LIBRARY.items():
            if header.startswith(library) and not path.startswith(home):
                yield f"{path}: only {home} may include {header}"


def main() -> int:
    files = [file for folder in CHECKED for file in sorted((ROOT / folder).rglob("*.[ch]pp"))]
    faults = [f for file in files for f in faults_in(str(file.relative_to(ROOT)), file.read_text())]
    print("\n".join(faults) or f"layers: {len(files)} files include only what they may")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
