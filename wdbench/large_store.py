"""A synthetic Wikidata too large for a file: piped into a load, and asked by new servers."""

import contextlib
import json
import random
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from wdbench import BenchmarkError, processes, tables
from wdbench.bench import QUERY_SETS, US, Bench
from wdbench.client import Client
from wdbench.datasets import SEED, making
from wdbench.graphs import wikidata
from wdbench.graphs.vocabulary import DIRECT, ENTITY
from wdbench.outcome import Outcome
from wdbench.questions import LIMIT

_LOAD_MEMORY = "8G"  # the generator takes up to 10 GB beside it
_PREFIXES = f"PREFIX wd: <{ENTITY}> PREFIX wdt: <{DIRECT}> "
_LISTINGS = (
    "wd:Q64 ANY SHORTEST ((wdt:P131|wdt:P150)* AS ?p) ?x",
    "?x ANY SHORTEST (wdt:P131* AS ?p) wd:Q30",
    "?x ALL SHORTEST (wdt:P279* AS ?p) wd:Q35120",
    "?x ANY SHORTEST (wdt:P31/wdt:P279* AS ?p) wd:Q515",
    "?x ANY SHORTEST (wdt:P19/wdt:P131* AS ?p) wd:Q30",
    "wd:Q64 ANY SHORTEST (!()+ AS ?p) ?x",
    "wd:Q64 ANY SHORTEST ((!()|^!())+ AS ?p) ?x",
)
_RELATED = "{} ALL SHORTEST ((!()|^!())+ AS ?p) {}"
_PAIRS = 12


@dataclass(frozen=True)
class _Load:
    seconds: float
    peak_bytes: int
    peak_disk_bytes: int


class LargeStore:
    def __init__(self, bench: Bench, triples: int) -> None:
        """Loads the store, unless the work folder has it and the figures of its load."""
        self._bench = bench
        self._triples = triples
        folder = bench.work / "piped" / f"wikidata-{triples}"
        if not folder.exists():
            with making(folder) as partial:
                partial.mkdir()
                (partial / "load.json").write_text(json.dumps(asdict(self._load(partial))))
        self.path = folder / "store"
        self._figures = _Load(**json.loads((folder / "load.json").read_text()))

    def load_table(self) -> str:
        info = subprocess.run([self._bench.pathfinder.binary, "info", "--db", self.path],
                              capture_output=True, text=True, check=True).stdout
        counts = dict(re.findall(r"^(statements|dictionary terms) +([\d,]+)$", info, re.MULTILINE))
        triples = int(counts["statements"].replace(",", ""))
        size, arrays = (sum(file.stat().st_size for file in self.path.glob(pattern))
                        for pattern in ("*", "*.adj"))
        return tables.table(
            ["Triples", "Terms", "Load, minutes", "Peak memory", "Peak disk", "Store",
             "Bytes a triple", "Added by stored adjacency"],
            [[counts["statements"], counts["dictionary terms"],
              tables.figure(self._figures.seconds / 60),
              *map(_gigabytes, (self._figures.peak_bytes, self._figures.peak_disk_bytes, size)),
              tables.figure(size / triples), f"{arrays / (size - arrays):.0%}"]])

    def first_query_table(self) -> str:
        """Each query is the first of its server: once from the disk, and then from memory."""
        rows = []
        for pattern in _LISTINGS:
            cold, warm = self._first_runs(pattern)
            rows.append([f"`{re.sub('wdt?:', '', pattern)}`", f"{warm.rows:,}",
                         *(tables.milliseconds(each.seconds) for each in (warm, cold))])
        chance = random.Random(SEED)
        pairs = [self._first_runs(_RELATED.format(*(
            f"wd:Q{wikidata.any_work_or_person(self._triples, chance)}" for _ in range(2))))
            for _ in range(_PAIRS)]
        for name, place in (("median", _PAIRS // 2), ("worst", -1)):
            rows.append([f"how two items are related, {name} of {_PAIRS} pairs",
                         f"{sorted(warm.rows for _, warm in pairs)[place]:,}",
                         *(tables.milliseconds(sorted(runs[i].seconds for runs in pairs)[place])
                           for i in (1, 0))])
        return tables.table(["First query of a server, ms", "Rows", "In the page cache",
                             "From the disk"], rows)

    @contextlib.contextmanager
    def client(self, *options: object) -> Iterator[Client]:
        """Of a server that has just started."""
        with self._bench.pathfinder.serve(self.path, *options) as server:
            yield Client(server.url())

    def _first_runs(self, pattern: str) -> list[Outcome]:
        query = f"SELECT * {{ {pattern} }} LIMIT {LIMIT}"
        processes.evict(self.path)
        runs = [self._ask(query) for _ in range(2)]
        # The shortest paths come first, so whichever of them are chosen have the same lengths.
        lengths = f"SELECT (COUNT(*) AS ?n) (SUM(path:length(?p)) AS ?sum) {{ {query} }}"
        if self._ask(lengths).detail != self._ask(lengths, "--adjacency-cache", "1K").detail:
            self._bench.disagree(US, f"has other lengths by seeks alone on {pattern}")
        return runs

    def _ask(self, query: str, *options: str) -> Outcome:
        with self.client(*options) as client:
            return client.query(_PREFIXES + query, self._bench.timeout).checked()

    def _load(self, folder: Path) -> _Load:
        generate = [sys.executable, Path(__file__).with_name("generate.py"), "wikidata",
                    self._triples, *map(self._bench.query_file, QUERY_SETS)]
        with subprocess.Popen(list(map(str, generate)), stdout=subprocess.PIPE) as generator, \
                _free_bytes(folder) as samples:
            usage = processes.measure(
                [self._bench.pathfinder.binary, "load", "--db", folder / "store", "--format", "nt",
                 "--memory", _LOAD_MEMORY, "-"], stdin=generator.stdout)
        if generator.returncode != 0:
            raise BenchmarkError(f"the generator ended with status {generator.returncode}")
        return _Load(usage.seconds, usage.peak_bytes, samples[0] - min(samples))


@contextlib.contextmanager
def _free_bytes(folder: Path) -> Iterator[list[int]]:
    """Samples the whole disk, since the files that a load spills to have no names."""
    samples = [shutil.disk_usage(folder).free]
    done = threading.Event()

    def sample() -> None:
        while not done.wait(0.5):
            samples.append(shutil.disk_usage(folder).free)

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield samples
    finally:
        done.set()
        thread.join()


def _gigabytes(size: int) -> str:
    return f"{tables.figure(size / 1e9)} GB"
