"""Counts, filters, aggregates, text search and joins on a bibliography, beside a column store."""

import statistics

from wdbench import datasets, tables, warm
from wdbench.bench import DUCKDB, KUZU, US, VIRTUOSO, Bench
from wdbench.everyday_queries import QUERIES
from wdbench.timing_tables import engines_in, warm_cell


def run(bench: Bench) -> str:
    dataset = datasets.bibliography_graph(bench.bibliography_triples)
    with bench.race(dataset, lambda peer: peer not in (KUZU, VIRTUOSO), with_sql=True) as race:
        results = {name: warm.time(race, sparql, sql) for name, sparql, sql in QUERIES}
    peers = sorted(engines_in(results.values())[1:], key=lambda peer: peer != DUCKDB)
    columns = {warm.TITLE: [*results, "**geometric mean**", "**worst**"],
               US: [*(warm_cell(timings[US]) for timings in results.values()), "", ""]}
    for peer in peers:
        ratios = [warm.ratio(timings[US], timings.get(peer)) for timings in results.values()]
        columns[peer] = [*(warm_cell(timings.get(peer)) for timings in results.values()), "", ""]
        columns[f"Ours over {peer}"] = list(map(tables.ratio, [*ratios, *_mean_and_worst(ratios)]))
    return (tables.table(list(columns), zip(*columns.values()))
            + "\nA ratio counts anything under 1 ms as 1 ms.\n")


def _mean_and_worst(ratios: list[float | None]) -> tuple[float | None, float | None]:
    """Neither is known if a query failed."""
    known = [ratio for ratio in ratios if ratio]
    return (statistics.geometric_mean(known), max(known)) if known == ratios else (None, None)
