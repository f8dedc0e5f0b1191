"""Path patterns through the binary: the corners that random graphs do not reach."""

import json
import urllib.parse
import urllib.request

import pytest

PREFIXES = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "


def values_in(text):
    return [tuple(row[name]["value"].replace("http://example.org/", "") if name in row else None
                  for name in json.loads(text)["head"]["vars"])
            for row in json.loads(text)["results"]["bindings"]]


def post(server, **form):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(server.sparql, urllib.parse.urlencode(form).encode()) as reply:
        return reply.read().decode()


@pytest.fixture
def ask(pathfinder, tmp_path):
    """`ask(trig, query)` gives the rows, or with a `status` the error message."""
    def run(data, query, *flags, status=0):
        file = tmp_path / "data.trig"
        file.write_text(PREFIXES + data)
        done = pathfinder("query", "--data", file, *flags, PREFIXES + query, status=status)
        return done.stderr if status else values_in(done.stdout)
    return run


def diamonds(n):
    return "".join(f":n{i} :a :u{i}, :v{i} . :u{i} :a :n{i + 1} . :v{i} :a :n{i + 1} ."
                   for i in range(n))


@pytest.fixture(scope="module")
def people(module_serve, root):
    return module_serve("--data", root / "examples" / "people.ttl")


@pytest.mark.parametrize("pattern, lengths", [
    ("ALL SHORTEST (:follows*/:works AS ?p) ?x", "333"),
    ("SHORTEST 2 GROUPS (:follows*/:works AS ?p) ?x", "33344"),
    ("SHORTEST 6 (:follows*/:works AS ?p) ?x", "333445"),
    ("SIMPLE (:follows*/:works AS ?p) ?x", "33344"),
    ("SIMPLE (:follows+ AS ?p) :Lily", "1"),
    ("TRAIL (:follows+ AS ?p) :Lily", "13"),
    ("ANY SHORTEST ACYCLIC (:follows+ AS ?p) :Joe", ""),
])
def test_the_worked_example_by_command_and_over_http(pathfinder, root, people, pattern, lengths):
    query = PREFIXES + f"SELECT (path:length(?p) AS ?n) {{ :Joe {pattern} }}"
    printed = pathfinder("query", "--data", root / "examples" / "people.ttl", query).stdout
    for answer in printed, post(people, query=query):
        found = [length for length, in values_in(answer)]
        assert "".join(found if "SHORTEST" in pattern else sorted(found)) == lengths


@pytest.mark.parametrize("pattern, ends", [
    (":absent ANY (:a*) ?y", ["absent"]),
    ("?y ANY (:a*) :absent", ["absent"]),
    ("VALUES ?y { :absent } ?y ANY (:a*) :absent", ["absent"]),
    ("VALUES ?x { :absent :a :leaf } ?x ANY (:a*) ?y", ["leaf"]),
    ('BIND(CONCAT("ab", "sent") AS ?x) ?x TRAIL (:a*) ?y', []),
    ("VALUES ?y { :absent :leaf } ?y ALL SHORTEST (:a*) ?y", ["leaf"]),
])
def test_a_path_of_no_steps_needs_a_constant_or_a_node_of_the_graph(ask, pattern, ends):
    assert ask(":root :a :leaf .", f"SELECT ?y {{ {pattern} }}") == [(end,) for end in ends]


def test_a_path_stays_in_its_graph_and_so_does_its_condition(ask):
    data = "".join(f":g{i} {{ :s :a :m . :m :a :t{i} . :{'t' if i % 2 else 'x'}{i} :ok 1 . "
                   ":m :ok 1 }" for i in range(12))
    rows = ask(data, "SELECT ?g ?y { GRAPH ?g { "
                     ":s ANY (:a{2} EACH (?f, ?e, ?t) { ?t :ok 1 }) ?y } }")
    assert sorted(rows) == sorted((f"g{i}", f"t{i}") for i in range(1, 12, 2))


def test_two_patterns_join_on_a_path_variable(ask):
    rows = ask(":s :a :m ; :b :m . :m :a :t .",
               "SELECT ?p { :s TRAIL (:a+ AS ?p) ?x . ?y ANY SHORTEST (:a/!() AS ?p) ?z }")
    assert rows == [("<s> <a> <m> <a> <t>",)]


def test_counting_gives_two_to_the_thousandth(ask):
    query = "SELECT (COUNT(*) AS ?n) { :n0 ALL SHORTEST (:a+ AS ?p) :n1000 }"
    assert ask(diamonds(1000), query) == [(str(2**1000),)]


