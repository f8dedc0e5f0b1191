"""Sums up the outcomes of a set of queries."""

import statistics
from collections.abc import Collection, Mapping

from wdbench import tables
from wdbench.outcome import Outcome, Status


def times(outcomes: Collection[Outcome]) -> list[float]:
    """A timeout counts as the time waited; an error or a cut-off reply has no time."""
    return [each.seconds for each in outcomes if each.status in (Status.OK, Status.TIMEOUT)]


def summary(title: str, groups: Mapping[str, Collection[Outcome]]) -> str:
    """A Markdown table with a row for each group."""
    header = [title, "Answered", "With rows", "Timeouts", "Cut off", "Errors", "Median ms",
              "Mean ms"]
    return tables.table(header, ([name, *_row(outcomes)] for name, outcomes in groups.items()))


def _row(outcomes: Collection[Outcome]) -> list[object]:
    statuses = [outcome.status for outcome in outcomes]
    seconds = times(outcomes)
    return [
        statuses.count(Status.OK),
        sum(outcome.rows > 0 for outcome in outcomes),
        *map(statuses.count, (Status.TIMEOUT, Status.CUT_OFF, Status.ERROR)),
        tables.milliseconds(statistics.median(seconds)) if seconds else "–",
        tables.milliseconds(statistics.fmean(seconds)) if seconds else "–",
    ]
