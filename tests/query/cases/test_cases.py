"""Runs the .test files of this folder. README.md describes them."""

import functools
import re
from dataclasses import dataclass, field
from pathlib import Path

import pytest

XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "


@dataclass
class Case:
    name: str
    data: str
    query: str
    flags: list[str] = field(default_factory=list)
    rows: list[str] | None = None
    ordered: bool = False
    count: int | None = None
    plan: list[str] = field(default_factory=list)
    most_rows: int | None = None


def sections_of(file):
    """Each heading, with the indented lines under it."""
    sections = []
    for line in file.read_text().splitlines():
        if line.startswith(" ") and line.strip():
            sections[-1][1].append(line.strip())
        elif line.strip() and not line.startswith("#"):
            sections.append((line, []))
    return sections


def repeated(template, numbers):
    parts = re.split(r"\$\(((?:[i\d +*/%-]|\([i\d +*/%-]+\))+)\)", template)
    values = compile(f"[{', '.join(parts[1::2])}]", "data", "eval")
    for i in numbers:
        parts[1::2] = map(str, eval(values, {"i": i}))
        yield "".join(parts)


def cases_in(file):
    data, cases = XSD, []
    for heading, lines in sections_of(file):
        text = "".join(f"{line}\n" for line in lines)
        match heading.split():
            case ["data"] if not cases:
                data += text
            case ["data", "for", "i", "from", first, "to", last] if not cases:
                data += "".join(repeated(text, range(int(first), int(last) + 1)))
            case ["query", name] if file.stem.startswith("gql_"):
                cases.append(Case(f"{file.stem}/{name}", data, text, ["--language", "gql"]))
            case ["query", name]:
                cases.append(Case(f"{file.stem}/{name}", data, XSD + text))
            case ["flags", *flags]:
                cases[-1].flags += flags
            case ["rows"] | ["rows", "in", "order"]:
                cases[-1].rows, cases[-1].ordered = lines, heading != "rows"
            case ["count", number]:
                cases[-1].count = int(number)
            case ["plan"]:
                cases[-1].plan = lines
            case ["most", "rows", number]:
                cases[-1].most_rows = int(number)
            case _:
                raise ValueError(f"{file}: `{heading}` is no heading, or is out of place")
    return cases


CASES = [case for file in sorted(Path(__file__).parent.glob("*.test")) for case in cases_in(file)]
PLANNED = [case for case in CASES if case.plan or case.most_rows is not None]


@pytest.fixture(scope="module")
def store_of(dataset):
    return functools.cache(dataset)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_rows(store_of, case, threads):
    rows = store_of(case.data).rows(case.query, "--threads", threads, *case.flags)
    if case.rows is None:
        assert len(rows) == case.count
    elif case.ordered:
        assert rows == case.rows
    else:
        assert sorted(rows) == sorted(case.rows)


def is_step(expected, label, rows):
    beginning, _, count = expected.partition(" -> ")
    return label.startswith(beginning) and count in ("", str(rows))


@pytest.mark.parametrize("case", PLANNED, ids=lambda case: case.name)
def test_plan(store_of, case):
    plan = store_of(case.data).plan(case.query, "--threads", 1, *case.flags)
    shown = "".join(f"\n  {label} -> {rows}" for label, rows in plan)
    later_steps = iter(plan)
    for expected in case.plan:
        assert any(is_step(expected, *step) for step in later_steps), f"no `{expected}` in{shown}"
    if case.most_rows is not None:
        assert max(rows for _, rows in plan) <= case.most_rows, f"too many rows in{shown}"
