"""Cases of the standard that an optimiser or a path engine easily gets wrong."""

import pytest

DATA = """
:a :p :b, :c . :b :p :d . :c :p :d . :a :q :b . :d :n 1 . :b :n 01 . :loop :p :loop .
:a :r [ :r [ :name "deep" ] ] .
:g1 { :a :p :b . :b :p :c . :g1 :owns :a }
:g2 { :a :p :b . :x :p :y }
"""

CASES = {
    "sequence_counts_each_way": ("SELECT ?o { :a :p/:p ?o }", "d; d"),
    "alternative_counts_each_way": ("SELECT ?o { :a :p|:q ?o }", "b; b; c"),
    "repeat_gives_each_pair_once": ("SELECT ?o { :a (:p|:q){1,2} ?o }", "b; c; d"),
    "negated_set_with_an_inverse": ("SELECT ?o { :d !(:n|^:q) ?o }", "b; c"),
    "inverse_inside_brackets": ("SELECT ?o { :d ^(:q/:p) ?o }", "a"),
    "middle_of_a_sequence_is_hidden": ("SELECT (COUNT(DISTINCT *) AS ?n) { :a :p/:p ?o }", "1"),
    "one_variable_at_both_ends": ("SELECT ?x { ?x :p+ ?x }", "loop"),
    "one_variable_twice_in_a_triple": ("SELECT ?x { ?x ?p ?x }", "loop"),
    "constant_outside_the_graph_reaches_itself": ("SELECT ?o { :none :p* ?o }", "none"),
    "bound_variable_outside_the_graph_does_not": (
        "SELECT ?o { VALUES ?s { :none } ?s :p* ?o }",
        "",
    ),
    "nor_does_one_that_a_filter_fixes": ("SELECT ?o { ?s :p* ?o FILTER(?s = :none) }", ""),
    "exists_makes_it_a_constant": (
        "SELECT * { VALUES ?s { :none } FILTER EXISTS { ?s :p* ?o } }",
        "none",
    ),
    "path_stays_in_one_graph": ("SELECT ?g ?o { GRAPH ?g { :a :p+ ?o } }", "g1 b; g1 c; g2 b"),
    "zero_length_path_in_each_graph": ("SELECT ?g { GRAPH ?g { :none :p? :none } }", "g1; g2"),
    "graph_name_used_inside": (
        "SELECT ?g ?o { GRAPH ?g { ?g ?p ?o OPTIONAL { ?o :n ?n } } }",
        "g1 a",
    ),
    "graph_name_is_unbound_inside": (
        "SELECT ?g { GRAPH ?g { ?s :owns ?o FILTER(BOUND(?g)) } }",
        "",
    ),
    "subquery_runs_in_each_graph": (
        "SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }",
        "g1 3; g2 2",
    ),
    "graph_name_is_no_shared_variable_of_minus": (
        "SELECT ?o { GRAPH ?g { :x :p ?o MINUS { ?a :p ?b } } }",
        "y",
    ),
    "minus_shares_a_variable_that_exists_has_bound": (
        "SELECT ?o { :a :p ?o FILTER EXISTS { ?o :p ?z MINUS { :a :q ?o } } }",
        "c",
    ),
    "minus_shares_one_that_a_table_has_too": (
        "SELECT ?o { :a :p ?o FILTER EXISTS { MINUS { ?s :q ?o OPTIONAL { ?s :n ?n } } } }",
        "c",
    ),
    "minus_shares_nothing_else_of_exists": (
        "SELECT ?o { :a :p ?o FILTER EXISTS { ?o :p ?z MINUS { ?v :q ?w } } }",
        "b; c",
    ),
    "minus_forbids_a_step": (
        "SELECT ?o { :a ANY (:p EACH (?f, ?e, ?t) { ?t :p ?z MINUS { :a :q ?t } }) ?o }",
        "c",
    ),
    "absent_graph_matches_nothing": ("SELECT ?x { GRAPH :none { BIND(1 AS ?x) } }", ""),
    "merged_graphs_have_a_triple_once": ("SELECT ?o FROM :g1 FROM :g2 { :a :p ?o }", "b"),
    "from_hides_named_graphs": ("SELECT ?o FROM :g1 { GRAPH :g2 { ?s ?p ?o } }", ""),
    "inner_filter_sees_no_outer_variable": (
        "SELECT ?o { :a :q ?o { ?s :n ?n FILTER(?o = :b) } }",
        "",
    ),
    "inner_optional_binds_before_the_join": (
        "SELECT ?o { :c :p ?o { :a :q ?x OPTIONAL { :a :q ?o } } }",
        "",
    ),
    "later_triple_stays_behind_an_optional": (
        "SELECT ?o { ?s :q :b OPTIONAL { ?s :q ?o } ?s :p ?o }",
        "b",
    ),
    "optional_filter_sees_the_left": (
        "SELECT ?x ?y { :a :p ?x OPTIONAL { ?x :p ?y FILTER(?x = :b) } }",
        "b d; c -",
    ),
    "unbound_key_joins_with_all": (
        "SELECT ?x ?y { :a :p ?x VALUES (?x ?y) { (:b 1) (UNDEF 2) (:z 3) } }",
        "b 1; b 2; c 2",
    ),
    "join_is_by_term_and_filter_by_value": (
        "SELECT ?s ?t { ?s :n 1 . ?t :n ?n FILTER(?n = 1) }",
        "d b; d d",
    ),
    "computed_term_is_looked_up": (
        "SELECT ?o { BIND(IRI(CONCAT('http://example.org/', 'c')) AS ?s) ?s :p ?o }",
        "d",
    ),
    "computed_and_stored_terms_are_one": (
        "SELECT DISTINCT ?x { { ?s :name ?x } UNION { BIND(LCASE('DEEP') AS ?x) } }",
        "deep",
    ),
    "volatile_bind_runs_once": (
        "SELECT (COUNT(DISTINCT ?u) AS ?n) { :a :p ?o { BIND(UUID() AS ?u) } }",
        "1",
    ),
    "no_rows_make_one_group": ("SELECT (COUNT(*) AS ?n) { :none ?p ?o }", "0"),
    "but_none_with_group_by": ("SELECT (COUNT(*) AS ?n) { :none ?p ?o } GROUP BY ?p", ""),
    "counted_paths_join": (
        "SELECT (COUNT(?p) AS ?n) { :a ALL SHORTEST (:p+ AS ?p) ?x . ?x :n ?v }",
        "3",
    ),
    "counted_paths_under_a_bound": (
        "SELECT (COUNT(*) AS ?n) { :a ALL SHORTEST (:p+ AS ?p) ?x FILTER(2 > path:length(?p)) }",
        "2",
    ),
    "path_keeps_its_blank_nodes_through_a_group": (
        "SELECT ?n { { SELECT ?p { :a ANY (:r/:r AS ?p) ?x } GROUP BY ?p ORDER BY ?p }"
        " UNFOLD(?p AS ?from, ?e, ?to) ?to :name ?n }",
        "deep",
    ),
}


@pytest.fixture(scope="module")
def data(dataset):
    return dataset(DATA)


@pytest.mark.parametrize("query, expected", CASES.values(), ids=CASES)
def test_solutions(data, query, expected):
    assert "; ".join(sorted(data.rows(query))) == expected


def test_union_default_graph_merges_all_graphs(data):
    assert sorted(data.rows("SELECT ?o { :b :p ?o }", "--union-default-graph")) == ["c", "d"]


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
