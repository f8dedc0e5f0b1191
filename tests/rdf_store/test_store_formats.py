"""The stores that earlier versions wrote, and how they differ from a new one."""

import re
import shutil
from pathlib import Path

import pytest

FORMATS = Path(__file__).parent / "formats"
XSD = "http://www.w3.org/2001/XMLSchema#"


def typed(lexical, datatype):
    return f'"{lexical}"^^<{XSD}{datatype}>'


# Format 2 has all of these inline. The store `1-values` has the first list in its dictionary.
HELD = [
    typed("2020-02-29", "date"),
    typed("2020-02-29T12:30:00Z", "dateTime"),
    typed("12.50", "decimal"),
    typed("2.5", "double"),
    typed("1.25E-3", "double"),
]
NOT_HELD = [typed("1999-01-01", "date"), typed("8.75", "decimal"), typed("6.5E0", "double")]

QUERIES = [
    "SELECT ?s ?o { ?s ?p ?o } ORDER BY ?p ?o ?s",
    "SELECT ?s ?o { ?s ?p ?o } ORDER BY DESC(?o) ?s",
    "SELECT ?s (STR(?o) AS ?a) (DATATYPE(?o) AS ?b) (isNumeric(?o) AS ?c) { ?s ?p ?o } ORDER BY ?s",
    "SELECT ?s (?o + 1 AS ?a) (-?o AS ?b) (ROUND(?o) AS ?c) (!?o AS ?d) { ?s ?p ?o } ORDER BY ?s",
    "SELECT ?s (YEAR(?o) AS ?a) (DAY(?o) AS ?b) (HOURS(?o) AS ?c) (SECONDS(?o) AS ?d)"
    " (TZ(?o) AS ?e) { ?s ?p ?o } ORDER BY ?s",
    "SELECT ?s (xsd:string(?o) AS ?a) (xsd:decimal(?o) AS ?b) (xsd:double(?o) AS ?c)"
    " (xsd:dateTime(?o) AS ?d) { ?s ?p ?o } ORDER BY ?s",
    "SELECT ?s ?t (?a < ?b AS ?less) (?a = ?b AS ?equal) { ?s ?p ?a . ?t ?q ?b } ORDER BY ?s ?t",
    "SELECT ?s { ?s ?p ?o FILTER(?o > 0.3 && ?o <= 12.5) } ORDER BY ?s",
    "SELECT ?s { ?s ?p ?o FILTER(?o >= '1970-01-01'^^xsd:date) } ORDER BY ?s",
    "SELECT ?s { ?s ?p ?o FILTER(?o = 12.5) } ORDER BY ?s",
    "SELECT ?s { VALUES ?o { 12.50 12.5 '2020-02-29'^^xsd:date } ?s ?p ?o } ORDER BY ?s",
    "SELECT ?s ?t { ?s ?p ?o BIND(STRDT(STR(?o), DATATYPE(?o)) AS ?c) ?t ?q ?c } ORDER BY ?s",
    "SELECT ?p (MIN(?o) AS ?a) (MAX(?o) AS ?b) { ?s ?p ?o } GROUP BY ?p ORDER BY ?p",
    "SELECT (SUM(?o) AS ?a) (AVG(?o) AS ?b) { ?s <urn:decimal> ?o }",
    "SELECT ?p { '2020-02-29'^^xsd:date ANY SHORTEST ((!()|^!()){2} AS ?p) ?x }",
]


def copy_of(name, db):
    shutil.copytree(FORMATS / name, db)
    return db


def statements_of(name):
    return sorted((FORMATS / f"{name}.nq").read_text().splitlines())


def dump(pathfinder, db):
    return sorted(pathfinder("dump", "--db", db).stdout.splitlines())


def info(pathfinder, db, name):
    return int(re.search(rf"^{name} +(\d+)$", pathfinder("info", "--db", db).stdout, re.M)[1])


def answer(pathfinder, db, query):
    text = f"PREFIX xsd: <{XSD}> {query}"
    return pathfinder("query", "--db", db, "--format", "tsv", text).stdout.splitlines()[1:]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def old(db):
    return copy_of("1-values", db)


@pytest.fixture
def new(pathfinder, old, tmp_path):
    """The same statements in format 2, by the way that docs/storage.md gives."""
    statements = pathfinder("dump", "--db", old).stdout
    pathfinder("load", "--db", tmp_path / "new", "--format", "nq", "-", stdin=statements)
    return tmp_path / "new"


