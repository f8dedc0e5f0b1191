"""A store of format 1 takes what RDF 1.2 added, and first shuts out readers that would misread."""

import shutil
import subprocess
import time
from pathlib import Path

import pytest

FORMATS = Path(__file__).parent / "formats"
DECIMAL = '"12.50"^^<http://www.w3.org/2001/XMLSchema#decimal>'
TERMS = [f"<<( <urn:a> <urn:b> <<( <urn:c> <urn:d> {DECIMAL} )>> )>>", '"x"@ar--rtl']


@pytest.fixture
def old(db):
    return shutil.copytree(FORMATS / "1-values", db)


def statement(term):
    return f"<urn:s1> <urn:s2> {term} ."


def by_load(db, term):
    file = db.parent / "new.nt"
    file.write_text(statement(term))
    return ["load", "--db", db, file]


def by_update(db, term):
    return ["update", "--db", db, f"LOAD <{by_load(db, term)[-1].as_uri()}>"]


def added(pathfinder, db):
    pathfinder("check", "--db", db)
    now = set(pathfinder("dump", "--db", db).stdout.splitlines())
    before = set((FORMATS / "1-values.nq").read_text().splitlines())
    assert now >= before
    return now - before


def marked_format(db):
    return int((db / "FORMAT").read_text().removeprefix("pathfinder store, format "))


@pytest.mark.parametrize("write", [by_load, by_update])
@pytest.mark.parametrize("term", TERMS)
def test_it_is_marked_as_format_2_and_keeps_its_values(pathfinder, old, tmp_path, write, term):
    pathfinder(*write(old, term))
    pathfinder("backup", "--db", old, tmp_path / "copy")
    for db in (old, tmp_path / "copy"):
        assert marked_format(db) == 2
        assert "format version      2\n" in pathfinder("info", "--db", db).stdout
        assert added(pathfinder, db) == {statement(term)}
        assert "(0 new)" in pathfinder("load", "--db", db, FORMATS / "1-values.nq").stderr
        assert "(0 new)" in pathfinder(*by_load(db, term)).stderr


@pytest.mark.parametrize("write", [by_load, by_update])
def test_other_writes_and_failed_ones_leave_it_at_format_1(pathfinder, old, write):
    pathfinder(*write(old, '"<<( x--rtl"@ar-rtl'))
    pathfinder(*write(old, f"{TERMS[0]} .\noops"), status=1)
    assert marked_format(old) == 1


@pytest.mark.parametrize("write", [by_load, by_update])
@pytest.mark.parametrize("term", TERMS)
def test_nothing_is_committed_unless_the_mark_is_written(pathfinder, old, write, term):
    (old / "FORMAT.pathfinder-next").mkdir()
    pathfinder(*write(old, term), status=1)
    assert (marked_format(old), added(pathfinder, old)) == (1, set())


@pytest.mark.parametrize("write", [by_load, by_update])
def test_a_kill_leaves_it_unchanged_or_marked(pathfinder, old, tmp_path, write):
    start = time.monotonic()
    pathfinder(*write(old, TERMS[0]))
    whole = time.monotonic() - start
    points = 10
    for point in range(1, points):
        db = shutil.copytree(FORMATS / "1-values", tmp_path / str(point))
        command = pathfinder.command(*write(db, TERMS[0]))
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            time.sleep(whole * point / points)
            process.kill()
        assert not added(pathfinder, db) or marked_format(db) == 2
        (db / "FORMAT.pathfinder-next").write_text("pathfinder st")  # as a kill can leave it
        pathfinder(*write(db, TERMS[0]))
        assert (marked_format(db), added(pathfinder, db)) == (2, {statement(TERMS[0])})
