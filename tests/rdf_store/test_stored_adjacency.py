"""Files of adjacency arrays, through the binary: damage, kills, backups and old formats."""

import random
import shutil
import subprocess
import time
import urllib.parse
import urllib.request
from pathlib import Path

import pytest

NODES = 20_000
REACHED = "SELECT (COUNT(*) AS ?n) { <urn:n0> ^<urn:parent>* ?x }"


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    chance = random.Random(1)
    path = tmp_path_factory.mktemp("tree") / "tree.nt"
    path.write_text("".join(f"<urn:n{n}> <urn:parent> <urn:n{chance.randrange(n)}> .\n"
                            for n in range(1, NODES)))
    return path


@pytest.fixture
def stored(pathfinder, tree, db):
    pathfinder("load", "--db", db, "--as-if-large", tree)
    assert len(arrays(db)) == 2
    return db


def arrays(db):
    return sorted(db.glob("*.adj"))


def reached(pathfinder, db):
    done = pathfinder("query", "--db", db, "--as-if-large", "--format", "csv", REACHED)
    return int(done.stdout.split()[1])


def load_nothing(pathfinder, db):
    pathfinder("load", "--db", db, "--as-if-large", "--format", "nt", "-", stdin="")


def flip(file):
    data = bytearray(file.read_bytes())
    data[len(data) * 3 // 4] ^= 1
    file.write_bytes(data)


@pytest.mark.parametrize("damage, fault", [
    (flip, "wrong checksum"),
    (lambda file: file.write_bytes(file.read_bytes()[:1000]), "wrong checksum"),
    (lambda file: file.write_bytes(b""), "wrong checksum"),
    (Path.unlink, "is missing"),
], ids=["flipped", "cut", "emptied", "removed"])
def test_damage_changes_no_answer_and_check_names_a_cure(pathfinder, stored, damage, fault):
    files = arrays(stored)
    for file in files:
        damage(file)
    assert reached(pathfinder, stored) == NODES
    report = pathfinder("check", "--db", stored, status=1).stderr
    assert fault in report and any(file.name in report for file in files)

    for file in files:
        file.unlink(missing_ok=True)
    load_nothing(pathfinder, stored)
    assert arrays(stored) == files
    pathfinder("check", "--db", stored)


@pytest.mark.parametrize("damage", [
    lambda file: file.write_bytes(bytes(file.stat().st_size)),
    lambda file: file.write_bytes(b""),
], ids=["zeroed", "emptied"])
def test_a_server_stops_using_a_file_that_is_written_to(serve, stored, damage):
    server = serve("--db", stored, "--as-if-large")

    def ask():
        url = f"{server.url}/sparql?{urllib.parse.urlencode({'query': REACHED})}"
        request = urllib.request.Request(url, headers={"Accept": "text/csv"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return int(reply.read().split()[1])

    assert ask() == NODES
    for file in arrays(stored):
        damage(file)
    assert [ask(), ask()] == [NODES, NODES]


def test_a_new_process_sees_updates_without_new_files(pathfinder, stored):
    files = arrays(stored)
    pathfinder("update", "--db", stored, "INSERT DATA { <urn:new> <urn:parent> <urn:n5> }")
    pathfinder("load", "--db", stored, "--as-if-large", "--format", "nt", "-",
               stdin="<urn:newer> <urn:parent> <urn:new> .")
    assert (reached(pathfinder, stored), arrays(stored)) == (NODES + 2, files)
    pathfinder("update", "--db", stored, "DELETE WHERE { ?x <urn:parent> <urn:n0> }")
    assert (reached(pathfinder, stored), arrays(stored)) == (1, files)
    pathfinder("check", "--db", stored)


def test_files_that_an_update_outdates_are_removed(pathfinder, stored):
    pathfinder("update", "--db", stored, "CLEAR DEFAULT")
    assert (reached(pathfinder, stored), arrays(stored)) == (1, [])
    pathfinder("check", "--db", stored)


def test_a_load_that_is_killed_while_it_stores_them_leaves_a_whole_store(pathfinder, tree, db):
    pathfinder("load", "--db", db, tree)
    empty = db.with_name("empty.nt")
    empty.touch()

    def load(copy):
        shutil.copytree(db, copy)
        return subprocess.Popen(pathfinder.command("load", "--db", copy, "--as-if-large", empty),
                                stderr=subprocess.DEVNULL)

    start = time.monotonic()
    assert load(db.with_name("timed")).wait() == 0
    whole = time.monotonic() - start
    points = 20
    for point in range(points):
        copy = db.with_name(f"killed-{point}")
        process = load(copy)
        time.sleep(whole * (point + 1) / points)
        process.kill()
        process.wait()
        pathfinder("check", "--db", copy)
        assert reached(pathfinder, copy) == NODES
        load_nothing(pathfinder, copy)
        assert len(arrays(copy)) == 2 and not (copy / "scratch").exists()


def test_the_next_writer_removes_a_file_that_is_not_listed(pathfinder, stored):
    files = arrays(stored)
    (stored / "1.adj").write_text("left by a writer that was killed")
    (stored / "roads.adj").write_text("the user's")
    pathfinder("check", "--db", stored)
    pathfinder("update", "--db", stored, "INSERT DATA { <urn:a> <urn:b> <urn:c> }")
    assert arrays(stored) == [*files, stored / "roads.adj"]


def test_a_backup_has_the_files_and_refuses_a_damaged_one(pathfinder, stored, tmp_path):
    pathfinder("backup", "--db", stored, tmp_path / "copy")
    assert [file.name for file in arrays(tmp_path / "copy")] == [f.name for f in arrays(stored)]
    pathfinder("check", "--db", tmp_path / "copy")

    flip(arrays(stored)[0])
    report = pathfinder("backup", "--db", stored, tmp_path / "other", status=1).stderr
    assert arrays(stored)[0].name in report and not (tmp_path / "other").exists()


def test_a_store_of_format_1_gets_none(pathfinder, tree, db):
    shutil.copytree(Path(__file__).with_name("formats") / "1", db)
    pathfinder("load", "--db", db, "--as-if-large", tree)
    assert (reached(pathfinder, db), arrays(db)) == (NODES, [])
