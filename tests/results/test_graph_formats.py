"""The answers of GQL in each format, read back by parsers that are not ours."""

import csv
import io
import json
import xml.etree.ElementTree as ET

import pytest

EX = "http://example.org/"
DATA = f"""PREFIX : <{EX}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
:ann a :Person, :Admin ; :name "Ann"@en ; :age "042"^^xsd:int ;
     :knows :bob ~ :k1 {{| :since 2020 |}} ~ :k2 {{| :since 2021 |}} .
:bob a :Person ; :name "B\\"ob\\u001B" ; :likes :tea .
"""
ANN = {"type": "node", "id": EX + "ann", "labels": ["Admin", "Person"],
       "properties": {"age": 42, "name": "Ann"}}
BOB = {"type": "node", "id": EX + "bob", "labels": ["Person"], "properties": {"name": 'B"ob\x1b'}}
K1 = {"type": "edge", "id": EX + "k1", "label": "knows", "start": EX + "ann", "end": EX + "bob",
      "properties": {"since": 2020}}
BACKWARDS = "MATCH p = (b)<-[r:knows {since: 2020}]-(a) "
NAMES = ["n.name", "count(*)", 'a "b", c', "tab\there", "two\nlines\r", "=1+1", "<&>", "a\\t"]
NAMED = "RETURN " + ", ".join(f"{i} AS `{name}`" for i, name in enumerate(NAMES))


@pytest.fixture(scope="module")
def answer(pathfinder, tmp_path_factory):
    db = tmp_path_factory.mktemp("formats") / "db"
    pathfinder("load", "--db", db, "--format", "ttl", "-", stdin=DATA)
    return lambda name, query, *flags, **options: pathfinder(
        "query", "--db", db, "--format", name, *flags, query, **options
    ).stdout


def rows_of(text):
    return json.loads(text, parse_constant=pytest.fail)["rows"]


def test_json_graph_has_nodes_edges_and_paths_also_inside_lists_and_maps(answer):
    path = {"type": "path", "nodes": [BOB, ANN], "edges": [K1]}
    text = answer("json-graph", BACKWARDS + "RETURN a, r, p, [b, [r]] AS list, {p: p, no: null}")
    assert json.loads(text) == {
        "columns": ["a", "r", "p", "list", "{p: p, no: null}"],
        "rows": [[ANN, K1, path, [BOB, [K1]], {"p": path, "no": None}]],
    }


def test_json_graph_keeps_a_path_that_distinct_has_seen(answer):
    query = BACKWARDS + "RETURN p, [p]"
    assert answer("json-graph", query.replace("N p", "N DISTINCT p")) == answer("json-graph", query)


def test_json_graph_tells_floats_from_integers_and_spells_what_json_lacks(answer):
    text = answer("json-graph", """RETURN 2, 2.0, -0.5, 1e300, 9007199254740993, 0.0 / 0.0,
        1.0 / 0.0, [-1.0 / 0.0], true, null, date('2020-02-29'), duration('P1D')""")
    assert text.splitlines()[1] == ('[2,2.0,-0.5,1e+300,9007199254740993,"NaN","Infinity",'
                                    '["-Infinity"],true,null,"2020-02-29","P1D"]')


def test_json_graph_of_no_rows_has_its_columns(answer):
    assert json.loads(answer("json-graph", "UNWIND [] AS x RETURN x")) == {
        "columns": ["x"], "rows": []}


def test_json_graph_takes_the_answer_to_sparql(answer):
    json_type = "^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON>"
    text = answer("json-graph", f"""SELECT ?r ?p ?none ?list ?bad ?ill ?float {{
        :ann (:knows AS ?p EACH (?a, ?e, ?b ~ ?x) {{ ?x :since 2020 }}) :bob . ?r :since 2020
        VALUES (?list ?bad ?ill ?float) {{ ('[1, {{"a": null}}]'{json_type} '[1'{json_type}
                                            'x'^^xsd:integer '0.1'^^xsd:float) }} }}""")
    path = {"type": "path", "nodes": [ANN, BOB], "edges": [K1]}
    assert rows_of(text) == [[K1, path, None, [1, {"a": None}], "[1", "x", 0.1]]


