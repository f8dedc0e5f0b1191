"""/gql: the ways to send a query, and the rules that it shares with /sparql."""

import json
from urllib.parse import unquote, urlencode

import pytest
from wire import DATA, FORM, await_gauges, connect, get, metrics, send, update

JSON = {"Content-Type": "application/json"}
GQL = {"Content-Type": "application/gql"}
ENDLESS = "MATCH p = TRAIL ()-[:meets]->+() RETURN "
BEARER = {"Authorization": "Bearer secret"}


def post(server, query, headers=None, **fields):
    form = urlencode({"query": query, "format": "json-graph", **fields})
    return send(server, "POST", "/gql", form, {**FORM, **(headers or {})})


def by_get(server, query, headers=None, **fields):
    return send(server, "GET", "/gql?" + urlencode({"query": query, **fields}), headers=headers)


def rows_of(response):
    assert response.status == 200, response.text
    return json.loads(response.text)["rows"]


def count(server, label):
    return rows_of(post(server, f"MATCH (n:{label}) RETURN count(n)"))[0][0]


def writes(server, headers=None):
    """The status of a write, sent in each way."""
    text, headers = "CREATE (:Guarded)", headers or {}
    return {post(server, text, headers).status,
            post(server, f"RETURN 1; {text}", headers).status,
            send(server, "POST", "/gql", text, {**GQL, **headers}).status,
            send(server, "POST", "/gql", json.dumps({"query": text}), {**JSON, **headers}).status}


@pytest.fixture(scope="module")
def server(module_serve):
    return module_serve("--data", DATA, "--allow-update", "--cors", "http://page.example")


def test_every_way_of_sending_gives_the_same_rows(server):
    query, given = "RETURN $x, $y", {"x": [1, 2.0, None], "y": "é' //"}
    url, text = "/gql?format=json-graph", json.dumps(given)
    for response in [
        by_get(server, query, parameters=text, format="json-graph"),
        post(server, query, parameters=text),
        send(server, "POST", url, json.dumps({"query": query, "parameters": given}), JSON),
        send(server, "POST", f"{url}&{urlencode({'parameters': text})}", query, GQL),
    ]:
        assert repr(rows_of(response)) == repr([list(given.values())])
        assert response.headers["Content-Type"] == "application/json"


def test_formats_are_negotiated_as_for_sparql(server):
    assert by_get(server, "RETURN 1 AS x", {"Accept": "text/csv"}).text == "x\r\n1\r\n"
    for accept in ["*/*", "application/json"]:
        assert "bindings" in by_get(server, "RETURN 1", {"Accept": accept}).text
    all_but_json = {"Accept": "application/*, application/sparql-results+json;q=0"}
    assert by_get(server, "RETURN 1", all_but_json).text.startswith("<?xml")
    assert "estimated" in by_get(server, "MATCH (n) RETURN n", explain="true").text
    assert send(server, "HEAD", "/gql?query=RETURN+1").status == 200


@pytest.mark.parametrize("body, headers, status, words", [
    ("query=RETURN+$x&parameters=[1]", FORM, 400, "must be a JSON object"),
    ("query=RETURN+$x&parameters={x:1}", FORM, 400, "is no JSON"),
    ('query=RETURN+$x&parameters={"x":' + "[" * 100_000, FORM, 400, "nests more than"),
    ("query=RETURN+$x", FORM, 400, "line 1, column 8"),
    ("update=CREATE+()", FORM, 400, 'takes the parameter "query"'),
    ('{"statement": "RETURN 1"}', JSON, 400, '"statement"'),
    ('{"query": 1}', JSON, 400, '"query"'),
    ('{"query": "RETURN 1", "parameters": 5}', JSON, 400, "must be a JSON object"),
    ("RETURN 1", JSON, 400, "is no JSON"),
    ("RETURN 1", {"Content-Type": "text/plain"}, 415, "application/gql"),
], ids=lambda value: str(value)[:30])
def test_a_bad_request_is_told_what_is_wrong(server, body, headers, status, words):
    response = send(server, "POST", "/gql", body, headers)
    assert response.status == status and words in response.text, response.text


