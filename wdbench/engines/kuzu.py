"""Kuzu from npm, embedded in a Node process.

A dataset becomes the tables Node(id, weight) and Edge(weight), where an id is the node's IRI and
an edge weighs what its target does. The bank keeps its two tables.
"""

import contextlib
import json
import re
import select
import subprocess
from collections.abc import Iterator
from pathlib import Path

from wdbench import BenchmarkError, processes
from wdbench.datasets import Dataset, example, making
from wdbench.engines import Engine
from wdbench.outcome import Outcome, Status
from wdbench.questions import PathQuestion, Question

_PACKAGE = "kuzu@0.11.3"
_MAX_LENGTH = 250  # Kuzu needs a bound on every path
_MODES = {"ANY SHORTEST WALK": "SHORTEST", "ALL SHORTEST WALK": "ALL SHORTEST",
          "ALL TRAIL": "TRAIL", None: "SHORTEST"}
_LOAD_SECONDS = 3600
_GRACE_SECONDS = 1


class Kuzu:
    def __init__(self, module: Path, database: Path) -> None:
        self._command = ["node", str(Path(__file__).with_name("kuzu_shell.js")), str(module),
                         str(database)]
        self._process: subprocess.Popen[str] | None = None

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
        process = self._process or self._start()
        assert process.stdin and process.stdout
        print(json.dumps({"cypher": cypher, "timeout": timeout, "count": count, "values": values}),
              file=process.stdin, flush=True)
        # Kuzu does not look at its own time limit in every loop.
        if not select.select([process.stdout], [], [], timeout + _GRACE_SECONDS)[0]:
            self.close()
            return Outcome(Status.TIMEOUT, timeout)
        line = process.stdout.readline()
        if not line:
            self.close()
            return Outcome(Status.ERROR, 0, detail="Kuzu crashed")
        reply = json.loads(line)
        if reply["seconds"] >= timeout:
            return Outcome(Status.TIMEOUT, timeout)
        if "error" in reply:
            return Outcome(Status.ERROR, reply["seconds"], detail=reply["error"])
        return Outcome(Status.OK, reply["seconds"], reply["rows"], answer=reply["table"])

    def _start(self) -> "subprocess.Popen[str]":
        process = self._process = subprocess.Popen(self._command, stdin=subprocess.PIPE,
                                                   stdout=subprocess.PIPE, text=True)
        if not (process.stdout and process.stdout.readline()):
            raise BenchmarkError("Kuzu did not start")
        self.run(f"CALL var_length_extend_max_depth={_MAX_LENGTH}", _LOAD_SECONDS)
        return process

    def close(self) -> None:
        processes.kill(self._process)
        self._process = None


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
