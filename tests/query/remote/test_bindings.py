"""SERVICE sends what it knows as VALUES. The other side is a pathfinder behind a cap on rows."""

import json
import threading
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import pytest

PREFIX = "PREFIX : <http://example.org/> "
TRICKY = r"""'a"b\\c\n', "\\u0022", "x"@en, 1.50, <urn:\u007C>"""
LOCAL = PREFIX + "".join(
    f":n{i} a :Mine ; :group {i % 3} . :m{i} a :Link ; :same :n{i} . " for i in range(600)) + f"""
    [] a :Mine . :n0 :alias :n1 . :tricky :is {TRICKY} ."""
REMOTE = PREFIX + "".join(f":n{i} :value {i} ; :note [] . " for i in range(0, 6000, 2)) + f"""
    :n0 :owner _:one . :n599 :owner _:one . :tricky :was {TRICKY} .
    :n0 :many {", ".join(map(str, range(1500)))} ."""


class Capped(BaseHTTPRequestHandler):
    """/50 has a cap of 50 rows, and /quiet50 does not say so. /old400 refuses VALUES with that
    status, /short takes only short requests, and /once fails after its first answer."""

    def do_POST(self):
        form = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.seen.append(parse_qs(form.decode())["query"][0])
        if self.path.startswith("/old") and "VALUES" in self.server.seen[-1]:
            return self.send_error(int(self.path.removeprefix("/old")))
        if self.path == "/short" and len(form) > 4000:
            return self.send_error(414)
        if self.path == "/once" and len(self.server.seen) > 1:
            return self.send_error(503)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        answer = json.load(direct.open(self.server.behind, form))
        digits = self.path[1:].removeprefix("quiet")
        cap = int(digits) if digits.isdigit() else 10 ** 9
        self.send_response(200)
        if len(answer["results"]["bindings"]) >= cap:
            del answer["results"]["bindings"][cap:]
            if "quiet" not in self.path:
                self.send_header("X-SPARQL-MaxRows", str(cap))
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    def log_message(self, *_):
        pass


class Federation:
    def __init__(self, pathfinder, db, proxy):
        self.pathfinder, self.db, self.proxy = pathfinder, db, proxy
        self.url = f"http://127.0.0.1:{proxy.server_port}"

    def run(self, query, path="1000", status=0):
        """The rows, with <there> for the endpoint. Sets `sent` and `stderr`."""
        self.sent = self.proxy.seen = []
        done = self.pathfinder("query", "--db", self.db, "--format", "tsv", "--allow-remote",
                               self.url, PREFIX + query.replace("<there>", f"<{self.url}/{path}>"),
                               status=status)
        self.stderr = done.stderr
        return done.stdout.splitlines()[1:]


@pytest.fixture(scope="module")
def federation(pathfinder, module_serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("federation")
    for name, text in [("local", LOCAL), ("remote", REMOTE)]:
        pathfinder("load", "--db", folder / name, "--format", "ttl", "-", stdin=text)
    with ThreadingHTTPServer(("127.0.0.1", 0), Capped) as proxy:
        proxy.behind = module_serve("--db", folder / "remote").sparql
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield Federation(pathfinder, folder / "local", proxy)
        proxy.shutdown()


VALUE = "SERVICE <there> { ?x :value ?v }"


def count(pattern):
    return f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}"


@pytest.mark.parametrize("pattern, rows", [
    (f"?x a :Mine {VALUE}", 300),
    (f"{VALUE} ?x a :Mine", 300),
    (f"?x a :Mine VALUES ?twice {{ 1 2 }} {VALUE}", 600),
    (f"?x a :Mine OPTIONAL {{ {VALUE} }} FILTER(!BOUND(?v))", 301),
    (f"?x a :Mine FILTER NOT EXISTS {{ {VALUE} }}", 301),
    (f"?x a :Mine MINUS {{ {VALUE} }}", 301),
    (f"?x a :Mine {{ {VALUE} }} UNION {{ ?x :alias ?v }}", 301),
    (f"?m a :Link OPTIONAL {{ ?m :same ?x {VALUE} }} FILTER(BOUND(?v))", 300),
    (f"VALUES ?at {{ <there> }} ?x a :Mine {VALUE.replace('<there>', '?at')}", 300),
])
def test_bindings_go_in_batches_and_keep_the_answer_under_a_cap(federation, pattern, rows):
    assert federation.run(count(pattern)) == [str(rows)]
    assert len(federation.sent) == 3
    assert all("VALUES ( ?x )" in query and "_:" not in query for query in federation.sent)
    assert federation.stderr == ""


@pytest.mark.parametrize("path", ["50", "short"])
def test_a_batch_that_meets_a_cap_is_split(federation, path):
    assert federation.run(count(f"?x a :Mine {VALUE}"), path=path) == ["300"]


@pytest.mark.parametrize("pattern", [VALUE, "?x a :Mine SERVICE <there> { ?x :many ?v }"])
def test_what_cannot_be_split_fails(federation, pattern):
    federation.run(count(pattern), status=1)
    assert "X-SPARQL-MaxRows" in federation.stderr


def test_the_pattern_does_not_see_the_bindings(federation):
    unseen = "SERVICE <there> { ?x :value ?v FILTER(!BOUND(?g)) }"
    assert federation.run(count(f"?x :group ?g {unseen}")) == ["300"]
    optional = "SERVICE <there> { :n0 :owner [] OPTIONAL { :n2 :value ?g } }"
    assert federation.run(count(f"?x :group ?g {optional}")) == ["200"]


def test_rows_that_leave_a_variable_unbound_get_each_solution_once(federation):
    rows = "VALUES (?x ?v) { (:n2 2) (:n2 UNDEF) (UNDEF 2) (:n2 4) }"
    assert federation.run(count(f"{rows} {VALUE}")) == ["3"]


def test_any_term_is_matched(federation):
    assert federation.run(count(":tricky :is ?o SERVICE <there> { ?s :was ?o }")) == ["5"]
    assert len(federation.sent) == 1 and r'"\\\u00750022"' in federation.sent[0]


def test_a_remote_blank_node_stays_one_node(federation):
    query = "SELECT (COUNT(DISTINCT ?o) AS ?n) { ?x a :Mine SERVICE <there> { ?x :owner ?o } }"
    assert (federation.run(query), federation.stderr) == (["1"], "")
    federation.run(query, path="2")
    assert "blank nodes came in several replies" in federation.stderr


@pytest.mark.parametrize("status", [400, 500])
def test_an_endpoint_without_values_gets_the_pattern_alone(federation, status):
    assert federation.run(count(f"?x a :Mine {VALUE}"), path=f"old{status}") == ["300"]
    assert len(federation.sent) == 2


ROW_BY_ROW = f"?m a :Link FILTER EXISTS {{ ?m :same ?x {VALUE} }}"


def test_a_request_for_each_row_gives_way_to_one_for_all(federation):
    assert federation.run(count(ROW_BY_ROW), path="none") == ["300"]
    assert len(federation.sent) == 10


@pytest.mark.parametrize("pattern", [ROW_BY_ROW, "?x a :Mine SERVICE <there> { ?x :note ?b }"])
def test_an_answer_that_is_cut_without_a_word_does_not_replace_the_batches(federation, pattern):
    assert federation.run(count(pattern), path="quiet200") == ["300"]


def test_silent_does_not_hide_that_only_some_rows_were_answered(federation):
    federation.run(count("?x a :Mine SERVICE SILENT <there> { ?x :value ?v }"), path="once")
    assert "failed after it had answered" in federation.stderr
    assert len(federation.sent) == 2
