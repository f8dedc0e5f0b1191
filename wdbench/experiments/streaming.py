"""Memory while an answer far larger than it is written, and one very long path."""

import subprocess

from wdbench import BenchmarkError, datasets, processes, tables
from wdbench.bench import BASELINE, US, Bench
from wdbench.client import Client
from wdbench.datasets import DIAMOND, Dataset
from wdbench.engines.pathfinder import Pathfinder
from wdbench.graphs import EXAMPLE, shapes
from wdbench.timing_tables import OVER_BASELINE, over_baseline

_LIMIT = 10_000
_QUERY = f"PREFIX : <{EXAMPLE}> SELECT ?p {{ :start ALL SHORTEST (:a+ AS ?p) :end }} LIMIT {_LIMIT}"


def run(bench: Bench) -> str:
    rows = []
    for dataset, paths in ((DIAMOND, _LIMIT), (datasets.shape(shapes.chain, 1_000_000), 1)):
        for way, answer in (("command line", _by_command), ("HTTP", _by_http)):
            sizes, usages = {}, {}
            for name, build in bench.builds.items():
                found, sizes[name], usages[name] = answer(bench, build, dataset)
                if found != paths:
                    raise BenchmarkError(f"{name} has {found} paths, not {paths}, on "
                                         f"{dataset.name} by {way}")
            row = [dataset.name, way, f"{paths:,}", tables.megabytes(sizes[US])]
            for usage in usages.values():
                row += [tables.milliseconds(usage.seconds), tables.megabytes(usage.peak_bytes)]
            if bench.baseline:
                row.append(over_baseline(usages[US].seconds, usages[BASELINE].seconds))
            rows.append(row)
    header = ["ALL SHORTEST, end to end", "By", "Paths", "TSV", "ms", "Peak memory"]
    if bench.baseline:
        header += [f"ms, {BASELINE}", f"Peak memory, {BASELINE}", OVER_BASELINE]
    return tables.table(header, rows)


def _by_command(bench: Bench, build: Pathfinder,
                dataset: Dataset) -> tuple[int, int, processes.Usage]:
    command = [build.binary, "query", "--db", build.store(dataset), "--format", "tsv", _QUERY]
    with subprocess.Popen(["wc", "-lc"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as counter:
        usage = processes.measure(command, stdout=counter.stdin)
        lines, size = map(int, counter.communicate()[0].split())
    return lines - 1, size, usage


def _by_http(bench: Bench, build: Pathfinder, dataset: Dataset) -> tuple[int, int, processes.Usage]:
    with build.serve(build.store(dataset)) as server:
        outcome = Client(server.url()).query(_QUERY, bench.timeout).checked()
        return outcome.rows, outcome.size, processes.Usage(outcome.seconds,
                                                           processes.memory_of(server.pid))
