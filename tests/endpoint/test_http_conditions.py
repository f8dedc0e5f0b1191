"""Ranges, entity tags and preconditions, which keep a write from losing data."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from wire import DATA, EX, send, update

GRAPH = f"/store?graph={EX}g"
FIRST, SECOND = "<a:s> <a:p> <a:first> .\n", "<a:s> <a:p> <a:second> .\n"


@pytest.fixture
def server(serve):
    running = serve("--data", DATA, "--allow-update", "--cors", "http://page.example")
    assert write(running, "PUT", FIRST).status == 201
    return running


def write(server, method, body=None, headers=None, target=GRAPH):
    return send(server, method, target, body,
                {"Content-Type": "application/n-triples", **(headers or {})})


def content(server):
    return send(server, "GET", GRAPH + "&format=nt").text


def tag_of(server, target=GRAPH, **headers):
    return send(server, "HEAD", target, headers=headers).headers["ETag"]


@pytest.mark.parametrize("method", ["PUT", "POST"])
def test_a_resumed_upload_is_refused(server, method):
    refused = write(server, method, SECOND, {"Content-Range": "bytes 100-124/125"})
    assert refused.status == 400 and "Content-Range" in refused.text
    assert content(server) == FIRST


@pytest.mark.parametrize("method", ["PUT", "POST", "DELETE"])
def test_a_write_whose_condition_fails_changes_nothing(server, method):
    tag = tag_of(server)
    for headers in [{"If-None-Match": "*"}, {"If-None-Match": f'"x", W/{tag}'},
                    {"If-Match": '"nope"'}, {"If-Match": f"W/{tag}"}, {"If-Match": tag[1:-1]},
                    {"If-Match": ""}]:
        body = None if method == "DELETE" else SECOND
        assert write(server, method, body, headers).status == 412, headers
    assert (content(server), tag_of(server)) == (FIRST, tag)
    assert write(server, method, body, {"If-Match": f'"x", {tag}'}).status == 204
    assert content(server) != FIRST


def test_conditions_on_a_graph_that_is_missing(server):
    other = f"/store?graph={EX}other"
    assert write(server, "PUT", FIRST, {"If-Match": "*"}, other).status == 412
    assert write(server, "DELETE", None, {"If-Match": "*"}, other).status == 404
    assert write(server, "PUT", FIRST, {"If-None-Match": "*"}, other).status == 201
    assert write(server, "PUT", FIRST, {"If-Match": "*"}, other).status == 204


def test_a_tag_changes_with_its_graph_alone(server):
    graph, dataset = tag_of(server), tag_of(server, "/store")
    update(server, "INSERT DATA { :a :b :c }")
    assert tag_of(server) == graph
    assert update(server, "CLEAR ALL", {"If-Match": dataset}).status == 412
    assert write(server, "POST", SECOND, {"If-Match": dataset}, "/store").status == 412
    now = {"If-Match": tag_of(server, "/store")}
    assert update(server, "INSERT DATA { GRAPH :g { :a :b :c } }", now).status == 204
    assert tag_of(server) != graph


def test_a_tag_of_another_store_never_matches(server, serve):
    twin = serve("--data", DATA, "--allow-update")
    write(twin, "PUT", SECOND)
    assert write(twin, "DELETE", None, {"If-Match": tag_of(server)}).status == 412


def test_each_representation_has_a_tag_that_a_write_accepts(server):
    tags = [tag_of(server), tag_of(server, GRAPH + "&format=nt"),
            tag_of(server, **{"Accept-Encoding": "gzip"})]
    assert len(set(tags)) == 3
    for tag in tags:
        assert write(server, "POST", FIRST, {"If-Match": tag}).status == 204


def test_a_read_is_conditional_too(server):
    zipped = {"Accept-Encoding": "gzip", "Origin": "http://page.example"}
    tag = tag_of(server, **zipped)
    same = send(server, "GET", GRAPH, headers={**zipped, "If-None-Match": tag})
    assert (same.status, same.data, same.headers["ETag"]) == (304, b"", tag)
    assert "Content-Length" not in same.headers
    assert "ETag" in same.headers["Access-Control-Expose-Headers"]
    assert send(server, "GET", GRAPH, headers={"If-None-Match": tag}).status == 200
    assert send(server, "GET", GRAPH, headers={"If-Match": '"nope"'}).status == 412


def test_of_writers_with_one_tag_only_one_wins(server):
    headers = {"If-Match": tag_of(server)}
    with ThreadPoolExecutor(16) as pool:
        statuses = list(pool.map(
            lambda i: write(server, "PUT", f"<a:s> <a:p> <a:{i}> .", headers).status, range(16)))
    assert sorted(statuses) == [204] + [412] * 15
    assert f"<a:{statuses.index(204)}>" in content(server)
