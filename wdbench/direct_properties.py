#!/usr/bin/python3
"""Copies, of a Wikidata dump in N-Triples, the triples whose predicate is a direct property.

Example: lbzcat latest-truthy.nt.bz2 | wdbench/direct_properties.py | pathfinder load --db wd -
"""

import argparse
import re
import sys
from pathlib import Path

if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from wdbench import script
from wdbench.graphs.vocabulary import DIRECT

_DIRECT_TRIPLE = re.compile(rf"\s*[^\s#]\S*\s+<{re.escape(DIRECT)}P\d+>".encode())


def main() -> int:
    argparse.ArgumentParser(description=__doc__,
                            formatter_class=argparse.RawDescriptionHelpFormatter).parse_args()
    sys.stdout.buffer.writelines(filter(_DIRECT_TRIPLE.match, sys.stdin.buffer))
    return 0


if __name__ == "__main__":
    script.run(main)
