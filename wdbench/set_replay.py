"""Runs a set of WDBench queries through a race, once each."""

import statistics
from collections.abc import Callable

from wdbench import summary, tables
from wdbench.bench import BASELINE, US, Race
from wdbench.journal import Timings
from wdbench.outcome import Outcome, Status
from wdbench.queries import Query, sample
from wdbench.questions import LIMIT, TextQuestion
from wdbench.timing_tables import against, engines_in, over_baseline

Results = dict[Query, Timings]

_BUILDS = {US, BASELINE}
_AVERAGES: list[Callable[[list[float]], float]] = [statistics.median, statistics.fmean]


def replay(race: Race, queries: list[Query], mode: str | None, for_peers: int | None) -> Results:
    """Our builds run every query; the peers run a sample of `for_peers`, or all."""
    shared = set(sample(queries, for_peers))
    return {query: race.time(TextQuestion(query.sparql(mode, LIMIT), mode), runs=1,
                             enters=lambda engine: engine in _BUILDS or query in shared)
            for query in queries}


def outcomes(results: Results, engine: str = US) -> list[Outcome]:
    return [timings[engine].last for timings in results.values() if engine in timings]


def side_by_side(sets: dict[str, Results]) -> dict[str, list[Outcome]]:
    """Each engine's outcomes on those queries of each set that a peer ran too."""
    groups = {}
    for name, results in sets.items():
        shared = {query: timings for query, timings in results.items() if set(timings) - _BUILDS}
        for engine in engines_in(shared.values()):
            groups[f"{name}: {engine}"] = outcomes(shared, engine)
    return groups


def report(title: str, sets: dict[str, Results]) -> str:
    text = summary.summary(title, {name: outcomes(results) for name, results in sets.items()})
    if groups := side_by_side(sets):
        text += "\n" + summary.summary("The queries that peers ran", groups)
    return text + beside_baseline(title, {name: [results] for name, results in sets.items()})


def beside_baseline(title: str, groups: dict[str, list[Results]]) -> str:
    """A table with a blank line before it, or nothing if there is no baseline."""
    rows = []
    for name, sets in groups.items():
        ours, theirs = ([outcome for results in sets for outcome in outcomes(results, build)]
                        for build in (US, BASELINE))
        if theirs:
            rows.append([name, *_beside(ours, theirs)])
    header = [title, f"Answered, {BASELINE}", f"Median ms, {BASELINE}", "Ours over it",
              f"Mean ms, {BASELINE}", "Ours over it"]
    return "\n" + tables.table(header, rows) if rows else ""


def _beside(ours: list[Outcome], theirs: list[Outcome]) -> list[object]:
    cells: list[object] = [sum(outcome.status == Status.OK for outcome in theirs)]
    for average in _AVERAGES:
        our_time, their_time = (average(seconds) if seconds else None
                                for seconds in map(summary.times, (ours, theirs)))
        cells += [against(their_time, None), over_baseline(our_time, their_time)]
    return cells
