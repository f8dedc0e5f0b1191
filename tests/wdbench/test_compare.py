"""compare.py on small graphs, with the real binary. The managed peers are left out."""

import json

import pytest

from wdbench.graphs import wordnet

WD, WDT = "http://www.wikidata.org/entity/", "http://www.wikidata.org/prop/direct/"
PATH_QUERIES = f"1,?x (<{WDT}P31>/(<{WDT}P279>)*) <{WD}Q515>\n2,<{WD}Q64> (<{WDT}P131>)* ?x\n"


@pytest.fixture(scope="module")
def compare(script, pathfinder, tmp_path_factory):
    work = tmp_path_factory.mktemp("work")
    for name in ("single_bgps", "multiple_bgps", "opts", "paths", "c2rpqs"):
        (work / f"{name}.txt").write_text(PATH_QUERIES)

    def run(*arguments, status=0):
        return script("compare.py", *arguments, "--peers", "--binary", pathfinder.binary,
                      "--work", work, "--queries", work, "--social-nodes", 40, "--starts", 2,
                      "--wikidata-triples", 2000, "--bibliography-triples", 2000,
                      "--cliff-people", 100, "--payment-edges", 2000,
                      "--full-triples", 3000, "--road-side", 20, status=status)
    run.work = work
    return run


@pytest.mark.parametrize("experiment, expected", [
    ("path_set", "| ANY SHORTEST TRAIL | 2 | 2 | 0 | 0 | 0 |"),
    ("query_sets", "| c2rpqs | 2 | 2 | 0 | 0 | 0 |"),
    ("full_size", "| ANY SHORTEST WALK | 2 | 2 | 0 | 0 | 0 |"),
    ("cold", "| the classes of one item |"),
    ("steering", "| ANY CHEAPEST between two nodes |"),
    ("everyday", "| triangle |"),
    ("updates", "| ALL SHORTEST between two nodes |"),
    ("edges_load", "| 2,000 edges | Seconds |"),
    ("cypher", "| top ten payees |"),
    pytest.param("many_sources", "| distances of 5,000 pairs |", marks=pytest.mark.skipif(
        not wordnet.DEBIAN_FOLDER.is_dir(), reason="wordnet-base is not installed")),
    ("edges", "| in time order |"),
    ("hard_searches", "| ANY TRAIL, to any node | 0 |"),
    ("roads", "| cheapest to every junction, summed | GQL |"),
])
def test_an_experiment_runs_and_names_no_peer_that_did_not(compare, experiment, expected):
    output = compare(experiment).stdout
    assert expected in output and "Kuzu" not in output and "Virtuoso" not in output
    assert "DuckDB" not in output and "baseline" not in output


@pytest.mark.parametrize("experiment, expected", [
    ("path_set", "| Median ms, baseline | Ours over it |"),
    ("steering", "| pathfinder | baseline | Ours over baseline |"),
    ("everyday", "| pathfinder | baseline | Ours over baseline |"),
])
def test_a_baseline_is_measured_on_its_own_stores(compare, pathfinder, experiment, expected):
    assert expected in compare(experiment, "--baseline", pathfinder.binary).stdout
    assert any(store.is_dir() for store in compare.work.glob("baseline-*/*"))


def test_each_cliff_that_ends_in_time_has_the_answer_of_its_twin(compare):
    output = compare("cliffs", "--timeout", 0.25).stdout
    assert "| join by `=` on numbers |" in output and "| WDBench's C2RPQ 476 |" in output


def test_a_wrong_value_fails_the_run_even_when_resumed(compare, endpoint):
    body = json.dumps({"head": {"vars": ["n"]}, "results": {"bindings": [{"n": {"value": "-1"}}]}})
    endpoint.reply = lambda query: [
        b"HTTP/1.1 200 OK\r\nContent-Type: application/sparql-results+json\r\n\r\n", body.encode()]
    arguments = ("everyday", "--endpoint", "Liar", "bibliography-2000", endpoint.url)
    done = compare(*arguments, status=1)
    assert "Liar has ['-1'] in row 1" in done.stderr
    assert "Liar gave another answer on 21 of these queries" in done.stdout
    assert compare(*arguments, "--resume", status=1).stdout == done.stdout


def test_a_peer_joins_by_url_and_its_section_is_replaced(compare, serve, tmp_path):
    compare("query_sets")
    peer = serve("--data", compare.work / "wikidata-2000.nt")
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- begin path_set -->\nold\n<!-- end path_set -->\nafter\n")
    compare("path_set", "--endpoint", "Other", "wikidata-2000", peer.sparql, "--write", page)
    text = page.read_text()
    assert text.startswith("before\n") and text.endswith("\nafter\n") and "old\n" not in text
    assert "| standard: Other | 2 |" in text and "WALK: Other" not in text
    assert "standard: Other" in (tmp_path / "plots" / "path_set.svg").read_text()


def test_a_wrong_row_count_fails_the_run_even_when_resumed(compare, endpoint):
    endpoint.reply = lambda query: [
        b"HTTP/1.1 200 OK\r\nContent-Type: text/tab-separated-values\r\n\r\n?x\n"]
    arguments = ("query_sets", "--endpoint", "Liar", "wikidata-2000", endpoint.url)
    done = compare(*arguments, status=1)
    assert "Liar has 0 rows but pathfinder has" in done.stderr
    assert "Liar gave another answer" in done.stdout

    asked = len(endpoint.queries)
    assert compare(*arguments, "--resume", status=1).stdout == done.stdout
    assert len(endpoint.queries) == asked
