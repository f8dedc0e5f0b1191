"""The openCypher TCK fails just where failures.txt says, with the counts that the manual gives."""

import re
from collections import Counter
from pathlib import Path

import pytest

from tck_scenarios import Runner, cases_under


@pytest.fixture(scope="module")
def listed():
    names = set()
    for line in Path(__file__).with_name("failures.txt").read_text().splitlines():
        if line.startswith(" "):
            feature, scenario, *rows = line.split()
            names |= {f"{feature} {scenario} #{row}" for row in rows} or {f"{feature} {scenario}"}
    return names


@pytest.fixture(scope="module")
def cases(tck):
    return list(cases_under(tck))


@pytest.fixture(scope="module")
def runner(tck, module_serve, tmp_path_factory):
    server = module_serve("--db", tmp_path_factory.mktemp("tck") / "db", "--allow-update")
    return Runner(server.port, tck)


def test_only_the_listed_cases_fail(cases, runner, listed):
    failures = {case.name: failure for case in cases if (failure := runner.failure_of(case))}
    assert {name: failure for name, failure in failures.items() if name not in listed} == {}
    assert listed - set(failures) == set(), "these pass now"


def test_the_manual_has_the_counts(cases, listed, root):
    page = (root / "docs" / "conformance.md").read_text()
    rows = re.findall(r"\| `(\w+/[\w-]+)` \| (\d+) \| (\d+) \|", page.replace(",", ""))
    stated = {folder: (int(count), int(passes)) for folder, count, passes in rows}
    counts = Counter(case.name.rpartition("/")[0] for case in cases)
    failing = Counter(name.rpartition("/")[0] for name in listed)
    assert stated == {folder: (count, count - failing[folder]) for folder, count in counts.items()}


@pytest.mark.parametrize("name, right, wrong", [
    ("clauses/match/Match1 [4]", "'bar'", "'foo'"),
    ("clauses/match/Match6 [5]", "(a:Label1)<--(:Label2)", "(:Label2)-->(a:Label1)"),
    ("clauses/create/Create1 [1]", "()", "(), ()"),
    ("clauses/return-orderby/ReturnOrderBy1 [5]", "ORDER BY ints", "ORDER BY ints DESC"),
    ("expressions/literals/Literals2 [1]", "1", "1.0"),
    ("clauses/return/Return1 [2]", "foo", "1"),
])
def test_the_runner_notices_another_answer(cases, runner, name, right, wrong, monkeypatch):
    case = next(case for case in cases if case.name == name)
    step = next(step for step in case.steps if step.name.startswith("executing query"))
    assert runner.failure_of(case) is None
    monkeypatch.setattr(step, "text", step.text.replace(right, wrong))
    assert runner.failure_of(case)
