"""A table that is loaded into a store with data gives what one load would, or says why not."""

import pytest

HEADER = "id,source,target,amount\n"


@pytest.fixture
def again(tables):
    """Loads into the store of the last load."""
    def load(files, *flags, status=0):
        tables.count -= 1
        return tables.run(files, flags, status=status) if status else tables(files, *flags)
    return load


@pytest.mark.parametrize("row, flags", [
    ("1,c,d,99", []), ("1,b,a,10", ["--skip-errors"]), ("1,a,b,10", ["--type", "owes"])])
@pytest.mark.parametrize("graph", [[], ["--graph", "urn:g"]])
def test_an_id_that_the_store_has_on_another_edge_is_refused(tables, again, row, flags, graph):
    tables.run(HEADER + "1,a,b,10\n", graph)
    message = again(f"{HEADER}2,x,y,1\n{row}\n", *flags, *graph, status=1)
    assert "t.csv, line 3, column 1: this row has the id of another edge in the store" in message
    assert "<urn:pg:node/a> <urn:pg:t> <urn:pg:node/b>" in message and "--no-edge-ids" in message


def test_the_cure_keeps_both_edges(tables, again):
    tables(HEADER + "1,a,b,10\n")
    again(HEADER + "1,c,d,99\n", status=1)
    assert again(HEADER + "1,c,d,99\n", "--no-edge-ids").edges == [
        'a t b ~edge:1 amount "10"^^integer id "1"^^integer',
        'c t d ~ amount "99"^^integer id "1"^^integer']


def test_each_graph_has_ids_of_its_own(tables, again):
    tables.run(HEADER + "1,a,b,10\n", ["--graph", "urn:january"])
    tables.count -= 1
    assert "warning" not in tables.run(HEADER + "1,c,d,99\n", ["--graph", "urn:february"])


def test_the_same_tables_can_be_loaded_again(tables, again):
    files = {"n.csv": "id,name,born,x\na,Zoë,31.01.2025,1.50\n",
             "e.csv": HEADER + "1,a,b,10\n2,a,b,-3\n"}
    first, second = tables(files), again(files)
    assert (first.nodes, first.edges) == (second.nodes, second.edges)
    assert "warning" not in second.summary and "(0 new)" in second.summary


@pytest.mark.parametrize("first, second, cure", [
    (HEADER + "1,a,b,10\n", HEADER + "1,a,b,99\n", "--no-edge-ids"),
    ("id,amount\n1,x\n", "id,amount\n1,y\n", "id spaces")])
def test_a_second_value_under_a_stored_id_gets_a_warning(tables, again, first, second, cure):
    tables(first)
    assert "warning" not in again(second.replace("amount", "fee")).summary
    summary = again(second).summary
    assert 'the store has the id of this row with another "amount"' in summary and cure in summary


@pytest.mark.parametrize("later", [
    "source,target,w\na,b,1\n", "source,target,w\na,b,1\na,b,2\n", "id,source,target\n1,a,b\n",
    "source,target\na,b\na,b\n", "source,target,w\na,b,\na,b,1\nb,a,2\n"])
def test_a_plain_edge_stays_when_a_later_row_reifies_its_triple(tables, again, later):
    plain = "source,target\na,b\nx,y\n"
    together = tables({"t.tsv": plain, "t.csv": later}).edges
    tables(plain)
    assert again(later).edges == together


def test_an_old_edge_gets_one_reifier_only(tables, again):
    tables("source,target\na,b\n")
    assert again("source,target\na,b\n").edges == ["a t b"]
    for _ in range(2):
        assert again("id,source,target\ne,a,b\n").edges == ["a t b ~", 'a t b ~edge:e id "e"']


def test_a_reifier_in_rdf_is_about_the_edge_that_is_there(tables, again):
    tables("source,target\na,b\n")
    turtle = "<urn:pg:node/a> <urn:pg:t> <urn:pg:node/b> ~ <urn:pg:edge/1> ."
    assert again({"x.ttl": turtle}).edges == ["a t b ~edge:1"]


def test_parallel_edges_do_not_look_like_lost_rows(tables):
    summary = tables("source,target,w\na,b,1\na,b,2\na,b,\n").summary
    assert "loaded 6 statements" in summary and "new)" not in summary


def test_data_says_that_the_prefix_of_a_table_is_taken(pathfinder, tmp_path):
    (tmp_path / "a.ttl").write_text("PREFIX : <http://e/> :s :p :o .")
    (tmp_path / "t.csv").write_text("id\na\n")
    done = pathfinder("query", "--data", "a.ttl", "--data", "t.csv", "ASK {}", cwd=tmp_path)
    assert "t.csv: the prefix : <urn:pg:> is not stored" in done.stderr


def test_a_dump_in_rdfxml_brings_no_made_up_prefix(tables, pathfinder, tmp_path):
    tables("id,name\na,x\n")
    xml = pathfinder("query", "--db", tmp_path / "db1", "--format", "rdfxml",
                     "CONSTRUCT { ?s ?p ?o ; <http://e/q> 1 } { ?s ?p ?o }").stdout
    assert "xmlns:p=" in xml and "prefix" not in tables({"x.rdf": xml}).summary
    assert "PREFIX p:" not in pathfinder("prefixes", "--db", tmp_path / "db2").stdout
