"""What lists, comparisons and aggregates say of values that they cannot take."""

import pytest

FAULTS = [
    ("UNWIND [[1], 2] AS x RETURN head(x)", "expected a list, but found an integer", "head(x)"),
    ("RETURN range(0, 5, 0)", "the step of a range is 0", "range(0, 5, 0)"),
    ("RETURN range(0, 9223372036854775807)", "more than the limit", "range(0, 92"),
    ("UNWIND [1, 'a'] AS x RETURN 0, sum(x)", "but found a string", "sum(x)"),
    ("UNWIND [1, [1]] AS x RETURN 0, stDev(x)", "but found a list", "stDev(x)"),
    ("UNWIND [1, duration('P1D')] AS x RETURN 0, avg(x)", "numbers and durations", "avg(x)"),
    ("UNWIND [9223372036854775807, 1] AS x RETURN 0, sum(x)", "64 bits", "sum(x)"),
    ("UNWIND [1] AS x RETURN percentileCont(x, 50)", "between 0 and 1", "percentileCont(x, 50)"),
]


@pytest.fixture
def error_of(pathfinder, tmp_path):
    data = tmp_path / "data.ttl"
    data.write_text("<urn:a> <urn:p> <urn:b> .")
    return lambda query, *flags: pathfinder("query", "--data", data, *flags, query, status=1).stderr


@pytest.mark.parametrize("query, problem, place", FAULTS)
def test_the_error_points_at_the_call(error_of, query, problem, place):
    error = error_of(query)
    assert problem in error
    assert f"column {query.index(place) + 1}:" in error


def test_lists_cannot_be_nested_past_the_limit(error_of):
    error = error_of("RETURN reduce(x = [], i IN range(1, 1000) | [x])")
    assert "nested deeper than the limit of 128" in error


def test_sharing_cannot_make_a_list_of_any_size(error_of):
    error = error_of("RETURN reduce(x = [], i IN range(1, 100) | [x, x])")
    assert "more than the limit of 1000000000 items" in error
