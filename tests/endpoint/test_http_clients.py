"""Other people's clients, each with its defaults, read paths.

scripts/test-clients installs the two that are not Python's, and says where they are.
"""

import os
import subprocess
from pathlib import Path

import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore, SPARQLUpdateStore
from SPARQLWrapper import JSON, POST, SPARQLWrapper
from wire import EX, PATIENCE, PREFIX

CLIENTS = Path(__file__).with_name("clients")
NAME = r'"Zoë \"<b>&amp;\\\n😀"@fr'
TURTLE = f"@prefix : <{EX}> . :b :p :a . :b :name {NAME} ."
QUERY = PREFIX + "SELECT ?p { :a ALL SHORTEST ((^:p|:name)* AS ?p) ?x } ORDER BY ?p"
EXPECTED = [f"urn:pathfinder:path {path}" for path in (
    f"<{EX}a>", f"<{EX}a> ^<{EX}p> <{EX}b>", f"<{EX}a> ^<{EX}p> <{EX}b> <{EX}name> {NAME}")]


@pytest.fixture(scope="module")
def server(module_serve, tmp_path_factory):
    data = tmp_path_factory.mktemp("clients") / "data.ttl"
    data.write_text(TURTLE, "utf-8")
    return module_serve("--data", data, "--allow-update")


def place_of(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} is not set; scripts/test-clients runs this test")
    return os.environ[variable]


def lines_of(*command, **variables):
    return subprocess.run(command, env={**os.environ, **variables}, stdout=subprocess.PIPE,
                          encoding="utf-8", check=True, timeout=PATIENCE).stdout.splitlines()


def wrapper(url, query):
    client = SPARQLWrapper(url)
    client.setQuery(query)
    return client


def test_sparqlwrapper(server):
    literals = wrapper(server.sparql, QUERY).queryAndConvert().getElementsByTagName("literal")
    paths = [f"{each.getAttribute('datatype')} {each.firstChild.data}" for each in literals]
    assert paths == EXPECTED


def test_sparqlwrapper_with_json(server):
    client = wrapper(server.sparql, QUERY)
    client.setReturnFormat(JSON)
    rows = client.queryAndConvert()["results"]["bindings"]
    assert ["{datatype} {value}".format(**row["p"]) for row in rows] == EXPECTED


def test_sparqlwrapper_updates_and_constructs(server):
    client = wrapper(server.sparql, PREFIX + "INSERT DATA { :c :wrapped :d }")
    client.setMethod(POST)
    client.query()
    graph = wrapper(server.sparql, PREFIX + "CONSTRUCT WHERE { ?s :wrapped ?o }").queryAndConvert()
    assert list(graph.objects()) == [rdflib.URIRef(EX + "d")]


def test_rdflib(server):
    rows = SPARQLStore(server.sparql).query(QUERY)
    assert [f"{row.p.datatype} {row.p}" for row in rows] == EXPECTED


def test_rdflib_writes_to_a_graph(server):
    graph = rdflib.Graph(SPARQLUpdateStore(server.sparql, server.url + "/update"), EX + "g")
    triple = (rdflib.URIRef(EX + "c"), rdflib.URIRef(EX + "says"), rdflib.Literal("é\n"))
    graph.add(triple)
    assert list(graph) == [triple]


def test_jena(server):
    command = ["java", "-cp", place_of("PATHFINDER_JENA"), CLIENTS / "JenaClient.java"]
    assert lines_of(*command, server.sparql, QUERY) == EXPECTED


def test_fetch_sparql_endpoint(server):
    assert lines_of("node", CLIENTS / "fetch_client.js", server.sparql, QUERY,
                    NODE_PATH=place_of("PATHFINDER_NODE_MODULES")) == EXPECTED
