import csv
import socket
import time

import pytest

from wdbench import rows
from wdbench.client import Client
from wdbench.outcome import Status
from wdbench.queries import Query, read_queries, sample

TWO_ROWS = b'{"head": {"vars": ["x"]}, "results": {"bindings": [{}, {}]}}'
CHUNKED = "Transfer-Encoding: chunked"


def reply(body, *headers, status=200, media_type=rows.JSON):
    head = [f"HTTP/1.1 {status} X", f"Content-Type: {media_type}; charset=utf-8", *headers]
    return ("\r\n".join(head) + "\r\n\r\n").encode() + body


def chunk(data):
    return b"%x\r\n%s\r\n" % (len(data), data)


def tsv(body, *headers):
    return reply(body, *headers, media_type=rows.TSV)


REPLIES = {
    "JSON": (reply(TWO_ROWS), Status.OK),
    "chunked TSV": (tsv(chunk(b"?x\n1") + chunk(b"\n\n") + chunk(b""), CHUNKED), Status.OK),
    "bad query": (reply(b"no", status=400), Status.ERROR),
    "redirect": (reply(b"", "Location: /elsewhere", status=302), Status.ERROR),
    "a web page": (reply(b"<html>\n\n", media_type="text/html"), Status.ERROR),
    "JSON that is no result": (reply(b'{"error": 1}'), Status.ERROR),
    "no reply": (b"", Status.ERROR),
    "the server's time limit": (reply(b"late", status=504), Status.TIMEOUT),
    "half the JSON": (reply(TWO_ROWS[:-5]), Status.CUT_OFF),
    "an empty body": (reply(b""), Status.CUT_OFF),
    "half a TSV row": (tsv(b"?x\n1\n2"), Status.CUT_OFF),
    "no last chunk": (tsv(chunk(b"?x\n1\n"), CHUNKED), Status.CUT_OFF),
    "half a chunk": (tsv(chunk(b"?x\n1\n2\n")[:-4], CHUNKED), Status.CUT_OFF),
    "less than its length": (tsv(b"?x\n1\n", "Content-Length: 99"), Status.CUT_OFF),
    "Virtuoso's partial answer": (reply(TWO_ROWS, "X-SQL-State: S1TAT"), Status.CUT_OFF),
}


@pytest.mark.parametrize("name", REPLIES)
def test_only_a_whole_reply_counts_as_a_result(endpoint, name):
    data, status = REPLIES[name]
    endpoint.reply = lambda query: [data]
    outcome = Client(endpoint.url).query("q", 60)
    assert (outcome.status, outcome.rows) == (status, 2 if status == Status.OK else 0)


@pytest.mark.parametrize("head, drip", [(b"", b""), (tsv(b"?x\n"), b"1\n")])
def test_silence_and_an_endless_trickle_both_time_out(endpoint, head, drip):
    def slowly(query):
        yield head
        for _ in range(500):
            time.sleep(0.01)
            yield drip

    endpoint.reply = slowly
    outcome = Client(endpoint.url).query("q", 0.1)
    assert (outcome.status, outcome.rows, outcome.seconds) == (Status.TIMEOUT, 0, 0.1)


@pytest.fixture
def replay(script, endpoint, tmp_path):
    """Replays three queries, of which the second is refused and the third cut off."""
    (tmp_path / "q.txt").write_text("1,?x <good>* <b>\n2,?x <bad> ?y . \n3,<a> (<cut>/<p>) ?y\n")
    endpoint.reply = lambda query: [REPLIES[
        "bad query" if "bad" in query else "half the JSON" if "cut" in query else "JSON"][0]]

    def run(*options, url=endpoint.url, status=0):
        return script("replay.py", "--endpoint", url, "--queries", tmp_path / "q.txt",
                      "--out", tmp_path / "out.csv", *options, status=status)
    return run


def csv_without_times(folder):
    return [row[:3] for row in csv.reader((folder / "out.csv").read_text().splitlines())]


WHOLE_CSV = [["query_number", "results", "status"],
             ["1", "2", "OK"], ["2", "0", "ERROR"], ["3", "0", "CUT_OFF"]]


def test_replay_writes_the_csv_a_summary_and_a_plot(replay, endpoint, tmp_path):
    done = replay("--mode", "all shortest trail")
    assert endpoint.queries[0] == \
        "SELECT * WHERE { ?x ALL SHORTEST TRAIL (<good>* AS ?path) <b> } LIMIT 100000"
    assert csv_without_times(tmp_path) == WHOLE_CSV
    assert "| q ALL SHORTEST TRAIL | 1 | 1 | 0 | 1 | 1 |" in done.stdout
    assert "q ALL SHORTEST TRAIL</text>" in (tmp_path / "out.svg").read_text()


def test_replay_goes_on_after_a_kill_in_the_middle_of_a_row(replay, endpoint, tmp_path):
    replay()
    out = tmp_path / "out.csv"
    out.write_text(out.read_text().partition("ERROR")[0])
    del endpoint.queries[:]
    replay()
    assert len(endpoint.queries) == 2 and csv_without_times(tmp_path) == WHOLE_CSV

    assert "--restart" in replay("--limit", 5, status=1).stderr
    assert csv_without_times(tmp_path) == WHOLE_CSV
    replay("--limit", 5, "--restart")
    assert [query.endswith("LIMIT 5") for query in endpoint.queries[2:]] == [True] * 3


def test_an_endpoint_that_is_down_fails_the_replay_and_no_query(replay, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = replay(url=f"http://127.0.0.1:{deaf.getsockname()[1]}/", status=1)
    assert "cannot connect" in done.stderr and csv_without_times(tmp_path) == WHOLE_CSV[:1]


@pytest.mark.parametrize("option, value", [("--mode", "SHORTEST"), ("--mode", "ANY 0"),
                                           ("--timeout", "nan"), ("--limit", "-1")])
def test_bad_options_are_refused_before_any_query(replay, endpoint, option, value):
    assert option in replay(option, value, status=2).stderr and not endpoint.queries


@pytest.mark.parametrize("text, message", [
    ("1,?x <p> ?y\nnonsense\n", "line 2"), ("1,?x <p> ?y\n1,?x <p> ?z", "used twice"),
    ("\n", "no query"), ("7,?x <p> ?y . ?y <p> ?z", "query 7 is not a single")])
def test_bad_query_files_are_refused_with_the_place(replay, endpoint, tmp_path, text, message):
    (tmp_path / "q.txt").write_text(text)
    assert message in replay("--mode", "TRAIL", status=1).stderr and not endpoint.queries


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_query_files_are_read_as_editors_save_them(tmp_path, encoding):
    (tmp_path / "q.txt").write_bytes('1,?x <p> "é,\u2028"\r\n\r\n2,?x <p> ?y'.encode(encoding))
    assert read_queries(tmp_path / "q.txt") == [Query("1", '?x <p> "é,\u2028"'),
                                                Query("2", "?x <p> ?y")]


def test_a_larger_sample_contains_a_smaller_one():
    queries = [Query(str(number), "") for number in range(100)]
    assert set(sample(queries, 10)) < set(sample(queries, 30)) and len(sample(queries, 10)) == 10
    assert sample(queries, 10) != queries[:10] and sample(queries, None) == queries


def test_every_wdbench_path_query_takes_a_mode(wdbench):
    queries = read_queries(wdbench / "paths.txt")
    assert all(" ".join(query.ends()) == query.pattern for query in queries)
    assert (len(queries), sum(query.has_fixed_end() for query in queries)) == (660, 592)
