"""`pathfinder update`, beyond what the W3C suite covers."""

import pytest


@pytest.fixture
def update(pathfinder, db):
    def run(request, *flags, status=0):
        return pathfinder("update", "--db", db, *flags, "-", stdin=f"PREFIX : <urn:> {request}",
                          status=status)
    return run


@pytest.fixture
def quads(pathfinder, db):
    """The store's statements, with `<urn:a>` written as `a`."""
    def dump():
        lines = pathfinder("dump", "--db", db).stdout.splitlines()
        return sorted(line.replace("<urn:", "").replace(">", "")[:-2] for line in lines)
    return dump


def test_later_operations_see_earlier_ones(update, quads):
    done = update("""INSERT DATA { :a :p :b . :b :p :c } ;
        INSERT { :a :reaches ?x } WHERE { :a ANY SHORTEST (:p+) ?x } ;
        DELETE WHERE { ?s :p ?o } ;
        INSERT { :a :still ?x } WHERE { :a :p+ ?x }""")
    assert quads() == ["a reaches b", "a reaches c"]
    assert "0 before, 2 now" in done.stderr


def test_degrees_are_of_the_graph_as_earlier_operations_left_it(update, quads):
    update("""INSERT DATA { :a :p :b . GRAPH :g { :a :p :b, :c } } ;
        WITH :g INSERT { :a :p :d } WHERE { FILTER(path:degree(:a) = 2) } ;
        INSERT { :b :p :a } USING :g WHERE { FILTER(path:degree(:a) = 3) } ;
        DELETE { :a :p :b } WHERE { FILTER(path:degree(:a) = 2) }""")
    assert quads() == ["a p b g", "a p c g", "a p d g", "b p a"]


def test_a_failed_operation_undoes_the_whole_request(update, quads):
    update("INSERT DATA { :a :p :b }")
    done = update("CLEAR ALL ; INSERT DATA { :c :p :d } ; DROP GRAPH :missing", status=1)
    assert "<urn:missing> does not exist" in done.stderr
    assert quads() == ["a p b"]


def test_all_deletions_come_before_all_insertions(update, quads):
    update("INSERT DATA { :a :p :b . :b :p :a . :b :p :c }")
    update("DELETE { ?s :p ?o } INSERT { ?o :p ?s } WHERE { ?s :p ?o }")
    assert quads() == ["a p b", "b p a", "c p b"]


def test_a_path_is_stored_as_a_literal(update, pathfinder, db):
    update("""INSERT DATA { :a :p :b . :c :p :b } ;
        INSERT { :a :route ?p } WHERE { :a (:p/^:p AS ?p) :c }""")
    query = "SELECT (STR(?p) AS ?text) (path:length(?p) AS ?n) { ?s <urn:route> ?p }"
    rows = pathfinder("query", "--db", db, "--format", "tsv", query).stdout.splitlines()
    assert rows[1:] == ['"<urn:a> <urn:p> <urn:b> ^<urn:p> <urn:c>"\t2']
    done = update("DELETE { :a :route ?p } WHERE { :a (:p/^:p AS ?p) :c }")
    assert "3 before, 2 now" in done.stderr


def test_quads_that_are_not_rdf_are_left_out(update, quads):
    update("""INSERT { ?text :p :o . :s ?text :o . :s ?blank :o . :s :p ?unbound .
                       GRAPH ?text { :s :p :o } GRAPH ?unbound { :s :p :o } :s :p ?text }
              WHERE { BIND(CONCAT("t", "x") AS ?text) BIND(BNODE() AS ?blank) }""")
    assert quads() == ['s p "tx"']


def test_blank_nodes_are_new_for_each_solution(update, quads):
    update("""INSERT { _:x :p ?n . _:x :q ?made . ?made :r ?n }
              WHERE { VALUES ?n { :a :b } BIND(BNODE() AS ?made) }""")
    assert len({word for quad in quads() for word in quad.split() if word.startswith("_:")}) == 4


def test_with_names_the_default_graph_and_leaves_the_named_ones(update, quads):
    update("""INSERT DATA { :a :p :default GRAPH :g { :a :p :b } GRAPH :h { :b :p :c } } ;
        WITH :g INSERT { ?a :q ?c } WHERE { ?a :p ?b GRAPH ?any { ?b :p ?c } }""")
    assert [quad for quad in quads() if " q " in quad] == ["a q c g"]


def test_a_graph_exists_until_it_is_dropped(update):
    update("CREATE GRAPH :g ; CLEAR GRAPH :g")
    assert "already exists" in update("CREATE GRAPH :g", status=1).stderr
    update("MOVE :g TO :h ; CREATE GRAPH :g ; DROP GRAPH :h")


def test_a_graph_may_have_escapes_in_its_name(update, quads):
    update(r"INSERT DATA { GRAPH <urn:\u007C> { :a :p :b } } ; MOVE <urn:\u007c> TO <urn:\u0022>")
    assert quads() == [r"a p b \u0022"]


def test_load_silent_keeps_nothing_of_a_bad_file(update, quads, tmp_path):
    good, bad = tmp_path / "my data.ttl", tmp_path / "bad.ttl"
    good.write_text("<urn:a> <urn:p> <urn:b> .")
    bad.write_text("<urn:c> <urn:p> <urn:d> .\n<urn:c> oops")
    assert "line 2" in update(f"LOAD <{bad.as_uri()}>", status=1).stderr
    update(f"LOAD SILENT <{bad.as_uri()}> ; LOAD SILENT <{good.as_uri()}> INTO GRAPH :g")
    assert quads() == ["a p b g"]


@pytest.mark.parametrize("limit", [("--memory", "64M"), ("--timeout", "0.05")])
def test_an_update_past_a_limit_changes_nothing(update, quads, limit):
    numbers = " ".join(map(str, range(500)))
    values = " ".join(f"VALUES ?{name} {{ {numbers} }}" for name in "abc")
    update(f"INSERT DATA {{ :a :p :b }} ; INSERT {{ [] :p ?a }} WHERE {{ {values} }}", *limit,
           status=3)
    assert quads() == []


def test_a_syntax_error_creates_no_store(update, db):
    assert "line 1, column" in update("INSERT DATA { :a :p }", status=1).stderr
    assert not db.exists()
