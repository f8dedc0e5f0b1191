"""HTTP on the wire: framing, keep-alive, limits, and failures after the first byte."""

import contextlib
import http.client
import socket

import pytest
from wire import (DATA, ENDLESS, LARGE, LOOK_UP, await_gauges, connect, eventually, get, metrics,
                  raw, read_to_end, send, start, target)

HOST = b"Host: localhost\r\n"
POST = b"POST /sparql HTTP/1.1\r\n" + HOST + b"Content-Type: application/sparql-query\r\n"
CHUNKED = POST + b"Transfer-Encoding: chunked\r\n\r\n"
HEALTH = b"GET /health HTTP/1.1\r\n" + HOST + b"\r\n"


@pytest.fixture(scope="module")
def server(module_serve):
    return module_serve("--data", DATA, "--max-body", "100K")


def old_request(query, **parameters):
    return f"GET {target(query, **parameters)} HTTP/1.0\r\n\r\n".encode()


def test_a_short_answer_has_a_length_and_a_long_one_is_chunked(server):
    short, long = get(server, LOOK_UP), get(server, LARGE, format="tsv")
    assert int(short.headers["Content-Length"]) == len(short.data)
    assert long.headers["Transfer-Encoding"] == "chunked"
    assert long.text.count("\n") == 20001


def test_one_connection_serves_answers_errors_and_heads_in_turn(server):
    with contextlib.closing(connect(server)) as connection:
        connection.connect()
        first_socket = connection.sock
        for method, query, status in [("GET", LARGE, 200), ("HEAD", ENDLESS, 200),
                                      ("GET", "nonsense", 400), ("HEAD", "nonsense", 400),
                                      ("HEAD", LOOK_UP, 200), ("GET", LOOK_UP, 200)]:
            connection.request(method, target(query))
            response = connection.getresponse()
            assert (response.status, bool(response.read())) == (status, method == "GET")
        assert connection.sock is first_socket


def test_pipelined_requests_are_answered_in_order(server):
    ask = POST + b"Content-Length: 6\r\n\r\nASK {}\r\n"
    last = b"GET http://localhost/none HTTP/1.1\r\n" + HOST + b"Connection: close\r\n\r\n"
    responses = read_to_end(raw(server, ask + HEALTH + last)).split(b"HTTP/1.1 ")[1:]
    assert [response[:3] for response in responses] == [b"200", b"200", b"404"]
    assert b"true" in responses[0]


def test_a_request_may_come_a_byte_at_a_time(server):
    connection = raw(server)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    head = POST + b"Connection: close\r\nTransfer-Encoding: chunked\r\n\r\n"
    for byte in head + b"4;x=y\r\nASK \r\n2\r\n{}\r\n0\r\nTrailer: z\r\n\r\n":
        connection.sendall(bytes([byte]))
        send(server, "GET", "/health")  # time for the server to read it
    assert b"true" in read_to_end(connection)


def test_continue_is_sent_only_if_the_body_is_wanted(server):
    expect = POST + b"Expect: 100-continue\r\nConnection: close\r\n"
    connection = raw(server, expect + b"Content-Length: 6\r\n\r\n")
    assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    connection.sendall(b"ASK {}")
    assert read_to_end(connection).startswith(b"HTTP/1.1 200 ")
    refused = raw(server, expect + b"Content-Length: 999999999999\r\n\r\n")
    assert read_to_end(refused).startswith(b"HTTP/1.1 413 ")


