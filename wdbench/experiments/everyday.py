"""Counts, filters, aggregates, text search and joins on a bibliography, beside a column store."""

from wdbench import datasets, warm
from wdbench.bench import DUCKDB, KUZU, VIRTUOSO, Bench
from wdbench.everyday_queries import QUERIES
from wdbench.timing_tables import engines_in, peer_table


def run(bench: Bench) -> str:
    dataset = datasets.bibliography_graph(bench.bibliography_triples)
    with bench.race(dataset, lambda peer: peer not in (KUZU, VIRTUOSO), [DUCKDB]) as race:
        results = {name: warm.time(race, sparql, sql) for name, sparql, sql in QUERIES}
    peers = sorted(engines_in(results.values())[1:], key=lambda peer: peer != DUCKDB)
    return peer_table(results, peers)
