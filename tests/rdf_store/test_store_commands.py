"""`info`, `check` and `backup`."""

import shutil
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest

DATA = """
<urn:a> <urn:knows> <urn:b> .
<urn:a> <urn:knows> <urn:c> .
<urn:a> <urn:knows> <urn:c> <urn:g> .
<urn:b> <urn:age> "7"^^<http://www.w3.org/2001/XMLSchema#integer> .
"""


@pytest.fixture
def store(pathfinder, db):
    pathfinder("load", "--db", db, "--format", "nq", "-", stdin=DATA)
    return db


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_info_gives_counts_and_the_largest_predicates_first(pathfinder, store):
    report = pathfinder("info", "--db", store).stdout
    lines = [" ".join(line.split()) for line in report.split("\n")]
    assert lines.pop(1).startswith("size on disk")
    assert lines == [
        "format version 2",
        "statements 4",
        "in default graph 3",
        "in named graphs 1",
        "named graphs 1",
        "subjects 2",
        "predicates 2",
        "objects 3",
        "dictionary terms 6",
        "triple terms 0",
        "",
        "statements subjects objects largest predicates",
        "3 1 2 <urn:knows>",
        "1 1 1 <urn:age>",
        "",
    ]


@pytest.mark.parametrize("words", ["info", "check", "dump", "backup copy", "query ASK{}"])
def test_reading_writes_nothing(pathfinder, store, tmp_path, words):
    mistyped = pathfinder(*words.split(), "--db", "typo", cwd=tmp_path, status=1)
    assert "no store at typo" in mistyped.stderr
    assert list(tmp_path.iterdir()) == [store]
    before = contents(store)
    pathfinder(*words.split(), "--db", store, cwd=tmp_path)
    assert contents(store) == before


def test_readers_work_beside_a_server_and_a_second_writer_is_told(
    pathfinder, serve, store, tmp_path
):
    serve("--db", store, "--allow-update")
    assert pathfinder("check", "--db", store).stdout.startswith("ok")
    pathfinder("backup", "--db", store, tmp_path / "copy")
    assert pathfinder("dump", "--db", tmp_path / "copy").stdout.count("\n") == 4
    assert "one writer" in pathfinder("update", "--db", store, "CLEAR ALL", status=1).stderr


def test_a_read_only_server_sees_what_other_processes_commit(pathfinder, serve, store):
    server = serve("--db", store)
    query = urlencode({"query": "SELECT ?x { <urn:a> <urn:knows>+ ?x }", "format": "csv"})

    def known():
        with build_opener(ProxyHandler({})).open(f"{server.sparql}?{query}") as reply:
            return sorted(reply.read().decode().split()[1:])

    def load(triple):
        pathfinder("load", "--db", store, "--format", "nt", "-", stdin=triple)

    assert known() == ["urn:b", "urn:c"]
    pathfinder("update", "--db", store, "DELETE DATA { <urn:a> <urn:knows> <urn:b> }")
    assert known() == ["urn:c"]
    load("<urn:c> <urn:knows> <urn:d> .")
    assert known() == ["urn:c", "urn:d"]
    shutil.rmtree(store)
    load("<urn:a> <urn:knows> <urn:z> .")
    assert known() == ["urn:z"]
