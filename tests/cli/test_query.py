import json
import os
import pty
import signal
import subprocess

import pytest

PREFIX = "PREFIX : <http://example.org/> "
ENDLESS = PREFIX + "SELECT ?p { :Joe SHORTEST 1000000000 ((!()|^!())+ AS ?p) :Rome }"


@pytest.fixture
def people(root):
    return ["query", "--data", root / "examples/people.ttl"]


@pytest.mark.parametrize(
    "pattern, lengths",
    [
        (":Joe ALL SHORTEST (:follows*/:works AS ?p) ?x", [3, 3, 3]),
        (":Joe SHORTEST 2 GROUPS (:follows*/:works AS ?p) ?x", [3, 3, 3, 4, 4]),
        (":Joe SHORTEST 6 (:follows*/:works AS ?p) ?x", [3, 3, 3, 4, 4, 5]),
        (":Joe SIMPLE (:follows*/:works AS ?p) ?x", [3, 3, 3, 4, 4]),
        (":Joe SIMPLE (:follows+ AS ?p) :Lily", [1]),
        (":Joe TRAIL (:follows+ AS ?p) :Lily", [1, 3]),
        (":Joe ANY SHORTEST ACYCLIC (:follows+ AS ?p) :Joe", []),
    ],
)
def test_the_worked_example(pathfinder, people, pattern, lengths):
    answer = json.loads(pathfinder(*people, f"{PREFIX} SELECT ?p {{ {pattern} }}").stdout)
    paths = [row["p"]["value"] for row in answer["results"]["bindings"]]
    found = [path.count(" ") // 2 for path in paths]
    assert (found if "SHORTEST" in pattern else sorted(found)) == lengths
    assert len(set(paths)) == len(paths)


def test_a_long_answer_is_the_same_on_any_number_of_threads(pathfinder, people):
    query = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
    one, three = (
        sorted(pathfinder(*people, "--format", "tsv", "--threads", n, query).stdout.splitlines())
        for n in (1, 3)
    )
    assert len(one) > 2000 and one == three


def test_as_if_large_changes_the_method_but_not_the_answer(pathfinder, people):
    query = PREFIX + "SELECT * { :Joe ALL SHORTEST (:follows+ AS ?p) ?x }"

    def lines(*flags):
        return sorted(pathfinder(*people, "--format", "tsv", *flags, query).stdout.splitlines())

    assert "wide levels bottom-up" not in "".join(lines("--explain"))
    assert "wide levels bottom-up" in "".join(lines("--explain", "--as-if-large"))
    assert len(lines()) == 8 and lines("--as-if-large") == lines()


def test_a_terminal_gets_a_table(pathfinder, people):
    screen, device = pty.openpty()
    query = PREFIX + "SELECT ?p { :Anne ANY (:works/^:works AS ?p) :Jane }"
    subprocess.run(pathfinder.command(*people, query), stdout=device, check=True)
    os.close(device)
    with open(screen, "rb", buffering=0) as shown:
        assert b":Anne -:works-> :ENS <-:works- :Jane" in shown.read(4096)


def test_a_graph_is_turtle_by_default(pathfinder, people):
    turtle = pathfinder(*people, PREFIX + "CONSTRUCT WHERE { :Jane ?p ?o }").stdout
    assert ":Jane :works :ENS ." in " ".join(turtle.split())


@pytest.mark.parametrize("name", ["yaml", "ttl"])
def test_a_wrong_format_lists_the_right_ones(pathfinder, people, name):
    assert "csv" in pathfinder(*people, "--format", name, "SELECT * {}", status=2).stderr


def test_a_bad_query_is_reported_before_the_data_is_read(pathfinder, tmp_path):
    done = pathfinder("query", "--data", tmp_path / "missing.ttl", "SELECT * { ?s }", status=1)
    assert "line 1, column 15" in done.stderr and done.stdout == ""


def test_the_time_limit_covers_parsing(pathfinder, people):
    text = "CONSTRUCT { " + "<a:a> <a:b> <a:c> . " * 100_000  # its error is at the very end
    pathfinder(*people, "--timeout", "0.001", "-", stdin=text, status=3)


def test_explain_shows_the_plan_of_a_query_that_ran_out_of_time(pathfinder, people):
    assert (
        "path :Joe"
        in pathfinder(*people, "--explain", "--timeout", "0.1", ENDLESS, status=3).stdout
    )


@pytest.mark.parametrize("how, status", [("pipe", 0), ("interrupt", -signal.SIGINT)])
def test_stopping_early_is_quiet_and_leaves_no_files(pathfinder, people, tmp_path, how, status):
    with subprocess.Popen(
        pathfinder.command(*people, "--timeout", "60", ENDLESS),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": str(tmp_path)},
    ) as process:
        assert process.stdout.read(1)
        if how == "pipe":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert (process.stderr.read(), process.wait()) == (b"", status)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_query_file_is_read_as_it_was_saved(pathfinder, people, tmp_path, encoding):
    (tmp_path / "q.rq").write_bytes('SELECT ("é" AS ?x)\r\n{}\r\n'.encode(encoding))
    assert pathfinder(*people, "--format", "tsv", "--file", tmp_path / "q.rq").stdout == '?x\n"é"\n'
