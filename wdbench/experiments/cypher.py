"""Typical Cypher beside Kuzu, and path queries in GQL beside their twins in SPARQL."""

import dataclasses
import string

from wdbench import answers, datasets, tables, warm
from wdbench.bench import KUZU, US, Bench, Race
from wdbench.cypher_queries import QUERIES, TWINS
from wdbench.graphs import payments
from wdbench.journal import Timing, Timings
from wdbench.questions import TextQuestion
from wdbench.timing_tables import engines_in, peer_table, warm_cell

_PATIENCE_SECONDS = 30  # a first run may build arrays for a third of that


def run(bench: Bench) -> str:
    alone = dataclasses.replace(bench, baseline=None)  # which may not read GQL
    accounts = payments.accounts(bench.payment_edges)

    def filled(query: str) -> str:
        return string.Template(query).substitute(a=accounts // 3, b=accounts * 2 // 3)

    bank = datasets.bank_graph(bench.payment_edges)
    with alone.race(bank, lambda peer: peer == KUZU) as race:
        runs = {name: _runs(race, TextQuestion("", gql=filled(cypher),
                                               cypher=filled(kuzu or cypher), values=True))
                for name, cypher, kuzu in QUERIES}
    with alone.race(bank, lambda peer: False) as race:
        twins = {name: _time_twins(alone, race, filled(gql), filled(sparql))
                 for name, gql, sparql in TWINS}
    engines = engines_in(runs.values())
    first_runs = {f"First run, {engine}": [warm_cell(Timing(timings[engine].runs[:1]))
                                           for timings in runs.values()] for engine in engines}
    return "\n".join([
        peer_table({name: warm.without_warm_ups(timings) for name, timings in runs.items()},
                   engines[1:], first_runs),
        tables.table([warm.TITLE, "GQL", "SPARQL", "GQL over SPARQL"],
                     ([name, *map(warm_cell, pair), tables.ratio(warm.ratio(*pair))]
                      for name, pair in twins.items()))])


def _runs(race: Race, question: TextQuestion) -> Timings:
    return warm.all_runs(race, question, _PATIENCE_SECONDS)


def _time_twins(bench: Bench, race: Race, gql: str, sparql: str) -> tuple[Timing, Timing]:
    ours = warm.without_warm_ups(_runs(race, TextQuestion("", gql=gql, values=True)))[US]
    twin = warm.without_warm_ups(_runs(race, TextQuestion(sparql, values=True)))[US]
    if ours.ok and twin.ok:
        if how := answers.difference(ours.last.answer or [], twin.last.answer or []):
            bench.disagree("GQL", f"has {how} as SPARQL has on {gql}")
    return ours, twin
