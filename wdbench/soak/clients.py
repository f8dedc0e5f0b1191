"""The kinds of client. Each call is one visit, and returns how it went or raises WrongAnswer."""

import http.client
import math
import random
import socket
import struct
import time
import urllib.parse
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus

from wdbench import processes
from wdbench.graphs import EXAMPLE
from wdbench.soak.graph import FOLLOWS, REACH, Ring, nodes_of

_PATIENCE = 120
_ENDLESS_SECONDS = 2
_FORM = {"Content-Type": "application/x-www-form-urlencoded"}
_LIMITS = (HTTPStatus.SERVICE_UNAVAILABLE, HTTPStatus.GATEWAY_TIMEOUT,
           HTTPStatus.INSUFFICIENT_STORAGE)


class WrongAnswer(Exception):
    pass


def _expect(condition: bool, what: object) -> None:
    if not condition:
        raise WrongAnswer(str(what)[:300])


class Client:
    """Keeps one connection, and opens another when that has ended."""

    def __init__(self, port: int, ring: Ring, number: int) -> None:
        self.connection = http.client.HTTPConnection(processes.LOOPBACK, port, timeout=_PATIENCE)
        self.chance = random.Random(number)
        self._ring = ring
        self._own_node = f"<{EXAMPLE}client{number}>"

    def look_up(self) -> str:
        number = self._any_number()
        rows = self._rows(f"SELECT ?x {{ {self._ring.node(number)} {FOLLOWS} ?x }}")
        _expect(sorted(rows) == sorted(self._ring.followed_by(number)), rows)
        return "right"

    def shortest_path(self) -> str:
        number, distance = self._any_number(), self.chance.randrange(1, 200)
        start, end = self._ring.node(number), self._ring.node(number + distance)
        nodes = self._shortest(start, end)
        _expect((nodes[0], nodes[-1], len(nodes) - 1) == (start, end, math.ceil(distance / REACH))
                and self._ring.is_trail(nodes), nodes)
        return "right"

    def update(self) -> str:
        """Moves this client's one edge into the ring, and at once walks over it."""
        number = self._any_number()
        entry, end = self._ring.node(number), self._ring.node(number + REACH)
        edge = f"{self._own_node} {FOLLOWS}"
        self._send(update=f"DELETE WHERE {{ {edge} ?x }}; INSERT DATA {{ {edge} {entry} }}")
        response = self.connection.getresponse()
        message = response.read()
        _expect(response.status == HTTPStatus.NO_CONTENT, message)
        rows = self._rows(f"SELECT ?x {{ {edge} ?x }}")
        nodes = self._shortest(self._own_node, end)
        _expect(rows == [entry] and nodes == [self._own_node, entry, end], (rows, nodes))
        return "right"

    def enumerate(self) -> str:
        """Reads an answer that has no end, slowly. It must never look complete."""
        self._send(query=f"SELECT ?p {self._trails()}", timeout=_ENDLESS_SECONDS)
        response = self.connection.getresponse()
        if response.status != HTTPStatus.OK:
            return self._refusal(response)
        try:
            while piece := response.read(1 << 19):
                for row in piece.decode().split("\n")[1:-1][:3]:
                    _expect(self._ring.is_trail(nodes_of(row)), row)
                time.sleep(0.1)
        except http.client.IncompleteRead:
            self.connection.close()
            return "cut off"
        raise WrongAnswer("an endless answer ended")

    def hoard(self) -> str:
        """Sorts an answer that has no end."""
        self._send(query=f"SELECT ?p {self._trails()} ORDER BY ?p", timeout=5 * _ENDLESS_SECONDS)
        return self._refusal(self.connection.getresponse())

    def drop(self) -> str:
        """Starts endless work, silent or writing, and leaves with a close or a reset."""
        projection = self.chance.choice(["?p", "(COUNT(*) AS ?n)"])
        self._send(query=f"SELECT {projection} {self._trails()}")
        time.sleep(self.chance.uniform(0, 0.3))
        reset = struct.pack("ii", self.chance.randrange(2), 0)
        self.connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, reset)
        self.connection.close()
        return "dropped"

    def _any_number(self) -> int:
        return self.chance.randrange(self._ring.size)

    def _trails(self) -> str:
        return f"{{ {self._ring.node(self._any_number())} TRAIL ({FOLLOWS}{{1,40}} AS ?p) ?x }}"

    def _send(self, **parameters: object) -> None:
        self.connection.request("POST", "/sparql?format=tsv", urllib.parse.urlencode(parameters),
                                _FORM)

    def _rows(self, query: str) -> list[str]:
        self._send(query=query)
        response = self.connection.getresponse()
        text = response.read().decode()
        _expect(response.status == HTTPStatus.OK, f"{response.status} {text}")
        return text.splitlines()[1:]

    def _shortest(self, start: str, end: str) -> list[str]:
        rows = self._rows(f"SELECT ?p {{ {start} ANY SHORTEST ({FOLLOWS}+ AS ?p) {end} }}")
        _expect(len(rows) == 1, rows)
        return nodes_of(rows[0])

    def _refusal(self, response: http.client.HTTPResponse) -> str:
        _expect(response.status in _LIMITS, f"{response.status} {response.read(200)!r}")
        response.read()
        return f"status {response.status}"


@dataclass(frozen=True)
class Kind:
    name: str
    clients: int
    pause: float  # the mean of the seconds between two visits
    visit: Callable[[Client], str]


LOOK_UPS = Kind("look-up", 32, 0.2, Client.look_up)
KINDS = (
    LOOK_UPS,
    Kind("shortest path", 8, 0.5, Client.shortest_path),
    Kind("update, then a path over it", 6, 0.5, Client.update),
    Kind("endless enumeration", 8, 2, Client.enumerate),
    Kind("endless sort", 2, 10, Client.hoard),
    Kind("dropped connection", 8, 4, Client.drop),
)
