"""The prefixes that a store remembers, on the command line."""

import json
import shutil

import pytest

A, B = "http://a.example/", "http://b.example/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


@pytest.fixture
def load(pathfinder, db, tmp_path):
    """Loads texts as the Turtle files 0.ttl, 1.ttl, ..., and returns the summary."""

    def run(*texts, status=0):
        files = [tmp_path / f"{number}.ttl" for number in range(len(texts))]
        for file, text in zip(files, texts):
            file.write_text(text)
        return pathfinder("load", "--db", db, *files, status=status).stderr

    return run


@pytest.fixture
def store(load, db):
    load(f"PREFIX ex: <{A}> PREFIX deep: <{A}deep_> ex:s ex:knows ex:o, deep:x .")
    return db


def listed(pathfinder, db):
    lines = pathfinder("prefixes", "--db", db).stdout.splitlines()
    return {name[:-1]: iri[1:-1] for _, name, iri in map(str.split, lines)}


def answer(pathfinder, db, query, format):
    return pathfinder("query", "--db", db, "--format", format, query).stdout


def cells(pathfinder, db, query):
    """Those of the table, under its head and rule."""
    return answer(pathfinder, db, query, "table").split("\n", 2)[2].split()


def test_the_first_iri_for_a_name_wins_and_the_loser_is_told(pathfinder, db, load):
    summary = load(f"PREFIX x: <{A}> x:s x:p 1 . PREFIX x: <{A}later/>",
                   f"PREFIX x: <{B}> PREFIX : <{B}> x:s x:p 2 .", f"PREFIX : <{B}>")
    assert listed(pathfinder, db) == {"": B, "x": A}
    assert f"0.ttl: the prefix x: <{A}later/> is not stored: x: is already <{A}>" in summary
    assert f"1.ttl: the prefix x: <{B}> is not stored" in summary and "2.ttl" not in summary
    assert cells(pathfinder, db, "SELECT ?s { ?s ?p 2 }") == [":s"]
    assert "is already" in load(f"PREFIX : <{A}> PREFIX y: <{A}>")
    assert listed(pathfinder, db) == {"": B, "x": A, "y": A}


def test_tables_and_rdf_xml_bring_theirs_in_the_order_of_the_files(pathfinder, db, tmp_path):
    (tmp_path / "pays.csv").write_text("from,to\na,b\n")
    (tmp_path / "own.rdf").write_text(
        f'<r:RDF xmlns:r="{RDF}" xmlns="{A}" xmlns:_x="{B}"><Thing r:about="{A}s"/></r:RDF>')
    summary = pathfinder("load", "--db", db, tmp_path / "own.rdf", tmp_path / "pays.csv").stderr
    assert listed(pathfinder, db) == {"": A, "r": RDF, "node": "urn:pg:node/",
                                      "edge": "urn:pg:edge/"}
    assert f"pays.csv: the prefix : <urn:pg:> is not stored: : is already <{A}>" in summary
    warned = pathfinder("query", "--db", db, "ASK { node:a :pays ?b }").stderr
    assert "did you mean <urn:pg:pays>?" in warned


def test_a_load_that_fails_stores_none(pathfinder, store, load):
    load(f"PREFIX new: <{B}> new:s new:p 1 .", "not Turtle", status=1)
    assert set(listed(pathfinder, store)) == {"ex", "deep"}


def test_prefixes_past_a_limit_fail_no_load(pathfinder, db, load):
    odd = f"PREFIX long: <{A}{'x' * 1000}> PREFIX odd: <{A}\\u007C> PREFIX path: <{B}>\n"
    many = "".join(f"PREFIX p{number}: <{A}{number}/>\n" for number in range(1100))
    summary = load(odd + many + "p1099:s path:p long:o .")
    assert set(listed(pathfinder, db)) == {f"p{number}" for number in range(1000)}
    for words in ["1,000 bytes", "odd:", "built in", "limit of 1,000 prefixes", "and 93 more"]:
        assert words in summary
    query = "SELECT (path:length(?p) AS ?n) { ?s (!() AS ?p) ?o }"
    assert cells(pathfinder, db, query) == ["1"]
    assert "at most 1,000" in pathfinder("prefixes", "--db", db, "--set", f"q={B}", status=1).stderr


def test_queries_tables_plans_and_warnings_use_them(pathfinder, store):
    query = "SELECT ?o { ex:s ex:knows ?o } ORDER BY ?o"
    assert cells(pathfinder, store, query) == ["deep:x", "ex:o"]
    assert "ex:knows" in answer(pathfinder, store, "CONSTRUCT WHERE { ?s ?p ?o }", "dot")
    plan = pathfinder("query", "--db", store, "--explain", f"ASK {{ ?s <{A}knows> ?o }}").stdout
    assert "?s ex:knows ?o" in plan
    warned = pathfinder("query", "--db", store, f"ASK {{ ?s <{A}knwos> ?o }}").stderr
    assert "did you mean ex:knows?" in warned


def test_a_declaration_wins_in_the_query_and_in_its_answer(pathfinder, store):
    query = f"PREFIX ex: <{B}> SELECT ?s (ex:s AS ?mine) {{ ?s ?p deep:x }}"
    assert cells(pathfinder, store, query) == [f"<{A}s>", "ex:s"]
    query = f"PREFIX z: <{A}> SELECT ?o {{ z:s ?p ?o }} ORDER BY DESC(?o) LIMIT 1"
    assert cells(pathfinder, store, query) == ["z:o"]


