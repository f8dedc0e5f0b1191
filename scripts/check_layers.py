#!/usr/bin/env python3
"""Check that no folder includes one above it, and that each heavy library stays in its folder."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

MAY_INCLUDE: dict[str, set[str]] = {
    "support": set(),
    "pathmodes": {"support"},
    "rdf_store": {"support"},
    "loader": {"support", "rdf_store"},
    "sparql": {"support", "rdf_store", "loader", "pathmodes"},
    "endpoint": {"support", "rdf_store", "loader", "pathmodes", "sparql"},
    "api": {"support", "rdf_store", "loader", "pathmodes", "sparql"},
    "cli": {"support", "rdf_store", "loader", "pathmodes", "sparql", "endpoint"},
    "include": set(),
}
FOLDERS = {*MAY_INCLUDE, "tests", "wdbench"}

# The start of a library's header names, and the one place that may include them.
HOME_OF_LIBRARY = {
    "rocksdb/": "rdf_store/",
    "antlr4": "sparql/syntax/",
    "boost/beast": "endpoint/",
    "boost/asio": "endpoint/",
    "serd/": "loader/",
    "sord/": "loader/",
    "raptor2": "loader/",
    "CLI/": "cli/",
}

INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)


def faults_in(path: str, text: str) -> Iterator[str]:
    """What is wrong with the includes of the file at `path`, which is relative to the root."""
    folder = path.split("/")[0]
    for header in INCLUDE.findall(text):
        top = header.split("/")[0]
        if top in FOLDERS and top != folder and top not in MAY_INCLUDE[folder]:
            yield f"{path}: {folder}/ may not include {header}"
        for library, home in HOME_OF_LIBRARY.items():
            if header.startswith(library) and not path.startswith(home):
                yield f"{path}: only {home} may include {header}"


def main() -> int:
    files = [file for folder in MAY_INCLUDE for file in sorted((ROOT / folder).rglob("*.[ch]pp"))]
    faults = [f for file in files for f in faults_in(str(file.relative_to(ROOT)), file.read_text())]
    print("\n".join(faults) or f"layers: {len(files)} files include only what they may")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
