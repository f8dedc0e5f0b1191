#!/usr/bin/python3
"""Writes a benchmark graph to standard output as N-Triples, or `payments` as CSV.

Example: wdbench/generate.py wordnet > wordnet.nt
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from wdbench import script
from wdbench.graphs import shapes, wordnet
from wdbench.graphs.vocabulary import Vocabulary
from wdbench.queries import read_queries


# These import NumPy only when they run: the other graphs need nothing but Python.
def _social(options: argparse.Namespace) -> Iterator[bytes]:
    from wdbench.graphs.social import social
    return social(options.nodes, options.seed, options.attributes, options.weights)


def _wikidata(options: argparse.Namespace) -> Iterator[bytes]:
    from wdbench.graphs.wikidata import wikidata
    queries = [query for file in options.queries for query in read_queries(file)]
    return wikidata(Vocabulary(queries), options.triples, options.seed)


def _bibliography(options: argparse.Namespace) -> Iterator[bytes]:
    from wdbench.graphs.bibliography import bibliography
    return bibliography(options.triples, options.seed)


def _people(options: argparse.Namespace) -> Iterator[bytes]:
    from wdbench.graphs.people import people
    return people(options.count, options.seed)


def _payments(options: argparse.Namespace) -> Iterator[bytes]:
    from wdbench.graphs.payments import payments
    return payments(options.edges, options.seed, options.hubs)


def _roads(options: argparse.Namespace) -> Iterator[bytes]:
    from wdbench.graphs.roads import roads
    return roads(options.side, options.seed, options.reified)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    graphs = parser.add_subparsers(dest="graph", required=True)

    graph = graphs.add_parser("wordnet", help="WordNet, from Debian's wordnet-base")
    graph.add_argument("--folder", type=Path, default=wordnet.DEBIAN_FOLDER)
    graph.set_defaults(generate=lambda options: wordnet.wordnet(options.folder))

    for shape in (shapes.diamond, shapes.chain, shapes.grid):
        graph = graphs.add_parser(shape.__name__, help=shape.__doc__)
        graph.add_argument("n", type=script.positive)
        graph.set_defaults(generate=lambda options, shape=shape: shape(options.n))

    graph = graphs.add_parser("social", help="a social graph with about 20 edges a node")
    graph.add_argument("nodes", type=script.positive)
    graph.add_argument("--attributes", action="store_true", help="add 7 names and dates a node")
    graph.add_argument("--weights", action="store_true", help="give each node a :weight")
    graph.add_argument("--seed", type=script.natural, default=1)
    graph.set_defaults(generate=_social)

    graph = graphs.add_parser("wikidata", help="a synthetic Wikidata that fits WDBench queries")
    graph.add_argument("triples", type=script.positive)
    graph.add_argument("queries", type=Path, nargs="+", help="files of `id,pattern` lines")
    graph.add_argument("--seed", type=script.natural, default=1)
    graph.set_defaults(generate=_wikidata)

    graph = graphs.add_parser("bibliography", help="papers, people and venues, with typed values")
    graph.add_argument("triples", type=script.positive, nargs="?", default=10_000_000)
    graph.add_argument("--seed", type=script.natural, default=1)
    graph.set_defaults(generate=_bibliography)

    graph = graphs.add_parser("people", help="labelled people, and records that refer to them")
    graph.add_argument("count", type=script.positive, nargs="?", default=150_000)
    graph.add_argument("--seed", type=script.natural, default=1)
    graph.set_defaults(generate=_people)

    graph = graphs.add_parser("payments", help="a table of edges with a time and an amount")
    graph.add_argument("edges", type=script.positive, nargs="?", default=10_000_000)
    graph.add_argument("--hubs", type=script.natural, default=0,
                       help="accounts that each make and get a hundredth of the payments")
    graph.add_argument("--seed", type=script.natural, default=1)
    graph.set_defaults(generate=_payments)

    graph = graphs.add_parser("roads", help="two-way roads on a grid, with their minutes")
    graph.add_argument("side", type=script.positive, nargs="?", default=500)
    graph.add_argument("--reified", action="store_true",
                       help="put the minutes on reifiers, and not on nodes with :from and :to")
    graph.add_argument("--seed", type=script.natural, default=1)
    graph.set_defaults(generate=_roads)
    return parser


def main() -> int:
    options = _parser().parse_args()
    sys.stdout.buffer.writelines(options.generate(options))
    return 0


if __name__ == "__main__":
    script.run(main)
