"""More threads give the same rows, warnings and errors."""

import pytest

SIZE = 24_000
TWO_HOPS = "?s :p ?o . ?o :p ?x"


@pytest.fixture(scope="module")
def data(dataset):
    return dataset(" ".join(f":n{i} :p :n{(7 * i + 1) % SIZE} ; :size {i} ." for i in range(SIZE)))


@pytest.mark.parametrize("query", [
    f"SELECT * {{ {TWO_HOPS} }}",
    f"SELECT * {{ {TWO_HOPS} BIND(CONCAT(STR(?x), '!') AS ?text) }}",
    "SELECT * { ?s :size ?n OPTIONAL { ?s :p ?o . ?o :size ?m FILTER(?m < ?n) } }",
    "SELECT * { ?s :size ?n . ?t :size ?m FILTER(STR(?n) = STR(?m)) }",
    "SELECT * { ?s :size ?n . ?t :size ?m FILTER(?n + 1.0 = ?m) }",
    "SELECT ?p { ?s :size ?n BIND(-?n AS ?m) ?s ALL TRAIL (:p{2} AS ?p) ?x }",
    f"SELECT DISTINCT (STRLEN(STR(?x)) AS ?length) {{ {TWO_HOPS} }}",
])
def test_rows_come_in_the_order_of_one_thread(data, query):
    assert any(label.startswith("parallel") for label, _ in data.plan(query, "--threads", 4))
    assert data.rows(query, "--threads", 4) == data.rows(query, "--threads", 1)


def test_a_limit_keeps_to_one_thread(data):
    plan = data.plan(f"SELECT * {{ {TWO_HOPS} }} LIMIT 3", "--threads", 4)
    assert max(rows for _, rows in plan) == 3


@pytest.mark.parametrize("size", range(3000, SIZE, 4000))
def test_a_warning_of_any_thread_comes_before_an_error(data, size):
    query = f"""SELECT (COUNT(*) AS ?paths) {{
        ?s :size ?n FILTER(REGEX("a", IF(?n = {size}, "(", "a")))
        ?s ANY CHEAPEST (:p AS ?p EACH (?a, ?e, ?b) {{ ?a :size ?m }}
                         COST (IF(?m = {SIZE - 1}, -1, 1) AS ?cost)) ?x }}"""
    results = [data.run(query, "--threads", threads, status=1) for threads in (1, 4)]
    assert "warning: " in results[0].stderr and "the COST of" in results[0].stderr
    assert results[1].stderr == results[0].stderr


def test_threads_need_no_more_of_a_small_memory(data):
    query = (f"SELECT (SUM(STRLEN(?text)) AS ?n) "
             f"{{ {TWO_HOPS} BIND(CONCAT(STR(?x), '{'x' * 2000}') AS ?text) }}")
    rows = [data.rows(query, "--memory", "8M", "--threads", threads) for threads in (1, 8)]
    assert rows[0] == rows[1] and int(rows[0][0]) > 2000 * SIZE


def test_a_range_does_not_hide_a_comparison_that_is_always_an_error(data):
    result = data.run("SELECT * { ?s :size ?n FILTER(?n > 5 && ?n < '100') }")
    assert "an error for every row" in result.stderr
