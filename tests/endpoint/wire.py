"""What the endpoint's tests share: some queries on data.ttl, and plain ways to send them."""

import contextlib
import http.client
import json
import socket
import time
from pathlib import Path
from urllib.parse import urlencode

DATA = Path(__file__).with_name("data.ttl")
EX = "http://example.org/"
PREFIX = f"PREFIX : <{EX}> "
TRAILS = "{ :k1 TRAIL (:meets+ AS ?p) ?x }"
LOOK_UP = PREFIX + "SELECT ?x { :ENS :hasName ?x }"
GRAPH = PREFIX + "CONSTRUCT WHERE { :ENS :hasName ?x }"
ENDLESS = PREFIX + "SELECT ?p " + TRAILS
LARGE = ENDLESS + " LIMIT 20000"  # some megabytes
SILENT = PREFIX + "SELECT (COUNT(*) AS ?n) " + TRAILS
GREEDY = ENDLESS + " ORDER BY ?p"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
PATIENCE = 60  # seconds


def connect(server):
    return http.client.HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE)


def send(server, method, target, body=None, headers=None):
    """The response, with its whole body as `data` and as `text`."""
    with contextlib.closing(connect(server)) as connection:
        body = body.encode() if isinstance(body, str) else body
        connection.request(method, target, body, headers or {})
        response = connection.getresponse()
        response.data = response.read()
        response.text = response.data.decode(errors="replace")
        return response


def target(sparql, **parameters):
    return "/sparql?" + urlencode({"query": sparql, **parameters}, doseq=True)


def get(server, sparql, headers=None, **parameters):
    return send(server, "GET", target(sparql, **parameters), headers=headers)


def update(server, sparql, headers=None, path="/update", **parameters):
    form = urlencode({"update": PREFIX + sparql, **parameters})
    return send(server, "POST", path, form, {**FORM, **(headers or {})})


def values(response):
    """The first column of a SPARQL JSON result."""
    assert response.status == 200, response.text
    result = json.loads(response.text)
    return [row[result["head"]["vars"][0]]["value"] for row in result["results"]["bindings"]]


def holds(server, pattern, headers=None):
    return json.loads(get(server, f"{PREFIX} ASK {{ {pattern} }}", headers).text)["boolean"]


def start(server, sparql, **parameters):
    """Sends a query, and returns the connection without reading from it."""
    connection = connect(server)
    connection.request("GET", target(sparql, **parameters))
    return connection


def raw(server, data=b""):
    connection = socket.create_connection(("127.0.0.1", server.port), PATIENCE)
    connection.sendall(data)
    return connection


def read_to_end(connection):
    with connection:
        return b"".join(iter(lambda: connection.recv(1 << 20), b""))


def metrics(server):
    lines = send(server, "GET", "/metrics").text.splitlines()
    samples = (line.removeprefix("pathfinder_").rsplit(" ", 1) for line in lines if line[0] != "#")
    return {name: float(value) for name, value in samples}


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def await_gauges(server, **expected):
    eventually(lambda: expected.items() <= metrics(server).items())
