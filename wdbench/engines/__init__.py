"""The systems under test, each behind the same small interface."""

from typing import Protocol

from wdbench.outcome import Outcome
from wdbench.questions import Question


class Engine(Protocol):
    """A running system that holds one dataset."""

    def ask(self, question: Question, timeout: float) -> Outcome | None:
        """None if the system cannot express the question. A count comes back as `rows`."""
