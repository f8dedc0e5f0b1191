"""A path query right after a one-triple update, beside its warm time."""

import contextlib
import dataclasses
import http.client
import shutil
import statistics
import tempfile
from pathlib import Path

from wdbench import BenchmarkError, processes, tables
from wdbench.bench import Bench
from wdbench.datasets import example
from wdbench.engines.sparql import PATHFINDER, SparqlEngine
from wdbench.outcome import Outcome
from wdbench.questions import PathQuestion

_ROUNDS = 9


def run(bench: Bench) -> str:
    source, target = bench.social.sample_nodes(bench.work, 2)
    count = PathQuestion(source, "ANY SHORTEST WALK", count=True)
    pair = PathQuestion(source, "ALL SHORTEST WALK", target)
    questions = {"count ANY SHORTEST to every node": count,
                 "100,000 shortest paths": dataclasses.replace(count, count=False),
                 "ALL SHORTEST between two nodes": pair}
    with contextlib.ExitStack() as stack:
        copy = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=bench.work))) / "store"
        shutil.copytree(bench.pathfinder.store(bench.social), copy)
        server = stack.enter_context(bench.pathfinder.serve(copy, "--allow-update"))
        engine = SparqlEngine(server.url(), PATHFINDER, bench.social.predicates)

        def ask(question: PathQuestion) -> Outcome:
            outcome = engine.ask(question, bench.timeout)
            assert outcome
            return outcome.checked()

        reached = ask(count).rows
        rows = []
        for number, (name, question) in enumerate(questions.items()):
            warm = statistics.median(ask(question).seconds for _ in range(_ROUNDS))
            after = []
            for turn in range(_ROUNDS):
                _follow(server.port, source, example(f"newcomer{number}-{turn}"))
                after.append(ask(question).seconds)
            rows.append([name, *map(tables.milliseconds, (warm, statistics.median(after))),
                         f"{tables.figure(statistics.median(after) / warm)}×"])
        if ask(count).rows != reached + len(questions) * _ROUNDS:
            raise BenchmarkError("the search did not see every update")
    return tables.table([f"Median of {_ROUNDS}, ms", "Warm", "After an update", "Ratio"], rows)


def _follow(port: int, follower: str, followed: str) -> None:
    with contextlib.closing(http.client.HTTPConnection(processes.LOOPBACK, port)) as connection:
        connection.request("POST", "/update",
                           f"INSERT DATA {{ {follower} {example('follows')} {followed} }}",
                           {"Content-Type": "application/sparql-update"})
        response = connection.getresponse()
        if response.status >= 300:
            raise BenchmarkError(f"the update failed: {response.read().decode()}")
