"""GQL's clauses that write, and the triples that they leave."""

import json
import random
import re
import shutil
import urllib.parse
import urllib.request

import pytest


class Graph:
    """A store, and the commands on it."""

    def __init__(self, pathfinder, db):
        self.pathfinder, self.db = pathfinder, db

    def _rows(self, command, text, flags):
        done = self.pathfinder(command, "--db", self.db, "--format", "json-graph", *flags, "-",
                               stdin=text)
        return json.loads(done.stdout)["rows"] if done.stdout.strip() else None

    def write(self, text, *flags):
        return self._rows("update", text, flags)

    def read(self, text, *flags):
        return self._rows("query", text, flags)

    def refusal(self, text, *flags):
        return self.pathfinder("update", "--db", self.db, *flags, "-", stdin=text, status=1).stderr

    def sparql(self, text):
        done = self.pathfinder("query", "--db", self.db, "--format", "csv", text)
        return sorted(done.stdout.replace("urn:pg:", "").splitlines()[1:])

    def load(self, turtle, syntax="ttl"):
        self.pathfinder("load", "--db", self.db, "--format", syntax, "-",
                        stdin=f"@prefix : <urn:pg:> . {turtle}")

    def triples(self):
        """In short forms, with `N` for each new node and `E` for each new reifier."""
        text = self.pathfinder("dump", "--db", self.db).stdout
        text = re.sub(r"<urn:pg:(n|e)(?:ode|dge)/[0-9a-f]{16}-\d+>", lambda m: m[1].upper(), text)
        text = re.sub(r"\^\^<[^>]*>", "", text)
        return sorted(re.sub(r"<(?:urn:pg:|http[^>#]*#)([^>]*)>", r"\1", line)[:-2]
                      for line in text.splitlines())


@pytest.fixture
def graph(pathfinder, db):
    return Graph(pathfinder, db)


# The triples.

def test_create_writes_the_triples_of_a_table(graph):
    graph.write("CREATE (:A:B {n: 1, tags: ['x', 2.5]})-[:T]->()-[:U {w: true}]->(:A)")
    assert graph.triples() == [
        "E reifies <<( N U N )>>", 'E w "true"', "N T N", "N U N", 'N n "1"',
        r'N tags "[\"x\",2.5]"', "N type A", "N type A", "N type B", "N type Resource"]


def test_sparql_reads_what_gql_wrote_with_the_stored_prefixes(graph):
    graph.write("""INSERT (a:P {name: 'a'})-[:pays {sum: 3}]->(b:P {name: 'b'}),
        (a)-[:pays {sum: 4}]->(b)""")
    assert graph.sparql("""SELECT ?sum ?to { ?a a :P ; :name "a" ; :pays ?b {| :sum ?sum |} .
        ?b :name ?to FILTER(STRSTARTS(STR(?b), STR(node:))) }""") == ["3,b", "4,b"]


def test_gql_changes_what_sparql_wrote_under_its_own_names(graph, pathfinder):
    pathfinder("update", "--db", graph.db, """PREFIX e: <http://example.org/>
        INSERT DATA { e:a a e:P ; e:name "a"@en, "b"@de, e:c }""")
    graph.write("MATCH (n:P) SET n.name = 'new'")
    assert graph.sparql("SELECT ?o { ?s <http://example.org/name> ?o }") == [
        "http://example.org/c", "new"]


def test_a_node_stays_one_without_its_labels_properties_and_edges(graph):
    graph.load(":a a :A . :b :n 1 . :c :T :d .")
    graph.write("MATCH (n) REMOVE n:A, n.n; MATCH ()-[r]->() DELETE r")
    assert graph.triples() == [f"{node} type Resource" for node in "abcd"]
    graph.write("MATCH (n) SET n:B")
    assert graph.triples() == [f"{node} type B" for node in "abcd"]


def test_detach_keeps_the_neighbours_and_nothing_else(graph):
    graph.load(":a :n 1 ; :T :b ~ :e {| :w 1 |} ; :T :a . :c :U :a . :note :about :e .")
    graph.write("MATCH (n {n: 1}) DETACH DELETE n")
    assert graph.triples() == ["b type Resource", "c type Resource", "note type Resource"]


def test_the_triple_goes_with_its_last_reifier(graph):
    graph.load(":a a :A ; :T :b ~ :e {| :w 1 |} ~ :f {| :w 2 |} . :b a :A .")
    graph.write("MATCH ()-[r {w: 1}]->() DELETE r")
    assert "a T b" in graph.triples()
    graph.write("MATCH ()-[r {w: 2}]->() DELETE r")
    assert graph.triples() == ["a type A", "b type A"]


