"""Every run of every question, kept on disk so that a long comparison can be resumed."""

import dataclasses
import json
import statistics
from dataclasses import dataclass
from pathlib import Path

from wdbench.outcome import Outcome, Status


@dataclass(frozen=True)
class Timing:
    """The runs of one question on one engine, in order. Only the last can have failed."""

    runs: list[Outcome]

    @property
    def last(self) -> Outcome:
        return self.runs[-1]

    @property
    def ok(self) -> bool:
        return self.last.status == Status.OK

    @property
    def seconds(self) -> float:
        """The median of the runs after the first, or the only run."""
        return statistics.median(run.seconds for run in self.runs[1:] or self.runs)


#: By engine. An engine that cannot express the question, or is not running, is left out.
Timings = dict[str, Timing]


class Journal:
    def __init__(self, file: Path, resume: bool) -> None:
        self._file = file
        self._entries: dict[str, Timings] = {}
        file.parent.mkdir(parents=True, exist_ok=True)
        text = file.read_text() if resume and file.exists() else ""
        whole_lines = text[:text.rfind("\n") + 1]
        file.write_text(whole_lines)
        for key, engines in map(json.loads, whole_lines.splitlines()):
            self._entries[key] = {
                name: Timing([Outcome(Status(status), *rest) for status, *rest in runs])
                for name, runs in engines.items()}

    def get(self, key: str) -> Timings | None:
        return self._entries.get(key)

    def add(self, key: str, timings: Timings) -> None:
        self._entries[key] = timings
        engines = {name: [dataclasses.astuple(run) for run in timing.runs]
                   for name, timing in timings.items()}
        with self._file.open("a") as file:
            print(json.dumps([key, engines]), file=file)
