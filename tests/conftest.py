"""Fixtures for the tests that drive the binary.

PATHFINDER_BINARY names another binary than build/pathfinder. PATHFINDER_W3C, PATHFINDER_WDBENCH,
PATHFINDER_CODEX, PATHFINDER_AIR_ROUTES and PATHFINDER_TCK name folders of outside data; a test that
lacks its folder is skipped.
"""

import os
import signal
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 120  # seconds: long enough for a sanitizer build on a busy machine


def pytest_configure():
    # A background job or nohup ignores these, and pathfinder would inherit that and respect it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


class Pathfinder:
    """Runs the binary."""

    def __init__(self, binary):
        self.binary = binary

    def __call__(self, *arguments, stdin=b"", status=0, text=True, **options):
        """Returns the finished process, whose exit status must be `status` unless that is None."""
        data = stdin.encode() if isinstance(stdin, str) else stdin
        options.setdefault("timeout", PATIENCE)
        done = subprocess.run(self.command(*arguments), input=data, capture_output=True, **options)
        # Decoded here, since subprocess would turn CRLF into LF.
        done.stderr = done.stderr.decode()
        if text:
            done.stdout = done.stdout.decode()
        assert status in (None, done.returncode), f"exit status {done.returncode}: {done.stderr}"
        return done

    def command(self, *arguments):
        return [str(word) for word in (self.binary, *arguments)]


class Server:
    """`pathfinder serve` on a free loopback port, answering once the constructor returns."""

    def __init__(self, pathfinder, arguments, folder, **options):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.sparql = f"{self.url}/sparql"
        self._log = folder / "serve.log"
        command = pathfinder.command("serve", "--port", self.port, *arguments)
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options
            )
        try:
            self._wait_until_healthy()
        except BaseException:
            self.stop()
            raise

    def _wait_until_healthy(self):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                direct.open(f"{self.url}/health", timeout=PATIENCE).close()
                return
            except OSError:
                time.sleep(0.02)
        pytest.fail(f"the server did not start: {self.log()}")

    def log(self):
        """All that the server has printed."""
        return self._log.read_text(errors="replace")

    def stop(self):
        """Sends SIGTERM and returns the exit status."""
        self.process.terminate()
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def pathfinder():
    """`pathfinder("load", "--db", db, file, stdin="", status=0)` returns a CompletedProcess."""
    binary = Path(os.environ.get("PATHFINDER_BINARY") or ROOT / "build" / "pathfinder").resolve()
    if not binary.is_file():
        pytest.fail(f"{binary} is missing: build it, or set PATHFINDER_BINARY")
    return Pathfinder(binary)


@pytest.fixture
def db(tmp_path):
    """A place for a store; nothing is there yet."""
    return tmp_path / "db"


def _servers(pathfinder, tmp_path_factory):
    servers = []

    def start(*arguments, **options):
        servers.append(Server(pathfinder, arguments, tmp_path_factory.mktemp("serve"), **options))
        return servers[-1]

    yield start
    for server in servers:
        server.stop()


@pytest.fixture
def serve(pathfinder, tmp_path_factory):
    """`serve("--data", file)` returns a Server, which stops after the test."""
    yield from _servers(pathfinder, tmp_path_factory)


@pytest.fixture(scope="module")
def module_serve(pathfinder, tmp_path_factory):
    """Like `serve`, for a server that the tests of a file share."""
    yield from _servers(pathfinder, tmp_path_factory)


def _outside_data(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} does not name the folder of this test's data")
    folder = Path(os.environ[variable]).resolve()
    assert folder.is_dir(), f"{variable} names {folder}, which is no folder"
    return folder


@pytest.fixture(scope="session")
def w3c():
    return _outside_data("PATHFINDER_W3C")


@pytest.fixture(scope="session")
def wdbench():
    return _outside_data("PATHFINDER_WDBENCH")


@pytest.fixture(scope="session")
def codex():
    return _outside_data("PATHFINDER_CODEX")


@pytest.fixture(scope="session")
def air_routes():
    return _outside_data("PATHFINDER_AIR_ROUTES")


@pytest.fixture(scope="session")
def tck():
    return _outside_data("PATHFINDER_TCK")
