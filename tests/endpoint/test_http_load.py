"""Workers, the queue, limits of time and memory, stopping, and what the server tells of it all."""

import re
import resource
import socket
import subprocess

import pytest
from prometheus_client.parser import text_string_to_metric_families
from wire import (DATA, ENDLESS, GREEDY, LARGE, LOOK_UP, PATIENCE, PREFIX, SILENT, await_gauges,
                  connect, eventually, get, metrics, raw, read_to_end, send, start, values)


@pytest.mark.parametrize("query, gauge",
                         [(SILENT, "queries_running"), (ENDLESS, "queries_stalled")],
                         ids=["silent", "writing"])
def test_a_query_stops_when_its_client_leaves(serve, query, gauge):
    server = serve("--data", DATA, "--timeout", 1000, "--idle-timeout", 1000)
    connection = start(server, query)
    await_gauges(server, **{gauge: 1})
    connection.close()
    await_gauges(server, queries_running=0, queries_stalled=0, memory_used_bytes=0)
    eventually(lambda: " GET /sparql 499 " in server.log())


def test_the_time_limit_stops_a_query_whose_client_does_not_read(serve):
    server = serve("--data", DATA, "--timeout", 0.5, "--idle-timeout", 1000)
    connection = start(server, ENDLESS)
    eventually(lambda: re.search(r" GET /sparql 504 .* cut-off", server.log()))
    connection.close()


def test_the_timeout_parameter_cannot_raise_the_limit(serve):
    server = serve("--data", DATA, "--timeout", 0.1)
    for timeout in (1000, 0):
        response = get(server, SILENT, timeout=timeout)
        assert response.status == 504 and "0.1 s" in response.text


def test_long_queries_queue_and_are_then_refused_while_short_ones_pass(serve):
    server = serve("--data", DATA, "--workers", 1, "--queue", 1)
    running = start(server, SILENT)
    await_gauges(server, queries_running=1)
    queued = start(server, LARGE, format="tsv")
    await_gauges(server, queries_queued=1)

    refused = get(server, SILENT)
    assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
    assert values(get(server, LOOK_UP)) == ["ENS Paris"]
    assert get(server, "nonsense").status == 400
    assert send(server, "GET", "/health").status == 200

    running.close()
    assert queued.getresponse().read().count(b"\n") == 20001


def test_a_client_that_leaves_gives_up_its_place_in_the_queue(serve):
    server = serve("--data", DATA, "--workers", 1, "--timeout", 1000)
    connections = [start(server, SILENT), start(server, SILENT)]
    await_gauges(server, queries_running=1, queries_queued=1)
    for connection in connections:
        connection.close()
    await_gauges(server, queries_running=0, queries_queued=0)


def test_a_slow_reader_holds_back_no_other_query(serve):
    server = serve("--data", DATA, "--workers", 1, "--timeout", 1000, "--idle-timeout", 1000)
    slow = start(server, ENDLESS)
    await_gauges(server, queries_stalled=1)
    assert len(values(get(server, LARGE))) == 20000
    assert len(slow.getresponse().read(20_000_000)) == 20_000_000
    slow.close()


def test_the_greedy_query_fails_and_look_ups_go_on(serve):
    server = serve("--data", DATA, "--memory", "64M")
    greedy = [start(server, GREEDY) for _ in range(3)]
    while metrics(server).get('http_requests_total{route="/sparql",code="507"}', 0) < len(greedy):
        assert values(get(server, LOOK_UP)) == ["ENS Paris"]
    for connection in greedy:
        response = connection.getresponse()
        assert response.status == 507 and b"--memory" in response.read()
    await_gauges(server, memory_used_bytes=0)


def test_look_ups_go_on_while_uploads_hold_all_the_workers_memory(serve):
    server = serve("--data", DATA, "--memory", "16M")
    size = 14 * 2**20 - 10
    head = ("POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query"
            f"\r\nContent-Length: {size + 1}\r\n\r\n")
    with raw(server, head.encode() + b" " * size):
        await_gauges(server, memory_used_bytes=size)
        assert values(get(server, LOOK_UP)) == ["ENS Paris"]


