"""Bulk loading beside serdi, which only reads and rewrites the same file."""

import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from wdbench import processes, tables
from wdbench.bench import Bench
from wdbench.datasets import Dataset

_RUNS = 3


@dataclass(frozen=True)
class Load:
    usage: processes.Usage
    store_bytes: int


def load(bench: Bench, file: Path, *options: str) -> Load:
    """Loads `file` into a new store, which is then removed."""
    with tempfile.TemporaryDirectory(dir=bench.work) as store:
        usage = processes.measure([bench.pathfinder.binary, "load", "--db", store, *options, file])
        return Load(usage, sum(each.stat().st_size for each in Path(store).rglob("*")))


def count_triples(file: Path) -> int:
    """Also brings the file into the page cache, as far as it fits."""
    with file.open("rb") as triples:
        return sum(block.count(b"\n") for block in iter(lambda: triples.read(1 << 20), b""))


def run(bench: Bench) -> str:
    return tables.table(["Graph", "Triples", "Load, s", "serdi, s", "Rate over serdi's",
                         "Bytes a triple", "Peak memory"], [_row(bench, bench.social)])


def _row(bench: Bench, dataset: Dataset) -> list[str]:
    file = dataset.file(bench.work)
    triples = count_triples(file)
    serdi = ["serdi", "-b", "-i", "ntriples", "-o", "ntriples", file]
    runs = [(load(bench, file), processes.measure(serdi)) for _ in range(_RUNS)]
    ours = statistics.median(each.usage.seconds for each, _ in runs)
    theirs = statistics.median(each.seconds for _, each in runs)
    return [dataset.name, f"{triples:,}", tables.figure(ours), tables.figure(theirs),
            f"{tables.figure(theirs / ours)}×", tables.figure(runs[0][0].store_bytes / triples),
            tables.megabytes(max(each.usage.peak_bytes for each, _ in runs))]
