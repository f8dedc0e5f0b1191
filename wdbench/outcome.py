"""How one run of one query ended."""

from dataclasses import dataclass
from enum import Enum

from wdbench import BenchmarkError
from wdbench.answers import Answer


class Status(str, Enum):
    OK = "OK"
    ERROR = "ERROR"  # the engine refused the query or failed, or its reply is no result
    CUT_OFF = "CUT_OFF"  # the reply began well and stopped early, within the time limit
    TIMEOUT = "TIMEOUT"


@dataclass(frozen=True)
class Outcome:
    status: Status
    seconds: float
    rows: int = 0  # stays 0 unless the status is OK
    size: int = 0  # bytes in the reply's body
    detail: str = ""  # the cause of a failure, or else the start of the body
    answer: Answer | None = None  # only if the values were asked for, and the status is OK

    def checked(self) -> "Outcome":
        """Itself, for a query that has to succeed."""
        if self.status != Status.OK:
            raise BenchmarkError(f"a query ended with {self.status.value} {self.detail}")
        return self
