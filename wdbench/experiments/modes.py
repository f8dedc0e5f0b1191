"""The first 1,000 rows in each of the 27 modes, where brute force would take for ever."""

from wdbench import datasets, tables
from wdbench.bench import BASELINE, Bench, Race
from wdbench.datasets import DIAMOND, DIAMONDS, Dataset
from wdbench.graphs import EXAMPLE, shapes
from wdbench.journal import Timing
from wdbench.questions import TextQuestion, all_modes
from wdbench.timing_tables import baseline_cell, baseline_heading, cell

_ROWS = 1000
_K = 3
_GOAL_SECONDS = 1
_USUAL_ENDS = [(":start", "?x"), ("?x", ":end"), (":start", ":end")]


def run(bench: Bench) -> str:
    people = [node.replace(f"<{EXAMPLE}", ":").rstrip(">")
              for node in bench.social.sample_nodes(bench.work, 3)]
    # The last pair on the diamond has no path, though a search from either end gets far.
    cases: list[tuple[Dataset, str, list[tuple[str, str]]]] = [
        (DIAMOND, ":a+", [*_USUAL_ENDS, (f":u{DIAMONDS // 2}", f":v{DIAMONDS // 2}")]),
        (DIAMOND, "(:a/:a)+", [*_USUAL_ENDS, (":start", f":u{DIAMONDS}")]),
        (datasets.shape(shapes.grid, 30), ":a+", [*_USUAL_ENDS, (":start", ":start")]),
        (bench.social, ":follows+", list(zip(people, people[1:]))),
    ]
    rows = []
    for dataset, expression, ends in cases:
        with bench.race(dataset, lambda peer: False) as race:
            rows += [[dataset.name, *_all_modes(bench, race, source, expression, target)]
                     for source, target in ends]
    header = ["Graph", "Pattern", f"Modes within {_GOAL_SECONDS} s", "Slowest mode",
              "Its first run, ms"]
    if bench.baseline:
        header += [f"{heading}, {BASELINE}" for heading in header[2:]]
    return tables.table([*header, *(f"{heading}, mean of the modes"
                                    for heading in baseline_heading(bench.builds))], rows)


def _all_modes(bench: Bench, race: Race, source: str, expression: str, target: str) -> list[str]:
    results = {
        mode: race.time(TextQuestion(f"PREFIX : <{EXAMPLE}> SELECT * {{ {source} {mode} "
                                     f"({expression} AS ?p) {target} }} LIMIT {_ROWS}", mode),
                        runs=1)
        for mode in all_modes(_K)}
    return [f"`{source} {expression} {target}`",
            *(text for build in bench.builds
              for text in _sum_up({mode: timings[build] for mode, timings in results.items()})),
            *baseline_cell(bench.builds, list(results.values()))]


def _sum_up(timings: dict[str, Timing]) -> list[str]:
    quick = sum(timing.ok and timing.seconds <= _GOAL_SECONDS for timing in timings.values())
    slowest = max(timings, key=lambda mode: (not timings[mode].ok, timings[mode].seconds))
    return [f"{quick} of {len(timings)}", slowest, cell(timings[slowest]).strip("()")]
