"""RDF 1.2 from file to store and back, in every syntax."""

import pytest

TURTLE = """VERSION "1.2"
PREFIX : <a:>
:acme :pays :bolt ~ :t1 {| :note "شكرا"@ar--rtl |} .
:t1 :cites <<( :x :says <<( :y :owes 5 )>> )>> .
"""
LINES = {
    "<a:acme> <a:pays> <a:bolt> .",
    "<a:t1> <http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>"
    " <<( <a:acme> <a:pays> <a:bolt> )>> .",
    '<a:t1> <a:note> "شكرا"@ar--rtl .',
    "<a:t1> <a:cites> <<( <a:x> <a:says>"
    ' <<( <a:y> <a:owes> "5"^^<http://www.w3.org/2001/XMLSchema#integer> )>> )>> .',
}


@pytest.mark.parametrize("format", ["nt", "nq", "ttl", "trig", "rdfxml"])
def test_a_dump_and_a_constructed_graph_reload_unchanged(pathfinder, db, tmp_path, format):
    pathfinder("load", "--db", db, "-", stdin=TURTLE)
    for command, *query in [["dump"], ["query", "CONSTRUCT WHERE { ?s ?p ?o }"]]:
        text = pathfinder(command, "--db", db, "--format", format, *query).stdout
        pathfinder("load", "--db", tmp_path / command, "-", stdin=text)
        assert set(pathfinder("dump", "--db", tmp_path / command).stdout.splitlines()) == LINES


def test_skip_errors_leaves_out_a_bad_triple_term_whole(pathfinder, db):
    bad = "<a:s> <a:p> <<( <a:s> <a:p> <a:o> <a:g> )>> ."
    report = pathfinder("load", "--db", db, "--skip-errors", "-", stdin="\n".join([bad, *LINES]))
    assert "line 1, column 35: expected the ')>>'" in report.stderr
    assert set(pathfinder("dump", "--db", db).stdout.splitlines()) == LINES
