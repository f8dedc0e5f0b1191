"""The least that some work can cost, to measure ourselves against."""

import contextlib
import socket
import statistics
import subprocess
import threading
from pathlib import Path

from wdbench import processes, rows
from wdbench.client import Client

_RUNS = 5
_BARE_SEARCH = "wdbench_bfs"  # built from bfs/


def seconds_to_send(size: int) -> float:
    """For a ready-made body of `size` bytes to reach our client over loopback."""
    reply = (f"HTTP/1.1 200 OK\r\nContent-Type: {rows.TSV}\r\nContent-Length: {size}\r\n\r\n"
             .encode() + b"\n".rjust(size, b"x"))

    def send(listener: socket.socket) -> None:
        for _ in range(_RUNS):
            with contextlib.suppress(OSError), listener.accept()[0] as connection:
                connection.recv(4096)
                connection.sendall(reply)
                while connection.recv(4096):
                    pass

    with socket.create_server((processes.LOOPBACK, 0)) as listener:
        threading.Thread(target=send, args=(listener,), daemon=True).start()
        client = Client(f"http://{processes.LOOPBACK}:{listener.getsockname()[1]}/")
        return statistics.median(client.query("", 60).checked().seconds for _ in range(_RUNS))


def bare_searches(build: Path, social_graph: Path, people: list[str]) -> list[tuple[int, float]]:
    """Nodes reached and seconds, for a breadth-first loop over plain arrays from each person."""
    processes.measure(["cmake", "--build", build, "--target", _BARE_SEARCH])
    numbers = ["".join(filter(str.isdigit, person)) for person in people]
    output = subprocess.check_output([build / _BARE_SEARCH, social_graph, *numbers], text=True)
    return [(int(reached), float(seconds))
            for _, reached, seconds in map(str.split, output.splitlines())]
