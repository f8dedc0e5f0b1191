"""Updates and the Graph Store Protocol, beyond what the W3C's tests ask."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from wire import (DATA, EX, PREFIX, TRAILS, await_gauges, eventually, get, holds, send, start,
                  update, values)

GRAPH = f"/store?graph={EX}g"
TURTLE = {"Content-Type": "text/turtle"}


@pytest.fixture
def server(serve):
    return serve("--data", DATA, "--allow-update")


def test_an_acknowledged_update_survives_a_kill(serve, db):
    server = serve("--db", db, "--allow-update")
    assert update(server, "INSERT DATA { :a :b :c }").status == 204
    server.process.kill()
    server.process.wait()
    assert holds(serve("--db", db), ":a :b :c")


def test_a_read_only_server_sees_what_the_command_line_commits(pathfinder, serve, db):
    pathfinder("load", "--db", db, DATA)
    server = serve("--db", db)
    assert not holds(server, ":a :b :c")
    pathfinder("update", "--db", db, PREFIX + "INSERT DATA { :a :b :c }")
    assert holds(server, ":a :b :c")


def test_a_read_only_server_creates_no_store(pathfinder, db):
    pathfinder("serve", "--db", db, "--port", 0, status=1)
    assert not db.exists()


def test_the_next_path_query_sees_an_update_and_a_running_one_does_not(server):
    running = start(server, f"{PREFIX} SELECT ?p {TRAILS} LIMIT 100000", format="tsv")
    await_gauges(server, queries_stalled=1)
    assert update(server, "DELETE WHERE { ?a :meets ?b }").status == 204
    assert not holds(server, TRAILS)
    assert running.getresponse().read().count(b"\n") == 100001


def test_an_update_that_fails_changes_nothing(server):
    endless = f"INSERT {{ :a :count ?n }} WHERE {{ SELECT (COUNT(*) AS ?n) {TRAILS} }}"
    assert update(server, f"INSERT DATA {{ :a :b :c }}; {endless}", timeout=0.1).status == 504
    assert update(server, "INSERT DATA { :a :b :c }", explain="true").status == 400
    assert not holds(server, ":a ?p ?o")


@pytest.mark.parametrize("name, form", [("update", "INSERT DATA"), ("query", "CONSTRUCT")])
def test_the_time_limit_covers_parsing(server, name, form):
    text = form + " { " + "<a:a> <a:b> <a:c> . " * 100_000  # its error is at the very end
    headers = {"Content-Type": f"application/sparql-{name}"}
    assert send(server, "POST", "/sparql?timeout=0.001", text, headers).status == 504


def test_concurrent_updates_take_turns(server):
    update(server, "INSERT DATA { :a :count 0 }")
    add_one = ("DELETE { :a :count ?n } INSERT { :a :count ?m } "
               "WHERE { :a :count ?n BIND(?n + 1 AS ?m) }")
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: update(server, add_one).status, range(40))) == {204}
    assert values(get(server, PREFIX + "SELECT ?n { :a :count ?n }")) == ["40"]


@pytest.mark.parametrize("media_type", ["text/turtle", "application/n-triples", "application/trig",
                                        "application/n-quads", "application/rdf+xml"])
def test_a_graph_makes_the_round_trip_in_every_syntax(server, media_type):
    def triples(path):
        return sorted(send(server, "GET", path + "&format=nt").text.splitlines())

    body = send(server, "GET", "/store?default", headers={"Accept": media_type}).data
    assert send(server, "PUT", GRAPH, body, {"Content-Type": media_type}).status == 201
    assert triples(GRAPH) == triples("/store?default") and len(triples(GRAPH)) == 69


@pytest.mark.parametrize("media_type", ["text/turtle", "application/n-quads",
                                        "application/rdf+xml"])
def test_rdf_12_makes_the_round_trip_under_a_versioned_media_type(server, media_type):
    versioned = media_type + "; version=1.2"
    line = '<a:r> <a:p> <<( <a:s> <a:p> "x"@ar--rtl )>> .\n'
    assert send(server, "PUT", GRAPH, line, TURTLE).status == 201
    response = send(server, "GET", GRAPH, headers={"Accept": versioned})
    assert response.headers["Content-Type"].startswith(media_type)
    assert send(server, "PUT", GRAPH, response.data, {"Content-Type": versioned}).status == 204
    assert send(server, "GET", GRAPH + "&format=nt").text == line


def test_rdf_xml_is_known_by_its_content_under_the_type_of_any_xml(server):
    body = send(server, "GET", "/store?default&format=rdfxml").data
    assert send(server, "PUT", GRAPH, body, {"Content-Type": "application/xml"}).status == 201
    assert holds(server, "GRAPH :g { :ENS :hasName 'ENS Paris' }")


def test_a_server_says_so_if_it_will_not_keep_updates(server):
    eventually(lambda: "updates are lost" in server.log())


def test_a_put_with_an_error_keeps_the_old_graph(server):
    send(server, "PUT", GRAPH, "<a> <b> <old> .", TURTLE)
    response = send(server, "PUT", GRAPH, "<a> <b> <new> .\n<a> <b> .", TURTLE)
    assert response.status == 400 and "line 2" in response.text
    assert values(get(server, PREFIX + "SELECT ?o { GRAPH :g { :a :b ?o } }")) == [EX + "old"]


def test_an_empty_put_makes_an_empty_graph(server):
    assert send(server, "PUT", GRAPH, "", TURTLE).status == 201
    response = send(server, "GET", GRAPH + "&format=nt")
    assert (response.status, response.text) == (200, "")


def test_the_whole_dataset_is_posted_and_got_as_quads(server):
    quad = f"<{EX}a> <{EX}b> <{EX}c> <{EX}g> ."
    response = send(server, "POST", "/store", quad, {"Content-Type": "application/n-quads"})
    assert (response.status, response.headers["Location"]) == (204, None)
    lines = send(server, "GET", "/store").text.splitlines()
    assert quad in lines and len(lines) == 70


@pytest.mark.parametrize("options",
                         [["-T", DATA], ["--data-binary", f"@{DATA}"], ["-F", f"f=@{DATA}"]])
def test_curl_uploads_a_file_without_naming_its_type(server, options):
    subprocess.run(["curl", "-sSf", "--noproxy", "*", *options, server.url + GRAPH], check=True)
    assert holds(server, "GRAPH :g { :ENS :hasName 'ENS Paris' }")


@pytest.mark.parametrize("method, path, headers, status", [
    ("DELETE", "/store", {}, 400),
    ("PUT", "/store", TURTLE, 400),
    ("POST", "/store", {}, 415),
    ("PUT", GRAPH + "&default", TURTLE, 400),
    ("PUT", "/store?graph=", TURTLE, 400),
    ("PUT", "/store?graph=http://a/%3E%20b", TURTLE, 400),
    ("PUT", "/store?default", {"Content-Type": "application/ld+json"}, 415),
    ("PATCH", "/store?default", TURTLE, 405),
])
def test_an_unclear_write_is_refused_and_loses_nothing(server, method, path, headers, status):
    assert send(server, method, path, "", headers).status == status
    assert holds(server, ":ENS ?p ?o")