def test_a_node_may_hold_a_path_through_itself(pathfinder):
    data = '<x:a> <x:p> "<x:a>"^^<urn:pathfinder:path> .'
    done = pathfinder("query", "--data", "-", "--format", "json-graph", "SELECT ?o { ?s ?p ?o }",
                      stdin=data)
    assert rows_of(done.stdout)[0][0]["nodes"][0]["properties"] == {"p": "<x:a>"}


@pytest.mark.parametrize("name", ["json-graph", "table", "csv", "json"])
def test_a_long_answer_is_the_same_with_a_second_thread(answer, name):
    query = BACKWARDS + "UNWIND range(1, 9000) AS i RETURN i * 0.5, a, r, p, [b, i], {i: i}"
    text = answer(name, query, "--threads", 2)
    assert text.count("\n") > 9000
    assert text.split() == answer(name, query, "--threads", 1).split()


def test_the_table_reads_as_that_of_a_cypher_shell(answer):
    def cell(expression):
        query = f"{BACKWARDS} MATCH (b)-[l:likes]->(t) RETURN {expression} AS x"
        head, _, text = answer("table", query).splitlines()
        assert head == "x"
        return text

    bob = '(:Person {name: "B\\"ob\\u001B"})'
    assert cell("p") == bob + '<-[:knows {since: 2020}]-(:Admin:Person {age: 42, name: "Ann"})'
    assert cell("[l, t]") == "[[:likes], (`:tea`)]"
    assert cell("null") == "null"
    assert cell("{`a b`: 2.5, c: date('2020-01-02')}") == "{`a b`: 2.5, c: 2020-01-02}"


def test_the_formats_of_select_have_terms_for_graph_values(answer):
    query = BACKWARDS + "MATCH (b)-[l:likes]->() RETURN a, r, l, p, [1, 2.5] AS list, null AS no"
    (row,) = json.loads(answer("json", query))["results"]["bindings"]
    assert row["a"] == {"type": "uri", "value": EX + "ann"} and row["r"]["value"] == EX + "k1"
    assert row["l"]["type"] == "triple" and row["p"]["datatype"] == "urn:pathfinder:path"
    assert row["list"]["datatype"].endswith("#JSON")
    assert json.loads(row["list"]["value"]) == [1, 2.5]
    assert "no" not in row


def test_csv_has_floats_as_people_write_them_but_only_in_gql(answer):
    assert answer("csv-safe", "RETURN 2.5 AS a, -1e2 AS b") == "a,b\r\n2.5,-100.0\r\n"
    assert answer("csv", "SELECT (2.5e0 + 0 AS ?a) {}") == "a\r\n2.5E0\r\n"


def test_any_text_names_a_column(answer):
    def csv_head(name):
        return next(csv.reader(io.StringIO(answer(name, NAMED), newline="")))

    assert json.loads(answer("json-graph", NAMED))["columns"] == NAMES
    result = json.loads(answer("json", NAMED))
    assert result["head"]["vars"] == list(result["results"]["bindings"][0]) == NAMES
    named = [element.get("name") for element in ET.fromstring(answer("xml", NAMED)).iter()]
    assert list(filter(None, named)) == NAMES + NAMES
    assert csv_head("csv") == NAMES
    assert csv_head("csv-safe") == [name.replace("=", "'=") for name in NAMES]
    head = answer("tsv", NAMED).split("\n")[0].split("\t")
    assert [name.encode().decode("unicode_escape") for name in head] == ["?" + n for n in NAMES]
    table = answer("table", NAMED + ", 1 AS `\x1b[2J`").split("\n")
    assert len(table) == 4 and all(line.isprintable() for line in table)
    assert answer("xml", "RETURN 1 AS `\x01`", status=1) == ""


def test_dot_draws_each_returned_node_and_edge_once(answer):
    text = answer("dot", "MATCH p = (a)-[r:knows]->() MATCH (b)-[l:likes]->() "
                         "RETURN p, r, {deep: [l]}, a, a.name ORDER BY r.since")
    assert [line.strip() for line in text.splitlines()[3:-1]] == [
        r'n1 [label="(:Admin:Person {age: 42, name: \"Ann\"})"];',
        r'n2 [label="(:Person {name: \"B\\\"ob\\u001B\"})"];',
        'n1 -> n2 [label="[:knows {since: 2020}]"];',
        'n3 [label="(`:tea`)"];',
        'n2 -> n3 [label="[:likes]"];',
        'n1 -> n2 [label="[:knows {since: 2021}]"];',
    ]
