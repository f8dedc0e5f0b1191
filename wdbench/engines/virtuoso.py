"""Virtuoso from Debian, on loopback, with a database of its own in the work folder."""

import contextlib
import math
import subprocess
import urllib.parse
from collections.abc import Iterator
from pathlib import Path

from wdbench import BenchmarkError, processes
from wdbench.datasets import Dataset, making
from wdbench.engines import Engine
from wdbench.engines.sparql import STANDARD, SparqlEngine

_INSTALL = Path(__file__).resolve().parents[2] / "scripts" / "install-packages"
_GRAPH = "urn:wdbench"
# The buffers, of 8 KB each, hold the whole of the largest default graph.
_SETTINGS = """\
[Database]
DatabaseFile = {folder}/virtuoso.db
ErrorLogFile = {folder}/virtuoso.log
LockFile = {folder}/virtuoso.lck
TransactionFile = {folder}/virtuoso.trx
xa_persistent_file = {folder}/virtuoso.pxa
MaxCheckpointRemap = 125000
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = {folder}/temporary.db
TransactionFile = {folder}/temporary.trx
[Parameters]
ServerPort = {host}:{sql_port}
DisableUnixSocket = 1
DirsAllowed = {data}
NumberOfBuffers = 510000
MaxDirtyBuffers = 375000
MaxQueryMem = 2G
TransitivityCacheEnabled = 0
CheckpointInterval = -1
ThreadsPerQuery = 2
[HTTPServer]
ServerPort = {host}:{http_port}
ServerRoot = {folder}/www
ServerThreads = 10
[SPARQL]
MaxQueryExecutionTime = {timeout}
[Flags]
tn_max_memory = 2000000000
"""


@contextlib.contextmanager
def virtuoso(dataset: Dataset, work: Path, timeout: float) -> Iterator[Engine]:
    # The -bin package has the programs alone; it sets up no service.
    if subprocess.run([_INSTALL, "virtuoso"]).returncode != 0:
        raise BenchmarkError("could not install Virtuoso")
    folder = work / "virtuoso" / dataset.name
    if not folder.exists():
        file = dataset.file(work)
        with making(folder) as partial, _serve(partial, work, timeout) as (sql_port, _):
            _load(file, sql_port)
    with _serve(folder, work, timeout) as (_, http_port):
        parameters = urllib.parse.urlencode({"default-graph-uri": _GRAPH})
        yield SparqlEngine(f"http://{processes.LOOPBACK}:{http_port}/sparql?{parameters}",
                           STANDARD, dataset.predicates)


@contextlib.contextmanager
def _serve(folder: Path, work: Path, timeout: float) -> Iterator[tuple[int, int]]:
    sql_port, http_port = processes.free_port(), processes.free_port()
    (folder / "www").mkdir(parents=True, exist_ok=True)
    settings = folder / "virtuoso.ini"
    settings.write_text(_SETTINGS.format(folder=folder, data=work, host=processes.LOOPBACK,
                                         sql_port=sql_port, http_port=http_port,
                                         timeout=math.ceil(timeout)))
    command = ["virtuoso-t", "+foreground", "+configfile", settings]
    # It opens the HTTP port after the SQL port.
    with processes.server(command, http_port, work / "virtuoso" / "serve.log"):
        yield sql_port, http_port


def _load(file: Path, sql_port: int) -> None:
    name = str(file).replace("'", "''")
    # The bulk loader does not raise its errors; it leaves them in a table.
    script = (f"ld_add('{name}', '{_GRAPH}'); rdf_loader_run(); checkpoint; "
              "select signal('LOAD', ll_error) from DB.DBA.load_list where ll_error is not null;")
    # dba/dba is the account that every new Virtuoso database starts with.
    done = subprocess.run(["isql-vt", f"{processes.LOOPBACK}:{sql_port}", "dba", "dba",
                           f"exec={script}"], capture_output=True, text=True)
    if done.returncode != 0 or "*** Error" in done.stderr + done.stdout:
        raise BenchmarkError(f"Virtuoso did not load {file}: {done.stderr}")
