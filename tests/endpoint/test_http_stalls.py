"""What is ready goes out, whatever stalls behind it."""

import os
import resource
import select
import subprocess

import pytest
from wire import DATA, PATIENCE, PREFIX, TRAILS, raw, send, start

NEVER = f"{{ SELECT (COUNT(*) AS ?x) {TRAILS} }}"
NUMBERS = " ".join(map(str, range(1500)))
STALLS = {
    "a union": (3, f"{{ VALUES ?x {{ 1 2 3 }} }} UNION {NEVER}"),
    "many rows": (1500, f"{{ VALUES ?x {{ {NUMBERS} }} }} UNION {NEVER}"),
    "a filter": (2, "VALUES ?x { 1 2 3 } FILTER(?x < 3 || EXISTS { :k1 TRAIL (:meets+ AS ?p) "
                    "?y FILTER(STRLEN(STR(?p)) < 0) })"),
    "a regex": (1, f"VALUES ?x {{ 'aab' '{'a' * 100}' }} FILTER REGEX(?x, '^(a+)+\\\\1b')"),
}


def read_lines(read, count):
    text = b""
    while text.count(b"\n") < count:
        piece = read()
        assert piece, text[-200:]
        text += piece
    return text


@pytest.mark.parametrize("name", STALLS)
def test_rows_before_a_stall_are_sent(serve, name):
    rows, pattern = STALLS[name]
    connection = start(serve("--data", DATA, "--timeout", 1000),
                       f"{PREFIX} SELECT ?x {{ {pattern} }}", format="tsv")
    assert read_lines(connection.getresponse().read1, rows + 1).count(b"\n") == rows + 1
    connection.close()


def printed_before_the_stall(pathfinder, data, query, lines, form):
    command = pathfinder.command("query", "--data", data, "--format", form, PREFIX + query)
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        def read():
            ready, _, _ = select.select([process.stdout], [], [], PATIENCE)
            return ready and os.read(process.stdout.fileno(), 1 << 16)
        try:
            text = read_lines(read, lines)
            assert process.poll() is None
            return text.decode()
        finally:
            process.kill()


def test_a_table_is_printed_before_a_stall(pathfinder):
    query = f"SELECT ?x {{ {STALLS['a union'][1]} }}"
    printed = printed_before_the_stall(pathfinder, DATA, query, 5, "table")
    assert printed.split() == ["?x", "--", "1", "2", "3"]


def test_paths_are_printed_before_their_own_search_stalls(pathfinder, tmp_path):
    # A walk that ends with :r/^:r is no trail, but the search must try the clique's to find out.
    clique = [f":n{a} :q :n{b} ." for a in range(8) for b in range(8) if a != b]
    quick = [f":s :p :leaf{i} ." for i in range(100)]
    data = tmp_path / "data.ttl"
    data.write_text(PREFIX + "\n".join([*quick, ":s :q :n0 . :n1 :r :t .", *clique]))
    query = "SELECT ?x { :s TRAIL (:p|:q+/:r/^:r) ?x }"
    assert printed_before_the_stall(pathfinder, data, query, 101, "tsv").count("leaf") == 100


@pytest.mark.parametrize("sent", [b"", b"GET /hea"])
def test_health_does_not_wait_for_silent_connections(serve, sent):
    server = serve("--data", DATA, "--max-connections", 40, "--idle-timeout", 1000)
    # Waiting two seconds for each 32 of these would outlast the client's patience.
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    silent = [raw(server, sent) for _ in range(2500)]
    assert send(server, "GET", "/health").status == 200
    for connection in silent:
        connection.close()
