"""DuckDB from conda-forge, as one long-lived shell on a database file, with all cores.

Each predicate becomes a table (s, o) under its local name, sorted and typed. Nodes are integers,
numbered in the order of their IRIs, so that sorting by a node means the same as in SPARQL.
DuckDB is spared the dictionary: an `<IRI>` in a query becomes its number before the clock starts,
and a result column whose name ends in `_id` turns back into IRIs after it stops.
"""

import contextlib
import csv
import io
import os
import re
import select
import subprocess
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from wdbench import processes
from wdbench.answers import Answer
from wdbench.datasets import Dataset, making
from wdbench.engines import Engine, conda
from wdbench.graphs import local_name
from wdbench.outcome import Outcome, Status
from wdbench.questions import Question, TextQuestion

_PACKAGE = "duckdb-cli=1.5"
_TYPES = {"string": "VARCHAR", "integer": "INTEGER", "double": "DOUBLE", "date": "DATE",
          "decimal": "DECIMAL(18, 2)"}
_END = "-- end of the reply --"
_LOAD_SECONDS = 3600


class _DuckDB:
    def __init__(self, program: Path, database: Path) -> None:
        # With -bail the shell ends at an error, so that no message can pass for a row.
        self._command = [str(program), "-no-init", "-batch", "-bail", "-csv", "-header",
                         "-nullvalue", "", str(database)]
        self._process: subprocess.Popen[bytes] | None = None

    def ask(self, question: Question, timeout: float) -> Outcome | None:
        if not isinstance(question, TextQuestion) or not question.sql:
            return None
        sql = re.sub(r"<(\w+://[^<>\s]*)>",
                     lambda iri: self._look_up("id", f"iri = {_quote(iri[1])}"), question.sql)
        outcome = self._run(sql, timeout)
        if not outcome.answer:
            return outcome
        header, *rows = outcome.answer
        answer = [[self._look_up("iri", f"id = {value}") if value and name.endswith("_id")
                   else value for name, value in zip(header, row)] for row in rows]
        return Outcome(Status.OK, outcome.seconds, len(answer), answer=answer)

    def execute(self, sql: str) -> Answer:
        """The rows of a statement that has to succeed."""
        return (self._run(sql, _LOAD_SECONDS).checked().answer or [])[1:]

    def _look_up(self, column: str, condition: str) -> str:
        rows = self.execute(f"SELECT {column} FROM node WHERE {condition}")
        return rows[0][0] if rows else "NULL"

    def _run(self, sql: str, timeout: float) -> Outcome:
        """The answer begins with the header. The shell's own timer has only whole milliseconds."""
        process = self._process or self._start()
        assert process.stdin and process.stdout
        reply, end = b"", f"{_END}\n".encode()
        start = time.perf_counter()
        process.stdin.write(f"{sql};\n.print '{_END}'\n".encode())
        process.stdin.flush()
        while not reply.endswith(end):
            left = max(0.0, start + timeout - time.perf_counter())
            if not select.select([process.stdout], [], [], left)[0]:
                self.close()
                return Outcome(Status.TIMEOUT, timeout)
            received = os.read(process.stdout.fileno(), 1 << 16)
            if not received:
                self.close()
                return Outcome(Status.ERROR, time.perf_counter() - start,
                               detail=f"DuckDB: {reply.decode(errors='replace').strip()}")
            reply += received
        seconds = time.perf_counter() - start
        lines = io.StringIO(reply.removesuffix(end).decode(), newline="")
        return Outcome(Status.OK, seconds, answer=[row or [""] for row in csv.reader(lines)])

    def _start(self) -> "subprocess.Popen[bytes]":
        process = self._process = subprocess.Popen(self._command, stdin=subprocess.PIPE,
                                                   stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.execute("SET enable_progress_bar = false")
        return process

    def close(self) -> None:
        processes.kill(self._process)
        self._process = None


@contextlib.contextmanager
def duckdb(dataset: Dataset, work: Path, timeout: float) -> Iterator[Engine]:
    program = conda.install("DuckDB", work / "duckdb" / "env", "duckdb", _PACKAGE)
    database = work / "duckdb" / f"{dataset.name}.duckdb"
    if not database.exists():
        file = dataset.file(work)
        with making(database) as partial, contextlib.closing(_DuckDB(program, partial)) as loader:
            for statement in _load_statements(file, dataset.datatypes):
                loader.execute(statement)
    with contextlib.closing(_DuckDB(program, database)) as engine:
        yield engine


def _load_statements(file: Path, datatypes: Mapping[str, str | None]) -> Iterator[str]:
    """For N-Triples as our generators write them: no blank nodes, and no escapes in literals."""
    yield f"""CREATE TEMP TABLE triple AS
        SELECT unnest(regexp_extract(line, '^<([^>]*)> (<[^>]*>) [<"]([^>"]*)', ['s', 'p', 'o']))
        FROM read_csv({_quote(str(file))}, columns = {{line: 'VARCHAR'}}, delim = '\\t', quote = '',
                      header = false, auto_detect = false)"""
    links = ", ".join(_quote(predicate) for predicate in datatypes if not datatypes[predicate])
    yield f"""CREATE TABLE node AS SELECT (row_number() OVER (ORDER BY iri))::INTEGER AS id, iri
        FROM (SELECT s AS iri FROM triple UNION SELECT o FROM triple WHERE p IN ({links}))
        ORDER BY id"""
    for predicate, datatype in datatypes.items():
        value = f"o::{_TYPES[datatype]}" if datatype else "(SELECT id FROM node WHERE iri = o)"
        yield f"""CREATE TABLE "{local_name(predicate)}" AS SELECT subject.id AS s, {value} AS o
            FROM triple JOIN node subject ON subject.iri = triple.s
            WHERE p = {_quote(predicate)} ORDER BY 1, 2"""
    yield "CHECKPOINT"


def _quote(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
