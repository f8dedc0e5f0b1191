"""The fixed cost of a query: a look-up beside /health, and parsing time as queries grow."""

import contextlib
import re
import socket
import statistics
import time
import urllib.parse
from collections.abc import Callable

from wdbench import BenchmarkError, processes, tables
from wdbench.bench import BASELINE, Bench
from wdbench.client import Client
from wdbench.engines.pathfinder import Server
from wdbench.graphs import EXAMPLE
from wdbench.timing_tables import OVER_BASELINE, over_baseline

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
    with contextlib.ExitStack() as running:
        servers = [running.enter_context(build.serve(build.store(bench.social)))
                   for build in bench.builds.values()]
        markdown = _look_ups(bench, servers) + "\n" + _parsing(bench, servers)
    return markdown


def _look_ups(bench: Bench, servers: list[Server]) -> str:
    targets = ["/sparql?query=" + urllib.parse.quote(
        f"SELECT ?x {{ {person} <{EXAMPLE}follows> ?x }} LIMIT 1")
        for person in bench.social.sample_nodes(bench.work, _LOOK_UPS)]
    rows = []
    with contextlib.ExitStack() as stack:
        connections = [stack.enter_context(
            socket.create_connection((processes.LOOPBACK, server.port), bench.timeout))
            for server in servers]
        for name in ("first run", "warm"):
            trips = [[[_round_trip(connection, route) for route in ("/health", target)]
                      for connection in connections] for target in targets]
            rows += _rows(name, [[1e6 * statistics.median(seconds) for seconds in zip(*pairs)]
                                 for pairs in zip(*trips)])
    return tables.table([f"Median of {_LOOK_UPS:,} on one connection, µs", "`/health`",
                         "One triple, another each time"], rows)


def _rows(name: str, costs: list[list[float]]) -> list[list[str]]:
    """Our costs, and below them the baseline's and the ratios, if `costs` has a second list."""
    ours, *others = costs
    rows = [[name, *map(tables.figure, ours)]]
    for theirs in others:
        rows += [[f"{name}: {BASELINE}", *map(tables.figure, theirs)],
                 [f"{name}: {OVER_BASELINE.lower()}", *map(over_baseline, ours, theirs)]]
    return rows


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


def _parsing(bench: Bench, servers: list[Server]) -> str:
    def cost(client: Client, pattern: str) -> float:
        query = f"PREFIX : <{EXAMPLE}> SELECT * {{ {pattern} }} LIMIT 0"
        return 1000 * min(client.query(query, bench.timeout).checked().seconds
                          for _ in range(_RUNS * bench.repeats))

    clients = [Client(server.url()) for server in servers]
    rows = []
    for name, make in _GROWING.items():
        rows += _rows(name, [[cost(client, make(n)) for n in _SIZES] for client in clients])
    return tables.table(["Send, parse and plan, ms", *(f"n = {n:,}" for n in _SIZES)], rows)


def _join(separator: str, template: str, n: int) -> str:
    return separator.join(map(template.format, range(n)))
