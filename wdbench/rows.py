"""Counts the solutions in a SPARQL result, and notices when it is not whole."""

import json
from typing import Protocol

JSON = "application/sparql-results+json"
TSV = "text/tab-separated-values"


class NotAResult(Exception):
    pass


class CutOff(Exception):
    pass


class RowCounter(Protocol):
    def feed(self, data: bytes) -> None:
        """Takes the next piece of the body."""

    def finish(self) -> int:
        """The number of solutions. Raises CutOff or NotAResult."""


class _JsonCounter:
    def __init__(self) -> None:
        self._body = bytearray()

    def feed(self, data: bytes) -> None:
        self._body += data

    def finish(self) -> int:
        if self._body.lstrip()[:1] not in b"{":
            raise NotAResult("the reply is not JSON")
        try:
            result = json.loads(self._body.decode(errors="replace"), strict=False)
        except json.JSONDecodeError as error:
            raise CutOff(f"the JSON breaks off at character {error.pos}") from None
        try:
            return len(result["results"]["bindings"])
        except (KeyError, TypeError):
            raise NotAResult("the reply has no results.bindings") from None


class _TsvCounter:
    """TSV escapes the line breaks in its terms, so every line but the header is a solution."""

    def __init__(self) -> None:
        self._lines = 0
        self._at_line_end = False

    def feed(self, data: bytes) -> None:
        self._lines += data.count(b"\n")
        self._at_line_end = data.endswith(b"\n") if data else self._at_line_end

    def finish(self) -> int:
        if not self._at_line_end:
            raise CutOff("the TSV breaks off inside a line")
        return self._lines - 1


def row_counter(media_type: str) -> RowCounter:
    if media_type in (JSON, "application/json"):
        return _JsonCounter()
    if media_type == TSV:
        return _TsvCounter()
    raise NotAResult(f"the reply is {media_type}, neither SPARQL JSON nor TSV")
