"""One question at growing sizes, as a plot's panel and a table's row."""

from collections.abc import Mapping
from pathlib import Path

from wdbench.bench import US, Race
from wdbench.journal import Timings
from wdbench.plots import Curves, line_plots
from wdbench.questions import Question

Series = dict[int, Timings]


def run_series(race: Race, questions: Mapping[int, Question]) -> Series:
    """A peer that fails at one size is spared the larger ones, and keeps that failure for them."""
    series: Series = {}
    failed: Timings = {}
    for size, question in questions.items():
        series[size] = race.time(question, enters=lambda name: name not in failed) | failed
        failed = {name: timing for name, timing in series[size].items()
                  if name != US and not timing.ok}
    return series


def plot_series(file: Path, x_label: str, panels: Mapping[str, Series],
                x_scale: str = "linear") -> str:
    """Writes the plot and returns the Markdown that shows it."""
    line_plots(file, x_label, {title: _curves(series) for title, series in panels.items()}, x_scale)
    return f"![Warm time by {x_label}]({file.parent.name}/{file.name})\n"


def _curves(series: Series) -> Curves:
    curves: dict[str, dict[int, float]] = {}
    for size, timings in series.items():
        for engine, timing in timings.items():
            if timing.ok:
                curves.setdefault(engine, {})[size] = timing.seconds
    return curves