def test_rows_still_mean_an_edge_that_gets_a_reifier(graph):
    graph.load(":a :T :b .")
    assert graph.write("""MATCH p = (a)-[r]->(b) WITH *, [{edge: r}] AS held
        CREATE (a)-[twin:T]->(b) SET r.w = 1
        WITH * MATCH (a)-[found {w: 1}]->(b)
        RETURN held[0].edge.w, relationships(p)[0].w, twin.w, found = r, twin = r,
               COUNT { (a)-->(b) }""") == [[1, 1, None, True, False, 2]]


def test_an_edge_that_is_made_again_is_another(graph):
    graph.load(":a :T :b .")
    assert graph.write("""MATCH (a)-[old]->(b) DELETE old CREATE (a)-[new:T]->(b) SET new.w = 1
        RETURN old = new, type(old), new.w""") == [[False, "T", 1]]


def test_element_ids_survive_a_dump_and_never_come_again(graph, pathfinder, tmp_path):
    [ids] = graph.write("CREATE (a)-[r:T {w: 1}]->(b) RETURN elementId(a), elementId(r)")
    copy = Graph(pathfinder, tmp_path / "copy")
    pathfinder("load", "--db", copy.db, "--format", "nq", "-",
               stdin=pathfinder("dump", "--db", graph.db).stdout)
    copy.write("CREATE (a)-[r:T {w: 2}]->(b)")
    assert copy.read("MATCH (a)-[r {w: 1}]->() RETURN elementId(a), elementId(r)") == [ids]
    assert copy.read("MATCH (n) RETURN count(*)") == [[4]]


def test_a_store_of_format_1_is_written_too(graph, root):
    shutil.copytree(root / "tests/rdf_store/formats/1", graph.db)
    graph.write("""UNWIND [1.0, 1, 2.5, 2.5] AS x
        MERGE (n:New {x: x}) MERGE (n)-[:T {on: date('2020-02-29')}]->(n)""")
    assert graph.read("MATCH (n:New)-[r:T]->(n) RETURN n.x, r.on.day ORDER BY n.x") == [
        [1.0, 29], [2.5, 29]]
    graph.pathfinder("check", "--db", graph.db)


def test_with_all_graphs_as_one_a_change_reaches_the_named_ones(graph):
    graph.load(":g { :a a :A ; :n 1 . :b a :B }", "trig")
    graph.write("MATCH (a:A), (b:B) SET a.n = 2 DELETE b", "--union-default-graph")
    assert graph.triples() == ['a n "2"', "a type A g"]


# What a clause sees.

@pytest.mark.parametrize("text, rows", [
    ("CREATE (c {n: 0}) WITH c UNWIND [1, 2, 3] AS x SET c.n = c.n + x RETURN c.n", [[6]] * 3),
    ("CREATE (a {x: 1}), (b {x: a.x + 1}) SET b.y = b.x, b += {z: b.y * 2} RETURN properties(b)",
     [[{"x": 2, "y": 2, "z": 4}]]),
    ("CREATE (a)-[r:T]->() SET r.x = 1, a:L, a.all = labels(a) + keys(r) + type(r) RETURN a.all",
     [[["L", "x", "T"]]]),
    ("CREATE (a)-[:T]->(), (a)-[:T]->() SET a.n = 1, a.n = a.n + COUNT { (a {n: 1})-->() } "
     "RETURN a.n", [[3]]),
    ("CREATE (a)-[:T]->(), (b {n: COUNT { (a)-->() }}) RETURN b.n", [[1]]),
    ("CREATE (c {n: 0}) FOREACH (x IN [1, 2] | SET c.n = c.n + 1 CREATE (:I {n: c.n})) "
     "WITH 1 AS one MATCH (i:I) RETURN i.n ORDER BY i.n", [[1], [2]]),
    ("FOREACH (x IN [1, 2] | FOREACH (y IN [x, 3] | MERGE (:I {n: y}))) "
     "WITH 1 AS one MATCH (i:I) RETURN count(*)", [[3]]),
    ("UNWIND ['a', 'b', 'a', 'a'] AS w MERGE (n:W {w: w}) ON CREATE SET n.n = 1 "
     "ON MATCH SET n.n = n.n + 1 RETURN DISTINCT n.w, n.n", [["a", 3], ["b", 1]]),
    ("UNWIND [1, 1, 2] AS x MERGE (n {x: x}) ON CREATE SET n.x = x + 1 RETURN n.x",
     [[2], [2], [2], [2]]),
    ("MERGE (a:A) ON CREATE SET a.n = COUNT { (:A) } ON MATCH SET a.n = -1 RETURN a.n", [[1]]),
    ("CREATE (:A) RETURN 1 AS x UNION MATCH (a:A) SET a.n = 1 RETURN a.n AS x", [[1]]),
    ("CREATE (:A) RETURN 1 AS x UNION ALL MATCH (a:A) SET a.n = 1 RETURN a.n AS x", [[1], [1]]),
    ("INSERT (a:A {n: 1}) RETURN a NEXT SET a.n = 2 RETURN a.n AS n NEXT RETURN n + 1", [[3]]),
    ("CREATE (c:C {n: 0}) WITH c UNWIND [1, 2] AS x "
     "CALL (c, x) { SET c.n = c.n + 1 WITH count(*) AS k RETURN c.n * 10 + x + k AS n } RETURN n",
     [[12], [23]]),
    ("UNWIND [1, 2] AS x CALL { WITH x CREATE (:A {x: x}) } MATCH (a:A) RETURN count(*)", [[4]]),
    ("CREATE (:A {n: 1}); MATCH (a:A) CREATE (:B {n: a.n + 1}); MATCH (b:B) RETURN b.n", [[2]]),
    ("CREATE (a {k: 1})-[r:T]->() SET a.ids = [id(a), a['k']] RETURN a.ids = [id(a), 1]", [[True]]),
    ("CREATE (a)-[r:T]->(b) DELETE a DELETE r WITH b MATCH (n) RETURN n = b", [[True]]),
    ("CREATE (a)-[r:T {w: 1}]->(b) DELETE r RETURN type(r), startNode(r) = a", [["T", True]]),
])
def test_rows_after_writing(graph, text, rows):
    assert graph.write(text) == rows


