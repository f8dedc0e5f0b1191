#!/usr/bin/python3
"""Replays a WDBench query file against a SPARQL endpoint.

Writes WDBench's CSV (query_number,results,status,time in ms), a box plot beside it, and a summary
to standard output. The status is OK, ERROR, CUT_OFF or TIMEOUT. The same command goes on where an
interrupted replay stopped.

Example: wdbench/replay.py --endpoint http://127.0.0.1:7284/sparql --queries paths.txt \\
             --out paths.csv --mode "ALL SHORTEST TRAIL"
"""

import argparse
import hashlib
import re
import sys
from pathlib import Path

if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from wdbench import BenchmarkError, rows, script, summary, tables
from wdbench.client import Client
from wdbench.outcome import Outcome, Status
from wdbench.queries import read_queries, sample
from wdbench.questions import LIMIT
from wdbench.replay_log import ReplayLog

_FORMATS = {"json": rows.JSON, "tsv": rows.TSV}
_MODE = re.compile(r"((ALL|ANY)( SHORTEST)?|ANY [1-9]\d*|SHORTEST [1-9]\d*( GROUPS?)?)?"
                   r"( ?\b(WALKS?|TRAILS?|SIMPLE|ACYCLIC))?")


def _mode(text: str) -> str:
    mode = " ".join(text.upper().split())
    if not mode or not _MODE.fullmatch(mode):
        raise argparse.ArgumentTypeError(
            f"{text!r} is no path mode; examples: ANY SHORTEST WALK, SHORTEST 3 TRAIL, ACYCLIC")
    return mode


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--endpoint", required=True, metavar="URL")
    add("--queries", required=True, type=Path, metavar="FILE", help="lines of `id,pattern`")
    add("--out", required=True, type=Path, metavar="CSV")
    add("--mode", type=_mode, metavar="M", help="return the paths of each query in this mode")
    add("--limit", type=script.natural, default=LIMIT, metavar="N",
        help=f"rows a query, 0 for all (default: {LIMIT})")
    add("--timeout", type=script.seconds, default=60.0, metavar="S",
        help="seconds a query (default: 60)")
    add("--sample", type=script.positive, metavar="N", help="run N queries, the same each time")
    add("--format", choices=_FORMATS, default="json",
        help="result format; in TSV a reply that ends between two rows can pass for whole")
    add("--restart", action="store_true", help="discard what the CSV holds")
    return parser


def main() -> int:
    options = _parser().parse_args()
    client = Client(options.endpoint, _FORMATS[options.format])
    texts = {query.number: query.sparql(options.mode, options.limit)
             for query in sample(read_queries(options.queries), options.sample)}
    if not texts:
        raise BenchmarkError(f"{options.queries} holds no query")
    if options.out.exists() and options.out.samefile(options.queries):
        raise BenchmarkError("--out names the query file")
    settings = {"endpoint": options.endpoint, "timeout": options.timeout, "format": options.format,
                "queries": hashlib.sha256(repr(texts).encode()).hexdigest()}
    log = ReplayLog(options.out, settings, options.restart)
    if log.outcomes:
        print(f"{options.out} already holds {len(log.outcomes)} of {len(texts)} queries "
              "(--restart runs them again)", file=sys.stderr)
    for number, text in texts.items():
        if number not in log.outcomes:
            log.add(number, client.query(text, options.timeout))
            _report(number, log.outcomes[number])

    name = f"{options.queries.stem} {options.mode or ''}".strip()
    print(summary.summary("Queries", {name: log.outcomes.values()}), end="")
    _plot(options.out, name, summary.times(log.outcomes.values()))
    return 0


def _report(number: str, outcome: Outcome) -> None:
    result = f"{outcome.rows} rows" if outcome.status == Status.OK else outcome.detail
    print(f"{number}: {outcome.status.value} {tables.milliseconds(outcome.seconds)} ms {result}",
          file=sys.stderr)


def _plot(csv: Path, name: str, seconds: list[float]) -> None:
    try:
        from wdbench.plots import box_plot
    except ModuleNotFoundError:
        print("no box plot: it needs python3-matplotlib", file=sys.stderr)
        return
    file = csv.with_name(f"{csv.name.removesuffix('.csv')}.svg")
    box_plot(file, "WDBench replay", {name: seconds})
    print(f"box plot: {file}", file=sys.stderr)


if __name__ == "__main__":
    script.run(main)