def test_counts_are_grouped_by_their_ends(ask):
    rows = ask(diamonds(100), "SELECT ?x (COUNT(?p) AS ?n) { ?x ALL SHORTEST TRAIL (:a+ AS ?p) "
                              ":n100 } GROUP BY ?x ORDER BY DESC(?n) ?x LIMIT 2")
    assert rows == [("n0", str(2**100)), ("n1", str(2**99))]


COSTLY = "SELECT ?c { :s ANY CHEAPEST (:a+ EACH (?f, ?e, ?t) { ?t :toll ?k } COST (?k AS ?c)) :t }"


@pytest.mark.parametrize("first, second, total", [
    ("1", "2", "3"),
    (str(2**53 - 1), "2", str(2**53 + 1)),
    ("0.1", "0.2", "0.3"),
    ("1, 0.5, 7", "1e0", "1.5E0"),
    ('"01"^^xsd:byte', str(10**30), str(10**30 + 1)),
    ("1e308", "1e308", "INF"),
])
def test_a_total_is_the_exact_sum_of_the_least_costs(ask, first, second, total):
    assert ask(f":s :a :m . :m :a :t ; :toll {first} . :t :toll {second} .", COSTLY) == [(total,)]


@pytest.mark.parametrize("toll", ["-1", '"free"', '"NaN"^^xsd:double', '"INF"^^xsd:float', "1, :x"])
def test_a_bad_cost_fails_the_query_only_if_the_search_meets_it(ask, toll):
    data = f":s :a :t . :t :toll 2 . :far :a :bad . :bad :toll {toll} ."
    assert ask(data, COSTLY) == [("2",)]
    message = ask(data + ":s :a :bad . :bad :a :t .", COSTLY, status=1)
    assert "COST of the step to <http://example.org/bad>" in message


@pytest.mark.parametrize("condition, reached", [
    ("FILTER(?t != :n3)", 2),
    ("FILTER(?t NOT IN (:n9, :n4) && ?t != :n7)", 3),
    ("FILTER(?t != :n9) FILTER NOT EXISTS { ?t :rank 5 }", 4),
    ("FILTER(?f != :n9 && ?t != :n6)", 5),
    ("?t :rank ?r FILTER(?r < 7)", 6),
    ("?t :rank ?r FILTER(?f != :n7)", 7),
    ("OPTIONAL { ?t :rank ?r FILTER(?r = 9) } FILTER(!BOUND(?r))", 8),
    ("{ ?t :rank ?r FILTER(?r < 3) } UNION { ?f :rank ?r FILTER(?r < 5) }", 5),
    ("FILTER(?e = :b)", 0),
])
def test_a_condition_means_the_same_whether_or_not_it_is_read_as_a_whole(ask, condition, reached):
    data = "".join(f":n{i} :a :n{i + 1} ; :rank {i} ." for i in range(12))
    rows = ask(data, f"SELECT ?y {{ :n0 ANY (:a+ EACH (?f, ?e, ?t) {{ {condition} }}) ?y }}")
    assert rows == [(f"n{i + 1}",) for i in range(reached)]


def test_a_hard_instance_ends_at_the_time_limit_in_little_memory(ask):
    side = 30
    grid = "".join(f":n{a} :a :n{b} . :n{b} :a :n{a} ." for a in range(side * side)
                   for b in (a - 1 if a % side else -1, a - side) if b >= 0)
    message = ask(grid + ":n465 :a :n465 .", "ASK { :n0 ANY ACYCLIC (:a/(:a/:a)+) :n899 }",
                  "--timeout", "1", "--memory", "128M", status=3)
    assert "time limit" in message


def test_free_ends_start_from_the_nodes_that_an_update_left(serve, tmp_path):
    file = tmp_path / "chain.ttl"
    file.write_text(PREFIXES + "".join(f":n{i} :a :n{i + 1} ." for i in range(3000)))
    server = serve("--data", file, "--allow-update")

    def starts():
        query = "SELECT ?x { ?x ANY (:a) ?y }"
        return sorted(node for node, in values_in(post(server, query=PREFIXES + query)))

    before = starts()  # leaves the edges in the cache
    post(server, update=PREFIXES + "DELETE DATA { :n7 :a :n8 } ; INSERT DATA { :n9 :a :n8 . "
                                   ":n3000 :a :n3001 . :new :a :n0 }")
    assert starts() == sorted([*(set(before) - {"n7"}), "n9", "n3000", "new"])
