"""Who may read and write: the defaults, tokens, other sites' pages, and other servers."""

import base64

import pytest
from wire import DATA, LOOK_UP, get, holds, send, update, values

TOKEN = "s3cr:et"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
INSERT = "INSERT DATA { :a :b :c }"
TRIPLE = "<http://example.org/a> <http://example.org/b> <http://example.org/c> ."
TURTLE = {"Content-Type": "text/turtle"}


def basic(pair):
    return {"Authorization": "basic " + base64.b64encode(pair.encode()).decode()}


def writes(server, headers):
    """The status of every kind of write."""
    direct = {**headers, "Content-Type": "application/sparql-update"}
    return {update(server, INSERT, headers).status,
            update(server, INSERT, headers, path="/sparql").status,
            send(server, "POST", "/sparql", f"INSERT DATA {{ {TRIPLE} }}", direct).status,
            *(send(server, method, "/store?default", TRIPLE, {**headers, **TURTLE}).status
              for method in ("DELETE", "PUT", "POST"))}


@pytest.fixture
def token_file(tmp_path):
    (tmp_path / "token").write_bytes(f"\ufeff{TOKEN}\r\n".encode())
    return tmp_path / "token"


@pytest.fixture(scope="module")
def writable(module_serve):
    return module_serve("--data", DATA, "--allow-update", "--allow-host", "proxy.example")


def test_by_default_nothing_can_be_written(serve):
    server = serve("--data", DATA)
    assert writes(server, {}) == {403}
    assert "--allow-update" in update(server, INSERT).text
    assert not holds(server, TRIPLE)


def test_requests_to_other_servers_need_allow_remote(serve, writable):
    other = serve("--data", DATA)
    service = f"SELECT ?x {{ SERVICE <{other.sparql}> {{ ?s <http://example.org/hasName> ?x }} }}"
    load = f"LOAD <{other.url}/store?default> INTO GRAPH :copy"
    assert (get(writable, service).status, update(writable, load).status) == (403, 403)
    assert "/sparql 200" not in other.log() and "/store" not in other.log()
    allowed = serve("--data", DATA, "--allow-update", "--allow-remote", other.url)
    assert values(get(allowed, service)) == ["ENS Paris"]
    assert update(allowed, load).status == 204 and holds(allowed, "GRAPH :copy { :ENS ?p ?o }")


def test_load_never_reads_the_servers_files(writable):
    assert update(writable, f"LOAD <{DATA.as_uri()}> INTO GRAPH :stolen").status == 403
    update(writable, f"LOAD SILENT <{DATA.as_uri()}> INTO GRAPH :stolen")
    assert not holds(writable, "GRAPH :stolen { ?s ?p ?o }")


def test_a_token_guards_all_but_health_and_the_consoles_files(serve, token_file):
    server = serve("--data", DATA, "--allow-update", "--token-file", token_file)
    for headers in ({}, {"Authorization": "Bearer"}, {"Authorization": f"Bearer {TOKEN}x"},
                    {"Authorization": f"Basic {TOKEN}"}, basic(f"{TOKEN}:"), basic("me:s3cr")):
        reads = {send(server, "GET", path, headers=headers).status
                 for path in ("/sparql", "/sparql?query=ASK{}", "/store?default", "/metrics")}
        assert reads | writes(server, headers) == {401}
    assert not holds(server, TRIPLE, BEARER)
    challenges = get(server, LOOK_UP).headers.get_all("WWW-Authenticate")
    assert [challenge.split()[0] for challenge in challenges] == ["Basic", "Bearer"]
    assert [send(server, "GET", path).status for path in ("/health", "/")] == [200, 200]
    for headers in (BEARER, basic(f":{TOKEN}"), basic(f"anyone:{TOKEN}")):
        assert writes(server, headers) == {204} and holds(server, TRIPLE, headers)


def test_public_reads_leave_the_token_to_writes(serve, token_file):
    server = serve("--data", DATA, "--allow-update", "--token-file", token_file, "--public-reads")
    assert writes(server, {}) == {401} and not holds(server, TRIPLE)
    assert writes(server, BEARER) == {204}


def test_the_log_holds_no_secret(serve, token_file):
    server = serve("--data", DATA, "--token-file", token_file)
    get(server, "ASK { ?s ?p 'hidden' ", BEARER, access_token="hidden")
    send(server, "GET", "http://me:hidden@localhost/sparql", headers={"Host": "localhost"})
    server.stop()
    assert server.log().count(" GET /sparql 400 ") == 2
    assert "hidden" not in server.log() and TOKEN not in server.log()


@pytest.mark.parametrize("flags, words", [
    (["--allow-update", "--host", "0.0.0.0"], "--token-file"),
    (["--allow-update", "--cors", "*"], "--token-file"),
    (["--cors", "example.org/page"], "https://example.org"),
    (["--token-file", "/dev/null"], "must hold a token"),
])
def test_unsafe_settings_are_refused_at_the_start(pathfinder, flags, words):
    assert words in pathfinder("serve", "--data", DATA, "--port", 0, *flags, status=2).stderr


@pytest.mark.parametrize("headers", [
    {"Origin": "https://other.example"},
    {"Origin": "null"},
    {"Origin": "http://127.0.0.1:1"},
    {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"},
    {"Host": "rebound.example", "Sec-Fetch-Site": "same-origin"},
    {"Host": "localhost.rebound.example:7284", "Origin": "http://localhost.rebound.example:7284"},
    {"Host": "127.0.0.1.rebound.example"},
])
def test_another_sites_page_can_neither_read_nor_write(writable, headers):
    response = get(writable, LOOK_UP, headers)
    assert response.status == 403 and "Access-Control-Allow-Origin" not in response.headers
    assert writes(writable, headers) == {403} and not holds(writable, TRIPLE)


@pytest.mark.parametrize("headers", [
    {"Host": "localhost:8080", "Origin": "http://localhost:8080"},
    {"Host": "[::1]:7284"},
    {"Origin": "https://proxy.example", "Sec-Fetch-Site": "same-origin"},
    {"Host": "Proxy.example", "Origin": "https://proxy.example"},
    {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},
])
def test_our_own_page_and_a_followed_link_can_read(writable, headers):
    assert values(get(writable, LOOK_UP, headers)) == ["ENS Paris"]


def test_cors_opens_the_server_to_the_named_origin_only(serve, token_file):
    server = serve("--data", DATA, "--cors", "https://App.example:443/", "--token-file", token_file)
    origin = {"Origin": "https://app.example"}
    preflight = send(server, "OPTIONS", "/sparql", headers=origin)
    assert preflight.status == 204
    assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
    answer, error = get(server, LOOK_UP, {**origin, **BEARER}), get(server, LOOK_UP, origin)
    assert (answer.status, error.status) == (200, 401)
    for response in (preflight, answer, error):
        assert response.headers["Access-Control-Allow-Origin"] == "https://app.example"
    assert get(server, LOOK_UP, {"Origin": "http://app.example", **BEARER}).status == 403
