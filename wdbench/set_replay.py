"""Runs a set of WDBench queries through a race, once each."""

from wdbench import summary
from wdbench.bench import US, Race
from wdbench.journal import Timings
from wdbench.outcome import Outcome
from wdbench.queries import Query, sample
from wdbench.questions import LIMIT, TextQuestion
from wdbench.timing_tables import engines_in

Results = dict[Query, Timings]


def replay(race: Race, queries: list[Query], mode: str | None, for_peers: int | None) -> Results:
    """We run every query; the peers run a sample of `for_peers`, or all."""
    shared = set(sample(queries, for_peers))
    return {query: race.time(TextQuestion(query.sparql(mode, LIMIT), mode), runs=1,
                             enters=lambda engine: engine == US or query in shared)
            for query in queries}


def outcomes(results: Results, engine: str = US) -> list[Outcome]:
    return [timings[engine].last for timings in results.values() if engine in timings]


def side_by_side(sets: dict[str, Results]) -> dict[str, list[Outcome]]:
    """Each engine's outcomes on those queries of each set that a peer ran too."""
    groups = {}
    for name, results in sets.items():
        shared = {query: timings for query, timings in results.items() if len(timings) > 1}
        for engine in engines_in(shared.values()):
            groups[f"{name}: {engine}"] = outcomes(shared, engine)
    return groups


def report(title: str, sets: dict[str, Results]) -> str:
    text = summary.summary(title, {name: outcomes(results) for name, results in sets.items()})
    if groups := side_by_side(sets):
        text += "\n" + summary.summary("The queries that peers ran", groups)
    return text
