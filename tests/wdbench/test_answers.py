import json

import pytest

from wdbench import BenchmarkError, answers, datasets, warm
from wdbench.engines.duckdb import duckdb
from wdbench.journal import Timing
from wdbench.outcome import Outcome, Status
from wdbench.rows import NotAResult
from wdbench.timing_tables import over_baseline


@pytest.mark.parametrize("left, right, same", [
    ("12.50", "12.5", True), ("1.25E1", "12.5", True), ("7", "7.0", True), ("", "", True),
    ("0.30000000000000004", "0.3", True), ("NaN", "NaN", True), ("0.3001", "0.3", False),
    ("10000000000001", "10000000000000", False), ("Graph", "graph", False), ("", "0", False)])
def test_only_fractions_may_differ_and_only_slightly(left, right, same):
    assert (answers.difference([["a", left]], [["a", right]]) is None) == same


@pytest.mark.parametrize("answer", [[["b"], ["a"]], [["a"]], [["a"], ["b", "c"]]])
def test_order_and_shape_count(answer):
    assert answers.difference(answer, [["a"], ["b"]])


def test_values_follow_the_order_of_the_head_and_unbound_is_empty():
    body = {"head": {"vars": ["x", "y", "z"]},
            "results": {"bindings": [{"z": {"value": "1"}, "x": {"value": "urn:a"}}]}}
    assert answers.from_json(json.dumps(body).encode()) == [["urn:a", "", "1"]]
    with pytest.raises(NotAResult):
        answers.from_json(b"?x\n1\n")


def test_a_ratio_counts_less_than_a_millisecond_as_one():
    def took(seconds, status=Status.OK):
        return Timing([Outcome(status, seconds)])

    assert warm.ratio(took(0.004), took(0.0001)) == 4
    assert warm.ratio(took(60, Status.TIMEOUT), took(1)) is None


def test_more_than_a_tenth_over_the_baseline_is_bold():
    assert [over_baseline(ours, 1) for ours in (1.09, 1.11, None)] == \
        ["1.09×", "**1.11×**", "**failed**"]


def test_duckdb_without_micromamba_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BenchmarkError, match="install micromamba"):
        with duckdb(datasets.bibliography_graph(100), tmp_path, 1):
            pass
