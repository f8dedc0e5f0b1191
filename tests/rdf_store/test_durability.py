"""Kills, full disks and damaged files, through the binary."""

import http.client
import random
import re
import resource
import shutil
import signal
import subprocess
import threading
import time
import urllib.request
from pathlib import Path

import pytest

OLD = 1000
NEW = 60_000


def write_triples(path, name, count):
    chance = random.Random(count)
    path.write_text(
        "".join(
            f"<urn:{name}:{n}> <urn:p{n % 3}> <urn:{name}:{chance.randrange(count)}> .\n"
            for n in range(count)
        )
    )
    return path


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("triples")
    return [write_triples(folder / f"{n}.nt", n, size) for n, size in (("old", OLD), ("new", NEW))]


def sound_statements(pathfinder, db):
    """The number of statements in a store that passes `check`."""
    report = pathfinder("check", "--db", db).stdout
    return int(re.search(r"statements: ([\d,]+)", report)[1].replace(",", ""))


def insert_pair(number, padding=""):
    """Two operations, so that half an update would show."""
    return (
        f'INSERT DATA {{ <urn:u:{number}> <urn:first> "{padding}" }} ;'
        f"INSERT DATA {{ GRAPH <urn:g> {{ <urn:u:{number}> <urn:second> {number} }} }}"
    )


def whole_pairs(pathfinder, db):
    sound_statements(pathfinder, db)
    dump = pathfinder("dump", "--db", db).stdout
    first, second = (
        {int(number) for number in re.findall(rf"<urn:u:(\d+)> <urn:{name}>", dump)}
        for name in ("first", "second")
    )
    assert first == second
    return first


def post_update(server, update):
    headers = {"Content-Type": "application/sparql-update"}
    request = urllib.request.Request(f"{server.url}/update", update.encode(), headers)
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60).close()


def run_and_kill(command, delay):
    """Returns whether the command finished first."""
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    time.sleep(delay)
    process.kill()
    return process.wait() == 0


def duration(action):
    start = time.monotonic()
    action()
    return time.monotonic() - start


@pytest.mark.parametrize("before", [0, OLD], ids=["new store", "store with data"])
def test_a_killed_load_is_all_or_nothing(pathfinder, files, tmp_path, before):
    whole = duration(lambda: pathfinder("load", "--db", tmp_path / "timed", files[1]))
    points = 10
    for point in range(points):
        db = tmp_path / str(point)
        if before:
            pathfinder("load", "--db", db, files[0])
        command = pathfinder.command("load", "--db", db, files[1])
        finished = run_and_kill(command, whole * ((point + 1) / points) ** 0.5)
        allowed = {before + NEW} if finished else {before, before + NEW}
        if before or (db / "FORMAT").exists():
            assert sound_statements(pathfinder, db) in allowed
        pathfinder("load", "--db", db, "--format", "nt", "-", stdin="<urn:a> <urn:b> <urn:c> .")
        assert sound_statements(pathfinder, db) - 1 in allowed
        assert not (db / "scratch").exists()


def test_killed_update_commands_lose_nothing_acknowledged(pathfinder, files, db):
    pathfinder("load", "--db", db, files[0])
    whole = duration(lambda: pathfinder("update", "--db", db, insert_pair(0)))
    acknowledged = {0}
    points = 40
    for number in range(1, points):
        command = pathfinder.command("update", "--db", db, insert_pair(number))
        if run_and_kill(command, whole * (0.4 + number / points)):
            acknowledged.add(number)
    assert whole_pairs(pathfinder, db) >= acknowledged


def test_a_killed_server_loses_no_acknowledged_update(pathfinder, serve, files, db):
    pathfinder("load", "--db", db, files[0])
    chance = random.Random(1)
    stored = set()
    for _ in range(8):
        # The padding and the small memory make it flush and compact often.
        server = serve("--db", db, "--allow-update", "--memory", "64M")
        killer = threading.Timer(chance.uniform(0.02, 0.3), server.process.kill)
        killer.start()
        with pytest.raises((OSError, http.client.HTTPException)):
            while True:
                post_update(server, insert_pair(len(stored), f"{len(stored):20000}"))
                stored.add(len(stored))
        killer.join()
        assert server.process.wait() == -signal.SIGKILL
        found = whole_pairs(pathfinder, db)
        assert found in (stored, stored | {len(stored)})
        stored = found
    assert stored


class SmallDisk:
    """A file system of 4 MiB, in a mount namespace of its own."""

    def __init__(self, path):
        self.path = path

    def leave_free(self, size):
        ballast = self.path / "ballast"
        ballast.unlink(missing_ok=True)
        ballast.write_bytes(bytes(max(0, shutil.disk_usage(self.path).free - size)))

    def free_all(self):
        (self.path / "ballast").unlink()