def test_each_language_is_sent_to_its_own_route(server):
    for response in [get(server, "MATCH (n) RETURN n"),
                     send(server, "POST", "/update", "update=CREATE+(n)", FORM)]:
        assert response.status == 400 and "/gql" in response.text
    response = post(server, "SELECT * { ?s ?p ?o }")
    assert response.status == 400 and "SPARQL" in response.text


def test_a_write_gives_its_rows_its_changes_and_its_warnings(server):
    text = "CREATE INDEX FOR (n:Made) ON (n.x); CREATE (n:Made {x: $x}) RETURN n.x"
    response = post(server, text, {"Origin": "http://page.example"}, parameters='{"x": 5}')
    assert rows_of(response) == [[5]]
    assert response.headers["Pathfinder-Changes"] == (
        "nodes-created=1, labels-added=1, properties-set=1")
    assert "Pathfinder-Changes" in response.headers["Access-Control-Expose-Headers"]
    assert "index" in unquote(response.headers["Pathfinder-Warning"])
    assert update(server, "DELETE { ?n ?p 5 } INSERT { ?n ?p 6 } WHERE { ?n ?p 5 }").status == 204
    response = post(server, "MATCH (n:Made {x: 6}) DELETE n")
    assert (response.status, response.text, count(server, "Made")) == (204, "", 0)


def test_a_write_that_is_refused_changes_nothing(server):
    text = "CREATE (n:Refused) RETURN n"
    assert by_get(server, text).status == 400
    assert post(server, text, explain="true").status == 400
    assert post(server, text, format="nonsense").status == 400
    assert post(server, text, {"Accept": "image/png"}, format="").status == 406
    assert post(server, text, {"If-Match": '"other"'}).status == 412
    assert post(server, text, **{"using-graph-uri": "urn:g"}).status == 400
    assert writes(server, {"Origin": "http://other.example"}) == {403}
    assert count(server, "Refused") == count(server, "Guarded") == 0


def test_a_request_may_name_its_graph(server):
    graph = {"default-graph-uri": "urn:g"}
    assert post(server, "CREATE (:Apart)", **graph).status == 204
    assert rows_of(post(server, "MATCH (n) RETURN labels(n)", **graph)) == [[["Apart"]]]
    assert count(server, "Apart") == 0


def test_a_failure_after_the_commit_says_that_the_write_is_done(server):
    response = post(server, r"CREATE (:Done) RETURN '\u0001'", format="xml")
    assert response.text.startswith("the changes are made") and count(server, "Done") == 1


def test_writes_need_leave_and_the_token(serve, tmp_path):
    assert writes(serve("--data", DATA)) == {403}
    (tmp_path / "token").write_text("secret")
    guarded = ("--data", DATA, "--allow-update", "--token-file", tmp_path / "token")
    assert post(serve(*guarded), "RETURN 1").status == 401
    public = serve(*guarded, "--public-reads")
    assert writes(public) == {401} and count(public, "Guarded") == 0
    assert writes(public, BEARER) == {204} and count(public, "Guarded") == 4


def test_a_slow_reader_of_a_write_holds_up_no_other_write(serve):
    server = serve("--data", DATA, "--allow-update")
    connection = connect(server)
    connection.request("POST", "/gql", f"CREATE (:Slow) WITH '{'x' * 1000}' AS text "
                                       "UNWIND range(1, 30000) AS i RETURN text, i", GQL)
    assert connection.getresponse().status == 200
    assert post(server, "CREATE (:Slow)").status == 204 and count(server, "Slow") == 2
    connection.close()


def test_limits_metrics_and_the_log_cover_it(serve):
    server = serve("--data", DATA, "--memory", "64M", "--allow-update")
    assert post(server, ENDLESS + "count(DISTINCT length(p))", timeout=0.2).status == 504
    assert post(server, ENDLESS + "collect(p)").status == 507
    assert post(server, f"CREATE (:Late) WITH 1 AS x {ENDLESS} collect(p)").status == 507
    assert count(server, "Late") == 0
    await_gauges(server, memory_used_bytes=0)
    assert metrics(server)['http_requests_total{route="/gql",code="504"}'] == 1
    server.stop()
    assert "POST /gql 504" in server.log() and "TRAIL" not in server.log()
