"""Awkward terms and paths come back unchanged through parsers that are not ours."""

import csv
import io
import json

import pytest
from rdflib import Graph, Literal, URIRef
from rdflib.query import Result

AWKWARD = 'a "quote", a \\ and \t tab;\r\n<b>&amp; ]]> é 🙂'
NODE = "http://example.org/?a=1&b='2',3"
AS_TERM = '"a \\"quote\\", a \\\\ and \t tab;\\r\\n<b>&amp; ]]> é 🙂"@en'
PATH = f"{AS_TERM} ^<{NODE}> <{NODE}>"
TERMS = [Literal(AWKWARD, "en"), None, Literal(PATH, datatype="urn:pathfinder:path"), URIRef(NODE)]
QUERY = "SELECT ?from ?unbound ?path ?to { ?from (^!() AS ?path) ?to }"


@pytest.fixture
def answer(pathfinder, tmp_path):
    data = tmp_path / "data.nt"
    data.write_bytes(f"<{NODE}> <{NODE}> {AS_TERM} .\n".encode())
    return lambda name, query=QUERY: pathfinder(
        "query", "--data", data, "--format", name, query, text=False
    ).stdout


@pytest.mark.parametrize("name", ["json", "xml"])
def test_rdflib_reads_every_term_back(answer, name):
    (row,) = Result.parse(io.BytesIO(answer(name)), format=name)
    assert list(row) == TERMS


def test_each_field_of_tsv_is_a_term_of_turtle(answer):
    # rdflib's TSV reader takes an escaped backslash and an "r" for a carriage return.
    def term_of(field):
        return next(Graph().parse(data=f"<x:s> <x:p> {field} .", format="turtle").objects())

    head, row, end = answer("tsv").decode().split("\n")
    assert (head, end) == ("?from\t?unbound\t?path\t?to", "")
    assert [term_of(field) if field else None for field in row.split("\t")] == TERMS


@pytest.mark.parametrize("name", ["csv", "csv-safe"])
def test_a_csv_reader_gets_every_value_back(answer, name):
    rows = csv.reader(io.StringIO(answer(name).decode(), newline=""))
    assert list(rows) == [["from", "unbound", "path", "to"], [AWKWARD, "", PATH, NODE]]


def test_a_path_is_written_the_same_after_distinct_has_made_it_a_literal(answer):
    for name in ["json", "json-paths", "xml", "tsv", "csv", "table", "dot"]:
        assert answer(name, QUERY.replace("SELECT", "SELECT DISTINCT")) == answer(name)


def test_a_blank_node_in_a_path_has_the_label_that_it_has_beside_it(pathfinder, tmp_path):
    (tmp_path / "blank.nt").write_text("<x:a> <x:p> _:b .\n")
    query = "SELECT DISTINCT ?to ?path (path:end(?path) AS ?end) { <x:a> (<x:p> AS ?path) ?to }"
    done = pathfinder("query", "--data", tmp_path / "blank.nt", "--format", "json-paths", query)
    (row,) = json.loads(done.stdout)["results"]["bindings"]
    assert row["to"]["type"] == "bnode"
    assert row["to"] == row["end"] == row["path"]["value"][-1]["node"]
