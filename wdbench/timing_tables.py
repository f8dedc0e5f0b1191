"""Tables of the timings of a race. An engine that did not run gets no column."""

import statistics
from collections.abc import Iterable, Mapping, Sequence

from wdbench import tables
from wdbench.journal import Timing, Timings
from wdbench.outcome import Status

_FAILURES = {Status.ERROR: "error", Status.CUT_OFF: "cut off", Status.TIMEOUT: "timeout"}


def engines_in(results: Iterable[Timings]) -> list[str]:
    return list(dict.fromkeys(engine for timings in results for engine in timings))


def mean_seconds(results: Sequence[Timings], engine: str) -> float | None:
    """The geometric mean, or None unless the engine answered every question."""
    if not all(engine in timings and timings[engine].ok for timings in results):
        return None
    return statistics.geometric_mean(timings[engine].seconds for timings in results)


def against(seconds: float | None, ours: float | None) -> str:
    """A time, and how many times ours it is."""
    if seconds is None:
        return "–"
    return tables.milliseconds(seconds) + (f" ({tables.figure(seconds / ours)}×)" if ours else "")


def cell(timing: Timing | None) -> str:
    """Warm milliseconds, with the first run's in brackets."""
    if timing is None:
        return "–"
    if not timing.ok:
        return _FAILURES[timing.last.status]
    first = f"({tables.milliseconds(timing.runs[0].seconds)})"
    return f"{tables.milliseconds(timing.seconds)} {first}" if timing.runs[1:] else first


def timing_table(title: str, results: Mapping[str, Timings]) -> str:
    engines = engines_in(results.values())
    return tables.table([title, "Rows", *engines], (
        [name, next((f"{timing.last.rows:,}" for timing in timings.values() if timing.ok), "–"),
         *(cell(timings.get(engine)) for engine in engines)]
        for name, timings in results.items()))
