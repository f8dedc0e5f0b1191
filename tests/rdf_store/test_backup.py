"""`backup` onto an earlier backup: what it copies, refuses and mends, and how it is interrupted."""

import fcntl
import itertools
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest

FORMATS = Path(__file__).with_name("formats")
#: The calls by which a backup changes a folder. Some machines have only the longer names.
CALLS = ["mkdir,?mkdirat", "rename,?renameat,?renameat2", "link,?linkat", "unlink", "unlinkat",
         "write", "fsync"]


@pytest.fixture
def replica(tmp_path):
    return tmp_path / "replica"


@pytest.fixture
def run(pathfinder):
    class Commands:
        def load(self, db, name, count=10):
            lines = (f"<urn:{name}:{n}> <urn:p> <urn:{name}:{n * n % count}> .\n"
                     for n in range(count))
            pathfinder("load", "--db", db, "--format", "nt", "-", stdin="".join(lines))

        def insert(self, db, name):
            pathfinder("update", "--db", db, f"INSERT DATA {{ <urn:{name}> <urn:p> 1 }}")

        def backup(self, source, destination, *flags):
            """Returns what it says."""
            said = pathfinder("backup", "--db", source, destination, *flags).stderr
            assert self.dump(destination) == self.dump(source)
            return said

        def refuse(self, source, destination, words, *flags):
            before = contents(destination)
            done = pathfinder("backup", "--db", source, destination, *flags, status=1)
            assert words in done.stderr
            assert contents(destination) == before

        def dump(self, db):
            return pathfinder("dump", "--db", db).stdout

    return Commands()


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def inodes(folder, pattern="*"):
    return {path.name: path.stat().st_ino for path in folder.glob(pattern)}