@pytest.mark.parametrize("name", ["1", "1-values"])
def test_a_store_of_format_1_is_read_whole_and_left_as_it_was(pathfinder, db, tmp_path, name):
    copy_of(name, db)
    assert dump(pathfinder, db) == statements_of(name)
    assert info(pathfinder, db, "format version") == 1
    assert answer(pathfinder, db, "SELECT * { ?s ?p ?o }")
    pathfinder("check", "--db", db)
    pathfinder("backup", "--db", db, tmp_path / "copy")
    assert contents(db) == contents(FORMATS / name)
    assert info(pathfinder, tmp_path / "copy", "format version") == 1
    assert (tmp_path / "copy/FORMAT").read_text() == "pathfinder store, format 1\n"


def test_a_store_of_format_1_is_updated(pathfinder, db):
    copy_of("1", db)
    # Each term must be found by its text, the language tag in another case.
    update = 'DELETE DATA { <urn:n1> <urn:name> "Zoë"@EN-gb } ; DROP GRAPH <urn:empty>'
    pathfinder("update", "--db", db, update)
    pathfinder("check", "--db", db)
    assert len(dump(pathfinder, db)) == len(statements_of("1")) - 1


def test_a_store_of_format_1_with_a_commit_in_its_log_opens_whole(pathfinder, db):
    copy_of("1-log", db)
    expected = [
        r'<urn:a\u007C\u0022> <urn:text> "{}" .'.format("0123456789" * 7000),
        "<urn:b> <urn:logged> <urn:c> <urn:g> .",
    ]
    assert pathfinder("dump", "--db", db).stdout.splitlines() == expected
    again = pathfinder("load", "--db", db, "--format", "nq", "-", stdin="\n".join(expected))
    assert "(0 new)" in again.stderr
    pathfinder("check", "--db", db)


def add_by_load(pathfinder, db, terms):
    triples = "".join(f"<urn:s1> <urn:s2> {term} .\n" for term in terms)
    pathfinder("load", "--db", db, "--format", "nt", "-", stdin=triples)


def add_as_data(pathfinder, db, terms):
    pathfinder("update", "--db", db, f"INSERT DATA {{ <urn:s1> <urn:s2> {', '.join(terms)} }}")


def add_as_computed(pathfinder, db, terms):
    where = f"VALUES ?v {{ {' '.join(terms)} }} BIND(STRDT(STR(?v), DATATYPE(?v)) AS ?o)"
    pathfinder("update", "--db", db, f"INSERT {{ <urn:s1> <urn:s2> ?o }} WHERE {{ {where} }}")


@pytest.mark.parametrize("add", [add_by_load, add_as_data, add_as_computed])
def test_format_1_keeps_each_value_in_its_dictionary_once(pathfinder, old, add):
    terms = info(pathfinder, old, "dictionary terms")
    objects = info(pathfinder, old, "objects")
    add(pathfinder, old, HELD)
    assert info(pathfinder, old, "dictionary terms") == terms
    assert info(pathfinder, old, "objects") == objects
    joined = answer(pathfinder, old, "SELECT ?o { <urn:s1> <urn:s2> ?o . ?s !<urn:s2> ?o }")
    assert len(joined) == len(HELD)

    for _ in range(2):
        add(pathfinder, old, NOT_HELD)
        assert info(pathfinder, old, "dictionary terms") == terms + len(NOT_HELD)
    added = [f"<urn:s1> <urn:s2> {term} ." for term in HELD + NOT_HELD]
    assert dump(pathfinder, old) == sorted(statements_of("1-values") + added)
    pathfinder("check", "--db", old)

    pathfinder("update", "--db", old, f"DELETE DATA {{ {' '.join(added)} }}")
    assert dump(pathfinder, old) == statements_of("1-values")
    assert info(pathfinder, old, "format version") == 1
    assert (old / "FORMAT").read_text() == "pathfinder store, format 1\n"


@pytest.mark.parametrize("add", [add_by_load, add_as_data, add_as_computed])
def test_format_2_keeps_values_out_of_its_dictionary(pathfinder, new, add):
    terms = info(pathfinder, new, "dictionary terms")
    add(pathfinder, new, HELD + NOT_HELD)
    assert info(pathfinder, new, "dictionary terms") == terms
    added = [f"<urn:s1> <urn:s2> {term} ." for term in HELD + NOT_HELD]
    assert dump(pathfinder, new) == sorted(statements_of("1-values") + added)
    pathfinder("check", "--db", new)


def test_dump_and_load_turn_format_1_into_format_2(pathfinder, old, new):
    assert info(pathfinder, new, "format version") == 2
    assert (new / "FORMAT").read_text() == "pathfinder store, format 2\n"
    assert dump(pathfinder, new) == statements_of("1-values")
    assert info(pathfinder, new, "dictionary terms") < info(pathfinder, old, "dictionary terms")


@pytest.mark.parametrize("query", QUERIES)
def test_both_formats_give_the_same_answer(pathfinder, old, new, query):
    expected = answer(pathfinder, old, query)
    assert expected
    assert answer(pathfinder, new, query) == expected
