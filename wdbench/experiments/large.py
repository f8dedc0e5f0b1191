"""A load of 400 million triples, and the first query of a server that has just started on it."""

from wdbench.bench import Bench
from wdbench.large_store import LargeStore


def run(bench: Bench) -> str:
    store = LargeStore(bench, bench.large_triples)
    return f"{store.load_table()}\n{store.first_query_table()}"