def test_a_query_nested_to_the_limit_runs_whatever_the_stack_of_the_process(serve):
    def small_stack():
        resource.setrlimit(resource.RLIMIT_STACK, (256 << 10, 256 << 10))

    server = serve("--data", DATA, preexec_fn=small_stack)
    query = f"{PREFIX} SELECT ?x {'{ OPTIONAL ' * 120} {{ BIND({'1+' * 900}1 AS ?x) }} {'}' * 120}"
    assert values(get(server, query)) == ["901"]


def is_refused(server):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", server.port)) != 0


def test_sigterm_lets_a_running_query_end_and_takes_no_more(serve):
    server = serve("--data", DATA, "--drain", 1000, "--idle-timeout", 1000)
    idle = raw(server)
    reading = start(server, ENDLESS + " LIMIT 100000", format="tsv")
    await_gauges(server, queries_stalled=1)
    server.process.terminate()
    eventually(lambda: is_refused(server))
    assert read_to_end(idle) == b""
    assert reading.getresponse().read().count(b"\n") == 100001
    assert server.process.wait(PATIENCE) == 0


def test_after_the_drain_time_queries_are_cancelled(serve):
    server = serve("--data", DATA, "--drain", 0.1, "--timeout", 1000, "--idle-timeout", 1000)
    silent, stalled = start(server, SILENT), start(server, ENDLESS)
    await_gauges(server, queries_running=1, queries_stalled=1)
    assert server.stop() == 0
    response = silent.getresponse()
    assert response.status == 503 and b"stopping" in response.read()
    stalled.close()


def test_serve_says_where_it_listens_and_logs_a_line_a_request(serve):
    server = serve("--data", DATA)
    size = len(get(server, LOOK_UP).data)
    read_to_end(raw(server, b"GET /\xc2\x9b2J HTTP/1.0\r\n\r\n"))
    server.stop()
    assert f"Listening on {server.url} " in server.log()
    line = rf"^\d{{4}}-\d\d-\d\dT[\d:.]+Z 127.0.0.1 GET /sparql 200 {size}B [\d.]+ms$"
    assert len(re.findall(line, server.log(), re.MULTILINE)) == 1
    assert "2J 404" in server.log() and "\x9b" not in server.log()


def test_a_log_that_nobody_reads_does_not_stop_the_server(pathfinder):
    command = pathfinder.command("serve", "--data", DATA, "--port", 0)
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        try:
            process.port = int(re.search(rb":(\d+) ", process.stderr.readline())[1])
            connection = connect(process)
            for _ in range(1000):  # several times what a pipe holds
                connection.request("GET", "/" + "x" * 200)
                assert connection.getresponse().read()
        finally:
            process.terminate()


def test_a_port_that_is_taken_is_a_usage_error(serve, pathfinder):
    server = serve("--data", DATA)
    assert "--port" in pathfinder("serve", "--data", DATA, "--port", server.port, status=2).stderr


def test_prometheus_reads_the_metrics(serve):
    server = serve("--data", DATA)
    for query in (LOOK_UP, LOOK_UP, "nonsense"):
        get(server, query)
    eventually(lambda: server.log().count("GET /sparql") == 3)
    families = list(text_string_to_metric_families(send(server, "GET", "/metrics").text))
    samples = {(sample.name.removeprefix("pathfinder_"), *sample.labels.values()): sample.value
               for family in families for sample in family.samples}
    assert {family.type for family in families} == {"counter", "gauge", "histogram"}
    assert samples["http_requests_total", "/sparql", "200"] == 2
    assert samples["http_requests_total", "/sparql", "400"] == 1
    assert samples["http_request_duration_seconds_bucket", "/sparql", "60"] == 3
    assert samples["quads", ] == 69
