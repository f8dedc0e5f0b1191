"""Minutes of 64 clients: look-ups, updates, endless queries and dropped connections."""

import shutil
import statistics
import tempfile
from collections import Counter
from pathlib import Path

from wdbench import BenchmarkError, tables
from wdbench.bench import BASELINE, US, Bench
from wdbench.datasets import Dataset
from wdbench.engines.pathfinder import Pathfinder
from wdbench.soak.clients import KINDS, LOOK_UPS, Kind
from wdbench.soak.graph import FOLLOWS, Ring
from wdbench.soak.run import SERVER_FLAGS, Report, soak
from wdbench.timing_tables import over_baseline

_RING = Ring(100_000)


def run(bench: Bench) -> str:
    # One after the other, since each takes all the cores.
    reports = {name: _soak(bench, name, build) for name, build in bench.builds.items()}
    report = reports[US]
    visits = tables.table(["Client", "Number", "Outcomes", "Median, ms", "99th percentile, ms"],
                          (_row(report, kind) for kind in KINDS))
    gap = tables.milliseconds(report.longest_gap(LOOK_UPS))
    return (f"{visits}\nNo answer was wrong. The longest time without a finished look-up was "
            f"{gap} ms.\n\n{_memory(report.resident_bytes, bench.soak_minutes)}"
            + (f"\n{_beside_baseline(report, reports[BASELINE])}" if bench.baseline else ""))


def _soak(bench: Bench, name: str, build: Pathfinder) -> Report:
    original = build.store(Dataset(f"ring-{_RING.size}", _RING.triples, (FOLLOWS,)))
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        store = shutil.copytree(original, Path(folder) / "store")
        with build.serve(store, *SERVER_FLAGS) as server:
            report = soak(server.port, server.pid, _RING, 60 * bench.soak_minutes)
    if report.faults:
        raise BenchmarkError(f"faults of {name}: {Counter(report.faults).most_common(20)}")
    return report


def _beside_baseline(ours: Report, theirs: Report) -> str:
    """For the clients whose requests have an end. A ratio above 1 is always against us."""
    rows = []
    for kind in KINDS:
        if answered := theirs.outcomes(kind)["right"]:
            medians = [statistics.median(visit.end - visit.start for visit in report.visits[kind])
                       for report in (ours, theirs)]
            rows.append([kind.name, f"{answered:,}",
                         over_baseline(answered, ours.outcomes(kind)["right"]),
                         tables.milliseconds(medians[1]), over_baseline(*medians)])
    return tables.table(["Client", f"Answers, {BASELINE}", "Over ours", f"Median ms, {BASELINE}",
                         "Ours over it"], rows)


def _row(report: Report, kind: Kind) -> list[object]:
    outcomes = ", ".join(f"{count:,} {name}" for name, count in report.outcomes(kind).most_common())
    percentiles = statistics.quantiles((visit.end - visit.start for visit in report.visits[kind]),
                                       n=100, method="inclusive")
    return [kind.name, kind.clients, outcomes, *(tables.milliseconds(percentiles[p - 1])
                                                 for p in (50, 99))]


def _memory(samples: list[int], count: int) -> str:
    minutes = [samples[minute * len(samples) // count:(minute + 1) * len(samples) // count]
               for minute in range(count)]
    return tables.table(
        ["Resident MB in minute", *(str(minute + 1) for minute in range(count))],
        [["least", *(min(minute) // 10**6 for minute in minutes)],
         ["most", *(max(minute) // 10**6 for minute in minutes)]])
