"""Queries that a naive plan cannot finish, each beside a hand-tuned twin with the same answer."""

import logging

from wdbench import answers, datasets, tables, warm
from wdbench.bench import US, Bench
from wdbench.cliff_queries import Cliff, people_cliffs, wikidata_cliffs
from wdbench.datasets import Dataset
from wdbench.journal import Timing
from wdbench.timing_tables import warm_cell


def run(bench: Bench) -> str:
    rows = _rows(bench, datasets.people_graph(bench.cliff_people),
                 people_cliffs(bench.cliff_people))
    if bench.query_folder:
        rows += _rows(bench, bench.wikidata, wikidata_cliffs())
    else:
        logging.warning("leaving out the cliffs of the Wikidata graph, which needs --queries")
    return tables.table(
        [warm.TITLE, *(heading if build == US else f"{heading}, {build}" for build in bench.builds
                       for heading in ("Query", "Twin", "Ratio"))], rows)


def _rows(bench: Bench, dataset: Dataset, cliffs: list[Cliff]) -> list[list[str]]:
    rows = []
    with bench.race(dataset, lambda peer: False) as race:
        for name, query, twin in cliffs:
            # The twin goes first: a server may still be busy with a query that timed out.
            tuned, plain = warm.time(race, twin), warm.time(race, query)
            rows.append([name, *(cell for build in bench.builds
                                 for cell in _compare(bench, build, name, plain[build],
                                                      tuned[build]))])
    return rows


def _compare(bench: Bench, build: str, name: str, query: Timing, twin: Timing) -> list[str]:
    if query.last.answer is not None and twin.last.answer is not None:
        if difference := answers.difference(query.last.answer, twin.last.answer):
            bench.disagree(build, f"has {difference} as for the twin, on {name}")
    return [warm_cell(query), warm_cell(twin), tables.ratio(warm.ratio(query, twin))]
