"""Plots of query times, on a logarithmic scale, as SVG files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

#: For each engine, seconds by the value on the horizontal axis.
Curves = Mapping[str, Mapping[int, float]]

_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "wdbench"}


def box_plot(file: Path, title: str, seconds: Mapping[str, Sequence[float]]) -> None:
    figure = Figure(figsize=(8, 1.3 + 0.35 * len(seconds)), layout="constrained")
    axes = figure.subplots()
    axes.boxplot([[1000 * each for each in group] for group in seconds.values()], vert=False,
                 labels=[_plain(label) for label in seconds], whis=(0, 100), widths=0.6)
    axes.invert_yaxis()
    axes.set(title=_plain(title), xlabel="ms; whiskers reach the least and the most")
    if any(seconds.values()):
        axes.set_xscale("log")
    _save(figure, file)


def line_plots(file: Path, x_label: str, panels: Mapping[str, Curves],
               x_scale: str = "linear") -> None:
    """Panels side by side, with one scale and one colour for each engine."""
    figure = Figure(figsize=(2.6 * len(panels), 3), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    engines = list(dict.fromkeys(engine for curves in panels.values() for engine in curves))
    lines = {}
    for axes, (title, curves) in zip(row, panels.items()):
        for engine, curve in curves.items():
            lines[_plain(engine)], = axes.plot(
                list(curve), [1000 * each for each in curve.values()], marker=".",
                color=f"C{engines.index(engine)}")
        axes.set(xlabel=x_label, xscale=x_scale, yscale="log")
        axes.set_title(title, fontsize="medium")
    row[0].set_ylabel("ms")
    row[-1].legend(lines.values(), lines.keys(), loc="upper left", bbox_to_anchor=(1, 1))
    _save(figure, file)


def _plain(text: str) -> str:
    """Keeps Matplotlib from reading a name as a formula."""
    return text.replace("$", r"\$")


def _save(figure: Figure, file: Path) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context(_STYLE):
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
