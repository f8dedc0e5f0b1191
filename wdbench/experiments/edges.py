"""Searches that read the properties of edges, beside the plain search of the same graph."""

import dataclasses

from wdbench import datasets, tables
from wdbench.bench import US, Bench
from wdbench.graphs import payments
from wdbench.questions import TextQuestion
from wdbench.timing_tables import against, mean_seconds

_HUBS = 10
_EACH = "EACH (?a, ?e, ?b ~ ?edge)"
_IN_TIME_ORDER = f"{_EACH} {{ ?edge :time ?t }} WHILE (?t > PREV(?t))"
_CONDITIONS = {
    "plain": "",
    "amount over 100 (99% of edges)": f"{_EACH} {{ ?edge :amount ?x FILTER(?x > 100) }}",
    "amount over 5000 (half)": f"{_EACH} {{ ?edge :amount ?x FILTER(?x > 5000) }}",
    "in time order": _IN_TIME_ORDER,
}
_AGGREGATES = {"ends counted": "COUNT(*)", "lengths summed": "SUM(path:length(?p))"}


def run(bench: Bench) -> str:
    alone = dataclasses.replace(bench, baseline=None)  # which may not read tables
    columns = {"uniform": _times(alone, 0), f"{_HUBS} hubs": _times(alone, _HUBS)}
    header = [f"{graph}, {aggregate}" for graph in columns for aggregate in _AGGREGATES]
    return tables.table([f"Mean of {bench.starts} starts, ms", *header], (
        [name, *(against(times[name, aggregate],
                         None if name == "plain" else times["plain", aggregate])
                 for times in columns.values() for aggregate in _AGGREGATES)]
        for name in _CONDITIONS))


def _times(bench: Bench, hubs: int) -> dict[tuple[str, str], float | None]:
    dataset = datasets.payments_graph(bench.payment_edges, hubs)
    accounts = payments.accounts(bench.payment_edges)
    starts = [accounts * (n + 1) // (bench.starts + 2) for n in range(bench.starts + 1)]

    def question(start: int, name: str, aggregate: str) -> TextQuestion:
        return TextQuestion(
            f"SELECT ({_AGGREGATES[aggregate]} AS ?count) {{ node:{start} ANY SHORTEST "
            f"({dataset.predicates[0]}+ AS ?p {_CONDITIONS[name]}) ?to }}",
            "ANY SHORTEST", count=True)

    kinds = [(name, aggregate) for name in _CONDITIONS for aggregate in _AGGREGATES]
    with bench.race(dataset, lambda peer: False) as race:
        race.warm_up = [question(starts[-1], *kind) for kind in kinds]
        timings = [{kind: race.time(question(start, *kind)) for kind in kinds}
                   for start in starts[:-1]]
    return {kind: mean_seconds([each[kind] for each in timings], US) for kind in kinds}
