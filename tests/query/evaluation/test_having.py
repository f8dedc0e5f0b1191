"""HAVING sees the names of the SELECT clause, unless they mean something else there."""

import pytest


@pytest.fixture(scope="module")
def data(dataset):
    return dataset(":a :p 1, 2, 3 . :b :p 10 . :c :p 4, 5 .")


@pytest.mark.parametrize("columns, condition, rows", [
    ("(COUNT(*) AS ?n)", "(?n > 1)", ["a 3", "c 2"]),
    ("(COUNT(*) AS ?n) (?n * 2 AS ?m)", "(?m > 2 && SUM(?o) > 6) (?s != :b)", ["c 2 4"]),
    # ?o is in scope, so it is a sample of the group, and not the sum.
    ("(SUM(?o) AS ?o)", "(?o > 5)", ["b 10"]),
    # In a pattern an unbound variable has a meaning already.
    ("(COUNT(*) AS ?n)", "(EXISTS { ?s :p ?n })", ["a 3", "b 1", "c 2"]),
])
def test_after_grouping(data, columns, condition, rows):
    query = f"SELECT ?s {columns} {{ ?s :p ?o }} GROUP BY ?s HAVING {condition} ORDER BY ?s"
    assert data.rows(query) == rows


def test_without_grouping_and_in_a_subquery(data):
    assert data.rows("SELECT (?o * 2 AS ?d) { ?s :p ?o } HAVING(?d > 10)") == ["20"]
    inner = "SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s HAVING(?n = 2)"
    assert data.rows(f"SELECT ?s ?n {{ ?s :p [] {{ {inner} }} }}") == ["c 2", "c 2"]
