"""Tables of the timings of a race. An engine that did not run gets no column."""

import statistics
from collections.abc import Collection, Iterable, Mapping, Sequence

from wdbench import tables, warm
from wdbench.bench import BASELINE, US
from wdbench.journal import Timing, Timings
from wdbench.outcome import Status

_FAILURES = {Status.ERROR: "error", Status.CUT_OFF: "cut off", Status.TIMEOUT: "timeout"}
_SLOWER = 1.1

OVER_BASELINE = f"Ours over {BASELINE}"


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


def over_baseline(ours: float | None, baseline: float | None) -> str:
    """The ratio of two costs, in bold if ours is more than a tenth greater or only we failed."""
    if not baseline:
        return "–"
    if ours is None:
        return "**failed**"
    text = tables.ratio(ours / baseline)
    return f"**{text}**" if ours > _SLOWER * baseline else text


def baseline_heading(engines: Collection[str]) -> list[str]:
    """The heading above `baseline_cell`. Both are empty if there is no baseline."""
    return [OVER_BASELINE] if BASELINE in engines else []


def baseline_cell(engines: Collection[str], results: Sequence[Timings]) -> list[str]:
    if BASELINE not in engines:
        return []
    return [over_baseline(mean_seconds(results, US), mean_seconds(results, BASELINE))]


def warm_cell(timing: Timing | None) -> str:
    if timing is None:
        return "–"
    return tables.milliseconds(timing.seconds) if timing.ok else _FAILURES[timing.last.status]


def cell(timing: Timing | None) -> str:
    """Warm milliseconds, with the first run's in brackets."""
    if timing is None or not timing.ok:
        return warm_cell(timing)
    first = f"({tables.milliseconds(timing.runs[0].seconds)})"
    return f"{warm_cell(timing)} {first}" if timing.runs[1:] else first


def timing_table(title: str, results: Mapping[str, Timings]) -> str:
    engines = engines_in(results.values())
    return tables.table([title, "Rows", *engines, *baseline_heading(engines)], (
        [name, next((f"{timing.last.rows:,}" for timing in timings.values() if timing.ok), "–"),
         *(cell(timings.get(engine)) for engine in engines), *baseline_cell(engines, [timings])]
        for name, timings in results.items()))


def peer_table(results: Mapping[str, Timings], peers: Sequence[str],
               more: Mapping[str, Sequence[str]] | None = None) -> str:
    """Warm times, and ours over those of each peer. `more` has further columns."""
    columns = {warm.TITLE: [*results, "**geometric mean**", "**worst**"],
               US: [*(warm_cell(timings[US]) for timings in results.values()), "", ""]}
    for peer in peers:
        ratios = [warm.ratio(timings[US], timings.get(peer)) for timings in results.values()]
        columns[peer] = [*(warm_cell(timings.get(peer)) for timings in results.values()), "", ""]
        columns[f"Ours over {peer}"] = list(map(tables.ratio, [*ratios, *_mean_and_worst(ratios)]))
    columns |= {title: [*cells, "", ""] for title, cells in (more or {}).items()}
    return (tables.table(list(columns), zip(*columns.values()))
            + "\nA ratio counts anything under 1 ms as 1 ms.\n")


def _mean_and_worst(ratios: list[float | None]) -> tuple[float | None, float | None]:
    """Neither is known if a query failed."""
    known = [ratio for ratio in ratios if ratio]
    return (statistics.geometric_mean(known), max(known)) if known == ratios else (None, None)
