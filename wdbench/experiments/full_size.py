"""The paper's size: a load of 1.26 billion triples, first queries, and WDBench's path queries."""

import logging

from wdbench import processes, summary, tables
from wdbench.bench import US, Bench
from wdbench.large_store import LargeStore
from wdbench.outcome import Outcome, Status
from wdbench.queries import Query
from wdbench.questions import LIMIT

_MODES = {"standard": None, "ANY SHORTEST WALK": "ANY SHORTEST WALK"}


def run(bench: Bench) -> str:
    store = LargeStore(bench, bench.full_triples)
    queries = bench.queries("paths")
    results = {name: _replay(bench, store, queries, mode) for name, mode in _MODES.items()}
    # One path to each end makes the rows of the standard query, where that gives no end twice:
    # under one `*` or `+`, which WDBench writes last only if it applies to the whole.
    for query in queries:
        is_closure = query.ends()[1].endswith((")*", ")+"))
        ends, paths = (outcomes[query] for outcomes in results.values())
        if ends.status == paths.status == Status.OK and paths.rows != ends.rows \
                and (paths.rows > ends.rows or is_closure):
            bench.disagree(US, f"has {paths.rows} paths to {ends.rows} ends on {query.number}")
    return "\n".join([
        store.load_table(), store.first_query_table(),
        summary.summary(f"{len(queries)} path queries, limit {bench.timeout:g} s",
                        {name: outcomes.values() for name, outcomes in results.items()}),
        *(_slowest(name, outcomes) for name, outcomes in results.items())])


def _replay(bench: Bench, store: LargeStore, queries: list[Query],
            mode: str | None) -> dict[Query, Outcome]:
    processes.evict(store.path)
    outcomes = {}
    with store.client("--timeout", bench.timeout + 1) as client:
        for query in queries:
            outcome = outcomes[query] = client.query(query.sparql(mode, LIMIT), bench.timeout)
            if outcome.status != Status.OK or outcome.seconds > bench.timeout / 10:
                logging.info("query %s: %s in %.1f s", query.number, outcome.status.value,
                             outcome.seconds)
    return outcomes


def _slowest(name: str, outcomes: dict[Query, Outcome]) -> str:
    query = max(outcomes, key=lambda each: outcomes[each].seconds)
    return (f"The slowest as {name} was query {query.number}, "
            f"with {tables.figure(outcomes[query].seconds)} s.\n")
