"""What an experiment is given: the settings, our binary, and a way to race engines."""

import contextlib
import functools
import logging
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import ContextManager

from wdbench import BenchmarkError, answers, datasets
from wdbench.datasets import Dataset
from wdbench.engines import Engine
from wdbench.engines.duckdb import duckdb
from wdbench.engines.kuzu import kuzu
from wdbench.engines.libraries import IGRAPH, NETWORKIT, library
from wdbench.engines.pathfinder import Pathfinder
from wdbench.engines.sparql import MILLENNIUMDB, PATHFINDER, STANDARD, SparqlEngine
from wdbench.engines.virtuoso import virtuoso
from wdbench.journal import Journal, Timing, Timings
from wdbench.outcome import Outcome, Status
from wdbench.queries import Query, read_queries
from wdbench.questions import Question

US = "pathfinder"
BASELINE = "baseline"
DUCKDB = "DuckDB"
KUZU = "Kuzu"
VIRTUOSO = "Virtuoso"
MANAGED_PEERS: dict[str, Callable[[Dataset, Path, float], ContextManager[Engine]]] = {
    DUCKDB: duckdb, KUZU: kuzu, VIRTUOSO: virtuoso,
    NETWORKIT: functools.partial(library, NETWORKIT), IGRAPH: functools.partial(library, IGRAPH)}
LIBRARIES = (NETWORKIT, IGRAPH)
QUERY_SETS = ("single_bgps", "multiple_bgps", "opts", "paths", "c2rpqs")

Filter = Callable[[str], bool]  # on the names of engines


@dataclass
class Bench:
    pathfinder: Pathfinder
    baseline: Pathfinder | None  # another build, to be measured wherever ours is
    work: Path  # keeps graphs and stores between runs
    plots: Path
    journal: Journal
    timeout: float
    starts: int  # how many start nodes a mean is taken over
    repeats: int  # multiplies the runs of each question that is asked more than once
    social_nodes: int
    wikidata_triples: int
    large_triples: int
    full_triples: int
    bibliography_triples: int
    cliff_people: int
    payment_edges: int
    road_side: int
    soak_minutes: int
    query_folder: Path | None
    sample: int | None  # how many queries of each WDBench set the peers get, if not all
    peers: list[str]  # of MANAGED_PEERS
    endpoints: list[tuple[str, str, str]]  # name, dataset, URL
    loaders: dict[str, str]  # commands with {file} and {store} in them, by the name of the peer
    disagreements: Counter[str] = field(default_factory=Counter)  # questions, by engine

    @property
    def builds(self) -> dict[str, Pathfinder]:
        """Ours, and then the baseline if there is one."""
        return {US: self.pathfinder} | ({BASELINE: self.baseline} if self.baseline else {})

    @property
    def social(self) -> Dataset:
        return datasets.social_graph(self.social_nodes)

    @property
    def wikidata(self) -> Dataset:
        queries = [query for name in QUERY_SETS for query in self.queries(name)]
        return datasets.wikidata_graph(self.wikidata_triples, queries)

    def query_file(self, name: str) -> Path:
        if not self.query_folder:
            raise BenchmarkError("this needs WDBench's query files: give their folder as "
                                 "--queries or in PATHFINDER_WDBENCH")
        return self.query_folder / f"{name}.txt"

    def queries(self, name: str) -> list[Query]:
        return read_queries(self.query_file(name))

    def disagree(self, engine: str, how: str) -> None:
        logging.error("%s %s", engine, how)
        self.disagreements[engine] += 1

    @contextlib.contextmanager
    def race(self, dataset: Dataset, admits: Filter = lambda peer: True,
             invited: Collection[str] = ()) -> Iterator["Race"]:
        """A race on `dataset` between our builds and the peers that are at hand and admitted.

        DuckDB and the libraries need questions written for them, so they join only if `invited`.
        """
        def joins(peer: str) -> bool:
            return admits(peer) and (peer in invited or peer not in (DUCKDB, *LIBRARIES))

        with contextlib.ExitStack() as running:
            yield Race(self, dataset, lambda: self._start(dataset, joins, running))

    def _start(self, dataset: Dataset, admits: Filter,
               running: contextlib.ExitStack) -> dict[str, Engine]:
        engines: dict[str, Engine] = {}
        for name, build in self.builds.items():
            server = running.enter_context(
                build.serve(build.store(dataset), "--timeout", self.timeout + 1))
            engines[name] = SparqlEngine(server.url(), PATHFINDER, dataset.predicates)
        for name, holds, url in self.endpoints:
            if holds == dataset.name and admits(name):
                dialect = MILLENNIUMDB if name.lower() == "millenniumdb" else STANDARD
                engines[name] = SparqlEngine(url, dialect, dataset.predicates)
        for name in self.peers:
            if admits(name):
                engines[name] = running.enter_context(
                    MANAGED_PEERS[name](dataset, self.work, self.timeout))
        return engines


class Race:
    """Puts questions to several engines, turn about. They start with the first new question."""

    def __init__(self, bench: Bench, dataset: Dataset,
                 start: Callable[[], dict[str, Engine]]) -> None:
        self._bench = bench
        self._dataset = dataset
        self._start = start
        self._engines: dict[str, Engine] = {}
        #: Asked once, untimed, when the engines start.
        self.warm_up: list[Question] = []

    def time(self, question: Question, runs: int = 4, enters: Filter = lambda engine: True,
             patience: float = 1) -> Timings:
        """An engine is not asked again once its runs have taken `patience` seconds."""
        key = f"{self._dataset.name} {question}"
        timings = self._bench.journal.get(key)
        if timings is None:
            repeats = self._bench.repeats if runs > 1 else 1
            timings = self._run(question, runs * repeats, enters, patience * repeats)
            self._bench.journal.add(key, timings)
            for name, timing in timings.items():
                if not timing.ok:
                    logging.info("%s: %s %s on %s", name, timing.last.status.value,
                                 timing.last.detail, key)
        self._check_answers(key, timings)
        return timings

    def _check_answers(self, key: str, timings: Timings) -> None:
        """Every run must agree with the first that succeeded, which is ours if we did."""
        runs = [(name, run) for name, timing in timings.items() for run in timing.runs
                if run.status == Status.OK]
        differences = {name: how for name, run in runs if (how := _difference(run, *runs[0]))}
        for name, how in differences.items():
            self._bench.disagree(name, f"{how} on {key}")

    def _run(self, question: Question, runs: int, enters: Filter, patience: float) -> Timings:
        if not self._engines:
            self._engines = self._start()
            for engine in self._engines.values():
                for warm_up in self.warm_up:
                    engine.ask(warm_up, self._bench.timeout)
        timings: Timings = {}
        for _ in range(runs):
            for name, engine in self._engines.items():
                if not enters(name) or (name in timings and _is_done(timings[name], patience)):
                    continue
                if outcome := engine.ask(question, self._bench.timeout):
                    timings.setdefault(name, Timing([])).runs.append(outcome)
        return timings


def _difference(run: Outcome, first_engine: str, first: Outcome) -> str | None:
    if run.rows != first.rows:
        return f"has {run.rows} rows but {first_engine} has {first.rows}"
    difference = answers.difference(run.answer or [], first.answer or [])
    return difference and f"has {difference} as {first_engine} has"


def _is_done(timing: Timing, patience: float) -> bool:
    return not timing.ok or sum(run.seconds for run in timing.runs) > patience
