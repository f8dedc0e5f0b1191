"""Kuzu from npm, embedded in a Node process.

A dataset becomes the tables Node(id, weight) and Edge(weight), where an id is the node's IRI and
an edge weighs what its target does. The bank keeps its two tables.
"""

import contextlib
import json
import re
from collections.abc import Iterator
from pathlib import Path

from wdbench import BenchmarkError, processes
from wdbench.datasets import Dataset, example, making
from wdbench.engines import Engine
from wdbench.engines.driver import Driver
from wdbench.outcome import Outcome, Status
from wdbench.questions import PathQuestion, Question

_PACKAGE = "kuzu@0.11.3"
_MAX_LENGTH = 250  # Kuzu needs a bound on every path
_MODES = {"ANY SHORTEST WALK": "SHORTEST", "ALL SHORTEST WALK": "ALL SHORTEST",
          "ALL TRAIL": "TRAIL", None: "SHORTEST"}
_LOAD_SECONDS = 3600


class Kuzu:
    def __init__(self, module: Path, database: Path) -> None:
        self._driver = Driver("Kuzu", ["node", Path(__file__).with_name("kuzu_shell.js"), module,
                                       database])

    def ask(self, question: Question, timeout: float) -> Outcome | None:
        if not isinstance(question, PathQuestion):
            return self.run(question.cypher, timeout, question.count, question.values) \
                if question.cypher else None
        if question.mode not in _MODES or question.needs_length > _MAX_LENGTH:
            return None
        outcome = self.run(_cypher(question), timeout, question.count)
        # The path of no steps is added here: from a least length of 0, Kuzu returns too many rows.
        if outcome.status == Status.OK and not question.target:
            rows = outcome.rows + 1 if question.count else min(outcome.rows + 1, question.limit)
            return Outcome(Status.OK, outcome.seconds, rows)
        return outcome

    def run(self, cypher: str, timeout: float, count: bool = False,
            values: bool = False) -> Outcome:
        if not self._driver.is_running:
            self._request(f"CALL var_length_extend_max_depth={_MAX_LENGTH}", _LOAD_SECONDS)
        return self._request(cypher, timeout, count, values)

    def _request(self, cypher: str, timeout: float, count: bool = False,
                 values: bool = False) -> Outcome:
        return self._driver.request(
            {"cypher": cypher, "timeout": timeout, "count": count, "values": values}, timeout)

    def close(self) -> None:
        self._driver.close()


@contextlib.contextmanager
def kuzu(dataset: Dataset, work: Path, timeout: float) -> Iterator[Engine]:
    folder = work / "kuzu" / dataset.name
    if not folder.exists():
        file = dataset.file(work)
        with making(folder) as partial:
            partial.mkdir()
            if dataset.nodes:
                _load_bank(work, dataset.nodes.file(work), file, partial)
            else:
                _write_tables(file, dataset.predicates, partial)
                _load(work, partial)
    with connect(work, folder / "graph.kuzu") as engine:
        yield engine


def connect(work: Path, database: Path) -> "contextlib.closing[Kuzu]":
    return contextlib.closing(Kuzu(_install(work), database))


def execute(work: Path, database: Path, statements: list[str]) -> float:
    """Runs statements that have to succeed, and returns the seconds that Kuzu spent on them."""
    seconds = 0.0
    with connect(work, database) as engine:
        for statement in statements:
            outcome = engine.run(statement, _LOAD_SECONDS)
            if outcome.status != Status.OK:
                raise BenchmarkError(f"Kuzu failed at {statement}: {outcome.detail}")
            seconds += outcome.seconds
    return seconds


def copy(table: str, file: Path, header: bool = False) -> str:
    return f"COPY {table} FROM {json.dumps(str(file))} (header={json.dumps(header)})"


def _cypher(question: PathQuestion) -> str:
    target = f" {{id: '{question.target}'}}" if question.target else ""
    match = (f"MATCH p = (a:Node {{id: '{question.source}'}})-[:Edge* {_MODES[question.mode]} 1.."
             f"{question.max_length or _MAX_LENGTH}]->(b:Node{target})")
    if question.count:
        return f"{match} RETURN count(*)"
    return f"{match} RETURN {'p' if question.mode else 'b.id'} LIMIT {question.limit}"


def _install(work: Path) -> Path:
    folder = work / "kuzu" / "npm"
    if not folder.exists():
        with making(folder) as partial:
            partial.mkdir()
            processes.measure(["npm", "install", "--prefix", partial, "--no-audit", _PACKAGE])
    return folder / "node_modules" / "kuzu"


def _write_tables(file: Path, predicates: tuple[str, ...], folder: Path) -> None:
    wanted = {predicate.encode() for predicate in predicates}
    weight = example("weight").encode()
    edges: set[tuple[bytes, bytes]] = set()
    nodes: dict[bytes, bytes] = {}
    weights: dict[bytes, bytes] = {}
    with file.open("rb") as triples:
        for triple in triples:
            subject, predicate, rest = triple.split(b" ", 2)
            if predicate in wanted:
                target = rest.removesuffix(b" .\n")
                edges.add((nodes.setdefault(subject, subject), nodes.setdefault(target, target)))
            elif predicate == weight:
                weights[subject] = re.split(b'"', rest)[1]
    with (folder / "Node.csv").open("wb") as table:
        table.writelines(b"%s,%s\n" % (node, weights.get(node, b"1")) for node in nodes)
    with (folder / "Edge.csv").open("wb") as table:
        table.writelines(b"%s,%s,%s\n" % (*edge, weights.get(edge[1], b"1")) for edge in edges)


def _load_bank(work: Path, accounts: Path, payments: Path, folder: Path) -> None:
    execute(work, folder / "graph.kuzu", [
        "CREATE NODE TABLE Account(id INT64 PRIMARY KEY, name STRING, country STRING, "
        "balance INT64)",
        "CREATE REL TABLE PAYS(FROM Account TO Account, time INT64, amount DOUBLE)",
        copy("Account", accounts, header=True), copy("PAYS", payments, header=True), "CHECKPOINT"])


def _load(work: Path, folder: Path) -> None:
    tables = [folder / "Node.csv", folder / "Edge.csv"]
    execute(work, folder / "graph.kuzu",
            ["CREATE NODE TABLE Node(id STRING PRIMARY KEY, weight INT64)",
             "CREATE REL TABLE Edge(FROM Node TO Node, weight INT64)",
             *(copy(table.stem, table) for table in tables), "CHECKPOINT"])
    for table in tables:
        table.unlink()