@pytest.fixture
def disk(tmp_path):
    script = 'mount -t tmpfs -o size=4m small "$0" && echo mounted && exec cat'
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this user may not mount a small file system in a namespace")
        yield SmallDisk(Path(f"/proc/{holder.pid}/root{tmp_path}"))


def test_a_load_that_fills_the_disk_changes_nothing(pathfinder, files, disk):
    db = disk.path / "db"
    pathfinder("load", "--db", db, files[0])
    for free in (0, 4096, 8192, 20_000, 40_000, 100_000, 400_000, 800_000):
        disk.leave_free(free)
        assert "space" in pathfinder("load", "--db", db, files[1], status=1).stderr
        assert sound_statements(pathfinder, db) == OLD
    disk.free_all()
    pathfinder("load", "--db", db, files[1])
    assert sound_statements(pathfinder, db) == OLD + NEW


def test_updates_on_a_full_disk_fail_whole(pathfinder, files, disk):
    db = disk.path / "db"
    pathfinder("load", "--db", db, files[0])
    acknowledged = set()
    for number in range(25):
        disk.leave_free(number * 4096)
        done = pathfinder("update", "--db", db, insert_pair(number, f"{number:20000}"), status=None)
        if done.returncode == 0:
            acknowledged.add(number)
        else:
            assert (done.returncode, "space" in done.stderr) == (1, True)
    assert 0 < len(acknowledged) < 25
    assert whole_pairs(pathfinder, db) == acknowledged


@pytest.mark.parametrize("earlier", [set(), {0}], ids=["first update", "later update"])
def test_a_server_outlives_a_full_disk(pathfinder, serve, files, disk, earlier):
    db = disk.path / "db"
    pathfinder("load", "--db", db, files[0])
    server = serve("--db", db, "--allow-update")
    for number in earlier:
        post_update(server, insert_pair(number))
    disk.leave_free(10_000)
    for number in (1, 2):
        with pytest.raises(urllib.error.HTTPError, match="500"):
            post_update(server, insert_pair(number, f"{number:50000}"))
    assert whole_pairs(pathfinder, db) == earlier
    disk.free_all()
    post_update(server, insert_pair(3))
    server.process.kill()
    assert whole_pairs(pathfinder, db) == earlier | {3}


def test_a_backup_that_does_not_fit_leaves_nothing(pathfinder, files, db, disk):
    pathfinder("load", "--db", db, files[1])
    disk.leave_free(100_000)
    assert "space" in pathfinder("backup", "--db", db, disk.path / "copy", status=1).stderr
    assert not (disk.path / "copy").exists()


def test_a_backup_that_does_not_fit_leaves_the_earlier_one(pathfinder, files, db, disk):
    copy = disk.path / "copy"
    pathfinder("load", "--db", db, files[0])
    pathfinder("backup", "--db", db, copy)
    names = sorted(copy.iterdir())
    pathfinder("load", "--db", db, files[1])
    for free in (0, 100_000, 400_000):
        disk.leave_free(free)
        assert "space" in pathfinder("backup", "--db", db, copy, status=1).stderr
        assert (sound_statements(pathfinder, copy), sorted(copy.iterdir())) == (OLD, names)
    disk.free_all()
    pathfinder("backup", "--db", db, copy)
    assert sound_statements(pathfinder, copy) == OLD + NEW


def test_a_load_past_the_limit_on_file_size_changes_nothing(pathfinder, files, db):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    pathfinder("load", "--db", db, files[0])
    done = pathfinder("load", "--db", db, files[1], status=1, preexec_fn=limit)
    assert "too large" in done.stderr
    assert sound_statements(pathfinder, db) == OLD


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[min(len(data) // 2, 20)] ^= 4
    path.write_bytes(data)


def cut_short(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


@pytest.mark.parametrize("damage", [flip_a_bit, cut_short, Path.unlink])
def test_damage_to_any_file_is_reported_and_never_answered_from(
    pathfinder, files, db, tmp_path, damage
):
    pathfinder("load", "--db", db, files[0])
    pathfinder("update", "--db", db, insert_pair(1))
    query = "SELECT * { { ?s ?p ?o } UNION { ?s <urn:p1>+ <urn:old:1> } } ORDER BY ?s ?p ?o"
    readings = [("dump",), ("query", query)]
    right = [pathfinder(*words, "--db", db).stdout for words in readings]
    names = [p.name for p in db.iterdir() if re.search(r"\.sst|MANIFEST|CURRENT|FORMAT", p.name)]
    assert len(names) > 10
    for name in names:
        copy = shutil.copytree(db, tmp_path / name)
        damage(copy / name)
        report = pathfinder("check", "--db", copy, status=1).stderr
        assert re.search("damaged|not a pathfinder store", report), name
        pathfinder("backup", "--db", copy, tmp_path / "backup", status=1)
        for words, expected in zip(readings, right):
            done = pathfinder(*words, "--db", copy, status=None)
            assert done.returncode == 1 or (done.returncode, done.stdout) == (0, expected), name
