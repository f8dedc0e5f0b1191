"""SERVICE and LOAD against servers on loopback."""

import bz2
import gzip
import json
import threading
import urllib.error
import urllib.parse
import urllib.request
import zlib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

ANSWER = json.dumps({
    "head": {"vars": ["x"]},
    "results": {"bindings": [{"x": {"type": "literal", "value": "remote"}}]},
}).encode()
TRIPLES = b"".join(b"<urn:s> <urn:p> <urn:%d> .\n" % i for i in range(1000))
GZIP = {"Content-Encoding": "gzip"}


def unfinished(data):
    """In gzip that stops cleanly after `data`, with no end and no trailer."""
    packer = zlib.compressobj(wbits=31)
    return packer.compress(data) + packer.flush(zlib.Z_FULL_FLUSH)


def partial_replies(body):
    return {
        "206": (206, {}, body),
        "range": (200, {"Content-Range": f"bytes 0-{len(body) - 1}/{2 * len(body)}"}, body),
        "rows": (200, {"X-SPARQL-MaxRows": 1000}, body),
        "state": (200, {"X-SQL-State": "S1TAT", "X-SQL-Message": "RC...: incomplete"}, body),
        "unfinished": (200, GZIP, unfinished(body)),
        "trailer": (200, GZIP, gzip.compress(body)[:-8]),
    }


PARTIAL = [("206", "status 206"), ("range", "Content-Range: bytes 0-"),
           ("rows", "X-SPARQL-MaxRows: 1000"),
           ("state", "S1TAT RC...: incomplete"), ("unfinished", "ends too soon"),
           ("trailer", "ends too soon")]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.seen.append((self.path, urllib.parse.parse_qs(form).get("query")))
        name = self.path.rsplit("/", 1)[1]
        if name == "silence":
            self.server.closing.wait()
            return
        status, headers, body = {
            "sparql": (200, {}, ANSWER),
            "moved": (301, {"Location": "sparql"}, b""),
            "away": (302, {"Location": "/closed/sparql"}, b""),
            "loop": (307, {"Location": "loop"}, b""),
            "broken": (500, {}, b"out of order\n"),
            "cut": (200, {"Content-Length": len(ANSWER) + 1}, ANSWER),
            "busy": (503, GZIP, gzip.compress(b"come back later")),
            "zipped": (200, GZIP, gzip.compress(ANSWER)),
            "deflated": (200, {"Content-Encoding": "deflate"}, zlib.compress(ANSWER)),
            "a.nt.gz": (200, {"Content-Type": "application/gzip"}, gzip.compress(TRIPLES)),
            "twice.nt.gz": (200, GZIP, gzip.compress(gzip.compress(TRIPLES))),
            "a.bz2": (200, {}, bz2.compress(TRIPLES)),
            "cut.nt.gz": (200, {}, unfinished(TRIPLES)),
            "huge.nt.gz": (200, {}, self.server.huge),
            **partial_replies(ANSWER if form else TRIPLES),
            "page": (200, {}, b"<html></html>"),
            "huge": (200, {"Content-Encoding": "gzip"}, self.server.huge),
            "data": (200, {"Content-Type": "text/turtle; charset=utf-8"}, b"<s> <urn:p> 1 ."),
        }[name]
        self.send_response(status)
        for header, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(header, str(value))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def running_mock():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.closing = threading.Event()
        server.huge = gzip.compress(b" " * 80_000_000, compresslevel=1)
        server.url = f"http://127.0.0.1:{server.server_port}/open"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def mock(running_mock):
    running_mock.seen = []
    return running_mock


@pytest.fixture
def data(tmp_path):
    path = tmp_path / "data.ttl"
    path.write_text("<urn:a> <urn:p> <urn:b> . <urn:b> <urn:p> <urn:c> .")
    return path


@pytest.fixture
def call(pathfinder, mock, data):
    def run(name, *flags, silent="", status=0, allowed=True):
        query = f"SELECT ?x {{ SERVICE {silent} <{mock.url}/{name}> {{ ?x ?p 'a&b+c' }} }}"
        allow = ["--allow-remote", mock.url] if allowed else []
        return pathfinder("query", "--data", data, "--format", "tsv", *allow, *flags, query,
                          status=status)
    return run


def test_nothing_is_sent_without_permission(call, mock):
    assert "--allow-remote" in call("sparql", allowed=False, status=1).stderr
    assert mock.seen == []


def test_the_query_follows_an_allowed_redirect(call, mock):
    assert call("moved").stdout == '?x\n"remote"\n'
    assert mock.seen[-1] == ("/open/sparql", ["SELECT * WHERE { ?x ?p 'a&b+c' }"])