BAD_REQUESTS = {
    "not HTTP": (b"\x16\x03\x01\x02\x00\r\n\r\n", 400),
    "no host": (b"GET /sparql HTTP/1.1\r\n\r\n", 400),
    "two lengths": (POST + b"Content-Length: 6\r\nContent-Length: 7\r\n\r\nASK {} ", 400),
    "length and chunks": (POST + b"Content-Length: 5\r\n" + CHUNKED[len(POST):] + HEALTH, 400),
    "unknown coding": (POST + b"Transfer-Encoding: zip\r\n\r\n" + HEALTH, 501),
    "bad chunk": (CHUNKED + b"xyz\r\n", 400),
    "long URL": (b"GET /sparql?query=" + b"x" * 300_000 + b" HTTP/1.1\r\n\r\n", 414),
    "long field": (POST + b"X: " + b"x" * 70_000 + b"\r\n\r\n", 431),
    "many fields": (POST + b"X: y\r\n" * 300 + b"\r\n", 431),
    "long head": (POST + (b"X: " + b"x" * 5000 + b"\r\n") * 100 + b"\r\n", 431),
    "long chunk header": (CHUNKED + b"1;" + b"x" * 400_000, 431),
    "long body": (POST + b"Content-Length: 5000000\r\n\r\n" + b" " * 5_000_000, 413),
    "long chunks": (CHUNKED + (b"1000\r\n" + b" " * 0x1000 + b"\r\n") * 100, 413),
}


@pytest.mark.parametrize("name", BAD_REQUESTS)
def test_a_bad_request_gets_one_response_and_ends_its_connection(server, name):
    request, status = BAD_REQUESTS[name]
    response = read_to_end(raw(server, request))
    assert response.startswith(b"HTTP/1.1 %d " % status)
    assert response.count(b"\r\nDate: ") == 1


@pytest.mark.parametrize("headers", [{}, {"Accept-Encoding": "gzip"}])
def test_a_failure_after_the_first_byte_leaves_out_the_last_chunk(server, headers):
    with contextlib.closing(connect(server)) as connection:
        connection.request("GET", target(ENDLESS, format="csv", timeout=0.5), headers=headers)
        response = connection.getresponse()
        assert response.status == 200
        with pytest.raises(http.client.IncompleteRead):
            while response.read(1 << 20):
                pass


def test_http_1_0_gets_a_close_for_a_whole_answer_and_a_reset_for_a_part(server):
    head, body = read_to_end(raw(server, old_request(LARGE))).split(b"\r\n\r\n", 1)
    assert b"chunked" not in head and body == get(server, LARGE).data
    with raw(server, old_request(ENDLESS, format="csv", timeout=0.5)) as connection:
        assert connection.recv(12) == b"HTTP/1.1 200"
        with pytest.raises(ConnectionResetError):
            while connection.recv(1 << 20):
                pass


def test_clients_that_do_nothing_are_dropped(serve):
    server = serve("--data", DATA, "--idle-timeout", 0.3)
    silent = raw(server)
    half_sent = [raw(server, POST), raw(server, POST + b"Content-Length: 9\r\n\r\nASK")]
    with contextlib.closing(start(server, ENDLESS)):
        eventually(lambda: metrics(server).get('http_responses_cut_off_total{route="/sparql"}'))
        await_gauges(server, queries_running=0, queries_stalled=0)
    assert read_to_end(silent) == b""
    assert [read_to_end(each)[:12] for each in half_sent] == [b"HTTP/1.1 408"] * 2


def test_past_the_limit_on_connections_queries_are_refused_and_health_is_not(serve):
    server = serve("--data", DATA, "--max-connections", 2)
    held = []

    def is_full():
        held.append(start(server, ENDLESS))
        return metrics(server)["queries_stalled"] == 2

    eventually(is_full)
    refused = get(server, LOOK_UP)
    assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
    assert send(server, "GET", "/health").status == 200
    for connection in held:
        connection.close()


def test_an_idle_connection_makes_room_for_a_new_one(serve):
    server = serve("--data", DATA, "--max-connections", 1, "--idle-timeout", 1000)
    held = []

    def holds_the_place():
        held.append(start(server, LOOK_UP))
        return held[-1].getresponse().status == 200

    eventually(holds_the_place)
    eventually(lambda: get(server, LOOK_UP).status == 200)
    assert held[-1].sock.recv(1) == b""
