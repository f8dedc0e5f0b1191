"""Cases of the standard whose queries or answers do not suit the plain files of ../cases."""

import pytest

DATA = """
:a :p :b, :c . :b :p :d . :c :p :d . :a :q :b . :d :n 1 . :b :n 01 . :loop :p :loop .
:a :r [ :r [ :name "deep" ] ] .
:g1 { :a :p :b . :b :p :c . :g1 :owns :a }
:g2 { :a :p :b . :x :p :y }
"""


@pytest.fixture(scope="module")
def data(dataset):
    return dataset(DATA)


def test_paths_stay_shortest_first_through_an_optional(data):
    query = (
        "SELECT (path:length(?p) AS ?n) { :loop SHORTEST 40 (:p+ AS ?p) ?x OPTIONAL { ?x :n ?v } }"
    )
    assert data.rows(query) == [str(length) for length in range(1, 41)]


def test_describe_follows_blank_nodes_and_needs_no_solution(data):
    triples = data.run("DESCRIBE :a ?x { ?x :none ?y }", "--format", "nt").stdout.splitlines()
    assert len(triples) == 6 and any(triple.endswith('"deep" .') for triple in triples)


def test_construct_leaves_out_repeats_and_what_is_no_triple(data):
    query = "CONSTRUCT { :z :has :p . ?o :p ?s . ?s ?o :z . ?s :p ?unbound } { ?s :n ?o }"
    assert len(data.run(query, "--format", "nt").stdout.splitlines()) == 1


@pytest.mark.parametrize("order", ["?n", "DESC(?n)"])
def test_top_rows_are_those_of_the_whole_sort(data, order):
    numbers = [i * 7919 % 1009 for i in range(1009)]
    query = f"SELECT ?n {{ VALUES ?n {{ {' '.join(map(str, numbers))} }} }} ORDER BY {order}"
    expected = sorted(numbers, reverse=order != "?n")[5:25]
    assert data.rows(query + " OFFSET 5 LIMIT 20") == list(map(str, expected))
