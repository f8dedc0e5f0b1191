"""A request's body is within --memory, with every copy of it."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from wire import DATA, FORM, send

MIB = 1 << 20
SIZE = 55 * MIB
TRIPLES = {"Content-Type": "application/n-triples"}
BODIES = {
    "form": ("/sparql", FORM, b"query=ASK+{}+%23", b""),
    "query": ("/sparql", {"Content-Type": "application/sparql-query"}, b"ASK {} #", b""),
    "literal": ("/sparql", FORM, b"query=ASK { ?s ?p '", b"' }"),
    "expression": ("/sparql", FORM, b"query=ASK { FILTER(STRLEN('", b"')) }"),
    "parameter": ("/sparql", FORM, b"query=ASK {}&default-graph-uri=a:", b""),
    "update": ("/update", FORM, b"update=INSERT DATA { <a:s> <a:p> '", b"' }"),
    "upload": ("/store?default", TRIPLES, b'<a:s> <a:p> "', b'" .'),
}


def peak_of(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) * 1024


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize("name", BODIES)
def test_large_bodies_stay_within_the_memory_limit_and_a_quarter(serve, name, chunked):
    target, headers, before, after = BODIES[name]
    server = serve("--data", DATA, "--allow-update", "--memory", "256M")
    body = before + b"x" * SIZE + after

    def post(_):
        try:
            return send(server, "POST", target, iter([body]) if chunked else body, headers).status
        except ConnectionError:  # refused while it was still sending
            return 507

    with ThreadPoolExecutor(4) as pool:
        statuses = {*pool.map(post, range(4)), post(None)}
    assert statuses <= {200, 204, 413, 507}
    if name in ("form", "query"):
        assert 200 in statuses
    assert peak_of(server) < 320 * MIB
