"""Bulk loading beside serdi, which only reads and rewrites the same file, and peers' loaders."""

import shlex
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from wdbench import processes, tables
from wdbench.bench import US, Bench

_RUNS = 3
_SERDI = "serdi -b -i ntriples -o ntriples {file}"


@dataclass(frozen=True)
class Load:
    usage: processes.Usage
    store_bytes: int


def load(bench: Bench, file: Path, *options: str) -> Load:
    words = [str(bench.pathfinder.binary), "load", "--db", "{store}", *options, "{file}"]
    return _load_by(shlex.join(words), bench, file)


def _load_by(command: str, bench: Bench, file: Path) -> Load:
    """Loads `file` into a new store, which is then removed."""
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        store = Path(folder, "store")
        usage = processes.measure([word.replace("{file}", str(file)).replace("{store}", str(store))
                                   for word in shlex.split(command)])
        return Load(usage, sum(each.stat().st_size for each in store.rglob("*")))


def count_triples(file: Path) -> int:
    """Also brings the file into the page cache, as far as it fits."""
    with file.open("rb") as triples:
        return sum(block.count(b"\n") for block in iter(lambda: triples.read(1 << 20), b""))


def run(bench: Bench) -> str:
    file = bench.social.file(bench.work)
    triples = count_triples(file)
    commands = {"serdi": _SERDI, **bench.loaders}
    runs = [{US: load(bench, file)}
            | {name: _load_by(command, bench, file) for name, command in commands.items()}
            for _ in range(_RUNS)]
    seconds = {name: statistics.median(each[name].usage.seconds for each in runs)
               for name in runs[0]}
    return tables.table(
        [f"{triples:,} triples", "Seconds", "Over ours", "Bytes a triple", "Peak memory"],
        ([name, tables.figure(seconds[name]), f"{tables.figure(seconds[name] / seconds[US])}×",
          tables.figure(first.store_bytes / triples) if first.store_bytes else "–",
          tables.megabytes(max(each[name].usage.peak_bytes for each in runs))]
         for name, first in runs[0].items()))
