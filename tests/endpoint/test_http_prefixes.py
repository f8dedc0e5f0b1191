"""The prefixes that a store remembers, over HTTP."""

import json

from wire import DATA, EX, FORM, get, send, values

OTHER = "http://other.example/"


def stored(server, **headers):
    response = send(server, "GET", "/prefixes", headers=headers)
    assert (response.status, response.headers["Content-Type"]) == (200, "application/json")
    return json.loads(response.text)


def test_an_upload_stores_them_for_queries_and_updates(serve, db):
    server = serve("--db", db, "--allow-update")
    assert stored(server) == {}
    assert send(server, "PUT", "/store?default", f"PREFIX bad: <{OTHER}> bad:s").status == 400
    assert send(server, "PUT", "/store?default", f"PREFIX o: <{OTHER}> o:s o:p 1 .").status == 204
    assert stored(server) == {"o": OTHER}
    assert send(server, "POST", "/update", "update=INSERT DATA { o:s o:p 2 }", FORM).status == 204
    assert values(get(server, "SELECT ?n { o:s o:p ?n } ORDER BY ?n")) == ["1", "2"]


def test_they_are_for_those_who_may_read(serve, tmp_path):
    (tmp_path / "token").write_text("open-sesame-open-sesame\n")
    server = serve("--data", DATA, "--token-file", tmp_path / "token")
    assert send(server, "GET", "/prefixes").status == 401
    token = {"Authorization": "Bearer open-sesame-open-sesame"}
    assert stored(server, **token)[""] == EX
    other_site = {**token, "Origin": "http://page.example"}
    assert send(server, "GET", "/prefixes", headers=other_site).status == 403
    assert send(server, "PUT", "/prefixes", "{}", token).status == 405


def test_a_new_prefix_changes_the_tag_of_turtle_but_not_the_graphs_revision(serve):
    server = serve("--data", DATA, "--allow-update")
    turtle, lines = "/store?default&format=ttl", "/store?default&format=nt"
    tags = {url: send(server, "HEAD", url).headers["ETag"] for url in (turtle, lines)}
    assert send(server, "PUT", f"/store?graph={EX}new", f"PREFIX o: <{OTHER}>").status == 201
    assert send(server, "GET", lines, headers={"If-None-Match": tags[lines]}).status == 304
    fresh = send(server, "GET", turtle, headers={"If-None-Match": tags[turtle]})
    assert fresh.status == 200 and f"@prefix o: <{OTHER}>" in fresh.text
    unchanged = {"If-None-Match": fresh.headers["ETag"]}
    assert send(server, "GET", turtle, headers=unchanged).status == 304
    assert send(server, "DELETE", turtle, headers={"If-Match": tags[turtle]}).status == 204


def test_a_reading_server_follows_a_change(pathfinder, serve, db):
    pathfinder("prefixes", "--db", db, "--set", f"x={EX}")
    server = serve("--db", db)
    query = "SELECT (x:a AS ?iri) {}"
    assert values(get(server, query)) == [EX + "a"]
    pathfinder("prefixes", "--db", db, "--set", f"x={OTHER}")
    assert values(get(server, query)) == [OTHER + "a"]


def test_a_service_needs_none_of_them(pathfinder, serve, db):
    server = serve("--data", DATA)
    pathfinder("prefixes", "--db", db, "--set", f"mine={EX}")
    query = f"SELECT ?s {{ SERVICE <{server.sparql}> {{ ?s mine:hasName 'ENS Paris' }} }}"
    done = pathfinder("query", "--db", db, "--allow-remote", server.url, "--format", "table", query)
    assert done.stdout.split()[2:] == ["mine:ENS"]
