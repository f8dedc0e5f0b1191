"""Queries by the SPARQL Protocol: how they are sent, and how the answer's format is chosen."""

import csv
import gzip
import io
import json
from urllib.parse import urlencode

import pytest
from wire import DATA, EX, FORM, GRAPH, LARGE, LOOK_UP, PREFIX, SILENT, get, send, target, values

JSON = "application/sparql-results+json"
XML = "application/sparql-results+xml"
DIRECT = {"Content-Type": "application/sparql-query"}


@pytest.fixture(scope="module")
def server(module_serve):
    return module_serve("--data", DATA)


@pytest.mark.parametrize("pattern, lengths", [
    (":Joe ALL SHORTEST (:follows*/:works AS ?p) ?x", [3, 3, 3]),
    (":Joe SHORTEST 2 GROUPS (:follows*/:works AS ?p) ?x", [3, 3, 3, 4, 4]),
    (":Joe SHORTEST 6 (:follows*/:works AS ?p) ?x", [3, 3, 3, 4, 4, 5]),
    (":Joe SIMPLE (:follows*/:works AS ?p) ?x", [3, 3, 3, 4, 4]),
    (":Joe SIMPLE (:follows+ AS ?p) :Lily", [1]),
    (":Joe TRAIL (:follows+ AS ?p) :Lily", [1, 3]),
    (":Joe ANY SHORTEST ACYCLIC (:follows+ AS ?p) :Joe", []),
])
def test_the_worked_example_gives_its_paths(server, pattern, lengths):
    paths = values(get(server, f"{PREFIX} SELECT ?p {{ {pattern} }}"))
    assert sorted(path.count(" ") // 2 for path in paths) == lengths
    assert len(set(paths)) == len(paths)
    assert all(path.startswith(f"<{EX}Joe> <{EX}follows> ") for path in paths)


@pytest.mark.parametrize("method, path, body, headers", [
    ("GET", target(LOOK_UP, unknown="x", **{"default-graph-uri": ""}), None, {}),
    ("GET", "/sparql/?query=SELECT+?x{?s<http://example.org/hasName>?x}", None, {}),
    ("POST", "/sparql", urlencode({"query": LOOK_UP}), FORM),
    ("POST", "/sparql", LOOK_UP, DIRECT),
    ("POST", target(LOOK_UP), None, {}),
    ("POST", "/sparql", "\ufeff" + LOOK_UP + "\r\n", DIRECT),
    ("POST", "/sparql", LOOK_UP, {"Content-Type": 'Application/SPARQL-Query ; charset="UTF-8"'}),
    ("POST", "/sparql", LOOK_UP, {"Content-Type": "application/sparql-query;charset=ISO-8859-1"}),
    ("POST", "/sparql", [LOOK_UP[:9].encode(), LOOK_UP[9:].encode()], DIRECT),
])
def test_every_way_to_send_a_query_gives_the_same_answer(server, method, path, body, headers):
    assert values(send(server, method, path, body, headers)) == ["ENS Paris"]


def test_a_values_block_of_many_rows_fits_a_post(server):
    rows = " ".join(f":n{i}" for i in range(100_000))
    query = f"{PREFIX} SELECT (COUNT(*) AS ?n) {{ VALUES ?x {{ {rows} }} }}"
    assert values(send(server, "POST", "/sparql", urlencode({"query": query}), FORM)) == ["100000"]


@pytest.mark.parametrize("query, accept, parameters, media_type", [
    (LOOK_UP, None, {}, JSON),
    (LOOK_UP, "application/json", {}, JSON),
    (LOOK_UP, "application/json, text/plain, */*", {}, JSON),
    (LOOK_UP, "text/plain", {}, "text/plain"),
    (GRAPH, "text/plain", {}, "application/n-triples"),
    (GRAPH, None, {"format": "table"}, "text/plain"),
    (LOOK_UP, f"{JSON};q=0.5, {XML}", {}, XML),
    (LOOK_UP, f"*/*, {JSON};q=0", {}, XML),
    (LOOK_UP, "text/*", {}, "text/tab-separated-values"),
    (LOOK_UP, "text/csv; header=present", {}, "text/csv"),
    (LOOK_UP, "text/html,application/xml;q=0.9,*/*;q=0.8", {}, XML),
    (LOOK_UP, XML, {"format": "JSON"}, JSON),
    (LOOK_UP, None, {"output": "xml"}, XML),
    (LOOK_UP, None, {"format": "application/sparql-results xml"}, XML),
    (LOOK_UP, None, {"format": ["csv", "text/csv"]}, "text/csv"),
    (LOOK_UP, "text/csv", {"format": "auto"}, "text/csv"),
    (GRAPH, None, {}, "text/turtle"),
    (GRAPH, f"{JSON}, application/n-triples;q=0.1", {}, "application/n-triples"),
    (GRAPH, None, {"format": "xml"}, "application/rdf+xml"),
    (GRAPH, None, {"format": "json"}, "text/turtle"),
])
def test_the_format_follows_the_parameter_and_then_accept(
        server, query, accept, parameters, media_type):
    response = get(server, query, {"Accept": accept} if accept else {}, **parameters)
    assert (response.status, response.headers.get_content_type()) == (200, media_type)
    assert "ENS Paris" in response.text


@pytest.mark.parametrize("path", ["/store?default&", "/sparql?"])
def test_a_graph_or_the_description_is_only_ever_rdf(server, path):
    plain = send(server, "GET", path, headers={"Accept": "text/plain"})
    assert plain.text == send(server, "GET", path + "format=nt").text
    assert send(server, "GET", path, headers={"Accept": "text/vnd.graphviz"}).status == 406


def test_our_own_formats_are_asked_for_by_name(server):
    query = PREFIX + "SELECT ?p ?f { :Jane ANY (:works AS ?p) ?x BIND('=1+1' AS ?f) }"
    row = json.loads(get(server, query, format="json-paths").text)["results"]["bindings"][0]
    assert row["p"]["type"] == "path"
    rows = list(csv.reader(io.StringIO(get(server, query, format="csv-safe").text)))
    assert rows[1][1] == "'=1+1"


@pytest.mark.parametrize("method, path, body, headers, status, words", [
    ("GET", target("SELECT *\n{ ?s ?p }"), None, {}, 400, "line 2, column 9"),
    ("GET", "/sparql?query=ASK{?s?p'%E9'}", None, {}, 400, "UTF-8"),
    ("GET", target(LOOK_UP, format="jsn"), None, {}, 400, "json-paths"),
    ("GET", target(LOOK_UP, timeout="soon"), None, {}, 400, "seconds"),
    ("GET", target(LOOK_UP, timeout="-1"), None, {}, 400, "seconds"),
    ("GET", target(LOOK_UP, **{"named-graph-uri": "a> b"}), None, {}, 400, "absolute IRI"),
    ("GET", target(LOOK_UP), None, {"Accept": "image/png"}, 406, JSON),
    ("GET", target(SILENT, timeout=0.05), None, {}, 504, "time limit of 0.05 s"),
    ("POST", target(LOOK_UP), LOOK_UP, DIRECT, 400, "one query"),
    ("POST", "/sparql", LOOK_UP, {}, 415, "application/sparql-query"),
    ("POST", "/sparql", LOOK_UP, FORM, 400, "application/sparql-query"),
    ("POST", "/sparql", LOOK_UP, {"Content-Type": "text/plain"}, 415, "application/sparql-query"),
    ("POST", "/sparql", LOOK_UP, {**DIRECT, "Content-Encoding": "br"}, 415, "Content-Encoding"),
    ("DELETE", "/sparql", None, {}, 405, "POST"),
    ("GET", "/sparqlx", None, {}, 404, "/sparql"),
    ("GET", "/console/../../etc/passwd", None, {}, 404, "/sparql"),
])
def test_an_error_has_its_status_and_says_what_to_do(
        server, method, path, body, headers, status, words):
    response = send(server, method, path, body, headers)
    assert (response.status, response.headers.get_content_type()) == (status, "text/plain")
    assert words in response.text


def test_an_error_that_quotes_the_request_cannot_drive_a_terminal(server):
    response = get(server, LOOK_UP, format="\x1b[2J")
    assert response.status == 400 and "[2J" in response.text and "\x1b" not in response.text


def test_explain_gives_the_plan_in_place_of_the_answer(server):
    response = get(server, LOOK_UP, explain="true")
    assert response.headers.get_content_type() == "text/plain"
    assert "hasName" in response.text and "ENS Paris" not in response.text


def test_explain_gives_the_plan_of_a_query_that_runs_out_of_time(server):
    response = get(server, SILENT, explain="true", timeout=0.2)
    assert response.status == 504 and "TRAIL" in response.text


@pytest.mark.parametrize("query", [LOOK_UP, LARGE], ids=["whole", "streamed"])
def test_gzip_holds_the_same_answer(server, query):
    packed = get(server, query, {"Accept-Encoding": "deflate, gzip"})
    assert packed.headers["Content-Encoding"] == "gzip"
    assert gzip.decompress(packed.data) == get(server, query).data


def test_the_console_is_served_under_a_policy_and_data_under_a_stricter_one(server):
    page = send(server, "GET", "/")
    assert page.headers.get_content_type() == "text/html"
    assert "script-src 'self'" in page.headers["Content-Security-Policy"]
    data = get(server, GRAPH, format="rdfxml")
    assert data.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert data.headers["X-Content-Type-Options"] == "nosniff"
