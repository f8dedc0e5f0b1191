"""The CSV of a replay, written a row at a time so that an interrupted replay can go on."""

import csv
import json
from pathlib import Path

from wdbench import BenchmarkError
from wdbench.outcome import Outcome, Status

_HEADER = ["query_number", "results", "status", "time"]


class ReplayLog:
    """Keeps the rows of an earlier replay only if its settings, saved beside it, were the same."""

    def __init__(self, file: Path, settings: dict[str, object], restart: bool) -> None:
        self._file = file
        self.outcomes: dict[str, Outcome] = {}
        saved = file.with_name(f"{file.name}.settings")
        wanted = json.dumps(settings, indent=2) + "\n"
        old = "" if restart or not file.exists() else file.read_text("utf-8-sig", "replace")
        if old and not (saved.exists() and saved.read_text() == wanted):
            raise BenchmarkError(f"{file} is not from a replay with these settings; "
                                 "choose another --out, or replace it with --restart")
        whole_lines = old[:old.rfind("\n") + 1]
        self._read(whole_lines)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(whole_lines or ",".join(_HEADER) + "\n", "utf-8")
        saved.write_text(wanted)

    def _read(self, text: str) -> None:
        for line_number, row in list(enumerate(csv.reader(text.splitlines()), start=1))[1:]:
            try:
                number, results, status, time = row
                self.outcomes[number] = Outcome(Status(status), float(time) / 1000, int(results))
            except ValueError:
                raise BenchmarkError(f"{self._file}, line {line_number}: expected "
                                     f"{','.join(_HEADER)}") from None

    def add(self, number: str, outcome: Outcome) -> None:
        self.outcomes[number] = outcome
        with self._file.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(
                [number, outcome.rows, outcome.status.value, f"{outcome.seconds * 1000:.3f}"])
