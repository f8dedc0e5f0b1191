"""Distances from many sources and between many pairs, and closures, beside graph libraries."""

import random

from wdbench import datasets, warm
from wdbench.bench import BASELINE, LIBRARIES, Bench, Race
from wdbench.engines.libraries import IGRAPH, NETWORKIT
from wdbench.journal import Timings
from wdbench.questions import LibraryCall, TextQuestion
from wdbench.tables import ratio, table
from wdbench.timing_tables import engines_in, warm_cell

_SOURCES = 128
_PAIRS = 5000
_PATIENCE_SECONDS = 12
_SEARCH = "?s ANY SHORTEST (:follows* AS ?p) ?t"
_TOTALS = "(COUNT(*) AS ?pairs) (SUM(path:length(?p)) AS ?distance)"


def run(bench: Bench) -> str:
    chance = random.Random(datasets.SEED)
    people = range(bench.social_nodes)
    sources = chance.sample(people, min(_SOURCES, len(people)))
    pairs = [chance.sample(people, 2) for _ in range(_PAIRS)]
    from_sources = f"VALUES ?s {{ {' '.join(f':n{s}' for s in sources)} }} {_SEARCH}"
    of_pairs = f"VALUES (?s ?t) {{ {' '.join(f'(:n{s} :n{t})' for s, t in pairs)} }} {_SEARCH}"

    with bench.race(bench.social, lambda peer: peer in LIBRARIES, LIBRARIES) as race:
        results = {
            f"sum of distances from {len(sources)} people": _time(
                race, f"SELECT {_TOTALS} {{ {from_sources} }}",
                LibraryCall((NETWORKIT,), "distance_sum", (sources,))),
            "how many of those pairs have each distance": _time(
                race, f"SELECT ?d (COUNT(*) AS ?pairs) {{ {from_sources} }} "
                      "GROUP BY (path:length(?p) AS ?d) ORDER BY ?d",
                LibraryCall((NETWORKIT,), "distance_histogram", (sources,))),
            f"distances of {_PAIRS:,} pairs": _time(
                race, f"SELECT {_TOTALS} {{ {of_pairs} }}",
                LibraryCall((NETWORKIT,), "pair_distance_sum", (pairs,))),
            "`?x :follows+ ?y` counted": _time_closure(race, ":follows")}
    with bench.race(datasets.WORDNET, lambda peer: peer == IGRAPH, LIBRARIES) as race:
        results["`?x :hypernym+ ?y` counted, on WordNet"] = _time_closure(
            race, datasets.WORDNET.predicates[0])
    return _table(results)


def _time(race: Race, sparql: str, call: LibraryCall, has_baseline: bool = True) -> Timings:
    question = TextQuestion(warm.PREFIXES + sparql, values=True, call=call)
    return race.time(question, runs=6, patience=_PATIENCE_SECONDS,
                     enters=lambda engine: has_baseline or engine != BASELINE)


def _time_closure(race: Race, predicate: str) -> Timings:
    """A build that searches from each node in turn would take hours."""
    return _time(race, f"SELECT (COUNT(*) AS ?pairs) {{ ?x {predicate}+ ?y }}",
                 LibraryCall((IGRAPH,), "reachable_pairs"), has_baseline=False)


def _table(results: dict[str, Timings]) -> str:
    builds = [engine for engine in engines_in(results.values()) if engine not in LIBRARIES]
    rows = []
    for name, timings in results.items():
        peer = next((library for library in LIBRARIES if library in timings), None)
        theirs = timings.get(peer or "")
        rows.append([name, *(warm_cell(timings.get(build)) for build in builds), peer or "–",
                     warm_cell(theirs), ratio(warm.ratio(timings[builds[0]], theirs))])
    return table([warm.TITLE, *builds, "Peer", "Its time", "Ours over it"], rows)
