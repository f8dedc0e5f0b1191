#!/usr/bin/python3
"""Runs benchmarks on pathfinder and its peers, turn about, and checks that their answers agree.

Example: wdbench/compare.py --queries WDBench/Queries --write docs/performance.md
"""

import argparse
import importlib
import logging
import os
import pkgutil
import sys
from pathlib import Path

if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from wdbench import document, experiments, script

_BUILD = Path(__file__).resolve().parents[1] / "build"
_EXPERIMENTS = [module.name for module in pkgutil.iter_modules(experiments.__path__)]
_DEFAULT_EXPERIMENTS = ["targets", "lengths", "diamond", "wordnet", "path_set"]
_PEERS = ["DuckDB", "Kuzu", "Virtuoso", "NetworKit", "igraph"]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("experiments", nargs="*", metavar="EXPERIMENT", default=_DEFAULT_EXPERIMENTS,
        help=f"of {', '.join(_EXPERIMENTS)} (default: {' '.join(_DEFAULT_EXPERIMENTS)})")
    add("--write", type=Path, metavar="FILE", help="also put the tables into this Markdown file")
    add("--resume", action="store_true", help="keep the query times of the last run")
    add("--peers", nargs="*", choices=_PEERS, default=_PEERS,
        help="the peers to install and run where an experiment has a use for them (default: all)")
    add("--endpoint", nargs=3, action="append", default=[], metavar=("NAME", "GRAPH", "URL"),
        help="a running peer that holds the file GRAPH.nt of the work folder; it gets standard "
             "SPARQL, or path modes too if NAME is MillenniumDB")
    add("--loader", nargs=2, action="append", default=[], metavar=("NAME", "COMMAND"),
        help="a peer's bulk loader, for the experiment load; in the command, {file} stands for the "
             "N-Triples and {store} for a folder to make")
    add("--binary", type=Path, default=_BUILD / "pathfinder")
    add("--baseline", type=Path, metavar="BINARY",
        help="another build of pathfinder, such as the last release, to measure beside ours")
    add("--work", type=Path, default=_BUILD / "wdbench",
        help="where graphs, stores and peers are kept (default: build/wdbench)")
    add("--queries", type=Path, default=os.environ.get("PATHFINDER_WDBENCH") or None,
        help="the folder of WDBench's query files (default: $PATHFINDER_WDBENCH)")
    add("--sample", type=script.positive, help="give peers this many queries of a WDBench set")
    add("--timeout", type=script.seconds, default=60.0, help="seconds a query (default: 60)")
    add("--starts", type=script.positive, default=20, help="start nodes to average (default: 20)")
    add("--repeats", type=script.positive, default=1,
        help="time so many times as many warm runs, to tell small differences from noise")
    add("--social-nodes", type=script.positive, default=500_000)
    add("--wikidata-triples", type=script.positive, default=50_500_000)
    add("--large-triples", type=script.positive, default=402_000_000)
    add("--full-triples", type=script.positive, default=1_260_000_000)
    add("--bibliography-triples", type=script.positive, default=10_000_000)
    add("--cliff-people", type=script.positive, default=150_000)
    add("--payment-edges", type=script.positive, default=10_000_000)
    add("--road-side", type=script.positive, default=500, help="junctions along the grid")
    add("--soak-minutes", type=int, choices=range(1, 61), default=10, metavar="1..60",
        help="for each build (default: 10)")
    return parser


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    if unknown := set(options.experiments) - set(_EXPERIMENTS):
        parser.error(f"no experiment {unknown.pop()}; there are {', '.join(_EXPERIMENTS)}")
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    # Imported late, so that a missing NumPy gets advice instead of a traceback.
    from wdbench.bench import Bench
    from wdbench.engines.pathfinder import Pathfinder, baseline
    from wdbench.journal import Journal

    work = options.work.resolve()
    agreed = True
    for name in options.experiments:
        bench = Bench(
            pathfinder=Pathfinder(options.binary.resolve(), work), work=work,
            baseline=baseline(options.baseline.resolve(), work) if options.baseline else None,
            plots=(options.write.parent if options.write else work) / "plots",
            journal=Journal(work / "journals" / f"{name}.jsonl", options.resume),
            timeout=options.timeout, starts=options.starts, social_nodes=options.social_nodes,
            wikidata_triples=options.wikidata_triples, query_folder=options.queries,
            large_triples=options.large_triples, full_triples=options.full_triples,
            repeats=options.repeats,
            sample=options.sample, peers=options.peers, endpoints=options.endpoint,
            loaders=dict(options.loader), bibliography_triples=options.bibliography_triples,
            cliff_people=options.cliff_people, soak_minutes=options.soak_minutes,
            payment_edges=options.payment_edges, road_side=options.road_side)
        markdown = importlib.import_module(f"wdbench.experiments.{name}").run(bench)
        for engine, count in bench.disagreements.items():
            markdown += f"\n{engine} gave another answer on {count} of these queries.\n"
            agreed = False
        print(f"## {name}\n\n{markdown}", flush=True)
        if options.write:
            document.write_section(options.write, name, markdown)
    return 0 if agreed else 1


if __name__ == "__main__":
    script.run(main)
