"""Runs all the clients for a time, and watches the server's memory."""

import contextlib
import http.client
import itertools
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from wdbench import processes
from wdbench.soak.clients import KINDS, Client, Kind, WrongAnswer
from wdbench.soak.graph import Ring

SERVER_FLAGS = ("--allow-update", "--memory", "256M")
_MEMORY_SAMPLES = 600


@dataclass(frozen=True)
class Visit:
    outcome: str
    start: float
    end: float


@dataclass
class Report:
    visits: dict[Kind, list[Visit]] = field(default_factory=lambda: defaultdict(list))
    faults: list[str] = field(default_factory=list)
    resident_bytes: list[int] = field(default_factory=list)  # at even steps

    def outcomes(self, kind: Kind) -> Counter[str]:
        return Counter(visit.outcome for visit in self.visits[kind])

    def longest_gap(self, kind: Kind) -> float:
        """The most seconds in which no visit of this kind ended."""
        ends = sorted(visit.end for visit in self.visits[kind])
        return max(later - earlier for earlier, later in itertools.pairwise(ends))


def soak(port: int, pid: int, ring: Ring, seconds: float) -> Report:
    """The server holds `ring` and was started with SERVER_FLAGS."""
    report = Report()
    over = threading.Event()

    def keep_visiting(number: int, kind: Kind) -> None:
        client = Client(port, ring, number)
        pause = client.chance.uniform(0, 1)
        with contextlib.closing(client.connection):
            while not over.wait(pause):
                start = time.monotonic()
                try:
                    outcome = kind.visit(client)
                except (WrongAnswer, OSError, http.client.HTTPException) as error:
                    outcome = "fault"
                    report.faults.append(f"{kind.name}: {error!r}")
                    client.connection.close()
                report.visits[kind].append(Visit(outcome, start, time.monotonic()))
                pause = client.chance.uniform(0, 2 * kind.pause)

    kinds = [kind for kind in KINDS for _ in range(kind.clients)]
    with ThreadPoolExecutor(len(kinds)) as pool:
        clients = pool.map(keep_visiting, itertools.count(), kinds)
        start = time.monotonic()
        try:
            for sample in range(1, _MEMORY_SAMPLES + 1):
                time.sleep(max(0.0, start + seconds * sample / _MEMORY_SAMPLES - time.monotonic()))
                report.resident_bytes.append(processes.memory_of(pid, "VmRSS"))
        finally:
            over.set()
        list(clients)  # raises what a client raised
    return report