def test_returned_nodes_show_their_last_state(graph):
    [[node]] = graph.write("CREATE (n:A {x: 1}) SET n:B, n = {y: [1]} REMOVE n:A RETURN n")
    assert (node["labels"], node["properties"]) == (["B"], {"y": [1]})


def test_the_answer_is_written_after_the_commit_at_the_endpoint(serve, db):
    server = serve("--db", db, "--allow-update")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    text = "CREATE (a:A)-[:T {w: 1}]->(b) MERGE p = (a)-[:U]->(b) SET b:B RETURN a, b"
    for _ in range(5):
        form = urllib.parse.urlencode({"query": text}).encode()
        with direct.open(f"{server.url}/gql?format=json-graph", form) as reply:
            assert [node["labels"] for node in json.load(reply)["rows"][0]] == [["A"], ["B"]]


def test_a_list_keeps_the_types_that_json_lacks(graph):
    items = "[date('2020-02-29'), [duration('P1DT2H'), '2020-02-29'], 1.0 / 0, null, 2.0]"
    graph.write(f"CREATE ({{items: {items}}})")
    assert graph.read(f"MATCH (n) RETURN n.items[..3] = {items}[..3], n.items[0].day, n.items[3..]"
                      ) == [[True, 29, [None, 2.0]]]


def test_a_long_script_needs_little_memory(graph):
    graph.write(";".join(f"MERGE (n:N {{i: {i}}}) SET n.name = 'n{i}'" for i in range(3000)),
                "--memory", "64M")
    assert graph.read("MATCH (n:N) RETURN count(DISTINCT n.name)") == [[3000]]


def test_a_map_parameter_gives_the_properties(graph):
    assert graph.write("CREATE (n $p) RETURN n.`a b`, keys(n)",
                       "--param", 'p={"a b": 1, "c": null}') == [[1, ["a b"]]]


MERGES = [
    "MERGE (n:N {x: r[0]}) ON MATCH SET n.hits = coalesce(n.hits, 0) + 1",
    "MERGE (n:N {x: r[0]}) ON MATCH SET n += {x: r[1]}",
    "MERGE (a:N {x: r[0]})-[:T]-(b:N {x: r[1]})",
    "MERGE (a:N {x: r[0]})-[:T]->(b:N {x: r[1]})-[:U]->(a)",
    "MATCH (a:K {x: r[0]}), (b:K {x: r[1]}) MERGE (a)-[e:T]-(b) ON MATCH SET e.x = r[2]",
    "MATCH (a:K {x: r[0]}), (b:K {x: r[1]}) MERGE (a)-[e:T {x: r[2]}]->(b) ON MATCH SET e.x = 0",
    "MATCH (a:K {x: r[0]}), (b:K {x: r[1]}) MERGE (a)-[:T]->(:N {x: r[2]})-[:U]->(b)",
    "MATCH (a:K {x: r[0]}), (b:K {x: r[1]}) MERGE (a)-[:T]->(:N)<-[:T]-(b)",
    "MATCH (a:K {x: r[0]}), (b:K {x: r[1]}), (c:K {x: r[2]}) MERGE (a)-[:T]->(b)-[:U]->(c)",
]


