"""The values in a small result, in a form in which different engines can be compared."""

import json
import math
import re

from wdbench.rows import NotAResult

#: Rows in order. A value is an IRI or the text of a literal, and is empty if unbound.
Answer = list[list[str]]

_TOLERANCE = 1e-9  # relative; a sum of doubles depends on the order of its terms
_INTEGER = re.compile(r"[+-]?\d+")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def from_json(body: bytes) -> Answer:
    """Raises NotAResult unless `body` is a SPARQL JSON result."""
    try:
        result = json.loads(body, strict=False)
        return [[row[name]["value"] if name in row else "" for name in result["head"]["vars"]]
                for row in result["results"]["bindings"]]
    except (ValueError, KeyError, TypeError):
        raise NotAResult("the reply is not SPARQL JSON") from None


def difference(answer: Answer, expected: Answer) -> str | None:
    """Describes the first place where the two differ, if there is one."""
    if len(answer) != len(expected):
        return f"{len(answer)} rows, not {len(expected)}"
    for number, (row, expected_row) in enumerate(zip(answer, expected), 1):
        if len(row) != len(expected_row) or not all(map(_same_value, row, expected_row)):
            return f"{row} in row {number}, not {expected_row}"
    return None


def _same_value(left: str, right: str) -> bool:
    if _INTEGER.fullmatch(left) and _INTEGER.fullmatch(right):
        return int(left) == int(right)
    if _NUMBER.fullmatch(left) and _NUMBER.fullmatch(right):
        return math.isclose(float(left), float(right), rel_tol=_TOLERANCE)
    return left == right