def largest_table(db):
    return max(db.glob("*.sst"), key=lambda path: path.stat().st_size)


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[min(len(data) // 2, 20)] ^= 4
    path.write_bytes(data)


def insert_through(server, name):
    body = urlencode({"update": f"INSERT DATA {{ <urn:{name}> <urn:p> 1 }}"}).encode()
    build_opener(ProxyHandler({})).open(f"{server.url}/update", body).close()


def count_through(server):
    query = urlencode({"query": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "format": "csv"})
    with build_opener(ProxyHandler({})).open(f"{server.sparql}?{query}") as reply:
        return int(reply.read().split()[1])


def test_only_what_changed_is_copied_and_what_is_obsolete_goes(run, db, replica, tmp_path):
    run.load(db, "a", 30_000)
    assert "kept" not in run.backup(db, replica)
    before = inodes(replica, "*.sst")
    (replica / "serve.log").write_text("the user's")
    run.insert(db, "b")
    assert re.search(r"copied [\d.]+ KiB to .*, and kept [\d.]+ [KM]iB", run.backup(db, replica))
    assert inodes(replica, "*.sst").items() > before.items()

    untouched = inodes(replica)
    assert "copied 0 " in run.backup(db, replica)
    assert inodes(replica) == untouched

    for number in range(8):  # enough for a compaction
        run.insert(db, number)
    run.backup(db, replica)
    run.backup(db, tmp_path / "whole")
    assert before.keys() - inodes(replica).keys()
    assert contents(replica) == {**contents(tmp_path / "whole"), "serve.log": b"the user's"}


def test_files_of_adjacency_come_stay_and_go_as_tables_do(pathfinder, run, db, replica):
    run.load(db, "a", 3000)
    run.backup(db, replica)
    pathfinder("load", "--db", db, "--as-if-large", "--format", "nt", "-")
    run.backup(db, replica)
    arrays = inodes(replica, "*.adj")
    assert arrays and arrays.keys() == inodes(db, "*.adj").keys()
    run.insert(db, "b")
    run.backup(db, replica)
    assert inodes(replica, "*.adj") == arrays
    pathfinder("check", "--db", replica)
    pathfinder("update", "--db", db, "CLEAR DEFAULT")
    run.backup(db, replica)
    assert not inodes(replica, "*.adj")


def test_a_backup_of_a_backup_is_one_of_the_store(run, db, replica, tmp_path):
    second = tmp_path / "second"
    run.load(db, "a")
    run.backup(db, replica)
    run.backup(replica, second)
    run.insert(db, "b")
    run.backup(db, second)
    run.backup(second, replica)


def test_a_store_that_has_only_a_log_is_known_again(run, serve, db, replica):
    server = serve("--db", db, "--allow-update")
    for name in "ab":
        insert_through(server, name)
        run.backup(db, replica)


def test_a_backup_with_no_record_is_known_by_its_tables(run, serve, db, replica, tmp_path):
    for store in (db, tmp_path / "twin"):
        serve("--db", store, "--allow-update").stop()
        run.insert(store, "a")
    run.backup(db, replica)
    (replica / "BACKUP").unlink()  # as older versions made it
    run.refuse(tmp_path / "twin", replica, "another store")
    for number in range(8):
        run.insert(db, number)
    assert not inodes(db, "*.sst").keys() & inodes(replica, "*.sst").keys()
    run.backup(db, replica)


@pytest.mark.parametrize("name", ["1", "1-log"])
def test_a_released_backup_follows_the_store_restored_from_it(pathfinder, run, db, replica, name):
    shutil.copytree(FORMATS / name, replica)
    run.backup(replica, db)
    pathfinder("update", "--db", db, 'INSERT DATA { <urn:a> <urn:p> "x"@ar--rtl }')
    run.backup(db, replica)
    assert (replica / "FORMAT").read_text() == "pathfinder store, format 2\n"


def test_anything_but_an_earlier_backup_is_refused_and_left_alone(run, db, replica, tmp_path):
    run.load(db, "a")
    run.backup(db, replica)
    run.load(tmp_path / "twin", "a")
    (tmp_path / "papers").mkdir()
    (tmp_path / "papers/000008.sst").write_text("the user's")
    for flags in [(), ("--rewind", "--verify")]:
        run.refuse(tmp_path / "twin", replica, "a backup of another store", *flags)
        run.refuse(db, tmp_path / "papers", "is not a pathfinder store", *flags)
        run.refuse(replica, db, "is not a backup", *flags)
        run.refuse(replica, replica, "the store itself", *flags)
    run.insert(replica, "own")
    for number in range(3):
        run.insert(db, number)
    run.refuse(db, replica, "has been written to", "--rewind")


def test_a_writer_or_another_backup_keeps_it_out_only_while_it_lasts(run, serve, db, replica):
    run.load(db, "a")
    run.backup(db, replica)
    run.insert(db, "b")
    folder = os.open(replica, os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    run.refuse(db, replica, "is being written to")
    os.close(folder)
    server = serve("--db", replica, "--allow-update")
    run.refuse(db, replica, "is being written to")
    server.stop()
    run.backup(db, replica)


def test_backups_at_once_leave_a_whole_one(pathfinder, run, db, replica):
    for name in "abc":
        run.load(db, name, 5000)
        command = pathfinder.command("backup", "--db", db, replica)
        racers = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for _ in range(3)]
        outcomes = [(racer.communicate()[1], racer.returncode) for racer in racers]
        assert all(status == 0 or "is being written to" in said for said, status in outcomes)
        assert run.dump(replica) == run.dump(db)


def test_a_restored_store_that_went_another_way_needs_rewind(run, db, replica, tmp_path):
    restored = tmp_path / "restored"
    run.load(db, "a")
    run.backup(db, restored)
    run.insert(db, "b")
    run.backup(db, replica)
    run.refuse(restored, replica, "--rewind")
    run.insert(restored, "c")
    run.refuse(restored, replica, "--rewind")
    run.backup(restored, replica, "--rewind")
    run.insert(restored, "d")
    run.backup(restored, replica)


def test_files_of_one_name_and_size_are_told_apart(run, db, replica, tmp_path):
    run.load(db, "a")
    fork = shutil.copytree(db, tmp_path / "fork")
    run.load(db, "b", 60_000)
    run.load(fork, "c", 60_000)
    run.backup(db, replica)
    ours, theirs = contents(fork), contents(replica)
    assert any(70_000 < len(ours[name]) == len(theirs[name]) and ours[name] != theirs[name]
               for name in ours.keys() & theirs.keys())
    run.backup(fork, replica)


def test_a_lost_or_small_damaged_file_is_always_mended(pathfinder, run, db, replica):
    run.load(db, "a")
    run.backup(db, replica)
    sound = contents(replica)
    names = [largest_table(replica).name, *inodes(replica, "MANIFEST-*"), "CURRENT", "BACKUP"]
    for name, damage in itertools.product(names, [flip_a_bit, Path.unlink]):
        damage(replica / name)
        run.backup(db, replica)
        assert contents(replica) == sound, name


def test_verify_mends_what_check_finds_and_spreads_no_damage(pathfinder, run, db, replica):
    run.load(db, "a", 60_000)
    run.backup(db, replica)
    name = largest_table(db).name
    flip_a_bit(replica / name)
    assert "copied 0 " in pathfinder("backup", "--db", db, replica).stderr
    assert "damaged" in pathfinder("check", "--db", replica, status=1).stderr
    assert "replaced 1 damaged file" in run.backup(db, replica, "--verify")
    pathfinder("check", "--db", replica)
    flip_a_bit(db / name)
    run.refuse(db, replica, f"the copy of {db / name} is bad", "--verify")


def faults(pathfinder, fault, prepare, *words):
    """Runs a command once for each call that may change a folder, with `fault` at that call."""
    if subprocess.run("strace true", shell=True, capture_output=True).returncode != 0:
        pytest.skip("strace is missing, or may not trace")
    count = 0
    for calls in CALLS:
        for number in itertools.count(1):
            prepare()
            done = subprocess.run(
                ["strace", f"--trace=?{calls}", f"--inject=?{calls}:{fault}:when={number}",
                 *pathfinder.command(*words)], capture_output=True, text=True)
            if "INJECTED" not in done.stderr and "killed by SIGKILL" not in done.stderr:
                assert done.returncode == 0, done.stderr
                break
            count += 1
            yield done.returncode
    assert count > 20


@pytest.mark.parametrize("fault", ["signal=KILL", "error=ENOSPC"])
def test_a_fault_at_any_call_leaves_the_old_backup_or_the_new(
    pathfinder, run, serve, db, replica, tmp_path, fault
):
    # The two differ in tables and in logs, and have different files of one name.
    run.load(db, "a")
    fork = shutil.copytree(db, tmp_path / "fork")
    for store, names in [(fork, "bc"), (db, "defg")]:
        run.insert(store, names[0])
        writer = serve("--db", store, "--allow-update")
        for name in names[1:]:
            insert_through(writer, name)
    old, new = tmp_path / "old", tmp_path / "new"
    run.backup(fork, old)
    run.backup(db, new)
    dumps = {run.dump(old): 12, run.dump(new): 14}
    shutil.copytree(old, replica)
    reader = serve("--db", replica)

    def prepare():
        pathfinder("backup", "--db", old, replica, "--rewind")
        assert contents(replica) == contents(old)

    seen = set()
    for status in faults(pathfinder, fault, prepare, "backup", "--db", db, replica):
        statements = dumps[run.dump(replica)]
        assert count_through(reader) == statements
        assert status != 0 or statements == 14
        seen.add(statements)
    assert seen == {12, 14}
    assert contents(replica) == contents(new)


def test_a_writer_completes_a_backup_that_was_killed_after_its_commit(pathfinder, run, db, replica):
    run.load(db, "a")
    run.backup(db, replica)
    run.insert(db, "b")
    run.backup(db, replica / "incoming.pathfinder")
    run.insert(replica, "c")
    run.insert(db, "c")
    assert run.dump(replica) == run.dump(db)
    assert all(path.is_file() for path in replica.iterdir())


def test_a_killed_first_backup_is_no_store_and_the_next_takes_its_place(
    pathfinder, run, db, replica, tmp_path
):
    run.load(db, "a", 1)
    run.backup(db, tmp_path / "whole")
    whole = contents(tmp_path / "whole")
    for _ in faults(pathfinder, "signal=KILL", lambda: shutil.rmtree(replica, ignore_errors=True),
                    "backup", "--db", db, replica):
        assert not (replica / "FORMAT").exists() or contents(replica) == whole
        pathfinder("backup", "--db", db, replica)
        assert contents(replica) == whole