@pytest.mark.parametrize("merge", MERGES)
def test_merge_of_many_rows_is_that_of_each_in_turn(pathfinder, tmp_path, merge):
    chance = random.Random(merge)
    rows = [[chance.randrange(3) for _ in range(3)] for _ in range(30)]
    graphs = []
    for name, batches in {"all": [rows], "each": [[row] for row in rows]}.items():
        graph = Graph(pathfinder, tmp_path / name)
        graph.write("UNWIND [0, 1, 2] AS x CREATE (:K {x: x});" +
                    ";".join(f"UNWIND {batch} AS r {merge}" for batch in batches))
        graphs.append(sorted(map(str, graph.read("""MATCH (a) OPTIONAL MATCH (a)-[e]->(b)
            RETURN labels(a), a.x, a.hits, type(e), e.x, labels(b), b.x"""))))
    assert graphs[0] == graphs[1]


# Warnings and errors.

def test_a_missing_name_gets_a_warning_unless_the_script_may_have_written_it(graph):
    def messages(text):
        return graph.pathfinder("update", "--db", graph.db, text).stderr
    assert "warning" not in messages("""
        CREATE (a:Person {x: 1}) WITH a MATCH (n:Person) SET n.y = 2;
        MATCH (n:Person {y: 2}) MERGE (:City {x: n.x})""")
    assert "did you mean Person" in messages("MATCH (n:Persn) SET n.x = 2")


@pytest.mark.parametrize("text, message", [
    ("CREATE (n) RETURN 1 / (size(labels(n)))", "zero"),
    ("CREATE (n) RETURN missing", "missing is not defined"),
    ("MATCH (n:A) DELETE n", "DETACH DELETE"),
    ("MATCH (n:A) DETACH DELETE n RETURN n.x", "deleted"),
    ("MATCH (n:A) DETACH DELETE n RETURN labels(n)", "deleted"),
    ("MATCH ()-[r]->() DELETE r RETURN properties(r)", "deleted"),
    ("MATCH (n:A) DETACH DELETE n SET n.x = 1", "deleted"),
    ("MATCH (n:A) DETACH DELETE n CREATE (n)-[:T]->()", "deleted"),
    ("OPTIONAL MATCH (n:None) CREATE (n)-[:T]->()", "this node is null"),
    ("UNWIND [1] AS n CREATE (n)-[:T]->()", "a node|an integer"),
    ("UNWIND [1, 'a'] AS n DELETE n", "only a node, an edge or a path"),
    ("MATCH (n:A) SET n.x = {a: 1}", "cannot hold a map"),
    ("MATCH (n:A) SET n.x = [n]", "cannot hold a node"),
    ("MATCH p = (n:A) SET n.x = p", "cannot hold a path"),
    ("MATCH (n:A) SET n = n.missing", "this is null"),
    ("UNWIND [1, null] AS x MERGE ({x: x})", "null"),
    ("CREATE ()-[:`<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>`]->()", "no edge type"),
    ("CREATE (n) SET n += {`<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>`: 1}",
     "no edge type or property key"),
    ("CREATE (:A|B)", "labels spelled out"),
    ("CREATE (n WHERE n.x = 1)", "no WHERE"),
])
def test_an_error_has_a_place_and_undoes_the_whole_script(graph, text, message):
    graph.load(":a a :A ; :x 1 ; :T :b .")
    before = graph.triples()
    refusal = graph.refusal(f"CREATE (:First);\n{text}")
    assert re.search(message, refusal) and "line 2" in refusal and "^" in refusal, refusal
    assert graph.triples() == before


@pytest.mark.parametrize("flags, message", [(["--memory", "64M"], "memory"),
                                            (["--timeout", "0.2"], "time")])
def test_past_a_limit_nothing_is_written(graph, flags, message):
    graph.load(":a a :A .")
    done = graph.pathfinder("update", "--db", graph.db, *flags,
                            "UNWIND range(1, 3000) AS i UNWIND range(1, 3000) AS j CREATE ({i: i})",
                            status=None)
    assert done.returncode != 0 and message in done.stderr
    assert graph.triples() == ["a type A"]


def test_a_list_that_every_row_holds_is_kept_once(graph):
    graph.write("""UNWIND range(1, 20000) AS i CREATE (n {i: i}) WITH collect(n) AS all
        FOREACH (i IN range(1, size(all) - 1) | FOREACH (a IN [all[i - 1]] |
          FOREACH (b IN [all[i]] | CREATE (a)-[:NEXT]->(b))))""", "--memory", "512M")
    assert graph.read("MATCH (a)-->(b) RETURN b.i - a.i, count(*)") == [[1, 19999]]


def test_the_values_of_merge_see_what_earlier_rows_have_set(graph):
    assert graph.write("""CREATE (c:Counter {next: 1}) WITH c UNWIND [1, 2, 3] AS row
        MERGE (n:Ticket {id: c.next}) ON CREATE SET c.next = c.next + 1
        RETURN n.id""") == [[1], [2], [3]]
