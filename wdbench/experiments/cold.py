"""Queries from the command line on a large store that is not in the page cache."""

import tempfile

from wdbench import BenchmarkError, processes, tables
from wdbench.bench import Bench
from wdbench.graphs.vocabulary import DIRECT, ENTITY

_PREFIXES = f"PREFIX wd: <{ENTITY}> PREFIX wdt: <{DIRECT}> "
_TINY_CACHE = "1M"
_PATTERNS = {
    "the classes of one item": "wd:Q64 ANY SHORTEST (wdt:P31/wdt:P279* AS ?p) ?x",
    "the instances of a large class": "?x ANY SHORTEST (wdt:P31/wdt:P279* AS ?p) wd:Q515",
}


def run(bench: Bench) -> str:
    rows = []
    for name, pattern in _PATTERNS.items():
        query = f"{_PREFIXES} SELECT ?x (path:length(?p) AS ?length) {{ {pattern} }}"
        answer, usage = _query(bench, query)
        cramped_answer, cramped = _query(bench, query, "--adjacency-cache", _TINY_CACHE)
        if cramped_answer != answer:
            raise BenchmarkError(f"{name}: the answer depends on the size of the adjacency cache")
        rows.append([name, f"{len(answer) - 1:,}", *(
            f"{tables.milliseconds(each.seconds)} ms, {tables.megabytes(each.peak_bytes)}"
            for each in (usage, cramped))])
    return tables.table(["ANY SHORTEST over `P31/P279*`, synthetic graph", "Rows", "Whole process",
                         f"With `--adjacency-cache {_TINY_CACHE}`"], rows)


def _query(bench: Bench, query: str, *options: str) -> tuple[list[bytes], processes.Usage]:
    store = bench.pathfinder.store(bench.wikidata)
    processes.evict(store)
    with tempfile.TemporaryFile() as output:
        usage = processes.measure([bench.pathfinder.binary, "query", "--db", store, "--format",
                                   "tsv", *options, query], stdout=output)
        output.seek(0)
        return sorted(output), usage
