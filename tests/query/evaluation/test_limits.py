"""Large queries run, and endless ones end with status 3."""

import pytest

PAIRS = "?a :p ?b . ?c :p ?d . ?e :p ?f"


@pytest.fixture(scope="module")
def data(dataset):
    return dataset(" ".join(f":n{i} :p :n{i + 1} ." for i in range(5000)))


def count(data, pattern):
    return int(data.rows(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}")[0])


def test_a_table_of_100000_rows(data):
    values = " ".join(f":n{i}" for i in range(100_000))
    assert count(data, f"?s :p ?o VALUES ?s {{ {values} }}") == 5000


def test_a_union_of_1000_branches(data):
    assert count(data, " UNION ".join(f"{{ :n{i} :p ?o{i} }}" for i in range(1000))) == 1000


def test_a_join_of_2000_patterns(data):
    assert (
        count(data, ":n0 :p ?x0 . " + " ".join(f"?x{i} :p ?x{i + 1} ." for i in range(2000))) == 1
    )


def test_a_condition_of_20000_parts(data):
    condition = " && ".join(f"?o != :n{2 * i}" for i in range(20_000))
    assert count(data, f"?s :p ?o FILTER({condition})") == 2500


@pytest.mark.parametrize("keyword", ["OPTIONAL", "FILTER EXISTS", "{} UNION", ""])
def test_deep_nesting(data, keyword):
    depth = 200
    pattern = "".join(f"?x{i} :p ?x{i + 1} {keyword} {{ " for i in range(depth)) + "}" * depth
    expected = depth if keyword == "{} UNION" else 0
    assert count(data, f"VALUES ?x0 {{ :n0 }} {pattern}") == expected + 1


@pytest.mark.parametrize(
    "query",
    [
        f"SELECT * {{ {PAIRS} }} ORDER BY ?a",
        f"SELECT DISTINCT * {{ {PAIRS} }} OFFSET 100000000000",
        f"SELECT (COUNT(*) AS ?n) {{ {PAIRS} }} GROUP BY ?a ?c ?e",
        f"SELECT (GROUP_CONCAT(STR(?a)) AS ?all) {{ {PAIRS} }}",
        f"ASK {{ ?a :p ?z {{ SELECT * {{ {PAIRS} }} }} }}",
        "SELECT ?o { :n1 " + "|".join([":p"] * 3000) + " ?o }",
    ],
    ids=["sort", "distinct", "group", "concat", "hash", "cursors"],
)
def test_a_query_that_outgrows_its_memory(data, query):
    assert "memory limit of 32 MiB" in data.run(query, "--memory", "32M", status=3).stderr


@pytest.mark.parametrize(
    "query",
    [
        f"SELECT (COUNT(*) AS ?n) {{ {PAIRS} }}",
        f"ASK {{ {PAIRS} FILTER(STR(?a) = CONCAT(STR(?c), STR(?e))) }}",
        f"SELECT * {{ {PAIRS} }} ORDER BY ?f LIMIT 1",
        f"SELECT * {{ {PAIRS} }} OFFSET 100000000000000",
    ],
)
def test_a_query_that_outlasts_its_time(data, query):
    assert "time limit of 0.1 s" in data.run(query, "--timeout", "0.1", status=3).stderr


def test_computed_text_streams_through_a_small_budget(data):
    pattern = (
        "?a :p ?b . VALUES ?i { %s } BIND(CONCAT(STR(?a), '%s', STR(?i)) AS ?t) FILTER(?t != '')"
    )
    pattern %= (" ".join(map(str, range(40))), "x" * 1000)
    assert data.rows(f"SELECT (COUNT(?t) AS ?n) {{ {pattern} }}", "--memory", "32M") == ["200000"]
