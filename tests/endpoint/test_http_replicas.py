"""The HAProxy configuration that we ship, in front of two backups of one store."""

import contextlib
import http.client
import os
import shutil
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from wire import DATA, ENDLESS, LOOK_UP, PATIENCE, SILENT, eventually, metrics, target

HAPROXY = shutil.which("haproxy", path=f"{os.environ['PATH']}:/usr/sbin")


@pytest.fixture
def replicas(pathfinder, serve, db, tmp_path):
    pathfinder("load", "--db", db, DATA)
    serve("--db", db, "--allow-update")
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
