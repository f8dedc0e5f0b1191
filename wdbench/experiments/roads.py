"""Cheapest routes on a network of roads, beside NetworKit's Dijkstra and igraph's Yen."""

import itertools
import random
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from wdbench import datasets, tables
from wdbench.bench import LIBRARIES, US, Bench, Race
from wdbench.engines.libraries import IGRAPH, NETWORKIT
from wdbench.graphs import EXAMPLE
from wdbench.journal import Timings
from wdbench.questions import LibraryCall, TextQuestion

_ROUTES = 20
#: igraph searches anew from each junction of each route, so far ends would take it minutes.
_BLOCKS_APART = 12
_STARTS_PER_SLOW_QUESTION = 7


@dataclass(frozen=True)
class _Form:
    """A way to give the roads their minutes, and to ask for them."""

    name: str
    reified: bool
    each: str | None  # None for GQL

    def ask(self, mode: str, source: int, target: int | None, call: LibraryCall) -> TextQuestion:
        """For the cost of each path in order, or with no target for their number and sum."""
        if self.each:
            end = "?b" if target is None else f":j{target}"
            pattern = f"{{ :j{source} {mode} (:road* AS ?p {self.each} COST (?m AS ?t)) {end} }}"
            select = (f"SELECT (COUNT(*) AS ?n) (SUM(?t) AS ?sum) {pattern}" if target is None
                      else f"SELECT ?t {pattern} ORDER BY ?t")
            return TextQuestion(f"PREFIX : <{EXAMPLE}> {select}", values=True, call=call)
        ends = {"a": source} | ({} if target is None else {"b": target})
        seeks = " ".join(f"MATCH ({end} {{number: {node}}})" for end, node in ends.items())
        result = "count(*), sum(cost(p))" if target is None else "cost(p) AS t ORDER BY t"
        gql = f"{seeks} MATCH p = {mode} (a)-[r:road COST r.minutes]->*(b) RETURN {result}"
        return TextQuestion("", gql=gql, values=True, call=call)


_FORMS = [_Form("`[] :from :to`", False,
                "EACH (?x, ?e, ?y) { [] :from ?x ; :to ?y ; :minutes ?m }"),
          _Form("`~ ?edge`", True, "EACH (?x, ?e, ?y ~ ?r) { ?r :minutes ?m }"),
          _Form("GQL", True, None)]


def run(bench: Bench) -> str:
    rows: list[list[str]] = []
    for reified, forms in itertools.groupby(_FORMS, lambda form: form.reified):
        dataset = datasets.road_graph(bench.road_side, reified)
        with bench.race(dataset, lambda peer: peer in LIBRARIES, invited=LIBRARIES) as race:
            for form in forms:
                rows += [[work, form.name, *cells] for work, cells in _measure(bench, race, form)]
    order = list(dict.fromkeys(row[0] for row in rows))
    rows.sort(key=lambda row: order.index(row[0]))
    return tables.table(["Mean, ms", "Costs as", US, "Peer", "Its time", "Ours over its"], rows)


def _measure(bench: Bench, race: Race, form: _Form) -> list[tuple[str, list[str]]]:
    side = bench.road_side
    chance = random.Random(datasets.SEED)
    few = max(1, bench.starts // _STARTS_PER_SLOW_QUESTION)
    apart = min(_BLOCKS_APART, side - 1)

    def pair() -> tuple[int, int]:
        return chance.randrange(side * side), chance.randrange(side * side)

    def near_pair() -> tuple[int, int]:
        source = chance.randrange(side - apart) * side + chance.randrange(side - apart)
        return source, source + apart * side + apart

    def route(source: int, target: int) -> TextQuestion:
        call = LibraryCall((NETWORKIT,), "route_cost", (source, target))
        return form.ask("ANY CHEAPEST", source, target, call)

    def everywhere(source: int) -> TextQuestion:
        return form.ask("ANY CHEAPEST", source, None,
                        LibraryCall((NETWORKIT,), "cost_sum", (source,)))

    def best(source: int, target: int, peers: tuple[str, ...]) -> TextQuestion:
        call = LibraryCall(peers, "loopless_costs", (source, target, _ROUTES))
        return form.ask(f"CHEAPEST {_ROUTES} ACYCLIC", source, target, call)

    # Other ends than those that are timed, each of which is asked only once.
    for _ in range(4):
        race.time(route(*pair()), runs=1)
    work = {
        "cheapest route between two junctions":
            (NETWORKIT, [route(*pair()) for _ in range(bench.starts)]),
        "cheapest to every junction, summed":
            (NETWORKIT, [everywhere(pair()[0]) for _ in range(max(1, bench.starts // 2))]),
        f"{_ROUTES} best loopless routes, {2 * apart} blocks apart":
            (IGRAPH, [best(*near_pair(), (IGRAPH,)) for _ in range(few)]),
        "the same between any two junctions":
            (IGRAPH, [best(*pair(), ()) for _ in range(few)])}
    return [(name, _cells(peer, [race.time(question, runs=1) for question in questions]))
            for name, (peer, questions) in work.items()]


def _cells(peer: str, results: Sequence[Timings]) -> list[str]:
    def mean(engine: str) -> float | None:
        if not all(engine in timings and timings[engine].ok for timings in results):
            return None
        return statistics.mean(timings[engine].seconds for timings in results)

    ours, theirs = mean(US), mean(peer)
    if ours is None or theirs is None:
        return [tables.milliseconds(ours) if ours else "failed", "–", "–", "–"]
    return [tables.milliseconds(ours), peer, tables.milliseconds(theirs), f"{ours / theirs:.2g}×"]
