"""GQL through `query` and `update`: the language, parameters, and what a write prints."""

import json

import pytest


@pytest.fixture
def query(pathfinder, root):
    return lambda *arguments, **options: pathfinder(
        "query", "--data", root / "examples/people.ttl", "--format", "json-graph", *arguments,
        **options)


def rows_of(done):
    return json.loads(done.stdout)["rows"]


def test_the_first_words_tell_the_language_and_a_flag_overrules_them(query):
    assert rows_of(query("// one\nreturn 1")) == rows_of(query("SELECT (1 AS ?x) {}")) == [[1]]
    assert rows_of(query("--language", "GQL", "RETURN 1")) == [[1]]
    assert "--language gql" in query("--language", "sparql", "RETURN 1", status=1).stderr
    query("--language", "gql", "SELECT (1 AS ?x) {}", status=1)
    assert "use sparql or gql" in query("--language", "sql", "RETURN 1", status=2).stderr


def test_the_ending_of_a_file_decides_only_what_is_neither_language(query, tmp_path):
    def run(name, text, status=0):
        (tmp_path / name).write_text(text)
        return query("--file", tmp_path / name, status=status)

    assert rows_of(run("a.cypher", "SELECT (1 AS ?x) {}")) == rows_of(run("a.rq", "RETURN 1"))
    assert "MATCH" in run("a.Cypher", "FIND (n) RETURN n", 1).stderr
    assert "SELECT" in run("a.rq", "FIND (n) RETURN n", 1).stderr


@pytest.mark.parametrize("text, value", [
    ("42", 42), ("-2.50", -2.5), ("true", True), ("null", None), ('"42"', "42"),
    ('[1, {"a": [null, 0.1]}]', [1, {"a": [None, 0.1]}]), ("9007199254740993", 9007199254740993),
    ("007", "007"), ("+1", "+1"), ("12e345", "12e345"), ("", ""), ("a=b", "a=b"), ("1 2", "1 2"),
    ("2020-01-02", "2020-01-02"), ("x' RETURN 1 //\n\\", "x' RETURN 1 //\n\\"),
])
def test_a_parameter_is_json_or_else_the_string_that_it_is(query, text, value):
    done = query("--param", f"x={text}", "RETURN $x")
    assert repr(rows_of(done)) == repr([[value]]) and done.stderr == ""


def test_a_list_that_is_no_json_gets_a_warning(query):
    done = query("--param", "$x=['a']", "RETURN $x")
    assert rows_of(done) == [["['a']"]] and "double quotes" in done.stderr


def test_a_slip_with_parameters_is_named(query):
    assert "NAME=VALUE" in query("--param", "x", "RETURN $x", status=2).stderr
    assert "UTF-8" in query("--param", "x=\udcff", "RETURN $x", status=2).stderr
    assert "twice" in query("--param", "x=1", "--param", "x=2", "RETURN $x", status=2).stderr
    assert "VALUES" in query("--param", "x=1", "SELECT $x {}", status=2).stderr
    assert "$x" in query("RETURN $x", status=1).stderr


def test_explain_prints_the_plan(query):
    assert "estimated" in query("--explain", "MATCH (a)-[:follows]->(b) RETURN b").stdout


def test_a_write_given_to_query_is_pointed_at(query):
    error = query("MATCH (n)\n  SET n.x = 1", status=1).stderr
    assert "line 2, column 3" in error and "pathfinder update" in error


def test_update_prints_rows_and_says_what_changed(pathfinder, db):
    def update(*arguments, **options):
        return pathfinder("update", "--db", db, *arguments, **options)

    assert "use one of" in update("--format", "ttl", "CREATE () RETURN 1", status=2).stderr
    update("CREATE (", status=1)
    assert not db.exists()
    done = update("--param", "n=Ann", "--format", "csv", "CREATE (a:P {n: $n})-[:r]->() RETURN a.n")
    assert done.stdout == "a.n\r\nAnn\r\n"
    assert done.stderr == ("updated; nodes created: 2, edges created: 1, labels added: 1, "
                           "properties set: 1\n")
    done = update("--format", "table", "MATCH p = (a)-->(b) SET a.n = a.n RETURN p")
    assert done.stdout.splitlines()[2:] == ['(:P {n: "Ann"})-[:r]->()']
    done = update("MERGE (:P {n: 'Ann'})")
    assert (done.stdout, done.stderr) == ("", "nothing was changed\n")


def test_what_a_write_has_deleted_can_be_printed(pathfinder, db):
    pathfinder("update", "--db", db, "CREATE (:A {x: 1})-[:r {y: 2}]->(:B)")
    done = pathfinder("update", "--db", db, "--format", "json-graph",
                      "MATCH p = (a:A)-[r]->() DETACH DELETE a RETURN p, a, r")
    ((path, node, edge),) = rows_of(done)
    assert path["edges"] == [edge] and (edge["label"], edge["start"]) == ("r", node["id"])
    assert [each["labels"] for each in path["nodes"]] == [[], ["B"]]


def test_a_write_whose_rows_cannot_be_printed_is_still_reported(pathfinder, db):
    text = r"CREATE () RETURN '\u0001'"
    done = pathfinder("update", "--db", db, "--format", "xml", text, status=1)
    assert done.stderr.startswith("updated; nodes created: 1\nerror: ")
