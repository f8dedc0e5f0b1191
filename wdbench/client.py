"""A SPARQL protocol client that times whole replies and tells failures apart."""

import contextlib
import http.client
import mmap
import socket
import threading
import time
import urllib.parse
from collections.abc import Iterator

from wdbench import BenchmarkError, answers, rows
from wdbench.outcome import Outcome, Status

_BUFFER_BYTES = 64 << 20
_DETAIL_BYTES = 300
_TIMEOUT_STATUSES = (http.HTTPStatus.REQUEST_TIMEOUT, http.HTTPStatus.GATEWAY_TIMEOUT)


class Client:
    """Sends one query at a time, each on a new connection.

    The clock runs from the first byte sent to the last byte received. Counting rows is left out.
    """

    def __init__(self, url: str, media_type: str = rows.TSV, keeps_values: bool = False) -> None:
        """With `keeps_values`, which needs JSON, an outcome has the answer itself."""
        self.url = url
        self._keeps_values = keeps_values
        parts = urllib.parse.urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username:
            raise BenchmarkError("an endpoint is a URL such as http://127.0.0.1:7284/sparql, "
                                 "with no user name")
        self._parts = parts
        self._headers = {
            "Accept": media_type if media_type == rows.JSON else f"{media_type}, {rows.JSON};q=0.5",
            "Content-Type": "application/x-www-form-urlencoded",
            "User-Agent": "pathfinder-wdbench",
        }
        self._buffer = memoryview(mmap.mmap(-1, _BUFFER_BYTES))

    def query(self, sparql: str, timeout: float) -> Outcome:
        """Raises BenchmarkError if nobody listens: that says nothing about the query."""
        target = urllib.parse.urlunsplit(("", "", self._parts.path or "/", self._parts.query, ""))
        form = urllib.parse.urlencode({"query": sparql}).encode()
        with contextlib.closing(self._connect(timeout)) as connection:
            with _shut_down_after(timeout, connection.sock) as expired:
                start = time.perf_counter()
                status, detail = Status.ERROR, ""
                try:
                    connection.request("POST", target, form, self._headers)
                    with connection.getresponse() as response:
                        if response.status == http.HTTPStatus.OK:
                            status = Status.CUT_OFF
                            outcome = self._read_result(response, start)
                            if not expired.is_set():
                                return outcome
                        elif response.status in _TIMEOUT_STATUSES:
                            status = Status.TIMEOUT
                        detail = f"HTTP {response.status}: {_text(response.read(_DETAIL_BYTES))}"
                except rows.NotAResult as error:
                    status, detail = Status.ERROR, str(error)
                except (rows.CutOff, http.client.HTTPException, OSError) as error:
                    detail = f"{type(error).__name__}: {error}"
                if expired.is_set():
                    return Outcome(Status.TIMEOUT, timeout)
                return Outcome(status, time.perf_counter() - start, detail=detail)

    def _connect(self, timeout: float) -> http.client.HTTPConnection:
        secure = self._parts.scheme == "https"
        kind: type[http.client.HTTPConnection] = \
            http.client.HTTPSConnection if secure else http.client.HTTPConnection
        try:
            connection = kind(self._parts.netloc, timeout=max(timeout, 10))
            connection.connect()
        except (OSError, http.client.InvalidURL) as error:
            raise BenchmarkError(f"cannot connect to {self.url}: {error}") from None
        connection.sock.settimeout(None)
        return connection

    def _read_result(self, response: http.client.HTTPResponse, start: float) -> Outcome:
        # Virtuoso sends a well-formed part of the answer, and says so only here.
        for header in ("X-SQL-State", "X-SPARQL-MaxRows"):
            if header in response.headers:
                raise rows.CutOff(f"{header}: {response.headers[header]}")
        counter = rows.row_counter(response.headers.get_content_type())
        size, seconds, head, body = 0, 0.0, b"", b""
        while filled := response.readinto(self._buffer):
            seconds += time.perf_counter() - start
            data = bytes(self._buffer[:filled])
            counter.feed(data)
            if self._keeps_values:
                body += data
            size, head = size + filled, head or data[:_DETAIL_BYTES]
            start = time.perf_counter()
        seconds += time.perf_counter() - start
        if response.length:
            raise rows.CutOff(f"{response.length} bytes of the Content-Length are missing")
        return Outcome(Status.OK, seconds, counter.finish(), size, _text(head),
                       answers.from_json(body) if self._keeps_values else None)


@contextlib.contextmanager
def _shut_down_after(seconds: float, connection: socket.socket) -> Iterator[threading.Event]:
    """A deadline for the whole exchange; a socket's own timeout starts again with every byte."""
    expired = threading.Event()

    def expire() -> None:
        expired.set()
        with contextlib.suppress(OSError):
            connection.shutdown(socket.SHUT_RDWR)

    timer = threading.Timer(seconds, expire)
    timer.start()
    try:
        yield expired
    finally:
        timer.cancel()
        timer.join()


def _text(data: bytes) -> str:
    """On one line, and safe to print on a terminal."""
    return "".join(c if c.isprintable() else " " for c in data.decode(errors="replace")).strip()
