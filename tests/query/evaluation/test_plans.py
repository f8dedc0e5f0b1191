"""What the planner chooses, judged by the rows that --explain counts."""

import pytest

SIZE = 2000


@pytest.fixture(scope="module")
def data(dataset):
    people = (
        f":n{i} a :Person ; :age {i % 50} ; :next :n{i + 1} ; :knows :hub . :hub :knows :n{i} ."
        for i in range(SIZE)
    )
    return dataset(" ".join(people) + ' :n7 :name "seven" ; :knows :n8 .')


def most_rows(plan):
    return max(rows for _, rows in plan)


@pytest.mark.parametrize(
    "pattern",
    [
        '?x a :Person ; :age ?age ; :name "seven"',
        "?x :age ?age FILTER(?x IN (:n1, :n2))",
        '?x a :Person OPTIONAL { ?x :age ?age } ?x :name "seven"',
        '?x :name "seven" { ?x :age ?v } UNION { ?x :next ?v }',
        '?x :name "seven" MINUS { ?x :knows :hub }',
        '?x :next{1,3} ?y . ?x :name "seven"',
        ":n0 ANY SHORTEST (:next+ AS ?p) ?y FILTER(path:length(?p) <= 3)",
        ":n0 ANY SHORTEST (:next+ AS ?p) ?y BIND(path:length(?p) AS ?n) FILTER(?n < 4)",
    ],
)
def test_the_selective_part_leads(data, pattern):
    assert most_rows(data.plan(f"SELECT * {{ {pattern} }}")) <= 3


@pytest.mark.parametrize("root", ["large", "small"])
def test_a_closure_leads_only_if_it_is_small(dataset, root):
    classes = (f":c{i} :under :c{i // 3} . :i{i} a :c{i} ." for i in range(1, SIZE))
    named = (f':i{i} :name "{i}" .' for i in range(1, SIZE, 20))
    data = dataset(" ".join([*classes, *named]) + ":c0 :under :large . :c1981 :under :small .")
    plan = data.plan(f"SELECT * {{ ?x a/:under* :{root} ; :name ?name }}")
    assert plan[1][0].startswith("scan ?x :name" if root == "large" else "path ")
    assert plan[0] == ("query", SIZE // 20 if root == "large" else 1)


def test_values_after_the_query_lead(data):
    assert most_rows(data.plan("SELECT * { ?x :age ?age } VALUES ?x { :n1 }")) == 1


def test_limit_stops_the_work(data):
    assert most_rows(data.plan("SELECT * { ?x :next+ ?y . ?y :age ?age } LIMIT 3")) == 3


def test_a_cycle_through_a_hub_lists_no_open_pairs(data):
    plan = data.plan("SELECT * { ?a :knows ?b . ?b :knows ?c . ?c :knows ?a }")
    assert plan[0] == ("query", 3)
    assert most_rows(plan) == 2 * SIZE + 1
    assert any(label.startswith("leapfrog join") for label, _ in plan)


def test_a_filter_goes_before_the_next_join(data):
    plan = data.plan("SELECT * { ?x :age ?age ; :knows ?y . ?y :knows ?z FILTER(?age > 99) }")
    assert most_rows(plan) <= 2 * SIZE + 1


def test_a_pattern_that_shares_nothing_is_evaluated_once(data):
    plan = data.plan("SELECT * { ?x :age ?age OPTIONAL { ?y :knows ?y } }")
    assert ("pattern", 0) in plan


def test_many_tests_of_one_class_move_to_a_hash_table(data):
    plan = data.plan("SELECT * { :n0 :next+ ?x . ?x a :Person }")
    assert ("index join ?x a :Person [hash table]", SIZE - 1) in plan


def test_order_with_limit_keeps_only_the_top(data):
    assert ("top 5 by DESC(?age)", 5) in data.plan(
        "SELECT * { ?x :age ?age } ORDER BY DESC(?age) LIMIT 5"
    )


def test_explain_names_the_method_of_a_search(data):
    labels = [label for label, _ in data.plan("SELECT * { :n0 ANY SHORTEST (:next+ AS ?p) :n9 }")]
    assert labels[1].startswith("path :n0 ANY SHORTEST WALK (:next+ AS ?p) :n9 [")
