"""The fixed cost of a query: a look-up beside /health, and parsing time as queries grow."""

import re
import socket
import statistics
import time
import urllib.parse
from collections.abc import Callable

from wdbench import BenchmarkError, processes, tables
from wdbench.bench import Bench
from wdbench.client import Client
from wdbench.graphs import EXAMPLE

_LOOK_UPS = 2000
_RUNS = 5
_SIZES = (10, 100, 1000)
_GROWING: dict[str, Callable[[int], str]] = {
    "100 n rows of VALUES": lambda n: f"VALUES ?x {{ {_join(' ', ':n{}', 100 * n)} }}",
    "n branches of UNION": lambda n: _join(" UNION ", "{{ :n{} :follows ?x }}", n),
    "n operands of ||": lambda n: f"?x :p ?y FILTER({_join(' || ', '?y = {} + ?x', n)})",
    "n alternatives in a path": lambda n: f":n0 ({_join('|', ':p{}', n)})+ ?x",
}


def run(bench: Bench) -> str:
    with bench.pathfinder.serve(bench.pathfinder.store(bench.social)) as server:
        return _look_ups(bench, server.port) + "\n" + _parsing(Client(server.url()), bench.timeout)


def _look_ups(bench: Bench, port: int) -> str:
    targets = ["/sparql?query=" + urllib.parse.quote(
        f"SELECT ?x {{ {person} <{EXAMPLE}follows> ?x }} LIMIT 1")
        for person in bench.social.sample_nodes(bench.work, _LOOK_UPS)]
    rows = []
    with socket.create_connection((processes.LOOPBACK, port), bench.timeout) as connection:
        for name in ("first run", "warm"):
            pairs = [(_round_trip(connection, "/health"), _round_trip(connection, target))
                     for target in targets]
            rows.append([name, *(tables.figure(1e6 * statistics.median(seconds))
                                 for seconds in zip(*pairs))])
    return tables.table([f"Median of {_LOOK_UPS:,} on one connection, µs", "`/health`",
                         "One triple, another each time"], rows)


def _round_trip(connection: socket.socket, target: str) -> float:
    """On a bare socket, since http.client takes longer than the server does."""
    request = f"GET {target} HTTP/1.1\r\nHost: {processes.LOOPBACK}\r\n\r\n".encode()
    reply = b""
    start = end = time.perf_counter()
    connection.sendall(request)
    while not _is_whole(reply):
        received = connection.recv(1 << 16)
        end = time.perf_counter()
        reply += received
        if not received or not reply.startswith(b"HTTP/1.1 200"):
            raise BenchmarkError(f"GET {target} failed: {reply!r}")
    return end - start


def _is_whole(reply: bytes) -> bool:
    head, blank_line, body = reply.partition(b"\r\n\r\n")
    length = re.search(rb"(?i)content-length: *(\d+)", head)
    return bool(blank_line) and (len(body) >= int(length[1]) if length
                                 else body.endswith(b"0\r\n\r\n"))


def _parsing(client: Client, timeout: float) -> str:
    def cost(pattern: str) -> str:
        query = f"PREFIX : <{EXAMPLE}> SELECT * {{ {pattern} }} LIMIT 0"
        return tables.milliseconds(min(client.query(query, timeout).checked().seconds
                                       for _ in range(_RUNS)))

    return tables.table(["Send, parse and plan, ms", *(f"n = {n:,}" for n in _SIZES)],
                        ([name, *(cost(make(n)) for n in _SIZES)]
                         for name, make in _GROWING.items()))


def _join(separator: str, template: str, n: int) -> str:
    return separator.join(map(template.format, range(n)))
