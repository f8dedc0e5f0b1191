"""Warm times of questions with small answers, whose values the engines must agree on."""

from wdbench.bench import Race
from wdbench.graphs import EXAMPLE, XSD
from wdbench.journal import Timing, Timings
from wdbench.questions import TextQuestion

PREFIXES = f"PREFIX : <{EXAMPLE}> PREFIX xsd: <{XSD}> "
TITLE = "Warm median, ms"

_WARM_UPS = 2
_RUNS = 5
_PATIENCE_SECONDS = 10
_FLOOR_SECONDS = 0.001  # below this, the way of asking costs more than the query


def time(race: Race, sparql: str, sql: str | None = None) -> Timings:
    question = TextQuestion(PREFIXES + sparql, sql=sql, values=True)
    return without_warm_ups(all_runs(race, question))


def all_runs(race: Race, question: TextQuestion, patience: float = _PATIENCE_SECONDS) -> Timings:
    """A slow engine gets fewer."""
    return race.time(question, runs=_WARM_UPS + _RUNS, patience=patience)


def without_warm_ups(timings: Timings) -> Timings:
    """Leaves out all but the one that Timing skips."""
    return {engine: Timing(timing.runs[_WARM_UPS - 1:] or timing.runs)
            for engine, timing in timings.items()}


def ratio(timing: Timing | None, other: Timing | None) -> float | None:
    """Counts anything under 1 ms as 1 ms. None unless both succeeded."""
    if not (timing and timing.ok and other and other.ok):
        return None
    return max(timing.seconds, _FLOOR_SECONDS) / max(other.seconds, _FLOOR_SECONDS)
