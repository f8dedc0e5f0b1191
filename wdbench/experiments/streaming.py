"""Memory while an answer far larger than it is written, and one very long path."""

import subprocess

from wdbench import BenchmarkError, datasets, processes, tables
from wdbench.bench import Bench
from wdbench.client import Client
from wdbench.datasets import DIAMOND, Dataset
from wdbench.graphs import EXAMPLE, shapes

_LIMIT = 10_000
_QUERY = f"PREFIX : <{EXAMPLE}> SELECT ?p {{ :start ALL SHORTEST (:a+ AS ?p) :end }} LIMIT {_LIMIT}"


def run(bench: Bench) -> str:
    rows = []
    for dataset, paths in ((DIAMOND, _LIMIT), (datasets.shape(shapes.chain, 1_000_000), 1)):
        for way, answer in (("command line", _by_command), ("HTTP", _by_http)):
            found, size, usage = answer(bench, dataset)
            if found != paths:
                raise BenchmarkError(f"{found} paths, not {paths}, on {dataset.name} by {way}")
            rows.append([dataset.name, way, f"{found:,}", tables.megabytes(size),
                         tables.milliseconds(usage.seconds), tables.megabytes(usage.peak_bytes)])
    return tables.table(["ALL SHORTEST, end to end", "By", "Paths", "TSV", "ms", "Peak memory"],
                        rows)


def _by_command(bench: Bench, dataset: Dataset) -> tuple[int, int, processes.Usage]:
    command = [bench.pathfinder.binary, "query", "--db", bench.pathfinder.store(dataset),
               "--format", "tsv", _QUERY]
    with subprocess.Popen(["wc", "-lc"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as counter:
        usage = processes.measure(command, stdout=counter.stdin)
        lines, size = map(int, counter.communicate()[0].split())
    return lines - 1, size, usage


def _by_http(bench: Bench, dataset: Dataset) -> tuple[int, int, processes.Usage]:
    with bench.pathfinder.serve(bench.pathfinder.store(dataset)) as server:
        outcome = Client(server.url()).query(_QUERY, bench.timeout).checked()
        return outcome.rows, outcome.size, processes.Usage(outcome.seconds,
                                                           processes.memory_of(server.pid))
