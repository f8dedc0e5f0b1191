"""Ten minutes of 64 clients: look-ups, updates, endless queries and dropped connections."""

import shutil
import statistics
import tempfile
from collections import Counter
from pathlib import Path

from wdbench import BenchmarkError, tables
from wdbench.bench import Bench
from wdbench.datasets import Dataset
from wdbench.soak.clients import KINDS, LOOK_UPS, Kind
from wdbench.soak.graph import FOLLOWS, Ring
from wdbench.soak.run import SERVER_FLAGS, Report, soak

_MINUTES = 10
_RING = Ring(100_000)


def run(bench: Bench) -> str:
    original = bench.pathfinder.store(Dataset(f"ring-{_RING.size}", _RING.triples, (FOLLOWS,)))
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        store = shutil.copytree(original, Path(folder) / "store")
        with bench.pathfinder.serve(store, *SERVER_FLAGS) as server:
            report = soak(server.port, server.pid, _RING, 60 * _MINUTES)
    if report.faults:
        raise BenchmarkError(f"faults: {Counter(report.faults).most_common(20)}")
    visits = tables.table(["Client", "Number", "Outcomes", "Median, ms", "99th percentile, ms"],
                          (_row(report, kind) for kind in KINDS))
    gap = tables.milliseconds(report.longest_gap(LOOK_UPS))
    return (f"{visits}\nNo answer was wrong. The longest time without a finished look-up was "
            f"{gap} ms.\n\n{_memory(report.resident_bytes)}")


def _row(report: Report, kind: Kind) -> list[object]:
    outcomes = ", ".join(f"{count:,} {name}" for name, count in report.outcomes(kind).most_common())
    percentiles = statistics.quantiles((visit.end - visit.start for visit in report.visits[kind]),
                                       n=100, method="inclusive")
    return [kind.name, kind.clients, outcomes, *(tables.milliseconds(percentiles[p - 1])
                                                 for p in (50, 99))]


def _memory(samples: list[int]) -> str:
    step = len(samples) // _MINUTES
    minutes = [samples[first:first + step] for first in range(0, len(samples), step)]
    return tables.table(
        ["Resident MB in minute", *(str(minute + 1) for minute in range(_MINUTES))],
        [["least", *(min(minute) // 10**6 for minute in minutes)],
         ["most", *(max(minute) // 10**6 for minute in minutes)]])
