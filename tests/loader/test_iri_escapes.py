"""An IRI with the characters that the grammars allow only as escapes, from file to answer."""

import csv
import io
import json
from xml.etree import ElementTree

import pytest

IRI = 'urn:"\\^`{|}x'
TEXT = r"<urn:\u0022\u005C\u005E\u0060\u007B\u007C\u007Dx>"
LINES = [f"{TEXT} {TEXT} <urn:o> .", f'<urn:o> <urn:p> "1"^^{TEXT} .']


@pytest.fixture
def store(pathfinder, db):
    in_small_letters = "\n".join(LINES).replace("7C", "7c")
    pathfinder("load", "--db", db, "-", stdin=in_small_letters)
    return db


@pytest.mark.parametrize("format", ["nt", "nq", "ttl", "trig", "rdfxml"])
def test_it_dumps_and_reloads_unchanged(pathfinder, store, tmp_path, format):
    dump = pathfinder("dump", "--db", store, "--format", format).stdout
    pathfinder("load", "--db", tmp_path / "again", "-", stdin=dump)
    assert pathfinder("dump", "--db", tmp_path / "again").stdout.splitlines() == LINES


def row_of_json(text):
    [row] = json.loads(text)["results"]["bindings"]
    return [value["value"] for value in row.values()]


def row_of_xml(text):
    return [binding[0].text for binding in ElementTree.fromstring(text).findall(".//{*}binding")]


def row_of_csv(text):
    [_, row] = csv.reader(io.StringIO(text))
    return row


@pytest.mark.parametrize("format, row_of",
                         [("json", row_of_json), ("xml", row_of_xml), ("csv", row_of_csv)])
def test_answers_give_the_iri_and_paths_its_escapes(pathfinder, store, format, row_of):
    query = f"""SELECT ?s (STR(?s) AS ?t) (DATATYPE(?o) AS ?d) ?p (path:start(?q) AS ?a)
        {{ ?s ANY SHORTEST ({TEXT} AS ?p) [ <urn:p> ?o ] BIND(STRDT(STR(?p), path:path) AS ?q) }}"""
    answer = pathfinder("query", "--db", store, "--format", format, query).stdout
    assert row_of(answer) == [IRI, IRI, IRI, f"{TEXT} {TEXT} <urn:o>", IRI]


def test_xml_gives_it_as_a_datatype(pathfinder, store):
    answer = pathfinder("query", "--db", store, "--format", "xml", "SELECT ?o { [] <urn:p> ?o }")
    assert ElementTree.fromstring(answer.stdout).find(".//{*}literal").get("datatype") == IRI