def test_formats_for_programs_do_not_change(pathfinder, store):
    select, construct = "SELECT * { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }"
    cases = [(select, name) for name in ["json", "xml", "csv", "tsv"]] + [(construct, "ttl")]
    before = [answer(pathfinder, store, *case) for case in cases]
    pathfinder("prefixes", "--db", store, "--clear")
    assert [answer(pathfinder, store, *case) for case in cases] == before


def test_a_constructed_graph_declares_those_that_the_query_uses(pathfinder, store):
    turtle = answer(pathfinder, store, "CONSTRUCT WHERE { ex:s ?p ex:o }", "ttl")
    assert turtle.split() == f"@prefix ex: <{A}> . ex:s ex:knows ex:o .".split()


def test_an_update_uses_them_and_load_stores_them(pathfinder, store, tmp_path):
    (tmp_path / "more.ttl").write_text(f"PREFIX b: <{B}> b:s b:p 1 .")
    load = f"LOAD <{(tmp_path / 'more.ttl').as_uri()}>"
    pathfinder("update", "--db", store, f"{load}; DROP GRAPH ex:none", status=1)
    assert "b" not in listed(pathfinder, store)
    pathfinder("update", "--db", store, f"PREFIX own: <{B}> {load}; INSERT DATA {{ ex:n ex:p 1 }}")
    assert set(listed(pathfinder, store)) == {"ex", "deep", "b"}
    query = "SELECT ?s { ?s ?p 1 } ORDER BY ?s"
    assert cells(pathfinder, store, query) == ["ex:n", "b:s"]


def test_an_unknown_prefix_makes_no_store(pathfinder, db):
    refused = pathfinder("update", "--db", db, "INSERT DATA { ex:s ex:p 1 }", status=1)
    assert "ex: is not declared" in refused.stderr and not db.exists()


@pytest.mark.parametrize("slip, advice", [
    ("depe", f"did you mean deep:, which the store has as <{A}deep_>?"),
    ("EX", "did you mean ex:"),
    ("dcterms", "did you mean terms:"),
    ("rdfs", "add this at the top: PREFIX rdfs:"),
    ("other", "`pathfinder prefixes` lists"),
])
def test_the_error_for_an_unknown_prefix_suggests_a_stored_one(pathfinder, store, slip, advice):
    pathfinder("prefixes", "--db", store, "--set", "terms=http://purl.org/dc/terms/",
               "--set", f"rdf={B}")
    assert advice in pathfinder("query", "--db", store, f"ASK {{ ?s {slip}:p 1 }}", status=1).stderr


def test_data_has_the_prefixes_of_its_files(pathfinder, root):
    data = root / "examples/people.ttl"
    assert pathfinder("prefixes", "--data", data).stdout == "PREFIX : <http://example.org/>\n"
    asked = pathfinder("query", "--data", data, "ASK { :Joe ?p :Lily }")
    assert json.loads(asked.stdout)["boolean"]


def test_they_are_set_replaced_and_removed(pathfinder, db):
    pathfinder("prefixes", "--db", db, "--set", f":=<{A}>", "--set", f"é.x={A}?q=",
               "--set", f"c={A}")
    assert listed(pathfinder, db) == {"": A, "é.x": A + "?q=", "c": A}
    pathfinder("prefixes", "--db", db, "--set", f"c:={B}", "--remove", ":", "--remove", "é.x")
    assert listed(pathfinder, db) == {"c": B}
    pathfinder("prefixes", "--db", db, "--clear", "--set", f"d={B}")
    assert listed(pathfinder, db) == {"d": B}


@pytest.mark.parametrize("flag, value, status, cause", [
    ("--set", "ex", 2, "NAME=IRI"),
    ("--set", f"1x={A}", 2, "a name is a letter"),
    ("--set", f"x.={A}", 2, "a name is a letter"),
    ("--set", "x=relative", 2, "absolute"),
    ("--set", f"path={A}", 2, "built in"),
    ("--remove", "none", 1, "no prefix none:"),
])
def test_a_bad_change_changes_nothing(pathfinder, store, flag, value, status, cause):
    refused = pathfinder("prefixes", "--db", store, "--remove", "ex", flag, value, status=status)
    assert cause in refused.stderr and set(listed(pathfinder, store)) == {"ex", "deep"}


@pytest.mark.parametrize("syntax", ["ttl", "trig"])
def test_a_dump_uses_them_and_carries_them_over(pathfinder, store, tmp_path, syntax):
    pathfinder("prefixes", "--db", store, "--set", f"xsd={B}")
    dump = pathfinder("dump", "--db", store, "--format", syntax).stdout
    assert "ex:knows" in dump and "deep:x" in dump
    copy = tmp_path / "copy"
    pathfinder("load", "--db", copy, "--format", syntax, "-", stdin=dump)
    assert listed(pathfinder, store).items() <= listed(pathfinder, copy).items()
    quads = [sorted(pathfinder("dump", "--db", db).stdout.splitlines()) for db in (store, copy)]
    assert quads[0] == quads[1]


def test_a_backup_has_them(pathfinder, store, tmp_path):
    pathfinder("prefixes", "--db", store, "--set", f"b={B}")
    pathfinder("backup", "--db", store, tmp_path / "backup")
    assert set(listed(pathfinder, tmp_path / "backup")) == {"ex", "deep", "b"}


def test_a_store_of_format_1_takes_them_and_keeps_its_format(pathfinder, root, db, load):
    shutil.copytree(root / "tests/rdf_store/formats/1", db)
    load(f"PREFIX ex: <{A}> ex:s ex:p 1 .")
    assert listed(pathfinder, db) == {"ex": A}
    assert (db / "FORMAT").read_text().strip().endswith("format 1")
    pathfinder("check", "--db", db)