def test_a_very_long_pattern_is_sent_whole(pathfinder, mock, data):
    pattern = "{ ?x ?p '" + "&" * 9_000_000 + "' }"
    pathfinder("query", "--data", data, "--allow-remote", mock.url, "--file", "-",
               stdin=f"SELECT ?x {{ SERVICE <{mock.url}/sparql> {pattern} }}")
    assert mock.seen == [("/open/sparql", [f"SELECT * WHERE {pattern}"])]


def test_a_redirect_needs_permission_too(call, mock):
    assert "/closed/sparql> are not allowed" in call("away", status=1).stderr
    assert [path for path, _ in mock.seen] == ["/open/away"]


@pytest.mark.parametrize("name, cause", [
    ("broken", "status 500 (out of order)"),
    ("loop", "redirects too many times"),
    ("cut", "failed"),
    ("page", "no SPARQL results"),
    ("busy", "status 503 (come back later)"),
    *PARTIAL,
])
def test_a_failure_is_reported_unless_silent(call, name, cause):
    assert cause in call(name, status=1).stderr
    assert call(name, silent="SILENT").stdout == "?x\n\n"


def test_limits_hold_even_when_silent(call):
    assert "time" in call("silence", "--timeout", "0.2", silent="SILENT", status=3).stderr
    assert "memory" in call("huge", "--memory", "64M", silent="SILENT", status=3).stderr


def test_a_second_pathfinder_returns_paths(pathfinder, serve, data):
    url = serve("--data", data).sparql
    query = f"""SELECT (path:length(?p) AS ?n) {{
        SERVICE <{url}> {{ <urn:a> ANY SHORTEST (<urn:p>+ AS ?p) <urn:c> }} }}"""
    done = pathfinder("query", "--data", data, "--format", "tsv", "--allow-remote", url, query)
    assert done.stdout == "?n\n2\n"


def test_load_needs_permission_and_resolves_against_the_url(pathfinder, db, mock):
    request = f"LOAD <{mock.url}/data>"
    pathfinder("update", "--db", db, request, status=1)
    assert mock.seen == []
    pathfinder("update", "--db", db, "--allow-remote", mock.url, request)
    assert pathfinder("dump", "--db", db).stdout.startswith(f"<{mock.url}/s> <urn:p> ")


def test_a_prefix_that_is_no_url_is_bad_usage(pathfinder, data):
    done = pathfinder("query", "--data", data, "--allow-remote", "localhost", "ASK {}", status=2)
    assert "http or https URL" in done.stderr


@pytest.mark.parametrize("name", ["zipped", "deflated"])
def test_a_compressed_answer_is_read(call, name):
    assert call(name).stdout == '?x\n"remote"\n'


@pytest.mark.parametrize("name, cause", [*PARTIAL, ("cut.nt.gz", "ends too soon")])
def test_load_commits_no_part_of_a_document(pathfinder, db, mock, name, cause):
    update = ["update", "--db", db, "--allow-remote", mock.url]
    assert cause in pathfinder(*update, f"LOAD <{mock.url}/{name}>", status=1).stderr
    pathfinder(*update, f"LOAD SILENT <{mock.url}/{name}>")
    assert pathfinder("dump", "--db", db).stdout == ""


@pytest.mark.parametrize("name", ["a.nt.gz", "twice.nt.gz", "a.bz2"])
def test_load_reads_a_compressed_file(pathfinder, db, mock, name):
    pathfinder("update", "--db", db, "--allow-remote", mock.url, f"LOAD <{mock.url}/{name}>")
    assert pathfinder("dump", "--db", db).stdout.count("\n") == 1000


def test_load_unpacks_within_the_memory_limit(pathfinder, db, mock):
    pathfinder("update", "--db", db, "--allow-remote", mock.url, "--memory", "64M",
               f"LOAD <{mock.url}/huge.nt.gz>", status=3)


@pytest.mark.parametrize("field, text", [
    ("query", "ASK { SERVICE <%s/busy> {} }"), ("query", "ASK { SERVICE <%s/page> {} }"),
    ("update", "LOAD <%s/busy>"), ("update", "LOAD <%s/cut.nt.gz>"),
])
def test_the_failure_of_another_server_is_a_bad_gateway(serve, mock, data, field, text):
    server = serve("--data", data, "--allow-update", "--allow-remote", mock.url)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="502"):
        direct.open(server.sparql, urllib.parse.urlencode({field: text % mock.url}).encode())
