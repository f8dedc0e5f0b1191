"""The names of labels, types and keys, and the IRIs that they mean."""

import json
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import pytest

NAMES = ["first name", "km/h", "h", "a:b", "50%", "a%20b", "a b", "#", "größe", "<b>", "x\"y\\",
         "type", "Resource", "a`b", "line\nbreak", "?", "名前"]


def quoted(name):
    return "`" + name.replace("`", "``") + "`"


@pytest.fixture
def rows(pathfinder, db):
    return lambda query: json.loads(
        pathfinder("query", "--db", db, "--format", "json-graph", query).stdout)["rows"]


@pytest.fixture
def load(pathfinder, db):
    return lambda turtle: pathfinder("load", "--db", db, "--format", "ttl", "-", stdin=turtle)


@pytest.mark.parametrize("turtle", [
    "<urn:x:a> a <http://www.w3.org/2000/01/rdf-schema#Resource> .",
    "@prefix : <http://example.org/ns#> . :a a :Thing .",
])
def test_a_name_reads_back_as_it_was_written(pathfinder, db, load, rows, turtle):
    load(turtle)
    pathfinder("update", "--db", db, ";".join(
        f"CREATE (n:{name} {{{name}: {number}}})-[:{name}]->(n)"
        for number, name in enumerate(map(quoted, NAMES))))
    assert rows("MATCH (n)-[r]->() RETURN labels(n), type(r), properties(n) ORDER BY n[type(r)]"
                ) == [[[name], name, {name: number}] for number, name in enumerate(NAMES)]


def test_a_name_is_that_of_the_column_of_a_table(pathfinder, db, tmp_path, rows):
    table = tmp_path / "towns.csv"
    table.write_text("id,caf\u00e9,km/h,h\n1,3,50,2\n")
    pathfinder("load", "--db", db, table)
    assert rows("MATCH (t:towns) RETURN t.`cafe\u0301`, t.h, keys(t)") == [
        [3, 2, ["caf\u00e9", "h", "id", "km/h"]]]


def test_an_ambiguous_name_is_an_error_that_lists_its_meanings(pathfinder, db, load, rows):
    load("@prefix a: <http://a.org/> . a:x a:size 1 ; <http://b.org/v#size> 2 ; a a:size .")
    for query in ["MATCH (n) RETURN n.size", "MATCH (n) RETURN n['si' + 'ze']"]:
        error = pathfinder("query", "--db", db, query, status=None).stderr
        assert "write one of `<http://b.org/v#size>`, `a:size`" in error
    assert rows("MATCH (n:size) RETURN n.`a:size`, keys(n)") == [
        [1, ["<http://b.org/v#size>", "a:size"]]]


def test_a_server_follows_names_that_come_and_go(serve, db, load):
    load("<urn:x:a> a <http://a.org/Cat> ; <http://a.org/size> 1 .")
    server = serve("--db", db, "--allow-update")
    query = "MATCH (n:Cat) RETURN keys(n)"
    rival = "DATA { <urn:x:a> <http://b.org/size> 2 }"
    assert ask(server, query) == [[["size"]]]
    update(server, "INSERT " + rival)
    assert ask(server, query) == [[["<http://a.org/size>", "<http://b.org/size>"]]]
    update(server, "DELETE " + rival)
    update(server, "INSERT DATA { <urn:x:a> a <http://b.org/Pet> }")
    assert ask(server, "MATCH (n:Pet) RETURN keys(n), labels(n)") == [[["size"], ["Cat", "Pet"]]]


def post(url, **form):
    request = Request(url, urlencode(form).encode())
    with build_opener(ProxyHandler({})).open(request) as response:
        return response.read()


def ask(server, query):
    return json.loads(post(server.url + "/gql?format=json-graph", query=query))["rows"]


def update(server, text):
    post(server.sparql, update=text)


def test_wikidata_reads_as_a_property_graph(pathfinder, db, codex, rows):
    pathfinder("load", "--db", db, codex / "wikidata-codex.nt.gz")

    def count(pattern):
        sparql = "PREFIX wdt: <http://www.wikidata.org/prop/direct/> SELECT (COUNT(*) AS ?n) "
        answer = pathfinder("query", "--db", db, "--format", "csv", sparql + pattern).stdout
        return [[int(answer.split()[1])]]

    assert rows("MATCH ()-->() RETURN count(*)") == count("{ ?s ?p ?o FILTER isIRI(?o) }")
    assert rows("MATCH (n) RETURN count(*)") == count(
        "{ SELECT DISTINCT ?n { { ?n ?p ?o } UNION { ?s ?p ?n FILTER isIRI(?n) } } }")
    assert rows("MATCH (a)-[:P106]->({label: 'composer'}) RETURN count(a)") == count(
        "{ ?a wdt:P106/<http://www.w3.org/2000/01/rdf-schema#label> 'composer'@en }") != [[0]]
