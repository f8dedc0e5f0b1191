import socketserver
import subprocess
import sys
import threading
import urllib.parse
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))


@pytest.fixture(scope="session")
def script():
    """`script("replay.py", ..., status=0)` runs one of wdbench/ and returns the process."""
    def run(name, *arguments, status=0, stdin=""):
        done = subprocess.run([sys.executable, ROOT / "wdbench" / name, *map(str, arguments)],
                              input=stdin, capture_output=True, text=True, timeout=300)
        assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
        return done
    return run


class MockEndpoint(socketserver.ThreadingTCPServer):
    """Answers each query with the pieces of bytes that `reply(query)` yields, then hangs up."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_address[1]}/sparql"
        self.queries = []
        self.reply = None

    def handle_error(self, request, client_address):
        """A client that has given up is no fault."""


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        form = self.rfile.read(int(self.headers["Content-Length"])).decode()
        [query] = urllib.parse.parse_qs(form)["query"]
        self.server.queries.append(query)
        for piece in self.server.reply(query):
            self.wfile.write(piece)


@pytest.fixture
def endpoint():
    with MockEndpoint() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
