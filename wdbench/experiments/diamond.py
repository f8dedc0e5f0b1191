"""The paper's third experiment: 2^n paths through the last n diamonds of the diamond graph."""

from wdbench.bench import VIRTUOSO, Bench
from wdbench.datasets import DIAMOND, DIAMONDS, example
from wdbench.questions import LIMIT, PathQuestion
from wdbench.series import plot_series, run_series
from wdbench.timing_tables import timing_table

_SIZES = (1, 5, 10, 15, 20, 30, 40, 100, DIAMONDS)
_IN_TABLE = (15, 40, DIAMONDS)
_MODES = ("ANY SHORTEST WALK", "ALL SHORTEST WALK", "ANY TRAIL", "ALL TRAIL")


def run(bench: Bench) -> str:
    with bench.race(DIAMOND, lambda peer: peer != VIRTUOSO) as race:
        results = {mode: run_series(race, {n: _question(n, mode) for n in _SIZES})
                   for mode in _MODES}
    plot = plot_series(bench.plots / "diamond.svg", "diamonds", results, "log")
    return plot + "\n" + timing_table("ms", {f"{mode}, n = {n}": results[mode][n]
                                             for mode in _MODES for n in _IN_TABLE})


def _question(n: int, mode: str) -> PathQuestion:
    source = "start" if n == DIAMONDS else f"w{DIAMONDS - n}"
    # 100,000 of the longest paths would be 10 GB of text.
    return PathQuestion(example(source), mode, example("end"), needs_length=2 * n,
                        limit=min(LIMIT, 4_000_000 // n))
