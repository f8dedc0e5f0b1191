"""Servers on two backups of one store, and the HAProxy configuration that we ship for them."""

import contextlib
import http.client
import os
import shutil
import socket
import ssl
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from wire import (DATA, ENDLESS, LARGE, LOOK_UP, PATIENCE, SILENT, eventually, get, metrics, start,
                  target, update, values)

HAPROXY = shutil.which("haproxy", path=f"{os.environ['PATH']}:/usr/sbin")


@pytest.fixture
def original(pathfinder, serve, db):
    pathfinder("load", "--db", db, DATA)
    return serve("--db", db, "--allow-update", "--memory", "64M")


@pytest.fixture
def replicas(pathfinder, serve, original, db, tmp_path):
    for name in "ab":
        pathfinder("backup", "--db", db, tmp_path / name)
    return [serve("--db", tmp_path / name, "--timeout", 1000) for name in "ab"]


@pytest.fixture
def send(root, replicas, tmp_path):
    """Sends a GET over TLS, and returns the connection."""
    if not HAPROXY:
        pytest.skip("haproxy is not installed; scripts/test-clients runs this test")
    pem = tmp_path / "sparql.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes",
                    "-keyout", f"{pem}.key", "-out", pem, "-subj", "/CN=test",
                    "-addext", "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
    listener = socket.create_server(("127.0.0.1", 0))
    port = listener.getsockname()[1]
    variables = {"LISTEN": f"fd@{listener.fileno()}", "CERTIFICATE": str(pem),
                 **{f"REPLICA{n}": f"127.0.0.1:{each.port}" for n, each in enumerate(replicas, 1)}}
    with listener:
        proxy = subprocess.Popen([HAPROXY, "-db", "-f", root / "packaging/haproxy.cfg"],
                                 env=variables, pass_fds=[listener.fileno()])
    trust = ssl.create_default_context(cafile=pem)

    def send_over_tls(path):
        connection = http.client.HTTPSConnection("127.0.0.1", port, timeout=PATIENCE, context=trust)
        connection.request("GET", path)
        return connection

    yield send_over_tls
    proxy.terminate()
    proxy.wait()


def read(connection):
    with contextlib.closing(connection):
        return connection.getresponse().read()


def test_a_replica_follows_each_backup_and_fails_no_request(
    pathfinder, original, replicas, db, tmp_path
):
    def count():
        return int(values(get(replicas[0], "SELECT (COUNT(*) AS ?n) { ?s <urn:n> ?o }"))[0])

    def keep_counting():
        counts = []
        while not done.is_set():
            counts.append(count())
        return counts

    expected = get(replicas[0], LARGE).data
    in_flight = start(replicas[0], LARGE).getresponse()
    assert update(original, "DELETE WHERE { ?a :meets ?b }").status < 300
    done = threading.Event()
    with ThreadPoolExecutor(2) as pool:
        readers = [pool.submit(keep_counting) for _ in range(2)]
        try:
            for number in range(1, 21):
                # The padding and the small memory make the original flush and compact.
                triples = f"<urn:{number}> <urn:n> 1, '{number:200000}'"
                assert update(original, f"INSERT DATA {{ {triples} }}").status < 300
                pathfinder("backup", "--db", db, tmp_path / "a")
                assert count() == 2 * number
        finally:
            done.set()
    for counts in (reader.result() for reader in readers):
        assert counts == sorted(counts) and all(each % 2 == 0 for each in counts)
    assert in_flight.read() == expected
    assert not values(get(replicas[0], LARGE))


def test_no_look_up_fails_when_a_replica_is_killed(replicas, send):
    def look_up(number):
        if number == 100:
            replicas[0].process.kill()
        return b"ENS Paris" in read(send(target(LOOK_UP)))

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(look_up, range(200)))
    assert all("GET /sparql 200" in replica.log() for replica in replicas)


def test_the_proxy_passes_on_the_scheme_a_cut_off_and_a_clients_leaving(replicas, send):
    assert b"<https://127.0.0.1:" in read(send("/sparql"))
    with pytest.raises(http.client.IncompleteRead):
        response = send(target(ENDLESS, format="csv", timeout=0.5)).getresponse()
        while response.read(1 << 20):
            pass

    def running():
        return sum(metrics(replica)["queries_running"] for replica in replicas)

    eventually(lambda: running() == 0)
    with contextlib.closing(send(target(SILENT))):
        eventually(lambda: running() == 1)
    eventually(lambda: running() == 0)
